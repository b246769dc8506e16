"""Which words of a header name a column together, as `Mounted on` does, judged by the rows below."""

from __future__ import annotations

import re

from .words import Word

# What the rows show of two words with one space between them.
_APART, _TOGETHER, _UNKNOWN = range(3)
_LONGEST_NAME = 3  # words
_WIDEST = 4096  # screen columns that are looked at


def headings(header: str, words: list[Word], rows: list[Row], rule: list[Word]) -> list[Word]:
    """Give the stretch of the header that names each column. One that has no name is empty."""
    if len(rule) > 1 and all(any(map(word.overlaps, rule)) for word in words):
        joins = [any(a.overlaps(x) and b.overlaps(x) for x in rule) for a, b in _pairs(words)]
    else:
        joins = _joins(header, words, rows)
    found = words[:1]
    for word, is_joined in zip(words[1:], joins):
        found.append(found.pop().through(word) if is_joined else word)
    return sorted([*found, *_unnamed(found, rows)], key=lambda heading: heading.start)


class Row:
    def __init__(self, line: str, words: list[Word]) -> None:
        self.line = line
        self.words = words
        self.ink = _ink(words)

    def under(self, word: Word) -> bool:
        return bool(self.ink & _ink([word]))

    def ends_just_past(self, word: Word) -> bool:
        return self.ink >> word.end & 0b11 == 0b01

    def word_at(self, place: int) -> Word | None:
        if not self.ink >> place & 1:
            return None
        return next(word for word in self.words if word.end > place)


def _ink(words: list[Word]) -> int:
    """Give a bit for each screen column that the words take."""
    ink = 0
    for word in words:
        if word.start < _WIDEST:
            ink |= (1 << min(max(word.end, word.start), _WIDEST)) - (1 << word.start)
    return ink


def _pairs(words: list[Word]) -> list[tuple[Word, Word]]:
    return list(zip(words, words[1:]))


def _joins(header: str, words: list[Word], rows: list[Row]) -> list[bool]:
    """Say of each word but the last whether the next is part of the same name."""
    is_short = 10 * sum(len(row.words) < len(words) for row in rows) > len(rows)
    close = [at for at, (a, b) in enumerate(_pairs(words)) if b.start == a.end + 1]
    shown = {at: _evidence(words[at], words[at + 1], rows, is_short) for at in close}
    texts = [word.text(header) for word in words]
    has_values = [
        any(row.under(word) or row.ends_just_past(word) for row in rows) for word in words
    ]
    for at in close:
        if not has_values[at] and _is_title_case(texts[at]) and _is_title_case(texts[at + 1]):
            shown[at] = _UNKNOWN  # A value that starts with the second may just be short.
        if is_short and _reads_on(texts[at], texts[at + 1]) and at + 2 == len(words):
            shown[at] = _TOGETHER  # even if some value has a space in just that place
    has_long_run = any(set(range(at, at + _LONGEST_NAME)) <= set(close) for at in close)
    is_tight = has_long_run or _APART in shown.values() or len(close) + 1 == len(words)
    joins = [shown.get(at) == _TOGETHER for at in range(len(words) - 1)]
    for at in reversed([at for at in close if shown[at] == _UNKNOWN]):
        if not is_tight or _reads_on(texts[at], texts[at + 1]):
            joins[at] = True
        elif is_short and _is_title_case(texts[at]) and _is_title_case(texts[at + 1]):
            # Both are ordinary words, so one without values is likely half of a name.
            is_taken = any(joins[max(at - 1, 0) : at + 2])
            joins[at] = not is_taken and has_values[at] != has_values[at + 1]
    return joins


def _evidence(left: Word, right: Word, rows: list[Row], is_short: bool) -> int:
    """Let each row vote. `is_short` says that rows have fewer words than the header."""
    together = apart = 0
    for row in rows:
        across = row.word_at(left.end)
        if across is None or across.start == left.end or across.end == right.start:
            if _shows_two_columns(left, right, row):
                apart += 1
        else:
            is_in_place = across.start == left.start or across.end == right.end
            is_number = across.text(row.line).replace(".", "").isdigit()
            is_deep = min(across.end - right.start, left.end - across.start) > 1
            if (is_short and is_deep) or (is_in_place and (is_short or not is_number)):
                together += 1
    if together > apart:
        return _TOGETHER
    return _APART if apart else _UNKNOWN


def _shows_two_columns(left: Word, right: Word, row: Row) -> bool:
    """Say whether a row has a word under each, or one in line with the space between them."""
    if row.under(left) and row.under(right):
        return True
    before, after = row.word_at(left.end - 1), row.word_at(right.start)
    if before and before.end == left.end and before.start < left.start:
        return True
    return after is not None and after.start == right.start


def _reads_on(left: str, right: str) -> bool:
    return right.isalpha() and right.islower() and _is_title_case(left.rpartition("/")[2])


def _is_title_case(word: str) -> bool:
    return word[:1].isupper() and word[1:2].islower() and "-" not in word


def by_gutters(first: list[Word], rows: list[Row]) -> list[Word]:
    """Find the columns of a table that has no header, as the stretches that all rows keep to."""
    found: list[Word] = []
    for stretch in _inked(first, rows):
        if found and stretch.start == found[-1].end + 1 and not any(map(stretch.overlaps, first)):
            stretch = found.pop().through(stretch)
        found.append(stretch)
    return found


def _inked(words: list[Word], rows: list[Row]) -> list[Word]:
    """Give the stretches of the screen where any of these words or rows has something."""
    ink = _ink(words)
    for row in rows:
        ink |= row.ink
    stretches = []
    for found in re.finditer("1+", f"{ink:b}"[::-1]):
        stretches.append(Word(0, 0))
        stretches[-1].start, stretches[-1].end = found.span()
    return stretches


def _unnamed(named: list[Word], rows: list[Row]) -> list[Word]:
    """Find the columns that have values and no name, such as the labels of `free`."""
    stretches = _inked(named, rows)
    found = []
    for end_before, stretch, after in zip(
        [-2, *(x.end for x in stretches)], stretches, stretches[1:]
    ):
        if stretch.start < named[-1].start and not any(map(stretch.overlaps, named)):
            is_sign_in_margin = stretch.end == 1 and named[0].start == after.start
            if stretch.start - end_before > 1 and (
                after.start - stretch.end > 1 or is_sign_in_margin
            ):
                found.append(stretch)
    return found
