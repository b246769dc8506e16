"""POSIX extended regexes as GNU grep reads them, over characters."""

from __future__ import annotations

from ..limits import REGEX, UNLIMITED
from .alphabet import ASCII, NAMES, UNICODE
from .parser import DIGITS, Group, InvalidEscapeError, Parser
from .tree import BEGIN, EMPTY, END, Boundary, Chars, Node, around, repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .parser import Ranges

LIMITS = REGEX.but(query_bytes=UNLIMITED, size=3 << 20, states=UNLIMITED, steps=UNLIMITED)
_MOST_COUNT = 32_767
_MOST_DEPTH = 2048
WORD_START, WORD_END = around(False, True), around(True, False)
INSIDE, OUTSIDE = around(True, True), around(False, False)
_BOUNDARIES = {
    "<": WORD_START,
    ">": WORD_END,
    "b": WORD_START | WORD_END,
    "B": INSIDE | OUTSIDE,
}
_SHORTHANDS = {"w": "word", "s": "space", "d": "digit"}


class Symbols:
    """Makes the sets of a pattern, in one alphabet and perhaps in any letter case."""

    def __init__(self, is_ascii: bool, ignores_case: bool) -> None:
        self.alphabet = ASCII if is_ascii else UNICODE
        self.ignores_case = ignores_case
        self._literals: dict[str, Chars] = {}

    def literal(self, char: str) -> Chars:
        if char not in self._literals:
            self._literals[char] = self.set_of([(ord(char), ord(char))], negated=False)
        return self._literals[char]

    def set_of(self, ranges: Ranges, negated: bool) -> Chars:
        chars = Chars(self.alphabet.in_any_case(ranges) if self.ignores_case else ranges)
        return self.alphabet.within((chars.negated() if negated else chars).ranges)

    def shorthand(self, letter: str) -> Chars:
        chars = self.alphabet.named(_SHORTHANDS[letter.lower()])
        return chars if letter.islower() else self.alphabet.within(chars.negated().ranges)

    def boundary(self, allowed: int) -> Boundary:
        return Boundary(self.alphabet.named("word"), allowed)


class Ere(Parser):
    text = True
    quantifiers = "*+?{"
    allows_empty = True
    allows_double_quantifier = True
    allows_range_of_one = True
    has_posix_brackets = True

    def __init__(self, source: str, symbols: Symbols) -> None:
        super().__init__(source, LIMITS)
        self._symbols = symbols

    def pattern(self) -> Node:
        return self.expression()

    def open_group(self, start: int) -> Group:
        if self.peek(2) in ("?=", "?!") or self.peek(3) in ("?<=", "?<!"):
            what = "there are no look-arounds (a second pattern can select further)"
            raise self.error(what, start)
        if len(self.groups) > _MOST_DEPTH:
            raise self.error(f"groups nested more than {_MOST_DEPTH} deep", start)
        return Group(start)

    def stray_parenthesis(self, start: int) -> Node:
        return self._symbols.literal(")")

    def is_quantifier(self, char: str) -> bool:
        """Say whether it is one. A brace that starts no count is an ordinary character."""
        start = self.at
        self.take_while(DIGITS + ",")
        is_count = self.peek() == "}" and (self.at > start or bool(self.groups[-1].items))
        self.at = start
        return char != "{" or is_count

    def can_repeat(self, group: Group, start: int) -> bool:
        """Say yes, since in grep a quantifier with no operand repeats nothing."""
        if not group.items:
            group.items.append(EMPTY)
        return True

    def quantify(self, body: Node, char: str, start: int) -> Node:
        if char != "{":
            return super().quantify(body, char, start)
        least, comma, most = self.take_while(DIGITS + ",").partition(",")
        self.skip("}")
        if not (least or comma) or "," in most:
            raise self.error(f"invalid count '{self.since(start)}'", start)
        low = self._count(least, start)
        high = self._count(most, start) if comma else low
        if comma and not most:
            return repeat(body, low, None)
        if high < low:
            raise self.error(f"count '{self.since(start)}' decreases", start)
        return repeat(body, low, high)

    def _count(self, digits: str, start: int) -> int:
        count = int(digits.lstrip("0")[:9] or 0)
        if count > _MOST_COUNT:
            raise self.error(f"count '{self.since(start)}' is over {_MOST_COUNT}", start)
        return count

    def atom(self, char: str, start: int) -> Node:
        if char == "[":
            return self.bracket_unless_named(start)
        if char == ".":
            return self._symbols.alphabet.within([(0, self._symbols.alphabet.size - 1)])
        if char in "^$":
            return BEGIN if char == "^" else END
        return self._escape(start) if char == "\\" else self._symbols.literal(char)

    def named_class(self) -> Ranges:
        start = self.at
        if not self.skip("[:"):
            return []
        end = self.source.find(":]", self.at)
        name = self.source[self.at : end] if end >= 0 else ""
        if name not in NAMES:
            raise self.error(f"unknown class '{name[:40]}' (known: {' '.join(NAMES)})", start)
        self.at = end + 2
        if self.peek() == "-" and self.peek(2) != "-]":
            raise self.error("a range cannot start with a named class", start)
        if self._symbols.ignores_case and name in ("upper", "lower"):
            name = "alpha"
        return self._symbols.alphabet.named(name).ranges

    def member(self) -> int:
        """Read a character, which may be written as `[.x.]` or `[=x=]`."""
        start = self.at
        if self.peek(2) not in ("[.", "[="):
            return ord(self.take())
        spelled = self.peek(5)
        if spelled[3:] != f"{spelled[1]}]":
            raise self.error(f"'{spelled[:2]}' must hold one character", start)
        self.at += len(spelled)
        return ord(spelled[2])

    def char_set(self, ranges: Ranges, negated: bool, start: int) -> Node:
        return self._symbols.set_of(ranges, negated)

    def _escape(self, start: int) -> Node:
        char = self.escaped(start)
        if char in "123456789":
            what = "there are no back-references, as they cannot be matched in linear time"
            raise self.error(what, start, InvalidEscapeError)
        if char in _BOUNDARIES:
            return self._symbols.boundary(_BOUNDARIES[char])
        if char in "wWsSdD":
            return self._symbols.shorthand(char)
        if char in "`'":
            return BEGIN if char == "`" else END
        return self._symbols.literal("\t" if char == "t" else char)
