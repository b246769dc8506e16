"""An expression as a table of comparisons, each of which jumps forwards. The kernel runs it too.

It counts no steps, so it applies to any expression too small to run out of them. A row meets each
comparison at most once.
"""

from __future__ import annotations

from .evaluate import integer, order
from .tree import ORDERS, Compare, Junction, Node, comparisons

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.kernel import Words
    from .tree import Operand

_LONGEST_SPLIT = 64 << 10  # bytes; the pieces of a longer row could take far more room than it does
_OVERREAD = 16  # as in fields.h


class Jump:
    """A field, what it is compared with, and where to go if it is less, equal or greater.

    Just past the table selects the row, and further does not.
    """

    __slots__ = ("field", "other", "targets")

    def __init__(self, field: int, other: Operand, targets: list[int]) -> None:
        self.field = field
        self.other = other
        self.targets = targets


def jumps(tree: Node) -> list[Jump]:
    """Make the table from its end, so that whatever a comparison jumps to has its place already."""
    table: list[Jump] = []
    size = sum(1 for _ in comparisons(tree))
    stack: list[tuple[Node, int | None, int | None]] = [(tree, size, size + 1)]
    while stack:
        node, yes, no = stack.pop()
        following = size - len(table)  # what None stands for: the start of the next sibling
        yes, no = following if yes is None else yes, following if no is None else no
        if isinstance(node, Compare):
            table.append(_jump(node, yes, no))
        elif isinstance(node, Junction):
            *others, last = node.children
            if_true, if_false = (None, no) if node.conjunction else (yes, None)
            stack += *((child, if_true, if_false) for child in others), (last, yes, no)
        else:
            stack.append((node.children[0], no, yes))
    return table[::-1]


def _jump(node: Compare, yes: int, no: int) -> Jump:
    targets = [yes if each in ORDERS[node.op] else no for each in (-1, 0, 1)]
    if isinstance(node.left, int):
        return Jump(node.left, node.right, targets)
    if isinstance(node.right, int):
        return Jump(node.right, node.left, targets[::-1])
    return Jump(1, b"", [targets[order(node.left, node.right) + 1]] * 3)


def by_splitting(table: list[Jump], otherwise: Callable[[bytes], bool]) -> Callable[[bytes], bool]:
    """Make the test of a row that splits it once, in place of a search for each field."""
    last = max(side for jump in table for side in (jump.field, jump.other) if isinstance(side, int))
    size, padding = len(table), b"\t" * min(last, _LONGEST_SPLIT)

    def holds(line: bytes) -> bool:
        if len(line) + last > _LONGEST_SPLIT:
            return otherwise(line)
        fields, at = (line[:-1] + padding).split(b"\t", last), 0
        while at < size:
            jump = table[at]
            other = fields[jump.other - 1] if isinstance(jump.other, int) else jump.other
            at = jump.targets[order(fields[jump.field - 1], other) + 1]
        return at == size

    return holds


def for_kernel(table: list[Jump]) -> list[Words]:
    rows: list[int] = []
    literals = b""
    for jump in table:
        if isinstance(jump.other, int):
            rows += jump.field, jump.other, 0, 0, False
        else:
            rows += jump.field, 0, len(literals), len(jump.other), integer(jump.other) is None
            literals += jump.other
        rows += jump.targets
    return [rows, literals + bytes(_OVERREAD)]
