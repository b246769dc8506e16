"""Spare the tagged engine the lines that cannot match, with the block scans that `match` uses.

A line is dropped only if the engine would also have stayed within its limits on it.
"""

from __future__ import annotations

from ..dc_lr import by_length
from ..errors import encode
from ..limits import UNLIMITED, Limits
from ..race import LONGEST_LINE, line_by_line
from .dfa import Dfa
from .program import Program
from .search import judge, longest_safe, scanner
from .tree import Chars, Node, Repeat, concat, like, rebuild, repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_CONTINUATION = repeat(Chars([(0x80, 0xBF)]), 0, None)


class Sieve:
    """For `program`, which matches only lines that hold `tree`, a tree of bytes.

    Long lines are sifted only if the program is `faithful`: it has no more copies of any
    instruction than the tree has.
    """

    def __init__(
        self,
        tree: Node,
        program: Program,
        limits: Limits,
        reference: bool,
        *,
        from_end: bool = False,
        faithful: bool = True,
    ) -> None:
        self._longest = -1 if reference else longest_safe(program, limits)
        unlimited = limits.but(steps=UNLIMITED, states=UNLIMITED)
        self._scan = scanner(tree, line_by_line(Dfa(Program(tree), unlimited).matches))
        self._provable = faithful and not reference
        self._verdict = judge(tree, limits, from_end)

    def sift(self, block: bytes) -> Iterator[tuple[bytes, bytes]]:
        """Each part of `block`, with those of its lines that may match."""
        for part, short in by_length(block, self._longest):
            if short:
                yield part, self._scan(part)
            else:
                yield part, b"" if self._cannot_match(part) else part

    def _cannot_match(self, line: bytes) -> bool:
        """Each step on a character is at least one on its bytes, so a bound on those will do."""
        return self._provable and len(line) <= LONGEST_LINE and self._verdict(line) is False


def in_utf8(tree: Node) -> Node:
    """A tree of bytes that matches the UTF-8 of all that a tree of characters does, and more."""
    return rebuild(tree, _in_utf8)


def _in_utf8(node: Node, children: list[Node]) -> Node:
    if isinstance(node, Repeat) and node.most is None and isinstance(node.body, Chars):
        return repeat(_bytes_of(node.body), node.least, None)
    if not isinstance(node, Chars) or _is_ascii(node):
        return like(node, children)
    first, last = node.ranges[0][0], node.ranges[-1][1]
    if first == last:
        return concat(Chars([(byte, byte)]) for byte in encode(chr(first)))
    return concat([_bytes_of(node), _CONTINUATION])


def _bytes_of(chars: Chars) -> Chars:
    low = [(first, min(last, 0x7F)) for first, last in chars.ranges if first <= 0x7F]
    return chars if _is_ascii(chars) else Chars([*low, (0x80, 0xFF)])


def _is_ascii(chars: Chars) -> bool:
    return all(last <= 0x7F for _, last in chars.ranges)
