"""Where a table starts among some lines, and whether they are aligned at all."""

from __future__ import annotations

from itertools import takewhile

from ....text.width import extra_width
from ..rules import is_footer, is_rule
from . import names
from .layout import Layout
from .names import Row
from .words import looks_like_header, wide_gaps, words_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MOST_TITLES = 12
MOST_ROWS = 200  # that a layout is learned from
_TRIAL_ROWS = 12  # that a line is tried on, as a header
_MOST_COLUMNS = 128


class Section:
    """A table whose first line comes after `titles` others. That is its header, if it has one."""

    def __init__(self, titles: int, lines: list[str], most_rows: int) -> None:
        self.titles = titles
        first, *below = lines[titles:]
        self.has_header = looks_like_header(first)
        rule = below[0] if below and is_rule(below[0]) else ""
        rows = _rows(first, below)
        rows = rows[:most_rows] if most_rows < MOST_ROWS else rows[:: len(rows) // most_rows + 1]
        self.first_line = first
        is_wide = extra_width("".join(line[:1024] for line in [first, *rows] if not line.isascii()))
        measures = [True, False] if is_wide else [True]
        layouts = (
            layout for by_width in measures for layout in self._layouts(rows, rule, by_width)
        )
        self.layout = min(layouts, key=_mean_cost)
        self.width = len(self.layout.headings)
        splits = self.layout.splits
        self.is_ruled = bool(rule)
        self.wraps = any(is_continuation(split.values(row)) for split, row in zip(splits, rows))
        self.has_wordy_rows = any(map(looks_like_header, rows))
        self.rows = rows

    def first_values(self) -> list[str]:
        if self.has_header:
            return [heading.text(self.first_line) for heading in self.layout.headings]
        return self.layout.split(self.first_line).values(self.first_line)

    def _layouts(self, lines: list[str], rule: str, by_width: bool) -> Iterator[Layout]:
        words = words_of(self.first_line, by_width)
        rows = [Row(line, words_of(line, by_width)) for line in lines]
        found = names.headings(self.first_line, words, rows, words_of(rule, by_width))
        yield (layout := Layout(found, rows, by_width))
        if (
            not self.has_header
            and _mean_cost(layout)
            and len(found := names.by_gutters(words, rows)) > 1
        ):
            yield Layout(found, rows, by_width)

    def is_aligned(self) -> bool:
        """Say whether the rows fit the first line too well for chance."""
        layout, width = self.layout, self.width
        if not 1 < width <= _MOST_COLUMNS or not any(
            map(_is_padded, [self.first_line, *self.rows])
        ):
            return False
        if not self.rows:
            return wide_gaps(self.first_line) > 0
        splits = [layout.split(row) for row in self.rows]
        limit = 2 * width if self.has_header else width // 2
        good = [
            x for x in splits if x.is_sure and x.cost <= limit and x.cells.count(None) < width - 1
        ]
        return len(good) >= (0.6 if self.has_header else 0.8) * len(splits) or self.is_ruled

    def is_worse_than(self, following: Section) -> bool:
        """Say whether the first line is only a title, above the first of `following`."""
        if following.is_ruled and following.has_header:
            return True
        if not following.rows:
            return not wide_gaps(self.first_line) and following.has_header
        if self.has_header and not following.has_header:
            return not wide_gaps(self.first_line) and _mean_cost(self.layout) > 2 + 2 * _mean_cost(
                following.layout
            )
        is_wider = following.width > self.width
        if is_wider and following.has_header and self._is_cramped():
            return True
        if following.has_header and not self.has_header:
            return is_wider or _mean_cost(following.layout) < _mean_cost(self.layout)
        return is_wider and 2 * _mean_cost(following.layout) + 1 < _mean_cost(self.layout)

    def _is_cramped(self) -> bool:
        """Say whether most rows have a cell with a wide gap in it, as if it were several."""
        values = (split.values(row) for split, row in zip(self.layout.splits, self.rows))
        return 2 * sum(any("  " in value for value in row) for row in values) > len(self.rows)


def find(lines: list[str], needs_header: bool = False) -> Section | None:
    """Find the first table that starts within a few lines."""
    found: Section | None = None
    for titles, line in enumerate(lines[: MOST_TITLES + 1]):
        if not line.strip(" ") or is_rule(line):
            if found and (found.rows or not any(lines[titles:])):
                break
            continue
        if needs_header and not looks_like_header(line):
            if found:
                break
            continue
        trial = Section(titles, lines, _TRIAL_ROWS) if line.count(" ") else None
        if trial and not trial.is_aligned():
            trial = None
        if found and not (trial and (not found.rows or found.is_worse_than(trial))):
            break
        found = trial
    if found and not found.has_header and "" in lines[found.titles : MOST_TITLES]:
        blank = lines.index("", found.titles)  # What is above it may be only a long title.
        if (later := find([*[""] * blank, *lines[blank:]], needs_header=True)) and later.rows:
            return later
    return found and Section(found.titles, lines, MOST_ROWS)


def is_continuation(values: list[str]) -> bool:
    """Say whether a line only goes on with the last cell of the row above."""
    return len(values) > 2 and not any(values[:-1])


def is_lone_word(line: str) -> bool:
    return bool(line) and " " not in line.rstrip(" ")


def is_prose(line: str) -> bool:
    """Say whether a line has its words as a sentence has them, and not in columns."""
    is_long = len(line.split(None, 8)) > 6 and not line.startswith(" ")
    return wide_gaps(line) <= (1 if is_long else 0)


def _rows(first: str, below: list[str]) -> list[str]:
    """Give the lines below the first that are rows of its table, as far as can be told yet."""
    start = (
        1
        if below and not below[0].strip(" ") and looks_like_header(first) and wide_gaps(first) > 1
        else 0
    )
    lines = list(takewhile(lambda line: line.strip(" "), below[start:]))
    rows: list[str] = []
    for line, following in zip(lines, [*lines[1:], ""]):
        if rows and wide_gaps(first) and is_prose(line) and _starts_another(following, rows[-1]):
            break
        is_wrapped = is_lone_word(line) and following.startswith(" ")
        if not (is_rule(line) or is_footer(line) or is_wrapped or line == first):
            rows.append(line[:4096])
    return rows


def _starts_another(line: str, row: str) -> bool:
    return wide_gaps(line) > 0 and looks_like_header(line) and not looks_like_header(row)


def _is_padded(line: str) -> bool:
    return line.startswith(" ") or wide_gaps(line) > 0


def _mean_cost(layout: Layout) -> float:
    return sum(split.cost for split in layout.splits) / max(len(layout.splits), 1)
