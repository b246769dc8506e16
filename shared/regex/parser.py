"""What the dialects' parsers share: groups, alternatives, quantifiers and positioned errors.

A dialect subclasses `Parser` and says what an atom is. Open groups live on an explicit stack, so
nesting is limited only by the pattern's length.
"""

from __future__ import annotations

from itertools import groupby

from ..errors import PatternError, decode
from ..limits import REGEX, Limits
from .tree import Chars, Node, concat, either, repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    Ranges = list[tuple[int, int]]

DIGITS = "0123456789"
LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


class EmptyExpressionError(PatternError):
    """An empty pattern, group or alternative."""


class UnbalancedParenthesesError(PatternError):
    """A parenthesis without its partner."""


class InvalidEscapeError(PatternError):
    """A backslash before the wrong character, or before none."""


class NoOperandError(PatternError):
    """A quantifier with nothing to repeat."""


class Cursor:
    """A place in a query, which is read as bytes (one character each) or as UTF-8 text."""

    text = False

    def __init__(self, source: bytes | str, limits: Limits = REGEX) -> None:
        if isinstance(source, str):
            source = source.encode("utf-8", "surrogatepass")
        if len(source) > limits.query_bytes:
            what = f"pattern longer than {limits.query_bytes} bytes"
            raise PatternError(what, limits.query_bytes + 1)
        self.limits = limits
        self._encoding = "utf-8" if self.text else "latin-1"
        self.source = source.decode(self._encoding, "surrogateescape")
        self.at = 0
        self.end = len(self.source)

    def peek(self, count: int = 1) -> str:
        return self.source[self.at : min(self.at + count, self.end)]

    def take(self) -> str:
        """Read the next character, or nothing at the end."""
        char = self.peek()
        self.at += len(char)
        return char

    def skip(self, expected: str) -> bool:
        found = self.peek(len(expected)) == expected
        if found:
            self.at += len(expected)
        return found

    def take_while(self, allowed: str) -> str:
        start = self.at
        while self.at < self.end and self.source[self.at] in allowed:
            self.at += 1
        return self.source[start : self.at]

    def since(self, start: int) -> str:
        """Give what was read from `start` on, to quote in a message."""
        return decode(self._bytes(start, self.at))

    def error(self, what: str, at: int, kind: type[PatternError] = PatternError) -> PatternError:
        return kind(what, len(self._bytes(0, at)) + 1)

    def _bytes(self, start: int, end: int) -> bytes:
        return self.source[start:end].encode(self._encoding, "surrogateescape")


