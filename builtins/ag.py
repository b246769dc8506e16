"""`ag`: search files with a subset of POSIX extended regexes, and print FILE:LINE."""

from __future__ import annotations

from ..shared.errors import UsageError
from ..shared.limits import REGEX, UNLIMITED
from ..shared.regex.parser import Group, Parser
from ..shared.regex.tree import BEGIN, END, Node, literal
from ..shared.run.files import Files
from ..shared.run.intake import Origin
from ..shared.run.stage import Stage
from .patterns.query import LineQuery

HELP = r"""usage: ag PATTERN [FILE...]

Print FILE:LINE for each line that holds PATTERN. No FILE, or -, is stdin.
There are no options: a first argument is PATTERN even if it starts with -.

  .             any byte but NUL
  [a-z] [^0-9]  a byte in, or not in, a list; put ] first and - first or last
  x* x?         zero or more, zero or one
  x|y (x)       either; a group; each may be empty
  ^ $           line start, line end: anywhere in PATTERN
  \x            any byte x as itself

+ and { are ordinary: write xx* for one or more. PATTERN may be 4096 bytes long.
Time is linear, and a line of any length up to 256 MiB is searched to its end.

Exit status: 0 a line was printed, 1 none was, 2 bad usage, 3 any other error.

Examples:
  ag 'TODO|FIXME' *.c
  ag '(^|,)[0-9][0-9]*$' data.csv
"""

_LIMITS = REGEX.but(steps=UNLIMITED)
_SPECIAL = {".": literal("\0").negated(), "^": BEGIN, "$": END}


class AgParser(Parser):
    quantifiers = "*?"
    allows_empty = True
    has_posix_brackets = True

    def pattern(self) -> Node:
        if "\n" in self.source:
            raise self.error("a pattern cannot hold a newline", self.source.index("\n"))
        return self.expression()

    def atom(self, char: str, start: int) -> Node:
        if char == "[":
            return self.bracket(start)
        return _SPECIAL.get(char) or literal(self.escaped(start) if char == "\\" else char)

    def stray_parenthesis(self, start: int) -> Node:
        return literal(")")

    def can_repeat(self, group: Group, start: int) -> bool:
        if not group.items:
            return False
        return not (group.items[-1] is BEGIN and self.source[start - 1] == "^")


class Ag(LineQuery):
    verbatim = False

    def __init__(self, pattern: bytes) -> None:
        super().__init__(AgParser, pattern, _LIMITS)
        self.arguments = [pattern]

    def prefix(self, origin: Origin) -> bytes:
        return origin.name + b":"


def build(arguments: list[bytes]) -> list[Stage]:
    if not arguments:
        raise UsageError("missing PATTERN (usage: ag PATTERN [FILE...])")
    stage = Ag(arguments[0])
    stage.files = Files(arguments[1:])
    return [stage]
