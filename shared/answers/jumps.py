"""An expression as a table of comparisons, each of which jumps forwards. The kernel runs it too.

It counts no steps, so it applies to any expression too small to run out of them. A row meets each
comparison at most once.
"""

from __future__ import annotations

from .conditions import (
    AS_BYTES,
    AS_INTEGERS_OR_BYTES,
    EQUAL,
    GREATER,
    LESS,
    ORDERS,
    UNORDERED,
    Compare,
    Junction,
    Node,
    comparisons,
)
from .evaluate import ORDERINGS, is_integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..kernel import Plan, Row
    from .conditions import Operand

_LONGEST_SPLIT = 64 << 10  # bytes; the pieces of a longer row could take far more room than it does
_OVERREAD = 16  # as in fields.h


class Jump:
    """A field, what it is compared with, and where to go for each outcome from LESS to UNORDERED.

    Just past the table selects the row, and further does not.
    """

    __slots__ = ("field", "ordering", "other", "targets")

    def __init__(self, field: int, other: Operand, targets: list[int], ordering: int) -> None:
        self.field = field
        self.other = other
        self.targets = targets
        self.ordering = ordering


class _Task:
    """A node that is still to be written, and where it leads. None is the next sibling's start."""

    def __init__(self, node: Node, if_true: int | None, if_false: int | None) -> None:
        self.node = node
        self.if_true = if_true
        self.if_false = if_false


def jumps(tree: Node) -> list[Jump]:
    """Make the table from its end, so that whatever a comparison jumps to has its place already."""
    table: list[Jump] = []
    size = len(list(comparisons(tree)))
    tasks = [_Task(tree, size, size + 1)]
    while tasks:
        task = tasks.pop()
        node = task.node
        following = size - len(table)
        yes = following if task.if_true is None else task.if_true
        no = following if task.if_false is None else task.if_false
        if isinstance(node, Compare):
            table.append(_jump(node, yes, no))
        elif isinstance(node, Junction):
            *others, last = node.children
            for child in others:
                tasks.append(
                    _Task(child, None, no) if node.conjunction else _Task(child, yes, None)
                )
            tasks.append(_Task(last, yes, no))
        else:
            tasks.append(_Task(node.children[0], no, yes))
    return table[::-1]


def _jump(node: Compare, yes: int, no: int) -> Jump:
    outcomes = LESS, EQUAL, GREATER, UNORDERED
    less, equal, greater, unordered = (yes if x in ORDERS[node.op] else no for x in outcomes)
    targets = [less, equal, greater, unordered]
    if isinstance(node.left, int):
        return Jump(node.left, node.right, targets, node.ordering)
    if isinstance(node.right, int):
        return Jump(node.right, node.left, [greater, equal, less, unordered], node.ordering)
    always = targets[ORDERINGS[node.ordering](node.left, node.right)]  # It compares two literals.
    return Jump(1, b"", [always] * len(targets), AS_BYTES)


def by_splitting(table: list[Jump], otherwise: Callable[[bytes], bool]) -> Callable[[bytes], bool]:
    """Make the test of a row that splits it once, in place of a search for each field."""
    last = max(side for jump in table for side in (jump.field, jump.other) if isinstance(side, int))
    size = len(table)
    padding = b"\t" * min(last, _LONGEST_SPLIT)

    def holds(line: bytes) -> bool:
        if len(line) + last > _LONGEST_SPLIT:
            return otherwise(line)
        fields = (line[:-1] + padding).split(b"\t", last)
        at = 0
        while at < size:
            jump = table[at]
            other = fields[jump.other - 1] if isinstance(jump.other, int) else jump.other
            at = jump.targets[ORDERINGS[jump.ordering](fields[jump.field - 1], other)]
        return at == size

    return holds


def for_kernel(table: list[Jump]) -> Plan:
    """Plan the comparisons as fields.h reads them."""
    rows: list[Row] = []
    literals = b""
    for jump in table:
        right, literal = (jump.other, b"") if isinstance(jump.other, int) else (0, jump.other)
        is_text = not right and jump.ordering == AS_INTEGERS_OR_BYTES and not is_integer(literal)
        row = {"left": jump.field, "right": right, "offset": len(literals), "size": len(literal)}
        row["ordering"] = AS_BYTES if is_text else jump.ordering
        row.update(zip(["if_less", "if_equal", "if_greater", "if_unordered"], jump.targets))
        rows.append(row)
        literals += literal
    return {"comparisons": rows, "literals": literals + bytes(_OVERREAD)}
