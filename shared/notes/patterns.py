"""Which forms of text a regex can trip on, in any dialect."""

from __future__ import annotations

from ..errors import encode
from ..regex.tree import BEGIN, END, Anchor, Chars, Concat, Node, Repeat, rebuild, walk
from .text_forms import TextQuery, small_blocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .sample import Sample

_COST_A_BYTE = 2000  # of the pattern, to walk its tree
_TRIAL_BYTES = 2048


class Pattern(TextQuery):
    """A regex as the checks see it.

    With `text`, its symbols are characters. With `prints_parts`, a CR can end up in a value.
    """

    def __init__(self, tree: Node, source: bytes, text: bool, prints_parts: bool) -> None:
        self._tree = tree
        self._source = source
        self._text = text
        self._prints_parts = prints_parts

    def words(self, sample: Sample) -> bytes:
        sample.spend(_COST_A_BYTE * len(self._source))
        named = _named(walk(self._tree))  # The source may have written these as escapes.
        if not self._text:
            named = "".join(filter(str.isascii, named))
        return b"%s %s" % (self._source, encode(named))

    def trips_on_bom(self, sample: Sample) -> bool:
        return self._trips_on(sample, BEGIN, "\ufeff" if self._text else "\xef\xbb\xbf")

    def trips_on_cr(self, sample: Sample, lines: bytes) -> bool:
        if self._trips_on(sample, END, "\r"):
            return True
        if not self._prints_parts:
            return False
        for some in small_blocks(lines, _TRIAL_BYTES):
            if sample.output(some) != sample.output(some.replace(b"\r\n", b"\n")):
                return True
        return False

    def trips_on_trailing_spaces(self, sample: Sample) -> bool:
        sample.spend(_COST_A_BYTE * len(self._source))
        return " " not in _named(rebuild(self._tree, _last_sets))

    def _trips_on(self, sample: Sample, anchor: Anchor, stray: str) -> bool:
        """Say whether `stray`, at the place where `anchor` is, gets in the way of the pattern."""
        sample.spend(_COST_A_BYTE * len(self._source))
        nodes = list(walk(self._tree))
        runs = [node.children for node in nodes if isinstance(node, Concat)]
        if anchor is END:
            runs = [run[::-1] for run in runs]
        beside = [inner for run in runs for at, inner in zip(run, run[1:]) if at is anchor]
        harmless = [node for node in beside if _absorbs(node, stray)]
        if self._tree is anchor or nodes.count(anchor) <= len(harmless):
            return False
        return stray not in _named(nodes)


def _named(nodes: Iterable[Node]) -> str:
    """Give the symbols that these sets single out, in order."""
    sets = (node for node in nodes if isinstance(node, Chars))
    ranges = (pair for chars in sets for pair in (*chars.ranges, *chars.negated().ranges))
    return "".join(chr(first) for first, last in ranges if first == last)


def _last_sets(node: Node, inner: list[list[Node]]) -> list[Node]:
    """Give the sets that can take the last symbol of a match."""
    if isinstance(node, Concat):
        needed = [at for at, child in enumerate(node.children) if not child.nullable]
        inner = inner[max(needed, default=0) :]
    return [node] if isinstance(node, Chars) else [each for sets in inner for each in sets]


def _absorbs(node: Node, stray: str) -> bool:
    """Say whether this is a repeat such as `.*`, which matches with or without `stray`."""
    if not isinstance(node, Repeat) or node.least or not isinstance(node.body, Chars):
        return False
    return (node.most or len(stray)) >= len(stray) and all(ord(c) in node.body for c in stray)
