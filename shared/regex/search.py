"""Select the lines of a block that hold a pattern. This is where an engine is chosen.

A line too short to break a limit, whatever it holds, may be decided by any correct method, so it
goes to a block scan. A longer one goes to the DFA, which counts steps as the reference does, unless
it too can be proved safe.
"""

from __future__ import annotations

from ..dc_lr import by_length
from ..limits import Limits
from ..race import LONGEST_LINE, Race, line_by_line
from .dfa import Dfa
from .nfa import Nfa
from .program import Program
from .tree import SHALLOW, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..pump import Emit
    from ..race import Plan, Planner
    from .long_lines import LongLines


def scanner(tree: Node, plain: Plan) -> Plan:
    """A plan for the lines that hold `tree`. `plain` serves where no scan applies or pays."""

    def load() -> Planner:
        from . import plans

        return plans.Planner(tree, plain)

    return Race(plain, load) if tree.depth <= SHALLOW else plain


def longest_safe(program: Program, limits: Limits) -> int:
    """The longest line that may skip the counting of steps."""
    return min(limits.safe_length(len(program.code)), LONGEST_LINE)


class Search:
    def __init__(self, tree: Node, limits: Limits, reference: bool) -> None:
        self._tree, self._limits, self._reference = tree, limits, reference
        self._program = Program(tree)
        self._matches = (Nfa if reference else Dfa)(self._program, limits).matches
        self._longest = -1 if reference else longest_safe(self._program, limits)
        self._scan = scanner(tree, line_by_line(self._matches))
        self._long_lines: LongLines | None = None

    def select(self, block: bytes, emit: Emit) -> None:
        for part, short in by_length(block, self._longest):
            if short:
                emit(self._scan(part))
                continue
            verdict = None if self._reference else self._verdict(part)
            if self._matches(part) if verdict is None else verdict:
                emit(part)

    def _verdict(self, line: bytes) -> bool | None:
        from . import long_lines

        if self._long_lines is None:
            self._long_lines = long_lines.LongLines(self._tree, self._program, self._limits)
        return self._long_lines.verdict(line)
