"""The reference engine of conditions: a tree walk, which defines every result and step count.

A comparison costs three steps (itself and its operands). `!`, `&&` and `||` cost two each time
they are applied: one for the node and one for the logical operation.
"""

from __future__ import annotations

from ..limits import Limits, Meter
from .conditions import (
    EQUAL,
    GREATER,
    LESS,
    ORDERS,
    UNORDERED,
    Compare,
    Junction,
    Node,
    fields_read,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .conditions import Operand

MOST_STEPS_A_NODE = 2


def is_integer(value: bytes) -> bool:
    unsigned = value[1:] if value.startswith((b"+", b"-")) else value
    return unsigned.isdigit()


def order(left: bytes, right: bytes) -> int:
    """Give LESS, EQUAL or GREATER. Integers go by their digits, as `int` is not linear."""
    if left.isdigit() and right.isdigit():
        left, right = left.zfill(len(right)), right.zfill(len(left))
    elif is_integer(right) and is_integer(left):
        return _order_of_signed(left, right)
    if left < right:
        return LESS
    return EQUAL if left == right else GREATER


def order_of_bytes(left: bytes, right: bytes) -> int:
    if left < right:
        return LESS
    return EQUAL if left == right else GREATER


def _order_of_texts(left: bytes, right: bytes) -> int:
    from ..tsv import unescape

    return order_of_bytes(unescape(left), unescape(right))


def _order_of_decimals(left: bytes, right: bytes) -> int:
    if not (left and right):
        return UNORDERED
    if left.startswith(b"-") != right.startswith(b"-"):
        return LESS if left.startswith(b"-") else GREATER
    if left.startswith(b"-"):
        left, right = right, left
    left_size, right_size = len(left.partition(b".")[0]), len(right.partition(b".")[0])
    if left_size != right_size:
        return LESS if left_size < right_size else GREATER
    return order_of_bytes(left, right)


ORDERINGS = [order, order_of_bytes, _order_of_texts, _order_of_decimals]


def _order_of_signed(left: bytes, right: bytes) -> int:
    if _is_negative(left) != _is_negative(right):
        return LESS if _is_negative(left) else GREATER
    if _is_negative(left):
        left, right = right, left
    return order(left.lstrip(b"+-"), right.lstrip(b"+-"))


def _is_negative(integer: bytes) -> bool:
    return integer.startswith(b"-") and bool(integer.strip(b"-0"))


def pick_fields(line: bytes, numbers: list[int]) -> dict[int, bytes]:
    """Copy the fields with these ascending numbers, and no others, out of a line."""
    fields = dict.fromkeys(numbers, b"")
    count = line.count(b"\t") + 1
    start, current = 0, 1
    for number in numbers:
        if number > count:
            break
        for _ in range(number - current):
            start = line.index(b"\t", start) + 1
        current = number
        fields[number] = line[start : line.find(b"\t", start)]  # -1 stops at the newline
    return fields


def value_of(operand: Operand, fields: dict[int, bytes]) -> bytes:
    return fields[operand] if isinstance(operand, int) else operand


class Walker:
    def __init__(self, tree: Node, limits: Limits) -> None:
        self._tree = tree
        self._limits = limits
        self._numbers = fields_read(tree)

    def holds(self, line: bytes) -> bool:
        """Say whether the expression is true of `line`, which ends in its newline."""
        fields = pick_fields(line, self._numbers)
        meter = Meter(self._limits)
        result = False
        stack = [(self._tree, 0)]  # a node, and how many of its children have been evaluated
        while stack:
            node, done = stack.pop()
            if isinstance(node, Compare):
                meter.spend(3)
                found = ORDERINGS[node.ordering](
                    value_of(node.left, fields), value_of(node.right, fields)
                )
                result = found in ORDERS[node.op]
            elif not done:
                stack += (node, 1), (node.children[0], 0)
            elif not isinstance(node, Junction):
                meter.spend(2)
                result = not result
            elif done < len(node.children):
                meter.spend(2)
                if result == node.conjunction:
                    stack += (node, done + 1), (node.children[done], 0)
        return result
