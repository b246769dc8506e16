"""`tally`: exact counts, sums, percentiles and distinct values by key."""

from __future__ import annotations

from ...shared.arguments import Arguments
from ...shared.run.files import Patterns
from ...shared.run.stage import Stage
from . import question
from .stage import ChartedTally, Tally

HELP = """\
usage: tally [--by LIST] [STATISTIC...] [--sort key|count] [--top N] [--chart]
             [--] [FILE...]

Count TAB-separated rows. Each group gives a row: its --by fields, its count,
then each STATISTIC, greatest first. No FILE, or -, is stdin.

  --by LIST    the fields of the key, as in 1,3-5; 1- is the whole line
  --sum N  --min N  --max N  --mean N  --percentile N:P  --distinct N
               of field N, exactly; each may be repeated
  --sort key   order by key, or with --sort count by count
  --top N      print only the first N rows
  --chart      for people: aligned columns, with a bar for each row

Numbers are plain decimals, such as 7 and -12.50; rows converts other ones.
An empty value is left out of a statistic.

Exit status: 0 there were rows, 1 there were none, 2 error.

Examples:
  tally --by 1 --top 10 users.tsv
  tally --by 1 --sum 2 --percentile 2:95 users.tsv
  rows --columns time:minute access.log | tally --by 1 --sort key --chart
"""

OPTIONS = {
    b"--by": "LIST",
    b"--sort": "key|count",
    b"--top": "N",
    **dict.fromkeys([b"--sum", b"--min", b"--max", b"--mean", b"--distinct"], "N"),
    b"--percentile": "N:P",
    b"--chart": "",
}
_HABITS = {
    **dict.fromkeys([b"-k", b"-f", b"-g"], "write --by"),
    **dict.fromkeys([b"-F", b"-d", b"-t"], "fields end at TABs; dcbox rows reads other tables"),
    **dict.fromkeys([b"-c", b"--count"], "the count is always printed"),
    b"-n": "write --top",
    **dict.fromkeys([b"--avg", b"--average"], "write --mean"),
    b"--median": "write --percentile N:50",
}


def build(arguments: list[bytes]) -> list[Stage]:
    given = Arguments(arguments, OPTIONS, _HABITS)
    kind = ChartedTally if b"--chart" in given.flags else Tally
    stage = kind(question.parse(given))
    stage.arguments = given.options
    stage.files = Patterns(given.operands)
    return [stage]
