"""Where a table starts among some lines, and whether they are aligned at all."""

from __future__ import annotations

from itertools import takewhile

from ....text.width import extra_width
from ...values.numerals import numeral
from ..rules import is_footer, is_rule
from . import names
from .layout import WIDE_SPACE, GutterLayout, Layout
from .names import Row
from .words import (
    Word,
    between_wide_gutters,
    is_padded,
    is_prose,
    looks_like_header,
    wide_gutters,
    without_bullet,
    words_of,
)

MOST_TITLES = 12
_MOST_ROWS = 200  # that a layout is learned from
_TRIAL_ROWS = 12  # that a line is tried on, as a header
_MOST_COLUMNS = 128
_WIDEST = 4096
_SIZE_UNITS = "B kB KB MB GB TB KiB MiB GiB TiB".split()


class Section:
    """A table whose first line comes after `titles` others. That is its header, if it has one."""

    def __init__(
        self, titles: int, lines: list[str], asked: list[str], is_trial: bool = False
    ) -> None:
        self.titles = titles
        self._asked = asked  # the names of the columns that are wanted
        self.first_line, *below = lines[titles:]
        self._rule = below[0] if below and is_rule(below[0]) else ""
        self.is_ruled = bool(self._rule)
        self.has_header = self.is_ruled or looks_like_header(self.first_line)
        all_rows = _rows(self.first_line, below)
        spread = all_rows[:: len(all_rows) // _MOST_ROWS + 1]
        self.rows = all_rows[:_TRIAL_ROWS] if is_trial else spread
        self._is_padded = any(map(is_padded, [self.first_line, *all_rows]))
        gutters = {wide_gutters(line) for line in [self.first_line, *all_rows]}
        self._has_even_gutters = len(gutters) == 1 and min(gutters) > 0
        self.layout = self._best_layout(spread)
        self.width = len(self.layout.headings)
        self._values = [split.values(row) for split, row in zip(self.layout.splits, self.rows)]
        self.wraps = any(map(is_continuation, self._values))
        self.has_wordy_rows = any(map(looks_like_header, self.rows))

    def first_values(self) -> list[str]:
        if self.has_header:
            return [heading.text(self.first_line) for heading in self.layout.headings]
        return self.layout.split(self.first_line).values(self.first_line)

    def is_aligned(self) -> bool:
        """Say whether the rows fit the first line too well for chance."""
        if not (1 < self.width <= _MOST_COLUMNS and self._is_padded):
            return False
        if not self.rows:
            return wide_gutters(self.first_line) > 0
        if self._has_even_gutters:
            return True
        good = list(filter(self._fits_well, self.rows))
        least_share = 0.6 if self.has_header else 0.8
        return self.is_ruled or len(good) >= least_share * len(self.rows)

    def _fits_well(self, row: str) -> bool:
        split = self.layout.split(row)
        if split.cells.count(None) == self.width - 1:  # A lone value proves little.
            is_first_cell = len(row.rstrip()) < self.layout.headings[1].start
            return is_first_cell and self.has_header and wide_gutters(self.first_line) > 0
        limit = 2 * self.width + WIDE_SPACE if self.has_header else self.width // 2
        return split.is_sure and split.cost <= limit

    def is_cramped(self, gutter: str = "  ") -> bool:
        """Say whether most rows have a cell with a wide gutter in it, as if it were several."""
        cramped = [row for row in self._values if any(gutter in value for value in row)]
        return 2 * len(cramped) > len(self.rows)

    def is_title_of(self, following: Section) -> bool:
        """Say whether the first line is only a title, above the first of `following`."""
        if self._has_even_gutters:
            return False
        is_sentence = not wide_gutters(self.first_line)
        if not following.rows:
            return (is_sentence or not self.has_header) and following.has_header
        is_wider = following.width > self.width
        cost, other_cost = self.layout.mean_cost(), following.layout.mean_cost()
        if not following.has_header:
            if self.has_header and self._has_values_in_line():
                return False
            return (is_sentence or not self.has_header) and cost > 2 + 2 * other_cost
        if not self.has_header:
            return is_wider or other_cost < cost
        return is_wider and (self.is_cramped() or cost > 1 + 2 * other_cost)

    def _has_values_in_line(self) -> bool:
        """Say whether most cells of the first row start just where their headings do."""
        pairs = zip(self.layout.splits[0].cells, self.layout.headings)
        in_line = [cell for cell, heading in pairs if cell and cell.start == heading.start]
        return len(in_line) > max(self.width // 2, 2)

    def _best_layout(self, spread: list[str]) -> Layout:
        """Find the columns by their places, or by the wide gutters, if all lines have as many."""
        layouts = [self._layout(spread, by_width=True)]
        if any(extra_width(line[:1024]) for line in [self.first_line, *self.rows]):
            layouts.append(self._layout(spread, by_width=False))
        layout = min(layouts, key=Layout.mean_cost)
        if self.has_header and all(map(layout.is_in_line, layout.splits)):
            return layout
        words = words_of(self.first_line, by_width=False)
        rows = [Row(line, words_of(line, by_width=False)) for line in self.rows]
        if self.has_header and all(row.has_a_word_under_each(words) for row in rows):
            return Layout(names.as_asked(self.first_line, words, self._asked, rows), rows, False)
        if self._has_even_gutters and not self._agrees_with_gutters(layout):
            return GutterLayout(between_wide_gutters(words), rows, by_width=False)
        return layout

    def _agrees_with_gutters(self, layout: Layout) -> bool:
        """Say whether the rows bear a layout out, and it cuts them at least at each wide gutter."""
        lines = self.rows if self.has_header else [self.first_line, *self.rows]
        for line in lines:
            split = layout.split(line)
            if not split.is_sure or any("  " in value for value in split.values(line)):
                return False
            if None in split.cells and not self.has_header:
                return False
        return bool(self.rows) or self.has_header

    def _layout(self, spread: list[str], by_width: bool) -> Layout:
        """Find the columns by the header. Without one, gutters that all rows keep to come first."""
        words = names.header_words(self.first_line, by_width)
        rows = [Row(line, words_of(line, by_width)) for line in self.rows]
        if not self.has_header:
            all_rows = [Row(line, words_of(line, by_width)) for line in spread]
            found = _with_units(self.first_line, words, names.by_gutters(words, all_rows))
            if len(found) > 1:
                layout = Layout(found, rows, by_width)
                is_sure = all(split.is_sure for split in layout.splits)
                if is_sure and not _hides_columns(layout, rows):
                    return layout
        found = names.headings(self.first_line, words, rows, words_of(self._rule, by_width))
        if not self.has_header:
            found = _with_units(self.first_line, words, found)
        return Layout(names.as_asked(self.first_line, found, self._asked, rows), rows, by_width)


def find(lines: list[str], asked: list[str], needs_header: bool = False) -> Section | None:
    """Find the first table that starts within a few lines."""
    ruled = [at for at, line in enumerate(lines[1 : MOST_TITLES + 1]) if is_rule(line)]
    if ruled and wide_gutters(lines[ruled[0]]) and not any(map(wide_gutters, lines[: ruled[0]])):
        section = Section(ruled[0], lines, asked)
        return section if section.is_aligned() else None
    found = _first_trial(lines, asked, needs_header)
    if found and not found.has_header and "" in lines[found.titles : MOST_TITLES]:
        blank = lines.index("", found.titles)  # What is above it may be only a long title.
        later = find([*[""] * blank, *lines[blank:]], asked, needs_header=True)
        if later and later.rows:
            return later
    if not found:
        return None
    section = Section(found.titles, lines, asked)
    return section if section.has_header or section.is_aligned() else None


def _first_trial(lines: list[str], asked: list[str], needs_header: bool) -> Section | None:
    """Try each line as the first of a table, until one fits that is not the next one's title."""
    found: Section | None = None
    for titles, line in enumerate(lines[: MOST_TITLES + 1]):
        if not line.strip(" ") or is_rule(line):
            if found and (found.rows or not any(lines[titles:])):
                break
            continue
        # Below a line that is much like it, a line starts a table only as its header.
        is_like_above = titles > 1 and all(lines[:titles]) and not found
        is_eligible = looks_like_header(line) or not (needs_header or is_like_above)
        trial = _trial(titles, lines, asked) if is_eligible and " " in line else None
        if found and not _gives_way(found, trial):
            break
        found = trial
    return found


def _gives_way(found: Section, later: Section | None) -> bool:
    """Say whether what looked like a table is only the title of one that starts below it."""
    if not later:
        return False
    return not found.rows or found.is_title_of(later)


def _trial(titles: int, lines: list[str], asked: list[str]) -> Section | None:
    section = Section(titles, lines, asked, is_trial=True)
    return section if section.is_aligned() else None


def is_continuation(values: list[str]) -> bool:
    """Say whether a line only goes on with the last cell of the row above."""
    return len(values) > 2 and not any(values[:-1])


def is_lone_word(line: str) -> bool:
    return bool(line) and " " not in line.rstrip(" ")


def _with_units(line: str, words: list[Word], columns: list[Word]) -> list[Word]:
    """Join a column of units to that of its numbers, if the first line has such as `512 kB`."""
    units = [
        unit
        for number, unit in zip(words, words[1:])
        if unit.text(line) in _SIZE_UNITS and unit.first == number.last + 1
        if numeral(number.text(line))
    ]
    joined = columns[:1]
    for column in columns[1:]:
        if any(column.start == unit.start and column.end <= unit.end + 2 for unit in units):
            joined[-1] = joined[-1].through(column)
        else:
            joined.append(column)
    return joined


def _hides_columns(layout: Layout, rows: list[Row]) -> bool:
    """Say whether most last cells have a wide gutter, as when a long value spoils the gutters."""
    lasts = [split.values(row.line)[-1] for split, row in zip(layout.splits, rows)]
    return 2 * len([last for last in lasts if "    " in last]) > len(lasts)


def _rows(first: str, below: list[str]) -> list[str]:
    """Give the lines below the first that are rows of its table, as far as can be told yet."""
    if below and not below[0].strip(" ") and wide_gutters(first) > 1 and looks_like_header(first):
        below = below[1:]
    lines = list(takewhile(lambda line: line.strip(" "), below))
    rows: list[str] = []
    has_gutters = wide_gutters(first) > 0
    for line, following in zip(lines, [*lines[1:], ""]):
        if rows and has_gutters and is_prose(line) and _starts_another(following, rows[-1]):
            break
        is_wrapped = following.startswith(" ") and is_lone_word(line)
        if not (is_wrapped or line == first or is_rule(line) or is_footer(line)):
            rows.append(without_bullet(line[:_WIDEST]))
    return rows


def _starts_another(line: str, row: str) -> bool:
    return wide_gutters(line) > 0 and looks_like_header(line) and not looks_like_header(row)
