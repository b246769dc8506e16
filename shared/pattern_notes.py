"""Which forms of input bear on a regex, in any dialect."""

from __future__ import annotations

from .errors import encode
from .notes import MARK, Sample
from .regex.tree import BEGIN, END, Anchor, Chars, Concat, Node, Repeat, walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def inspect(sample: Sample, tree: Node, source: bytes, text: bool = False) -> None:
    """`text` says that the tree's symbols are code points, not bytes."""
    if sample.data.startswith(MARK) and _trips_on(tree, BEGIN, [0xFEFF] if text else MARK):
        sample.found_mark()
    if b"\r" in sample.data and b"\r\n" in sample.data and _trips_on(tree, END, b"\r"):
        sample.found_crlf()
    if not sample.data.isascii():
        sample.check_encoding(source + _escaped_text(tree) if text else source)


def _escaped_text(tree: Node) -> bytes:
    """The characters that a pattern names one by one, which it may have done with escapes."""
    ranges = (pair for node in walk(tree) if isinstance(node, Chars) for pair in node.ranges)
    return encode("".join(chr(first) for first, last in ranges if first == last))


def _trips_on(tree: Node, anchor: Anchor, stray: Sequence[int]) -> bool:
    """Whether the symbols `stray`, where `anchor` is, get in the way of the pattern."""
    nodes = list(walk(tree))
    sets = [node for node in nodes if isinstance(node, Chars)]
    named = all(any((each in chars) != (each + 1 in chars) for chars in sets) for each in stray)
    if named or tree is anchor:
        return False
    inward = 1 if anchor is BEGIN else -1
    sequences = [node.children[::inward] for node in nodes if isinstance(node, Concat)]
    beside = [inner for items in sequences for at, inner in zip(items, items[1:]) if at is anchor]
    return nodes.count(anchor) > sum(_absorbs(node, stray) for node in beside)


def _absorbs(node: Node, stray: Sequence[int]) -> bool:
    """Whether this is a star such as `.*`, which matches with or without `stray`."""
    if not isinstance(node, Repeat) or node.least or node.most is not None:
        return False
    return isinstance(node.body, Chars) and all(symbol in node.body for symbol in stray)
