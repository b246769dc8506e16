"""A condition on rows, as a tree. It may be thousands of levels deep, so nothing here recurses."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Union

    Operand = Union[int, bytes]  # a field's number, or a literal's value

LESS, EQUAL, GREATER, UNORDERED = range(4)
# How two values are ordered, as in fields.h. As text, their escapes are undone. As decimals, they
# have no needless sign or zero, and an empty one is unordered.
AS_INTEGERS_OR_BYTES, AS_BYTES, AS_TEXT, AS_DECIMALS = range(4)
ORDERS = {  # that make each operator true
    "==": (EQUAL,),
    "!=": (LESS, GREATER, UNORDERED),
    "<": (LESS,),
    "<=": (LESS, EQUAL),
    ">": (GREATER,),
    ">=": (EQUAL, GREATER),
}


class Node:
    children: Sequence[Node] = ()
    size = 0  # nodes, counting operands, with `&&` and `||` as binary operators


class Compare(Node):
    size = 3

    def __init__(
        self, left: Operand, op: str, right: Operand, ordering: int = AS_INTEGERS_OR_BYTES
    ) -> None:
        self.left = left
        self.op = op
        self.right = right
        self.ordering = ordering


class Not(Node):
    def __init__(self, child: Node) -> None:
        self.children = (child,)
        self.size = child.size + 1


class Junction(Node):
    """Children joined by `&&` (a conjunction) or by `||`."""

    def __init__(self, conjunction: bool, children: Sequence[Node]) -> None:
        self.conjunction = conjunction
        self.children = children
        self.size = sum(child.size for child in children) + len(children) - 1


def join(conjunction: bool, children: Sequence[Node]) -> Node:
    return children[0] if len(children) == 1 else Junction(conjunction, children)


def comparisons(tree: Node) -> Iterator[Compare]:
    stack = [tree]
    while stack:
        node = stack.pop()
        if isinstance(node, Compare):
            yield node
        stack += reversed(node.children)


def fields_read(tree: Node) -> list[int]:
    operands = {side for node in comparisons(tree) for side in (node.left, node.right)}
    return sorted(operand for operand in operands if isinstance(operand, int))


class Use:
    """A field, what it is compared with, and whether that is by order."""

    def __init__(self, field: int, other: Operand, is_ordered: bool) -> None:
        self.field = field
        self.other = other
        self.is_ordered = is_ordered


def uses(tree: Node) -> list[Use]:
    """List how the fields are used. None is there twice."""
    found = {}
    for node in comparisons(tree):
        is_ordered = node.op not in ("==", "!=")
        for side, other in (node.left, node.right), (node.right, node.left):
            if isinstance(side, int):
                found[side, other, is_ordered] = Use(side, other, is_ordered)
    return list(found.values())
