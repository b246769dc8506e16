"""The rows for which a condition holds."""

from __future__ import annotations

from ..dc_lr import lines
from ..limits import EXPRESSION
from ..run.query import Query
from . import jumps
from .evaluate import Walker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..run.intake import Block
    from ..run.query import Selector
    from ..writer import Emit
    from .conditions import Node


class Select(Query):
    """Passes on the rows for which its `tree` holds. That must be set before the first block."""

    tree: Node
    limits = EXPRESSION
    # If there are two, each row is passed on with that for no or for yes.
    marks: Sequence[int] = ()

    def in_python(self, reference: bool) -> Selector:
        walk = Walker(self.tree, self.limits).holds
        holds = walk if reference else jumps.by_splitting(jumps.jumps(self.tree), walk)

        def select(block: Block, emit: Emit) -> None:
            for line in filter(holds, lines(block.lines)):
                emit(line)

        def mark(block: Block, emit: Emit) -> None:
            no, yes = self.marks
            for line in lines(block.lines):
                emit(b"%s\t%d\n" % (line[:-1], yes if holds(line) else no))

        return mark if self.marks else select

    def for_kernel(self, sample: bytes) -> bytes:
        from ..kernel import ROWS, pack

        return pack(ROWS, {**jumps.for_kernel(jumps.jumps(self.tree)), "marks": self.marks})
