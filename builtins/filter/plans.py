"""The ways worth trying to select an expression's rows from a block. None of them counts steps."""

from __future__ import annotations

from ...shared.race import narrowed
from ...shared.regex.needles import Literal, holding
from .as_loop import LAST_FIELD, Loops
from .as_regex import as_regex
from .evaluate import integer
from .normal import normal
from .tree import Compare, Junction, Node, fields_read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.race import Plan

_SHALLOW = 40  # Python's own compiler recurses.
_MOST_NEEDLES = 6


class Planner:
    def __init__(self, tree: Node, plain: Plan) -> None:
        self._plain = plain
        self._applies = tree.depth <= _SHALLOW and max(fields_read(tree), default=0) <= LAST_FIELD
        if self._applies:
            self._tree = normal(tree)
            self._loops = Loops(self._tree)
            self._regex = as_regex(self._tree)

    def __call__(self, sample: bytes) -> list[Plan]:
        if not self._applies:
            return [self._plain]
        width = sample.count(b"\t", sample.rfind(b"\n", 0, -1) + 1) + 1  # of the last row
        plans = [*filter(None, [self._regex]), *self._loops.for_width(width)]
        needles = required(self._tree, sample)
        if 0 < len(needles) <= _MOST_NEEDLES:
            find = holding([Literal(needle) for needle in needles])
            plans += [narrowed(find, plan) for plan in plans]
        return plans


def required(node: Node, sample: bytes) -> list[bytes]:
    """Texts of which every selected row holds one, as rare as can be. Empty if there are none."""
    if isinstance(node, Junction):
        options = [required(child, sample) for child in node.children]
        if not node.conjunction:
            return [text for texts in options for text in texts] if all(options) else []
        return min(
            filter(None, options), key=lambda texts: sum(map(sample.count, texts)), default=[]
        )
    assert isinstance(node, Compare)
    if node.op != "==" or isinstance(node.left, bytes) or isinstance(node.right, int):
        return []
    number = integer(node.right)
    text = number[1] if number else node.right
    return [text] if text and b"\n" not in text else []
