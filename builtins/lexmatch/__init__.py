"""`lexmatch`: take lines apart with lex patterns. What `__all__` names is the Python interface."""

from __future__ import annotations

from ...shared.arguments import Arguments, as_operand
from ...shared.errors import LimitError, PatternError, UsageError
from ...shared.run.files import Files
from ...shared.run.stage import Stage
from ..patterns.grep_options import grep_options
from .lexer import Lexer, Match
from .query import Lexmatch

__all__ = ["Lexer", "LimitError", "Match", "PatternError"]

HELP = r"""usage: lexmatch [--longest] [--scan] [--bytes] {ARM | -e ARM...} [--] [FILE...]

Print a TAB-separated row for each line that an ARM matches: the arm's number if
there are several, then its variables, or else the matched text.

  "re"   ("re" as x)   ("a" ("b" as x))   the whole line
  ("re", rest)                            its start; _ binds nothing
  (before, "re", rest)                    anywhere in it
  _   x                                   any line (last arm only)

  In "re": . [a-z] [^[:digit:]] * + ? {n,m} *? | () (?i:) ^ $ \t \xhh \u{h}

  --longest  the longest match wins, not the first arm that matches
  --scan     go on matching the rest of the line, a row for each match
  --bytes    take lines as bytes, not as UTF-8 text

Exit status: 0 a row was printed, 1 none was, 2 error. No FILE, or -, is stdin.

Examples:
  lexmatch '(_, "ERROR " ("[[:digit:]]+" as code) " ", rest)' app.log
  lexmatch --scan '(_, "[0-9]+ ms", _)' app.log
  lexmatch --longest --scan -e '("if", _)' -e '("[a-z]+", _)' -e '(".", _)' a.c
"""

_FLAGS = (b"--longest", b"--scan", b"--bytes")
OPTIONS = {**dict.fromkeys(_FLAGS, ""), b"-e": "ARM"}
_HABITS = {
    b"-i": "to ignore case, write (?i:error), or use dcbox search -i",
    b"-v": "to invert, add -e _ and keep the rows of that arm, or use dcbox search -v",
    b"-o": 'write --scan and (_, "re", _), or use dcbox search -o',
    b"-e": "put a space after -e",
}


def build(arguments: list[bytes]) -> list[Stage]:
    habits = {**grep_options([]), **_HABITS}
    given = Arguments(arguments, OPTIONS, habits)
    arms = given.values[b"-e"]
    files = given.operands
    last_arguments = []
    if not (arms or files):
        raise UsageError("missing ARM (see --help)")
    if not arms:
        arms = [files.pop(0)]
        last_arguments = as_operand(arms[0])
    longest, scan, as_bytes = (flag in given.flags for flag in _FLAGS)
    stage = Lexmatch(arms, longest=longest, scan=scan, text=not as_bytes)
    stage.arguments = [*given.options, *last_arguments]
    stage.files = Files(files)
    return [stage]
