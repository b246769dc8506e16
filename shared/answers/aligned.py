"""Rows for people: aligned columns under a heading, with amounts in handy units."""

from __future__ import annotations

from ..reporter import visible
from ..tsv import unescape
from .chart import GUTTER, chart, width_of
from .forms import RUN_BREAK, Shown

_WIDEST = 80  # A longer value pushes the rest of its row along, and does not widen all rows.
_INDENT = "    "
_NOTHING = "-"
_DURATIONS = [("d", 86_400_000), ("h", 3_600_000), ("m", 60_000), ("s", 1000)]
_SMALL_DURATIONS = [("s", 1000.0), ("ms", 1.0), ("µs", 1e-3), ("ns", 1e-6)]
_SIZES = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"]
_LONGEST_AMOUNT = 30  # characters
BOLD, PLAIN = "\x1b[1m", "\x1b[m"


class Aligned:
    """Draws rows, many at a time. A column is as wide as its widest value so far."""

    def __init__(self, shown: list[Shown], has_heading: bool, has_colour: bool) -> None:
        self.run_mark = 0  # the column that has 1 where a run of rows starts
        self._shown = shown
        self._headings = [visible(each.heading) for each in shown] if has_heading else []
        self._widths = [min(width_of(x), _WIDEST) for x in self._headings] or [0] * len(shown)
        self._has_colour = has_colour
        self._has_begun = False

    def drawn(self, rows: bytes) -> bytes:
        cells = _Cells(rows)
        columns = [cells.column(each) for each in self._shown]
        for at, column in enumerate(columns):
            self._widths[at] = max(self._widths[at], min(column.width(), _WIDEST))
        lines = self._lines(columns)
        for column in columns:
            for at, more in column.further_lines.items():
                lines[at] += "".join(f"\n{_INDENT}{line}".rstrip(" ") for line in more)
        if self.run_mark:
            for at, mark in enumerate(cells.texts(self.run_mark)):
                if mark == "1" and (at or self._has_begun):
                    lines[at] = RUN_BREAK.decode() + lines[at]
        if self._headings and not self._has_begun:
            (heading,) = self._lines([_Column([each]) for each in self._headings])
            lines.insert(0, f"{BOLD}{heading}{PLAIN}" if self._has_colour else heading)
        self._has_begun = True
        return "\n".join([*lines, ""]).encode()

    def charted(self, rows: bytes, key_count: int, barred: Shown, room: int) -> bytes:
        """Draw all the rows at once, each with a bar for one column."""
        cells = _Cells(rows)
        table = [list(row) for row in zip(*(cells.column(each).texts for each in self._shown))]
        if self._headings:
            table.insert(0, self._headings)
        return b"".join(chart(table, key_count, cells.texts(barred.field), room))

    def _lines(self, columns: list[_Column]) -> list[str]:
        padded = [
            column.padded(width, each.is_number)
            for column, width, each in zip(columns, self._widths, self._shown)
        ]
        if not self._shown[-1].is_number:
            padded[-1] = columns[-1].texts
        return list(map(GUTTER.join, zip(*padded)))


class _Column:
    def __init__(self, texts: list[str]) -> None:
        self.texts = texts
        self.further_lines: dict[int, list[str]] = {}  # by row
        self._is_ascii = "".join(texts).isascii()

    def width(self) -> int:
        return max(map(len if self._is_ascii else width_of, self.texts))

    def padded(self, width: int, on_left: bool) -> list[str]:
        pad = str.rjust if on_left else str.ljust
        if self._is_ascii:
            return [pad(text, width) for text in self.texts]
        return [pad(text, width - width_of(text) + len(text)) for text in self.texts]


class _Cells:
    """The values of some rows, all of which have the same number."""

    def __init__(self, rows: bytes) -> None:
        text = rows.decode()
        self._count = text.count("\t", 0, text.index("\n")) + 1
        self._cells = text[:-1].replace("\n", "\t").split("\t")

    def texts(self, field: int) -> list[str]:
        return self._cells[field - 1 :: self._count]

    def column(self, shown: Shown) -> _Column:
        texts = self.texts(shown.field)
        if shown.spell:
            texts = [text and shown.spell(text) for text in texts]
        further_lines: dict[int, list[str]] = {}
        joined = "".join(texts)
        if "\\" in joined or not joined.isprintable():
            for at, text in enumerate(texts):
                first, *others = unescape(text.encode()).decode().split("\n")
                texts[at] = visible(first)
                if others:
                    further_lines[at] = [visible(line.expandtabs(4)) for line in others]
        column = _Column([text or _NOTHING for text in texts] if "" in texts else texts)
        column.further_lines = further_lines
        return column


def handy_duration(milliseconds: str) -> str:
    """Spell a duration in about three digits: 250ms, 1.5s, 2m30s."""
    if len(milliseconds) > _LONGEST_AMOUNT:
        return f"{milliseconds}ms"
    sign, size = "-" * milliseconds.startswith("-"), abs(float(milliseconds))
    for (large, larger), (small, smaller) in zip(_DURATIONS, _DURATIONS[1:]):
        if size >= larger:
            whole, part = divmod(round(size / smaller), larger // smaller)
            return f"{sign}{whole}{large}{part}{small}" if part else f"{sign}{whole}{large}"
    unit, factor = next((each for each in _SMALL_DURATIONS if size >= each[1]), ("ms", 1.0))
    return f"{sign}{_in_three_digits(size / factor)}{unit}"


def handy_size(count: str) -> str:
    """Spell a number of bytes in about three digits: 512B, 2.3GiB."""
    if len(count) > _LONGEST_AMOUNT:
        return f"{count}B"
    sign, size = "-" * count.startswith("-"), abs(float(count))
    power = sum(size >= 1024**each for each in range(1, len(_SIZES)))
    return f"{sign}{_in_three_digits(size / 1024**power)}{_SIZES[power]}"


def _in_three_digits(number: float) -> str:
    return f"{number:.0f}" if number >= 100 else f"{number:.3g}"
