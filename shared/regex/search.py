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
from .tree import SHALLOW, Node, backwards

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..race import Plan, Planner
    from .long_lines import LongLines


def scanner(tree: Node, plain: Plan) -> Plan:
    """A plan for the lines that hold `tree`. `plain` serves where no scan applies or pays."""

    def load() -> Planner:
        from . import plans

        return plans.Planner(tree, plain)

    return Race(plain, load) if tree.depth <= SHALLOW else plain


def judge(tree: Node, limits: Limits, from_end: bool = False) -> Callable[[bytes], bool | None]:
    """`LongLines.verdict`, loaded only when the first long line comes."""
    loaded: list[LongLines] = []

    def verdict(line: bytes) -> bool | None:
        if not loaded:
            from . import long_lines

            as_read = backwards(tree) if from_end else tree
            loaded.append(long_lines.LongLines(as_read, Program(as_read), limits))
        return loaded[0].verdict(line[-2::-1] + b"\n" if from_end else line)

    return verdict


def longest_safe(program: Program, limits: Limits) -> int:
    """The longest line that may skip the counting of steps."""
    return min(limits.safe_length(len(program.code)), LONGEST_LINE)


class Search:
    def __init__(self, tree: Node, limits: Limits, reference: bool) -> None:
        self._reference = reference
        program = Program(tree)
        self._matches = (Nfa if reference else Dfa)(program, limits).matches
        self._longest = -1 if reference else longest_safe(program, limits)
        self._scan = scanner(tree, line_by_line(self._matches))
        self._verdict = judge(tree, limits)

    def select(self, block: bytes) -> Iterator[bytes]:
        """The selected lines, one or more at a time, so that an error loses none before it."""
        for part, short in by_length(block, self._longest):
            if selected := (self._scan(part) if short else self._holds(part) and part):
                yield selected

    def _holds(self, line: bytes) -> bool:
        verdict = None if self._reference else self._verdict(line)
        return self._matches(line) if verdict is None else verdict
