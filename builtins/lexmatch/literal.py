"""The regex syntax of `lexmatch`: what stands between double quotes."""

from __future__ import annotations

from ...shared.limits import Limits
from ...shared.regex.loops import loop
from ...shared.regex.parser import DIGITS, LETTERS, Group, InvalidEscapeError, Parser
from ...shared.regex.tree import ANY, BEGIN, END, SURROGATES, SYMBOLS, Chars, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.regex.parser import Ranges

_SPECIAL = {".": ANY, "^": BEGIN, "$": END}
_STRAY = {"]": r"unmatched ']' (write \] for the character)", "}": "unmatched '}' (write [}])"}
_BOUNDS: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", **{char: char for char in '\\[]().*+?|^$"'}}
_HEX = DIGITS + "abcdefABCDEF"
_NAMED_CLASSES = {  # the first and last character of each range
    "ascii": "\0\x7f",
    "lower": "az",
    "upper": "AZ",
    "alpha": "azAZ",
    "digit": "09",
    "xdigit": "09afAF",
    "alnum": "09azAZ",
    "blank": "  \t\t",
    "space": "  \t\r",
    "word": "09azAZ__",
}
_ESCAPE_HABITS = {
    **{name[0]: f"write [[:{name}:]]" for name in ("digit", "space", "word")},
    **{name[0].upper(): f"write [^[:{name}:]]" for name in ("digit", "space", "word")},
    **{brace: f"write [{brace}]" for brace in "{}"},
    **dict.fromkeys("bB", "there are no word boundaries; write [^[:word:]]"),
    **dict.fromkeys("123456789", "there are no backreferences"),
    **{name: rf"write \x{code:02x}" for name, code in zip("0vfe", b"\0\v\f\x1b")},
}


class LiteralParser(Parser):
    quantifiers = "*+?{"
    allows_empty = True
    allows_range_of_one = True

    def __init__(self, source: str | bytes, text: bool, longest: bool, limits: Limits) -> None:
        self.text = text
        self.longest = longest
        super().__init__(source, limits)
        self._folded: set[Group] = set()

    def literal(self) -> Node:
        """Read from an opening quote to just past the closing one."""
        close = self.at + 1
        while close < self.end and self.source[close] != '"':
            close += 2 if self.source[close] == "\\" else 1
        if close >= self.end:
            raise self.error("unterminated regex literal", self.at)
        self.at, self.end = self.at + 1, close
        tree = self.expression()
        self.at, self.end = close + 1, len(self.source)
        return tree

    def open_group(self, start: int) -> Group:
        group = Group(start)
        if self.skip("?i:") or self.groups[-1] in self._folded:
            self._folded.add(group)
        if self.at == start + 1 and not self.skip("?:") and self.peek() == "?":
            raise self.error("unknown kind of group (there are only (...) and (?i:...))", start)
        return group

    def can_repeat(self, group: Group, start: int) -> bool:
        if not group.items:
            return False
        return self.source[start - 1] == ")" or group.items[-1] not in (BEGIN, END)

    def quantify(self, body: Node, char: str, start: int) -> Node:
        least, most = _BOUNDS.get(char) or self._count(start)
        lazy = self.skip("?")
        if lazy and self.longest:
            raise self.error("a lazy quantifier cannot be used with --longest", start)
        return loop(body, least, most, lazy)

    def _count(self, start: int) -> tuple[int, int | None]:
        least = self.take_while(DIGITS)
        most = self.take_while(DIGITS) if self.skip(",") else least
        if not (least and self.skip("}")):
            raise self.error("invalid count (write {n}, {n,} or {n,m}, or [{] for a brace)", start)
        if most and int(most) < int(least):
            raise self.error(f"count '{self.since(start)}' decreases", start)
        return int(least), int(most) if most else None

    def atom(self, char: str, start: int) -> Node:
        if char in _STRAY:
            raise self.error(_STRAY[char], start)
        if char == "[":
            return self.bracket_unless_named(start)
        if char in _SPECIAL:
            return _SPECIAL[char]
        code = self._escape(start) if char == "\\" else ord(char)
        return self.char_set([(code, code)], False, start)

    def char_set(self, ranges: Ranges, negated: bool, start: int) -> Node:
        if self.groups[-1] in self._folded:
            letters = Chars(ranges)
            others = [ord(char.swapcase()) for char in LETTERS if ord(char) in letters]
            ranges = [*ranges, *zip(others, others)]
        return super().char_set(ranges, negated, start)

    def named_class(self) -> Ranges:
        start = self.at
        name = self.class_name()
        if name and name not in _NAMED_CLASSES:
            raise self.error(f"unknown class '{name}' (known: {' '.join(_NAMED_CLASSES)})", start)
        edges = _NAMED_CLASSES.get(name, "").encode()
        return list(zip(edges[::2], edges[1::2]))

    def member(self) -> int:
        if self.skip("\\-"):
            return ord("-")
        return self._escape(self.at - 1) if self.skip("\\") else ord(self.take())

    def _escape(self, start: int) -> int:
        char = self.escaped(start)
        if char in _ESCAPES:
            return ord(_ESCAPES[char])
        if char == "x":
            return self._hex(start, 2, r"write \xhh")
        if char == "u":
            return self._code_point(start)
        raise self._invalid(start, _ESCAPE_HABITS.get(char, "leave the backslash out"))

    def _code_point(self, start: int) -> int:
        if not self.text:
            raise self._invalid(start, r"the target is bytes; write \xhh")
        code = self._hex(start, None if self.skip("{") else 4, r"write \uhhhh or \u{h...}")
        if code >= SYMBOLS or code in SURROGATES:
            raise self._invalid(start, "that is not a Unicode character")
        return code

    def _hex(self, start: int, count: int | None, advice: str) -> int:
        """Read `count` hexadecimal digits, or any number of them and a closing brace."""
        first = self.at
        digits = self.take_while(_HEX)[:count]
        self.at = first + len(digits)
        is_complete = len(digits) == count if count else digits and self.skip("}")
        if not is_complete:
            raise self._invalid(start, advice)
        return int(digits, 16)

    def _invalid(self, start: int, advice: str) -> Exception:
        what = f"invalid escape '{self.since(start)}' ({advice})"
        return self.error(what, start, InvalidEscapeError)
