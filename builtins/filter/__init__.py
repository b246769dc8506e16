"""`filter`: a WHERE clause for TAB-separated rows."""

from __future__ import annotations

from ...shared import pump
from ...shared.arguments import Settings, operands, query_and_files
from ...shared.dc_lr import by_length
from ...shared.limits import EXPRESSION, Limits
from ...shared.notes import Sample
from ...shared.race import LONGEST_LINE, Race, line_by_line
from . import notes
from .evaluate import MOST_STEPS_A_NODE, Walker
from .parser import parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.race import Planner

HELP = r"""usage: filter EXPR [--] [FILE...]
       filter -- EXPR [FILE...]

Print the TAB-separated rows for which EXPR is true. No FILE, or -, is stdin.

  $1 $2 ...        fields; one that the row lacks is empty
  42 -10 "text"    integers and strings; the only escapes are \" and \\
  == != < <= > >=  as numbers if both sides are integers, else as bytes
  ! && || ( )      not, and, or (tightest first); grouping

Anything but an integer compares as text: a header "age" passes $2 > 25, an
empty field passes $2 < 25, and a field 9.5 is greater than 25. Put EXPR in
single quotes, or the shell eats $2. It may be 4096 bytes and 2048 tokens long.

Exit status: 0 a row was printed, 1 none was, 2 error.

Examples:
  filter '$2 > 25 && $3 > 83' users.tsv
  filter '$1 == "ERROR" || !($4 < 500)' log.tsv
  match smith users.tsv | filter '$2 > 25'
"""

_HABITS = {
    b"-F": r"fields are always split at TABs; convert others with tr ',' '\t'",
    b"-v": "to invert, write !(EXPR)",
    b"-i": 'case always counts; write $1 == "a" || $1 == "A"',
    b"-c": "to count rows, pipe the output to wc -l",
}


class Filter(pump.Query):
    def __init__(self, source: bytes, reference: bool = False, limits: Limits = EXPRESSION) -> None:
        self._source, self._tree = source, parse(source, limits)
        self._holds = Walker(self._tree, limits).holds
        # Plans count no steps, so they serve only an expression that cannot run out of them.
        safe = self._tree.size * MOST_STEPS_A_NODE <= limits.steps
        self._longest = LONGEST_LINE if safe and not reference else -1
        self._scan = Race(line_by_line(self._holds), self._planner)

    def _planner(self) -> Planner:
        from . import plans

        return plans.Planner(self._tree, line_by_line(self._holds))

    def select(self, block: bytes, emit: pump.Emit) -> None:
        for part, short in by_length(block, self._longest):
            if short:
                emit(self._scan(part))
            elif self._holds(part):
                emit(part)

    def inspect(self, sample: Sample) -> None:
        notes.inspect(sample, self._tree, self._source)


def main(arguments: list[bytes], settings: Settings) -> pump.Outcome:
    if arguments and arguments[0][:1] == b"-" and arguments[0][1:2].isdigit():
        source, files = arguments[0], operands(arguments[1:], _HABITS)
    else:
        source, files = query_and_files(arguments, "EXPR", _HABITS)
    return pump.run(Filter(source, settings.reference), files, settings)
