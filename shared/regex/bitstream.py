"""Match at every position of a block at once, on streams of bits.

`markers` are the positions that the pattern so far can reach. A class costs an AND and a shift, and
a repeated class one addition, whose carry runs through each run of its members.

It applies to any simplified tree. A repeated group takes a round for each repetition, so the work
is capped at a constant times the tree's size, beyond which the block goes to the fallback. Every
operation is linear in the block, so the whole is.
"""

from __future__ import annotations

from itertools import compress

from ..dc_lr import lines
from .planes import Decision, Planes, decision, through
from .tree import BEGIN, Chars, Concat, Either, Node, Repeat, walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..race import Plan

_ROUNDS = 16  # for each instruction, on average
_SPARE_WORK = 256
_WINDOW = 4  # adjacent classes that are tested before the markers move


class TooMuchWorkError(Exception):
    pass


def bitstream(tree: Node, fallback: Plan) -> Plan:
    sets = decisions(tree)

    def plan(block: bytes) -> bytes:
        planes = Planes(block)
        try:
            markers = Pass(planes, sets, tree).follow(tree, planes.everywhere)
        except TooMuchWorkError:
            return fallback(block)
        if not markers:
            return b""
        every = list(lines(block))
        return b"".join(compress(every, planes.marked_lines(markers, len(every))))

    return plan


def decisions(tree: Node) -> dict[Chars, Decision]:
    return {node: decision(node.line_bytes()) for node in walk(tree) if isinstance(node, Chars)}


class Pass:
    """One tree's way through one block."""

    def __init__(self, planes: Planes, sets: dict[Chars, Decision], tree: Node) -> None:
        self._planes, self._sets = planes, sets
        self._work = _ROUNDS * tree.size + _SPARE_WORK

    def follow(self, node: Node, markers: int) -> int:
        """Where `node` can end, if it starts at any of `markers`."""
        self._work -= 1
        if self._work < 0:
            raise TooMuchWorkError
        if isinstance(node, Chars):
            return self._sequence([node], markers)
        if isinstance(node, Concat):
            return self._sequence(node.children, markers)
        if isinstance(node, Either):
            reached = 0
            for child in node.children:
                if more := self.follow(child, markers):
                    reached |= more
            return reached
        if isinstance(node, Repeat):
            return self._repeat(node, markers)
        newlines = self._planes.newlines
        return markers & (newlines << 1 | 1 if node is BEGIN else newlines)

    def _sequence(self, nodes: Sequence[Node], markers: int) -> int:
        """A shift costs several ANDs, so classes move instead of markers: they can be cached."""
        lag = 0
        for node in nodes:
            if not markers:
                return 0
            if lag and (lag == _WINDOW or not isinstance(node, Chars)):
                markers, lag = markers << lag, 0
            if isinstance(node, Chars):
                self._work -= 1
                stream = self._planes.stream(self._sets[node], lag)
                markers = stream if markers is self._planes.everywhere else markers & stream
                lag += 1
            else:
                markers = self.follow(node, markers)
        return markers << lag if lag else markers

    def _repeat(self, node: Repeat, markers: int) -> int:
        for _ in range(node.least):
            markers = markers and self.follow(node.body, markers)
        if node.most is None and isinstance(node.body, Chars):
            return through(self._planes.stream(self._sets[node.body]), markers)
        fresh, rounds = markers, node.least
        while fresh and rounds != node.most:
            reached = markers | self.follow(node.body, fresh)
            markers, fresh, rounds = reached, reached ^ markers, rounds + 1
        return markers
