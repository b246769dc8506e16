"""Named classes and letter case, over all of Unicode or only over ASCII.

A block that is all ASCII gets the smaller alphabet, which needs no tables and makes better needles.
"""

from __future__ import annotations

from .tree import SYMBOLS, Chars

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .parser import Ranges

_LAST_CASED = 0x1F000
_PLANES_IN_USE = 4  # Those above hold no letters, digits or spaces.
_NOT_SPACES = "\x1c\x1d\x1e\x1f\x85\xa0\u2007\u202f"
_NOT_BLANKS = f"{_NOT_SPACES}\n\v\f\r\u2028\u2029"
_FIXED = {
    "digit": [(0x30, 0x39)],
    "xdigit": [(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)],
    "cntrl": [(0, 0x1F), (0x7F, 0x9F), (0x2028, 0x2029)],
}
NAMES = [*_FIXED, *"alpha alnum upper lower space blank print graph punct".split()]


class Alphabet:
    """The characters that a block can hold. Each table is made when it is first needed."""

    def __init__(self, is_ascii: bool) -> None:
        self.is_ascii = is_ascii
        self.size = 0x80 if is_ascii else SYMBOLS
        self._classes: dict[str, Chars] = {}
        self._characters = ""
        self._cases: dict[str, list[int]] = {}  # by the capital

    def named(self, name: str) -> Chars:
        """Give one of the NAMES, or `word`."""
        if name not in self._classes:
            self._classes[name] = self.within(self._ranges(name))
        return self._classes[name]

    def within(self, ranges: Ranges) -> Chars:
        """Give the part of a set that this alphabet has."""
        end = self.size - 1
        return Chars((first, min(last, end)) for first, last in ranges if first <= end)

    def in_any_case(self, ranges: Ranges) -> Ranges:
        """Add the characters that have the same capital as one of these."""
        if self.is_ascii and all(last < 0x80 for _, last in ranges):
            letters = (chr(x) for first, last in ranges for x in range(first, last + 1))
            codes = [ord(letter.swapcase()) for letter in letters]
        elif len(ranges) == 1 and ranges[0][0] == ranges[0][1]:
            codes = self._all_cases().get(_capital(chr(ranges[0][0])), [])
        else:
            chars = Chars(ranges)
            groups = self._all_cases().values()
            codes = [code for group in groups if any(x in chars for x in group) for code in group]
        return [*ranges, *zip(codes, codes)]

    def capitals(self) -> dict[int, int]:
        """Give the capital of each character that has one, or is one."""
        return {code: group[0] for group in self._all_cases().values() for code in group}

    def _ranges(self, name: str) -> Ranges:
        if name in _FIXED:
            return _FIXED[name]
        if name == "word":
            return [*self.named("alnum").ranges, (ord("_"), ord("_"))]
        if name == "alnum":
            return self._where(str.isalpha) + self._where(str.isdecimal, planes=2)
        if name == "alpha":
            return self._without("alnum", "digit")
        if name in ("upper", "lower"):
            return self._where(str.isupper if name == "upper" else str.islower, planes=2)
        if name in ("space", "blank"):
            others = _NOT_SPACES if name == "space" else _NOT_BLANKS
            spaces = [x for x in range(min(self.size, 0x3001)) if chr(x).isspace()]
            return [(code, code) for code in spaces if chr(code) not in others]
        if name == "print":
            return self.named("cntrl").negated().ranges
        if name == "graph":
            return self._without("print", "space")
        return self._without("graph", "alnum")  # punct

    def _without(self, name: str, other: str) -> Ranges:
        outside = self.named(name).negated().ranges + self.named(other).ranges
        return Chars(outside).negated().ranges

    def _where(self, test: Callable[[str], bool], planes: int = _PLANES_IN_USE) -> Ranges:
        """Find the characters of the first planes that pass a test."""
        self._characters = self._characters or _characters(min(self.size, _PLANES_IN_USE << 16))
        flags = bytes(map(test, self._characters[: planes << 16])) + b"\0"
        ranges, end = [], 0
        while (start := flags.find(1, end)) >= 0:
            end = flags.find(0, start)
            ranges.append((start, end - 1))
        return ranges

    def _all_cases(self) -> dict[str, list[int]]:
        if not self._cases:
            cases: dict[str, list[int]] = {}
            characters = _characters(_LAST_CASED)
            pages = (characters[start : start + 256] for start in range(0, _LAST_CASED, 256))
            for char in "".join(page for page in pages if page.upper() != page):
                if (capital := _capital(char)) != char:
                    cases.setdefault(capital, [ord(capital)]).append(ord(char))
            self._cases = cases  # only once it is whole, since threads share it
        return self._cases


ASCII, UNICODE = Alphabet(is_ascii=True), Alphabet(is_ascii=False)


def _capital(char: str) -> str:
    return next((each for each in (char.upper(), char.title()) if len(each) == 1), char)


def _characters(count: int) -> str:
    """Give the first code points as a string, many times as fast as `chr` would."""
    pages = -(-count // 256)
    data = bytearray(4 * 256 * pages)
    data[0::4] = bytes(range(256)) * pages
    data[1::4] = b"".join(bytes([page % 256]) * 256 for page in range(pages))
    data[2::4] = b"".join(bytes([page // 256]) * 256 for page in range(pages))
    data[4 * 0xD800 : 4 * 0xE000] = bytes(len(data[4 * 0xD800 : 4 * 0xE000]))  # surrogates
    return data.decode("utf-32-le")[:count]