class Group:
    """An open group, or the whole pattern."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.branches: list[Node] = []
        self.items: list[Node] = []
        self.quantified = False  # whether the last item came with a quantifier


class Parser(Cursor):
    quantifiers = "*+?"
    has_classes = True
    allows_empty = False  # groups and alternatives
    allows_double_quantifier = False
    has_posix_brackets = False  # in which a first ] is a member, and ranges cannot be chained
    allows_range_of_one = False  # such as a-a
    outer_anchors = False  # whether ^ and $ are anchors only around the whole pattern

    def pattern(self) -> Node:
        """Parse the whole source."""
        raise NotImplementedError

    def tokens(self) -> list[str]:
        """Split the source, which must be valid, into its characters, escapes and classes."""
        self._starts: list[int] = []
        self.pattern()
        cuts = sorted({0, *self._starts, self.end, len(self.source)})
        pieces = [self._bytes(start, end) for start, end in zip(cuts, cuts[1:])]
        tokens: list[str] = []
        for is_beyond_ascii, run in groupby(pieces, lambda piece: piece[0] > 0x7F):
            if is_beyond_ascii:  # Bytes that were read one by one come together again.
                tokens += decode(b"".join(run))
            else:
                tokens += map(decode, run)
        return tokens

    def atom(self, char: str, start: int) -> Node:
        """Read the atom whose first character, `char`, was at `start`."""
        raise NotImplementedError

    def stray_parenthesis(self, start: int) -> Node:
        what = r"unmatched ')' (write \) for the character)"
        raise self.error(what, start, UnbalancedParenthesesError)

    def open_group(self, start: int) -> Group:
        return Group(start)

    def close_group(self, group: Group, inside: Node) -> Node:
        return inside

    def is_quantifier(self, char: str) -> bool:
        """Say whether one of the `quantifiers`, which has just been read, is one here."""
        return True

    def can_repeat(self, group: Group, start: int) -> bool:
        """Say whether the quantifier at `start` has an operand."""
        return bool(group.items)

    def quantify(self, body: Node, char: str, start: int) -> Node:
        return repeat(body, 1 if char == "+" else 0, 1 if char == "?" else None)

    def expression(self) -> Node:
        """Parse from here to `end`."""
        self.groups = [Group(self.at)]
        self._starts = []
        while char := self.take():
            self._starts.append(self.at - 1)
            self._read(char, self.at - 1)
        if len(self.groups) > 1:
            what = r"unterminated group (write \( for the character)"
            raise self.error(what, self.groups[-1].start, UnbalancedParenthesesError)
        return self._close("empty pattern", self.at)

    def escaped(self, start: int) -> str:
        """Read the character after the backslash at `start`."""
        if self.at == self.end:
            what = r"trailing backslash (write \\ for the character)"
            raise self.error(what, start, InvalidEscapeError)
        return self.take()

    def bracket(self, start: int) -> Node:
        """Read a class, whose `[` was at `start`."""
        negated = self.skip("^")
        ranges: Ranges = []
        first = self.at
        while (self.has_posix_brackets and self.at == first) or not self.skip("]"):
            if not self.peek():
                raise self.error(r"unterminated class (write \[ for the character)", start)
            ranges += self.named_class() or [self._range()]
        return self.char_set(ranges, negated, start)

    def bracket_unless_named(self, start: int) -> Node:
        """Read a class as `bracket` does, but refuse `[:name:]` with no brackets around it."""
        self.at = start
        if name := self.class_name():
            raise self.error(f"a named class goes inside brackets (write [[:{name}:]])", start)
        self.at = start + 1
        return self.bracket(start)

    def named_class(self) -> Ranges:
        """Read a member such as `[:digit:]`, if one is next and the dialect has them."""
        return []

    def member(self) -> int:
        """Read a member of a class that is one symbol."""
        return ord(self.take())

    def char_set(self, ranges: Ranges, negated: bool, start: int) -> Node:
        return Chars(ranges).negated() if negated else Chars(ranges)

    def class_name(self) -> str:
        """Read `[:name:]` if that is next, and give the name."""
        start = self.at
        if self.skip("[:") and (name := self.take_while(LETTERS)) and self.skip(":]"):
            return name
        self.at = start
        return ""

    def _range(self) -> tuple[int, int]:
        start = self.at
        first = self.member()
        if not self._skip_range_dash():
            return first, first
        if self.named_class():
            raise self.error("a range cannot end in a named class", start)
        last = self.member()
        if last < first and self.allows_range_of_one:
            raise self.error(f"range '{self.since(start)}' decreases", start)
        if last <= first and not self.allows_range_of_one:
            raise self.error(f"range '{self.since(start)}' does not increase", start)
        if self.has_posix_brackets and self._skip_range_dash():
            raise self.error("a range's end starts another (put a literal - last)", self.at - 1)
        return first, last

    def _skip_range_dash(self) -> bool:
        """Skip a `-` that has a member after it."""
        return self.peek(2) not in ("-", "-]") and self.skip("-")

    def _read(self, char: str, start: int) -> None:
        if char == "(":
            self.groups.append(self.open_group(start))
        elif char == ")" and len(self.groups) > 1:
            self._add(self._close("empty group", start))
        elif char == ")":
            self._add(self.stray_parenthesis(start))
        elif char == "|":
            self._end_branch("empty alternative", start)
        elif char in self.quantifiers and self.is_quantifier(char):
            self._repeat_last(char, start)
        else:
            self._add(self.atom(char, start))

    def _add(self, node: Node) -> None:
        self.groups[-1].items.append(node)
        self.groups[-1].quantified = False

    def _repeat_last(self, char: str, start: int) -> None:
        group = self.groups[-1]
        if not self.can_repeat(group, start):
            raise self.error(f"nothing to repeat before '{char}'", start, NoOperandError)
        if group.quantified and not self.allows_double_quantifier:
            what = f"double quantifier: '{char}' follows another (use a group to repeat a repeat)"
            raise self.error(what, start, NoOperandError)
        group.items.append(self.fitting(self.quantify(group.items.pop(), char, start), start))
        group.quantified = True

    def _end_branch(self, if_empty: str, at: int) -> None:
        group = self.groups[-1]
        if not (group.items or self.allows_empty):
            raise self.error(if_empty, min(at, max(self.end - 1, 0)), EmptyExpressionError)
        group.branches.append(concat(group.items))
        group.items = []

    def _close(self, if_empty: str, at: int) -> Node:
        self._end_branch("empty alternative" if self.groups[-1].branches else if_empty, at)
        group = self.groups.pop()
        return self.close_group(group, either(group.branches))

    def fitting(self, node: Node, at: int) -> Node:
        """Give `node` back, if it and the final MATCH fit the instruction limit."""
        if node.size >= self.limits.size:
            raise self.error(f"pattern needs over {self.limits.size} instructions", at)
        return node
