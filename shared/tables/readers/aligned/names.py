"""Which words of a header name a column together, as `Mounted on` does, judged by its rows."""

from __future__ import annotations

import re

from .words import MOST_WORDS, Word, words_of

# What the rows show of two words with one space between them.
_APART, _TOGETHER, _UNKNOWN = range(3)
_LONGEST_NAME = 3  # words
_LONG_WORD = 8  # characters
_WIDEST = 4096  # screen columns that are looked at


def headings(header: str, words: list[Word], rows: list[Row], rule: list[Word]) -> list[Word]:
    """Give the stretch of the header that names each column. One that has no name is empty."""
    if len(rule) > 1 and all(any(map(word.overlaps, rule)) for word in words):
        joins = [any(a.overlaps(x) and b.overlaps(x) for x in rule) for a, b in _pairs(words)]
    else:
        joins = _Header(header, words, _in_place(words, rows)).joins()
    found = words[:1]
    for word, is_joined in zip(words[1:], joins):
        if is_joined:
            found[-1] = found[-1].through(word)
        else:
            found.append(word)
    return sorted([*found, *_unnamed(found, rows)], key=lambda heading: heading.start)


def header_words(header: str, by_width: bool) -> list[Word]:
    """Find a header's words. One that repeats a long one, and goes on in a capital, is two."""
    words = words_of(header, by_width)
    long_words = [text for text in header.split()[:MOST_WORDS] if len(text) >= _LONG_WORD]
    found = []
    for word in words:
        text = word.text(header)
        repeated = [x for x in long_words if text.startswith(x) and _is_title_case(text[len(x) :])]
        found += word.cut(len(repeated[0]), gutter=0) if repeated else [word]
    return found


def as_asked(header: str, found: list[Word], asked: list[str], rows: list[Row]) -> list[Word]:
    """Join or part some headings, where a name that is asked for shows that to be right."""
    for name in asked:
        texts = [heading.text(header).casefold() for heading in found]
        if name not in texts:
            found = _joined(header, found, name) or _parted(header, found, name, rows) or found
    return found


def _joined(header: str, found: list[Word], name: str) -> list[Word]:
    """Make one heading of those that spell a name, if any do."""
    for first, heading in enumerate(found):
        for last in range(first + 1, min(first + _LONGEST_NAME, len(found))):
            whole = heading.through(found[last])
            if whole.text(header).casefold() == name:
                return [*found[:first], whole, *found[last + 1 :]]
    return []


def _parted(header: str, found: list[Word], name: str, rows: list[Row]) -> list[Word]:
    """Make two headings of one that starts with a name, if nothing stands under the rest of it."""
    for at, heading in enumerate(found):
        if heading.text(header).casefold().startswith(f"{name} "):
            left, right = heading.cut(len(name), gutter=1)
            if not any(row.under(right) for row in rows):
                return [*found[:at], left, right, *found[at + 1 :]]
    return []


class Row:
    def __init__(self, line: str, words: list[Word]) -> None:
        self.line = line
        self.words = words
        self.ink = _ink(words)

    def under(self, word: Word) -> bool:
        return bool(self.ink & _ink([word]))

    def has_a_word_under_each(self, headings: list[Word]) -> bool:
        """Say whether it has one word for each heading, which is under it or just after it."""
        pairs = zip(self.words, headings)
        are_near = all(word.start <= x.end + 1 and word.end > x.start for word, x in pairs)
        return are_near and len(self.words) == len(headings)

    def ends_just_past(self, word: Word) -> bool:
        return self.has_ink_at(word.end) and not self.has_ink_at(word.end + 1)

    def has_ink_at(self, place: int) -> bool:
        return bool(self.ink >> place & 1)

    def word_at(self, place: int) -> Word | None:
        if not self.has_ink_at(place):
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


