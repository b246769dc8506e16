"""The pattern tree that every dialect parses into.

A symbol is a byte or a code point, as the dialect chooses. Trees may be thousands of levels deep,
so each node knows its own `size` (NFA instructions) and whether it is `nullable` (may match
without consuming), and nothing here recurses.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import TypeVar

    Made = TypeVar("Made")

SYMBOLS = 0x110000


class Node:
    size = 1
    nullable = True
    children: Sequence[Node] = ()


class Chars(Node):
    """One symbol from a set. `ranges` holds sorted, separate (first, last) pairs."""

    nullable = False

    def __init__(self, ranges: Iterable[tuple[int, int]]) -> None:
        self.ranges: list[tuple[int, int]] = []
        for first, last in sorted(ranges):
            if self.ranges and first <= self.ranges[-1][1] + 1:
                self.ranges[-1] = (self.ranges[-1][0], max(last, self.ranges[-1][1]))
            else:
                self.ranges.append((first, last))

    def __contains__(self, symbol: int) -> bool:
        for first, last in self.ranges:
            if symbol <= last:
                return symbol >= first
        return False

    def negated(self) -> Chars:
        firsts = [0] + [last + 1 for _, last in self.ranges]
        lasts = [first - 1 for first, _ in self.ranges] + [SYMBOLS - 1]
        return Chars((first, last) for first, last in zip(firsts, lasts) if first <= last)

    def line_bytes(self) -> bytes:
        """Give the members that a line can hold: bytes, other than the newline."""
        spans = (bytes(range(first, min(last, 255) + 1)) for first, last in self.ranges[:256])
        return b"".join(spans).replace(b"\n", b"")


class Anchor(Node):
    """The start or the end of the subject. BEGIN and END are the only two."""


class Boundary(Node):
    """A place between two symbols, either of which may be missing or be in the set `word`.

    `allowed` has the bit `around(is_word_before, is_word_after)` for each case in which it holds.
    """

    def __init__(self, word: Chars, allowed: int) -> None:
        self.word = word
        self.allowed = allowed


def around(is_word_before: bool, is_word_after: bool) -> int:
    """Give the bit for one of the four kinds of place between two symbols."""
    if is_word_before:
        return 8 if is_word_after else 4
    return 2 if is_word_after else 1


class Save(Node):
    """Record the current position under `slot`."""

    def __init__(self, slot: int) -> None:
        self.slot = slot


class Concat(Node):
    def __init__(self, children: Sequence[Node]) -> None:
        self.children = children
        self.size = sum(child.size for child in children)
        self.nullable = all(child.nullable for child in children)


class Either(Node):
    """Alternatives, the first preferred."""

    def __init__(self, children: Sequence[Node]) -> None:
        self.children = children
        self.size = sum(child.size for child in children) + len(children) - 1
        self.nullable = any(child.nullable for child in children)


class Repeat(Node):
    """`least` to `most` copies of `body`. A `most` of None is no bound."""

    def __init__(self, body: Node, least: int, most: int | None, lazy: bool) -> None:
        self.children = (body,)
        self.body = body
        self.least = least
        self.most = most
        self.lazy = lazy
        if most is None:
            self.size = max(least, 1) * body.size + 1
        else:
            self.size = most * body.size + most - least
        self.nullable = least == 0 or body.nullable


BEGIN = Anchor()
END = Anchor()
EMPTY = Concat(())
ANY = Chars([(0, SYMBOLS - 1)])
SKIP = Repeat(Chars(ANY.ranges), 0, None, lazy=True)  # before a match that may start anywhere
SURROGATES = Chars([(0xD800, 0xDFFF)])  # In decoded text, these stand for invalid bytes.


def literal(char: str) -> Chars:
    return Chars([(ord(char), ord(char))])


def concat(nodes: Iterable[Node]) -> Node:
    flat = [part for node in nodes for part in parts(node)]
    if len(flat) == 1:
        return flat[0]
    return Concat(flat) if flat else EMPTY


def parts(node: Node) -> Sequence[Node]:
    """Give `node` as a sequence, which undoes `concat`."""
    return node.children if isinstance(node, Concat) else (node,)


def either(nodes: Sequence[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Either(nodes)


def repeat(body: Node, least: int, most: int | None, lazy: bool = False) -> Node:
    if body is EMPTY or most == 0:
        return EMPTY
    return body if least == most == 1 else Repeat(body, least, most, lazy)


def walk(tree: Node) -> Iterator[Node]:
    stack = [tree]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(node.children)


def rebuild(tree: Node, make: Callable[[Node, list[Made]], Made]) -> Made:
    """Work from the leaves up. `make` gets a node and what was made of its children."""
    made: dict[Node, Made] = {}
    for node in reversed(list(walk(tree))):
        made[node] = make(node, [made[child] for child in node.children])
    return made[tree]


def like(node: Node, children: list[Node]) -> Node:
    """Give `node` with other children."""
    if isinstance(node, Repeat):
        return repeat(children[0], node.least, node.most, node.lazy)
    if isinstance(node, Either):
        return either(children)
    return concat(children) if children else node


def backwards(tree: Node) -> Node:
    """Turn a tree round, for text that is read from its end."""
    return rebuild(tree, _turned)


def _turned(node: Node, children: list[Node]) -> Node:
    if isinstance(node, Boundary):
        cases = [(before, after) for before in (False, True) for after in (False, True)]
        held = [(before, after) for before, after in cases if node.allowed & around(before, after)]
        return Boundary(node.word, sum(around(after, before) for before, after in held))
    if isinstance(node, Anchor):
        return END if node is BEGIN else BEGIN
    return like(node, children[::-1])
