"""`spans`: for each start, the longest match. `Spans` and the errors are the Python interface.

One pass over the reversed text finds them all. Of two threads that meet, the one that started
earlier goes on, and in the text as written that is the one whose match ends later.
"""

from __future__ import annotations

from itertools import accumulate, compress, count

from ..shared import pattern_notes, pump
from ..shared.arguments import GREP_HABITS, Settings, query_and_files
from ..shared.dc_lr import lines
from ..shared.errors import LimitError, PatternError, decode, encode
from ..shared.limits import REGEX, Limits, Meter
from ..shared.notes import Sample
from ..shared.regex.parser import (
    EmptyExpressionError,
    InvalidEscapeError,
    NoOperandError,
    Parser,
    UnbalancedParenthesesError,
)
from ..shared.regex.program import Program
from ..shared.regex.sieve import Sieve, in_utf8
from ..shared.regex.tagged import SKIP, Tagged
from ..shared.regex.tree import SURROGATES, Node, Save, backwards, concat, literal
from ..shared.rows import escape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

__all__ = [
    "EmptyExpressionError",
    "InvalidEscapeError",
    "InvalidUtf8Error",
    "LimitError",
    "NoOperandError",
    "PatternError",
    "Spans",
    "UnbalancedParenthesesError",
]

HELP = r"""usage: spans PATTERN [--] [FILE...]
       spans -- PATTERN [FILE...]

For each place where a match starts, print the longest, overlaps included, as
LINE, FROM, UNTIL and TEXT, separated by TABs. No FILE, or -, is stdin.
LINE counts from 1 over all input. FROM and UNTIL are byte offsets from 0, with
UNTIL left out. In TEXT, TAB, CR and backslash are written \t, \r and \\.

  .         any UTF-8 character; an invalid byte matches nothing
  x* x+ x?  zero or more, one or more, zero or one
  x|y (x)   either; a group
  \x        one of ? * + | . ( ) \ as itself

[ ^ and $ are ordinary. PATTERN is 1 to 4096 bytes of UTF-8, and a line may take
2,000,000 steps.

Exit status: 0 a match was printed, 1 none was, 2 error.

Examples:
  echo 'oogity boogity boo' | spans 'b?oo(gity)?'
  spans 'time(d )?out' app.log | cut -f1 | uniq
"""


class InvalidUtf8Error(PatternError):
    """A pattern that is not UTF-8."""


_HABITS = {
    **GREP_HABITS,
    b"-i": "to ignore case, write alternatives such as (E|e)rror",
    b"-n": "line numbers are always printed",
    b"-o": "the matched text is always printed",
}
_CHARACTER = SURROGATES.negated()
_ESCAPES = "?*+|.()\\"
_KINDS: dict[type[PatternError], str] = {
    EmptyExpressionError: "empty expression: ",
    UnbalancedParenthesesError: "unbalanced parentheses: ",
    InvalidEscapeError: "invalid escape: ",
    NoOperandError: "no operand: ",
}


class _SpansParser(Parser):
    def pattern(self) -> Node:
        for at, char in enumerate(self.source):
            if ord(char) in SURROGATES:
                raise self.error(f"invalid UTF-8: '{char}'", at, InvalidUtf8Error)
        return self.fitting(self.expression(), 0)

    def error(self, what: str, at: int, kind: type[PatternError] = PatternError) -> PatternError:
        return super().error(_KINDS.get(kind, "") + what, at, kind)

    def atom(self, char: str, start: int) -> Node:
        if char != "\\":
            return _CHARACTER if char == "." else literal(char)
        if (char := self.escaped(start)) not in _ESCAPES:
            what = f"'{self.since(start)}' (only {' '.join(_ESCAPES)} take a backslash)"
            raise self.error(what, start, InvalidEscapeError)
        return literal(char)


class _Finder:
    def __init__(self, pattern: str | bytes, reference: bool, limits: Limits) -> None:
        self.tree = _SpansParser(pattern, text=True, limits=limits).pattern()
        self.program = Program(concat([SKIP, Save(0), backwards(self.tree)]))
        self._engine = Tagged(self.program, first=False, reference=reference)

    def spans(self, text: str, meter: Meter) -> Iterator[tuple[int, int]]:
        """In characters. Any error is raised before the first span is given."""
        ends = [0] * len(text)  # by start
        for earlier, just_saved, position in self._engine.matches(text[::-1], 0, meter):
            if not just_saved:  # else the match is empty
                ends[len(text) - position] = len(text) - earlier[2]
        return zip(compress(count(), ends), filter(None, ends))


def _byte_offsets(text: str) -> Sequence[int]:
    if text.isascii():
        return range(len(text) + 1)
    return list(accumulate(map(len, map(encode, text)), initial=0))


class Spans:
    """A compiled pattern. A bad one raises a kind of PatternError."""

    def __init__(self, pattern: str | bytes) -> None:
        self._finder = _Finder(pattern, False, REGEX)

    def find(self, subject: str | bytes) -> list[tuple[int, int]]:
        """(from, until) for each start in turn, such that `subject[from:until]` is the match."""
        text = subject if isinstance(subject, str) else decode(subject)
        found = self._finder.spans(text, Meter(REGEX, lines=text.count("\n") + 1))
        if isinstance(subject, str):
            return list(found)
        offsets = _byte_offsets(text)
        return [(offsets[start], offsets[end]) for start, end in found]


class SpansQuery(pump.Query):
    verbatim = False

    def __init__(self, pattern: bytes, reference: bool = False, limits: Limits = REGEX) -> None:
        self._pattern, self._limits = pattern, limits
        self._finder = finder = _Finder(pattern, reference, limits)
        self._sieve = Sieve(in_utf8(finder.tree), finder.program, limits, reference, from_end=True)

    def select(self, block: bytes, emit: pump.Emit) -> None:
        for part, candidates in self._sieve.sift(block):
            every = list(lines(part))
            number = 0
            for line in lines(candidates):
                number = every.index(line, number) + 1  # An equal line has equal spans.
                self._emit_spans(self.lines_read + number, line, emit)
            self.lines_read += len(every)

    def _emit_spans(self, number: int, line: bytes, emit: pump.Emit) -> None:
        if len(line) > 4 * self._limits.steps:  # Each character takes a step, so spare the copies.
            raise LimitError(self._limits.message)
        text = decode(line[:-1])
        found = self._finder.spans(text, Meter(self._limits))
        offsets = _byte_offsets(text)
        for start, end in found:
            emit(encode(f"{number}\t{offsets[start]}\t{offsets[end]}\t{escape(text[start:end])}\n"))

    def inspect(self, sample: Sample) -> None:
        pattern_notes.inspect(sample, self._finder.tree, self._pattern, text=True)


def main(arguments: list[bytes], settings: Settings) -> pump.Outcome:
    pattern, files = query_and_files(arguments, "PATTERN", _HABITS)
    return pump.run(SpansQuery(pattern, settings.reference), files, settings)