class _Header:
    """The words of a header, and what the rows show of each two that one space parts."""

    def __init__(self, line: str, words: list[Word], rows: list[Row]) -> None:
        self._words = words
        self._rows = rows
        self._texts = [word.text(line) for word in words]
        self._has_values = [_has_values(word, rows) for word in words]
        self._has_short_rows = 10 * sum(len(row.words) < len(words) for row in rows) > len(rows)
        close = [at for at, (a, b) in enumerate(_pairs(words)) if b.start == a.end + 1]
        self._verdicts = {at: self._verdict(at) for at in close}

    def joins(self) -> list[bool]:
        """Say of each word but the last whether the next is part of the same name."""
        joins = [self._verdicts.get(at) == _TOGETHER for at in range(len(self._words) - 1)]
        is_tight = self._is_tight()
        for at in reversed([at for at, each in self._verdicts.items() if each == _UNKNOWN]):
            if not is_tight or _reads_on(self._texts[at], self._texts[at + 1]):
                joins[at] = True
            elif self._has_short_rows and self._are_ordinary_words(at):
                # One of them without values is likely half of a name.
                is_taken = any(joins[max(at - 1, 0) : at + 2])
                joins[at] = not is_taken and self._has_values[at] != self._has_values[at + 1]
        return joins

    def _verdict(self, at: int) -> int:
        """Judge whether a word and the next are one name."""
        left, right = self._texts[at : at + 2]
        are_last = at + 2 == len(self._words)
        if are_last and self._has_short_rows and _reads_on(left, right):
            # That holds even if some value has a space in just that place, but not for a count.
            return _APART if _heads_counts(self._words[at], self._rows) else _TOGETHER
        if self._are_ordinary_words(at):
            if self._texts.count(right) > 1 and self._texts.count(left) == 1:
                return _TOGETHER  # Alone, it would not tell its columns apart.
            if not self._has_values[at]:
                return _UNKNOWN  # A value that starts with the second may just be short.
        return _evidence(self._words[at], self._words[at + 1], self._rows, self._has_short_rows)

    def _are_ordinary_words(self, at: int) -> bool:
        return all(map(_is_title_case, self._texts[at : at + 2]))

    def _is_tight(self) -> bool:
        """Say whether a single space can part two names here."""
        close = set(self._verdicts)
        has_long_run = any(close.issuperset(range(at, at + _LONGEST_NAME)) for at in close)
        are_all_close = len(close) + 1 == len(self._words)
        return has_long_run or are_all_close or _APART in self._verdicts.values()


def _evidence(left: Word, right: Word, rows: list[Row], is_short: bool) -> int:
    """Judge whether two words are one name, by a vote of the rows.

    `is_short` says that rows have fewer words than the header.
    """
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
    before, after = row.word_at(left.end - 1), row.word_at(right.start)
    if row.under(left) and row.under(right):
        if after and after.start == left.end and after.end != right.end:
            return not row.line[after.first].isalpha()  # Text would start in line with its name.
        return True
    if before and before.end == left.end and before.start < left.start:
        return True
    return after is not None and after.start == right.start


def _has_values(heading: Word, rows: list[Row]) -> bool:
    return any(row.under(heading) or row.ends_just_past(heading) for row in rows)


def _in_place(words: list[Word], rows: list[Row]) -> list[Row]:
    """Leave out the rows in which a value runs across a wide gutter, and so pushes the others."""
    gutters = [Word(a.end, b.start) for a, b in _pairs(words) if b.start > a.end + 1]
    inks = [_ink([gutter]) for gutter in gutters]
    return [row for row in rows if not any(row.ink & ink == ink for ink in inks)] or rows


def _heads_counts(heading: Word, rows: list[Row]) -> bool:
    """Say whether most rows have a whole number where a heading starts."""
    words = ((row.line, row.word_at(heading.start)) for row in rows)
    counts = [word for line, word in words if word and word.text(line).isdigit()]
    return 2 * len(counts) > len(rows)


def _reads_on(left: str, right: str) -> bool:
    """Say whether two words read as a phrase, as `Mounted on` does."""
    return right.isalpha() and right.islower() and _is_title_case(left.rpartition("/")[2])


def _is_title_case(word: str) -> bool:
    return word[:1].isupper() and word[1:2].islower() and "-" not in word


def by_gutters(first: list[Word], rows: list[Row]) -> list[Word]:
    """Find the columns of a table that has no header, as the stretches that all rows keep to."""
    found: list[Word] = []
    for stretch in _inked(first, rows):
        if found and _goes_on(found[-1], stretch, first, rows):
            stretch = found.pop().through(stretch)
        found.append(stretch)
    return found


def _goes_on(before: Word, stretch: Word, first: list[Word], rows: list[Row]) -> bool:
    """Say whether the gutter between two stretches is only a space in some long value."""
    if stretch.start == before.end + 1:
        return not (any(map(stretch.overlaps, first)) and all(row.under(stretch) for row in rows))
    reaching = [row for row in rows if row.words and row.words[-1].end >= before.end]
    return len(rows) > 2 and not reaching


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
    end_before = -2
    for stretch, after in zip(stretches, stretches[1:]):
        is_unnamed = stretch.start < named[-1].start and not any(map(stretch.overlaps, named))
        is_bullet = stretch.end == 1 and named[0].start == after.start
        is_apart = stretch.start - end_before > 1 and (after.start - stretch.end > 1 or is_bullet)
        if is_unnamed and is_apart:
            found.append(stretch)
        end_before = stretch.end
    return found
