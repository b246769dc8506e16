"""`filter`: a WHERE clause for TAB-separated rows."""

from __future__ import annotations

from ...shared.answers.evaluate import MOST_STEPS_A_NODE
from ...shared.answers.select import Select
from ...shared.arguments import Arguments, as_operand, query_and_files
from ...shared.limits import EXPRESSION, Limits
from ...shared.notes.subject import Subject
from ...shared.run.files import Files
from ...shared.run.stage import Stage
from .parser import parse
from .suspects import may_mislead

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Check, Sample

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
    b"-F": "fields are always split at TABs; pipe other tables through dcbox rows",
    b"-v": "to invert, write !(EXPR)",
    b"-i": 'case always counts; write $1 == "a" || $1 == "A"',
    b"-c": "to count rows, pipe the output to dcbox tally",
}


class Filter(Select, Subject):
    def __init__(self, source: bytes, limits: Limits = EXPRESSION) -> None:
        self._source = source
        self.tree = parse(source, limits)
        self.limits = limits
        self.arguments = as_operand(source)
        self.needs_reference = self.tree.size * MOST_STEPS_A_NODE > limits.steps

    def most_steps(self, lines: bytes) -> int:
        return (lines.count(b"\n") + len(lines) // 256) * self.tree.size * MOST_STEPS_A_NODE

    def checks(self, sample: Sample) -> list[Check]:
        if sample.is_plain() and not may_mislead(sample, self.tree):
            return []
        from .notes import checks

        return checks(sample, self.tree, self._source)


def build(arguments: list[bytes]) -> list[Stage]:
    if arguments and arguments[0][:1] == b"-" and arguments[0][1:2].isdigit():
        source, files = arguments[0], Arguments(arguments[1:], habits=_HABITS).operands
    else:
        source, files = query_and_files(arguments, "EXPR", _HABITS)
    stage = Filter(source)
    stage.files = Files(files)
    return [stage]
