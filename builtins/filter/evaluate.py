"""The reference engine of `filter`: a tree walk, which defines every result and step count.

A comparison costs three steps (itself and its operands). `!`, `&&` and `||` cost two each time
they are applied: one for the node and one for the logical operation.
"""

from __future__ import annotations

from ...shared.limits import Limits, Meter
from .tree import ORDERS, Compare, Junction, Node, fields_read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tree import Operand

MOST_STEPS_A_NODE = 2


def integer(value: bytes) -> tuple[int, bytes] | None:
    """(sign, digits without leading zeros) if `value` is an integer. Zero is (0, b"")."""
    if not (value[1:] if value.startswith((b"+", b"-")) else value).isdigit():
        return None
    digits = value.lstrip(b"+-0")
    return (0 if not digits else -1 if value.startswith(b"-") else 1), digits


def order(left: bytes, right: bytes) -> int:
    """-1, 0 or 1. Integers are ordered by their digits, as `int` is not linear in their length."""
    if left.isdigit() and right.isdigit():
        left, right = left.zfill(len(right)), right.zfill(len(left))
        return (left > right) - (left < right)
    if (b := integer(right)) is None or (a := integer(left)) is None:
        return (left > right) - (left < right)
    if a[0] != b[0]:
        return 1 if a[0] > b[0] else -1
    x, y = (len(a[1]), a[1]), (len(b[1]), b[1])
    return a[0] * ((x > y) - (x < y))


def pick_fields(line: bytes, numbers: list[int]) -> dict[int, bytes]:
    """The fields with the given ascending numbers. Only they are copied out of the line."""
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
        """Whether the expression is true of `line`, which ends in its newline."""
        fields = pick_fields(line, self._numbers)
        meter = Meter(self._limits)
        result = False
        stack = [(self._tree, 0)]  # a node, and how many of its children have been evaluated
        while stack:
            node, done = stack.pop()
            if isinstance(node, Compare):
                meter.spend(3)
                found = order(value_of(node.left, fields), value_of(node.right, fields))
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
