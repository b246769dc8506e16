"""The words of a line, and where on the screen each one stands."""

from __future__ import annotations

import re

from ....text.width import extra_width
from ...values.numerals import is_null, numeral

MOST_WORDS = 256  # of a line; the last of them takes the rest
_BULLETS = "\u25cf ", "\u25cb "
_WORD = re.compile("[^ ]+")
_WIDE_GUTTER = re.compile("[^ ]  +(?=[^ ])")


class Word:
    """The text `line[first:last]`, shown from the screen column `start` to just before `end`."""

    __slots__ = ("end", "first", "last", "start")

    def __init__(self, first: int, last: int) -> None:
        self.first = self.start = first
        self.last = self.end = last

    def overlaps(self, other: Word) -> bool:
        return self.start < other.end and other.start < self.end

    def through(self, other: Word) -> Word:
        """Give the stretch from this word to a later one."""
        both = Word(self.first, other.last)
        both.start, both.end = self.start, other.end
        return both

    def cut(self, offset: int, gutter: int) -> list[Word]:
        """Give the stretch before an offset in this one, and the stretch after a `gutter` there."""
        before = Word(self.first, self.first + offset)
        before.start, before.end = self.start, self.start + offset
        after = Word(before.last + gutter, self.last)
        after.start, after.end = before.end + gutter, self.end
        return [before, after]

    def text(self, line: str) -> str:
        return line[self.first : self.last]


def words_of(line: str, by_width: bool, most: int = MOST_WORDS) -> list[Word]:
    """Find the words. `by_width` says that the line was padded with wide characters in mind."""
    words = []
    for found in _WORD.finditer(line):
        words.append(Word(*found.span()))
        if len(words) == most:
            words[-1] = Word(found.start(), len(line.rstrip(" ")))
            break
    if by_width and not line.isascii():
        extra = 0
        for word in words:
            word.start += extra
            extra += extra_width(word.text(line)[:1024])
            extra = max(extra, word.start - word.end + 1)  # A lone accent takes a column too.
            word.end += extra
    return words


def between_wide_gutters(words: list[Word]) -> list[Word]:
    """Join the words that have only one space between them."""
    stretches = words[:1]
    for word in words[1:]:
        if word.first == stretches[-1].last + 1:
            stretches[-1] = stretches[-1].through(word)
        else:
            stretches.append(word)
    return stretches


def without_bullet(line: str) -> str:
    """Blank out a dot in the margin, which only draws the eye to its row."""
    return f" {line[1:]}" if line.startswith(_BULLETS) else line


def wide_gutters(line: str) -> int:
    return len(_WIDE_GUTTER.findall(line, 0, 4096))


def is_padded(line: str) -> bool:
    return line.startswith(" ") or "  " in line.rstrip(" ")


def is_prose(line: str) -> bool:
    """Say whether a line has its words as a sentence has them, and not in columns."""
    is_long = len(line.split(None, 8)) > 6 and not line.startswith(" ")
    return wide_gutters(line) <= (1 if is_long else 0)


def is_name(word: str) -> bool:
    """Say whether a word could be in a header, as `1K-blocks` and `%CPU` are."""
    if word.startswith(("/", "-", "./")) or not any(map(str.isalpha, word[:64])):
        return word in ("#", "%")
    if word[0].isdigit():
        return word.replace("/", "-").lstrip("0123456789KMG")[1:].isalpha() and not word.isalnum()
    return not (is_null(word) or numeral(word))


def looks_like_header(line: str) -> bool:
    """Say whether a line is all names, but perhaps for a time before them, as in `sar`."""
    words = re.sub(r"^\d\d:\d\d:\d\d( [AP]M)? ", "", line[:4096]).split()
    others = [word for word in words if not is_name(word)]
    return len(words) > 1 and 8 * len(others) <= len(words)
