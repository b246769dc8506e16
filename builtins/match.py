"""`match`: select lines by a constrained regex."""

from __future__ import annotations

from ..shared.arguments import as_operand, query_and_files
from ..shared.limits import REGEX, Limits
from ..shared.regex.parser import InvalidEscapeError, Parser
from ..shared.regex.tree import ANY, BEGIN, EMPTY, END, Node, concat, literal
from ..shared.run.files import Files
from ..shared.run.stage import Stage
from .patterns.grep_options import grep_options
from .patterns.query import LineQuery

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.regex.parser import Ranges

HELP = r"""usage: match PATTERN [--] [FILE...]
       match -- PATTERN [FILE...]

Print the lines that hold PATTERN, byte for byte. No FILE, or -, is stdin.

  .             any byte
  [a-z] [^0-9]  a byte in, or not in, a class; its escapes are \\ \] \- \^
  x* x+ x?      zero or more, one or more, zero or one
  x|y (x)       either; a group
  ^x x$         line start, line end: only as PATTERN's first or last byte
  \x            one of . * + ? | ( ) [ ] ^ $ \ as itself

Unlike grep, anchors bind the whole pattern: ^a|b means ^(a|b). There are no
flags, {n} counts, \d or [:alpha:]. PATTERN is 1 to 4096 bytes, and a line may
take 2,000,000 steps. For grep's options and syntax, or after "regex execution
limit exceeded", use dcbox search with the same pattern: it has no such limit.

Exit status: 0 a line was printed, 1 none was, 2 error.

Examples:
  match 'error|timeout' app.log
  match '^[0-9]+ .*\.c$' < files.txt
  match -- '-foo' notes.txt
"""

_METACHARACTERS = ".*+?|()[]^$\\"
_CLASS_ESCAPES = "\\]-^"
_NAMED_CLASSES = {
    "alpha": "A-Za-z",
    "digit": "0-9",
    "alnum": "A-Za-z0-9",
    "upper": "A-Z",
    "lower": "a-z",
    "xdigit": "0-9A-Fa-f",
    "print": " -~",
    "graph": "!-~",
    "punct": "!-/:-@[-`{-~",
}
_SPACES = "write a class that holds a space and a TAB"
_CLASS_HABITS = {
    **{name: f"write [{members}]" for name, members in _NAMED_CLASSES.items()},
    **dict.fromkeys(["space", "blank"], _SPACES),
}
_IN_SEARCH = "dDwWsStbB<>"
_BOUNDARY = "there are no word boundaries; write [^A-Za-z0-9_]"
_ESCAPE_HABITS = {
    "d": "write [0-9]",
    "D": "write [^0-9]",
    "w": "write [A-Za-z0-9_]",
    "W": "write [^A-Za-z0-9_]",
    "s": _SPACES,
    "S": "write [^ ], with a TAB inside it too if need be",
    "t": r"write the TAB itself: $'\t' in bash",
    "r": r"write the CR itself: $'\r' in bash",
    "e": r"dcbox text drops colour codes; to find one, write $'\e\\[31m' in bash",
    "n": "no line holds a newline",
    "x": r"write the byte itself: $'\xff' in bash",
    **dict.fromkeys("bB<>", _BOUNDARY),
    **dict.fromkeys("123456789", "there are no backreferences"),
}


class MatchParser(Parser):
    outer_anchors = True

    def pattern(self) -> Node:
        if not self.source:
            return self.expression()  # which refuses it
        begin = BEGIN if self.skip("^") else EMPTY
        end = END if self._ends_in_anchor() else EMPTY
        if end is END:
            self.end -= 1
        body = self.expression() if self.peek() else EMPTY
        return self.fitting(concat([begin, body, end]), 0)

    def _ends_in_anchor(self) -> bool:
        before = self.source[:-1]
        backslashes = len(before) - len(before.rstrip("\\"))
        return self.source.endswith("$") and backslashes % 2 == 0

    def atom(self, char: str, start: int) -> Node:
        if char == ".":
            return ANY
        if char == "[":
            return self.bracket(start)
        if char == "]":
            raise self.error(r"unmatched ']' (write \] for the character)", start)
        return literal(self._escape(_METACHARACTERS, start) if char == "\\" else char)

    def _escape(self, allowed: str, start: int) -> str:
        char = self.escaped(start)
        if char not in allowed:
            advice = _ESCAPE_HABITS.get(char, "leave the backslash out")
            if allowed is _CLASS_ESCAPES:
                advice = _inside_a_class(advice)
            if char in _IN_SEARCH and allowed is not _CLASS_ESCAPES:
                advice += ", or use dcbox search"
            what = f"invalid escape '{self.since(start)}' ({advice})"
            raise self.error(what, start, InvalidEscapeError)
        return char

    def char_set(self, ranges: Ranges, negated: bool, start: int) -> Node:
        if not ranges:
            raise self.error(r"empty class (write \] for a ']' inside one)", start)
        return super().char_set(ranges, negated, start)

    def member(self) -> int:
        start = self.at
        if name := self.class_name():
            advice = _inside_a_class(_CLASS_HABITS.get(name, "list the bytes"))
            raise self.error(
                f"named class '[:{name}:]' is not supported ({advice}, or use dcbox search)", start
            )
        return ord(self._escape(_CLASS_ESCAPES, start) if self.skip("\\") else self.take())


def _inside_a_class(advice: str) -> str:
    """Reword advice to write a class, for someone who has opened one already."""
    members = advice.removeprefix("write [")
    if members == advice or members.startswith("^"):
        return advice
    return f"write {members[:-1]} in its place, as in [{members}"


class Match(LineQuery):
    def __init__(self, pattern: bytes, limits: Limits = REGEX) -> None:
        super().__init__(MatchParser, pattern, limits)
        self.arguments = as_operand(pattern)


def build(arguments: list[bytes]) -> list[Stage]:
    pattern, files = query_and_files(arguments, "PATTERN", grep_options(arguments))
    stage = Match(pattern)
    stage.files = Files(files)
    return [stage]
