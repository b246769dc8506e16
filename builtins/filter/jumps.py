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

    from ...shared.kernel import Table
    from .tree import Operand

    # A field, what it is compared with, and where to go if it is less, equal or greater.
    # Just past the table selects the row, and further does not.
    Jump = tuple[int, Operand, list[int]]

_LONGEST_SPLIT = 64 << 10  # bytes; the pieces of a longer row could take far more room than it does
_OVERREAD = 16  # as in fields.h


def jumps(tree: Node) -> list[Jump]:
    """Laid out from the end, so that whatever a comparison jumps to has its place already."""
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
        return node.left, node.right, targets
    if isinstance(node.right, int):
        return node.right, node.left, targets[::-1]
    return 1, b"", [targets[order(node.left, node.right) + 1]] * 3


def by_splitting(table: list[Jump], otherwise: Callable[[bytes], bool]) -> Callable[[bytes], bool]:
    """The one shortcut in Python: a split for each row, in place of a search for each field."""
    last = max(side for jump in table for side in jump[:2] if isinstance(side, int))
    size, padding = len(table), b"\t" * min(last, _LONGEST_SPLIT)

    def holds(line: bytes) -> bool:
        if len(line) + last > _LONGEST_SPLIT:
            return otherwise(line)
        fields, at = (line[:-1] + padding).split(b"\t", last), 0
        while at < size:
            left, right, targets = table[at]
            other = fields[right - 1] if isinstance(right, int) else right
            at = targets[order(fields[left - 1], other) + 1]
        return at == size

    return holds


def for_kernel(table: list[Jump]) -> list[Table]:
    rows: list[int] = []
    literals = b""
    for left, right, targets in table:
        if isinstance(right, int):
            rows += left, right, 0, 0, False, *targets
        else:
            rows += left, 0, len(literals), len(right), integer(right) is None, *targets
            literals += right
    return [rows, literals + bytes(_OVERREAD + -len(literals) % 4)]
