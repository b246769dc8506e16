"""`spans`: for each start, the longest match. `Spans` and the errors are the Python interface.

One pass over the reversed text finds them all.
"""

from __future__ import annotations

from itertools import accumulate

from ..shared.arguments import as_operand, query_and_files
from ..shared.errors import LimitError, PatternError, decode, encode
from ..shared.limits import REGEX, Limits, Meter
from ..shared.regex.merge import merged
from ..shared.regex.parser import (
    EmptyExpressionError,
    InvalidEscapeError,
    NoOperandError,
    Parser,
    UnbalancedParenthesesError,
)
from ..shared.regex.program import Program
from ..shared.regex.sieve import Sieve
from ..shared.regex.tagged import Tagged, longest_matches
from ..shared.regex.tree import SKIP, SURROGATES, Node, Save, backwards, concat, literal
from ..shared.run.files import Files
from ..shared.run.stage import Stage
from ..shared.tsv import escape
from .patterns.grep_options import grep_options
from .patterns.query import PatternQuery

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..shared.run.intake import Block
    from ..shared.run.query import Selector
    from ..shared.writer import Emit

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
    text = True
    has_classes = False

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


def _compile(tree: Node) -> Program:
    return Program(concat([SKIP, Save(0), merged(backwards(tree))]))


def _byte_offsets(text: str) -> Sequence[int]:
    if text.isascii():
        return range(len(text) + 1)
    return list(accumulate(map(len, map(encode, text)), initial=0))


class Spans:
    """A compiled pattern. A bad one raises a kind of PatternError."""

    def __init__(self, pattern: str | bytes) -> None:
        tree = _SpansParser(pattern, REGEX).pattern()
        self._engine = Tagged(_compile(tree), first=False, reference=False)

    def find(self, subject: str | bytes) -> list[tuple[int, int]]:
        """Give (from, until) for each start in turn, so that `subject[from:until]` is the match."""
        text = subject if isinstance(subject, str) else decode(subject)
        found = longest_matches(self._engine, text, Meter(REGEX, lines=text.count("\n") + 1))
        offsets = range(len(text) + 1) if isinstance(subject, str) else _byte_offsets(text)
        return [(offsets[span.start], offsets[span.stop]) for span in found]


class SpansQuery(PatternQuery):
    verbatim = False
    numbered = True
    text = True
    prints_parts = True

    def __init__(self, pattern: bytes, limits: Limits = REGEX) -> None:
        self.dialect = _SpansParser
        self.source = pattern
        self.limits = limits
        self.arguments = as_operand(pattern)
        self.tree = _SpansParser(pattern, limits).pattern()
        self.program = _compile(self.tree)

    def in_python(self, reference: bool) -> Selector:
        engine = Tagged(self.program, first=False, reference=reference)
        sieve = Sieve(self.tree, self.program, self.limits, text=True, reference=reference)

        def select(block: Block, emit: Emit) -> None:
            for number, line in sieve.kept(block.lines):
                self._emit_spans(engine, block.lines_before + number, line, emit)

        return select

    def _emit_spans(self, engine: Tagged, number: int, line: bytes, emit: Emit) -> None:
        if len(line) > 4 * self.limits.steps:  # Each character takes a step, so spare the copies.
            raise LimitError(self.limits.message)
        text = decode(line[:-1])
        found = longest_matches(engine, text, Meter(self.limits))
        offsets = _byte_offsets(text)
        for span in found:
            value = escape(text[span.start : span.stop])
            emit(encode(f"{number}\t{offsets[span.start]}\t{offsets[span.stop]}\t{value}\n"))

    def for_kernel(self, sample: bytes) -> bytes:
        from ..shared.kernel import SPANS, pack
        from ..shared.regex import native

        sieve = native.sieve(self.tree, self.program, self.limits, sample, text=True)
        tagged = native.tagged(self.program, self.limits, text=True, slots=1, first=False, starts=1)
        return pack(SPANS, {"sieve": sieve, "tagged": tagged})


def build(arguments: list[bytes]) -> list[Stage]:
    pattern, files = query_and_files(arguments, "PATTERN", {**grep_options(arguments), **_HABITS})
    stage = SpansQuery(pattern)
    stage.files = Files(files)
    return [stage]
