"""Which forms of input bear on a regex, in any dialect."""

from __future__ import annotations

from ..errors import encode
from ..regex.tree import BEGIN, END, Anchor, Chars, Concat, Node, Repeat, rebuild, walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from ..regex.parser import Parser
    from . import Sample


def inspect(sample: Sample, tree: Node, source: bytes, *, text: bool, values: bool) -> None:
    """`text`: the tree's symbols are code points, not bytes. `values`: it prints parts of lines."""
    if sample.is_plain():
        return
    from . import text_forms

    def at_end(lines: bytes) -> bool:
        if _trips_on(tree, END, "\r"):
            return True
        return values and sample.output(lines) != sample.output(lines.replace(b"\r\n", b"\n"))

    named = _named(walk(tree))  # The source may have written these as escapes.
    words = b"%s %s" % (source, encode(named if text else "".join(filter(str.isascii, named))))
    at_start = _trips_on(tree, BEGIN, "\ufeff" if text else "\xef\xbb\xbf")
    spaces = " " not in _named(rebuild(tree, _last_sets))
    text_forms.inspect(sample, words, at_start=at_start, at_end=at_end, spaces=spaces)


def check_habits(
    sample: Sample, source: bytes, parser: type[Parser], suspect: Callable[[str], bool]
) -> None:
    signs = [b"{", b"\\", b"\n", b"|^", b"(^", b"$|", b"$)"]
    signs += [b"["] * (not parser.has_classes) + [b"+"] * ("+" not in parser.quantifiers)
    if not source.isascii() or any(sign in source for sign in signs):
        from . import habits

        habits.check(sample, source, parser, suspect)


def _named(nodes: Iterable[Node]) -> str:
    """The symbols that these sets single out, in order."""
    sets = (node for node in nodes if isinstance(node, Chars))
    ranges = (pair for chars in sets for pair in (*chars.ranges, *chars.negated().ranges))
    return "".join(chr(first) for first, last in ranges if first == last)


def _last_sets(node: Node, inner: list[list[Node]]) -> list[Node]:
    """Those that can take the last symbol of a match."""
    if isinstance(node, Concat):
        needed = [at for at, child in enumerate(node.children) if not child.nullable]
        inner = inner[max(needed, default=0) :]
    return [node] if isinstance(node, Chars) else [each for sets in inner for each in sets]


def _trips_on(tree: Node, anchor: Anchor, stray: str) -> bool:
    """Whether `stray`, at the place where `anchor` is, gets in the way of the pattern."""
    nodes = list(walk(tree))
    inward = 1 if anchor is BEGIN else -1
    sequences = [node.children[::inward] for node in nodes if isinstance(node, Concat)]
    beside = [inner for items in sequences for at, inner in zip(items, items[1:]) if at is anchor]
    harmless = (tree is anchor) + sum(_absorbs(node, stray) for node in beside)
    return nodes.count(anchor) > harmless and stray not in _named(nodes)


def _absorbs(node: Node, stray: str) -> bool:
    """Whether this is a repeat such as `.*`, which matches with or without `stray`."""
    if not isinstance(node, Repeat) or node.least or not isinstance(node.body, Chars):
        return False
    return (node.most or len(stray)) >= len(stray) and all(ord(c) in node.body for c in stray)
