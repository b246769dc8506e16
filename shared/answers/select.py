"""The rows for which a condition holds."""

from __future__ import annotations

from ..dc_lr import lines
from ..limits import EXPRESSION, Limits
from ..run.query import Query
from . import jumps
from .evaluate import Walker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..kernel import Words
    from ..run.intake import Block
    from ..run.query import Selector
    from ..writer import Emit
    from .conditions import Node


class Select(Query):
    """Passes on the rows for which the tree holds that `condition` gives by the first block."""

    def __init__(self, condition: Callable[[], Node], limits: Limits = EXPRESSION) -> None:
        self._condition = condition
        self.limits = limits

    def in_python(self, reference: bool) -> Selector:
        tree = self._condition()
        walk = Walker(tree, self.limits).holds
        holds = walk if reference else jumps.by_splitting(jumps.jumps(tree), walk)

        def select(block: Block, emit: Emit) -> None:
            for line in filter(holds, lines(block.lines)):
                emit(line)

        return select

    def for_kernel(self, sample: bytes) -> list[Words]:
        from ..kernel import NO_SIEVE, ROWS

        return [[ROWS], *NO_SIEVE, *jumps.for_kernel(jumps.jumps(self._condition()))]
