"""Which forms of input bear on a regex, in any dialect."""

from __future__ import annotations

from .errors import decode, encode
from .notes import MARK, Sample
from .regex.tree import BEGIN, END, Anchor, Chars, Concat, Node, Repeat, walk


def inspect(sample: Sample, tree: Node, source: bytes, text: bool = False) -> None:
    """`text` says that the tree's symbols are code points, not bytes."""
    mark = decode(MARK) if text else MARK.decode("latin-1")
    if sample.data.startswith(MARK) and _trips_on(tree, BEGIN, mark):
        sample.found_mark()
    if b"\r" in sample.data and b"\r\n" in sample.data and _trips_on(tree, END, "\r"):
        sample.found_crlf()
    if not sample.data.isascii():
        sample.check_encoding(source + encode(_named(tree)) if text else source)


def _named(tree: Node) -> str:
    """The symbols that the pattern singles out, in order. It may have written them as escapes."""
    sets = (node for node in walk(tree) if isinstance(node, Chars))
    ranges = (pair for chars in sets for pair in (*chars.ranges, *chars.negated().ranges))
    return "".join(chr(first) for first, last in ranges if first == last)


def _trips_on(tree: Node, anchor: Anchor, stray: str) -> bool:
    """Whether `stray`, at the place where `anchor` is, gets in the way of the pattern."""
    nodes = list(walk(tree))
    inward = 1 if anchor is BEGIN else -1
    sequences = [node.children[::inward] for node in nodes if isinstance(node, Concat)]
    beside = [inner for items in sequences for at, inner in zip(items, items[1:]) if at is anchor]
    harmless = (tree is anchor) + sum(_absorbs(node, stray) for node in beside)
    return nodes.count(anchor) > harmless and stray not in _named(tree)


def _absorbs(node: Node, stray: str) -> bool:
    """Whether this is a repeat such as `.*`, which matches with or without `stray`."""
    if not isinstance(node, Repeat) or node.least or not isinstance(node.body, Chars):
        return False
    return (node.most or len(stray)) >= len(stray) and all(ord(c) in node.body for c in stray)
