"""The rows below a header: which are data, which are comments, and which start another table."""

from __future__ import annotations

from ..errors import listed
from ..findings import PASSED_OVER
from .cursor import Cursor, HeaderRow, Record
from .header import Header, commonest, extent, is_like_names, is_wordy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Protocol

    from .columns import Column
    from .start import Start

    class Grid(Protocol):
        """What is needed here of the reader."""

        start: Start
        columns: list[Column]
        has_comments: bool

        def top_rows(self) -> list[Record]: ...
        def declaration(self, row: Record) -> Record | None: ...
        def picked(self, row: Record, places: list[int]) -> Record: ...


_MOST_TITLES = 3  # that are held after a blank line, until it is known whether a header follows


class Below:
    """Follows the rows below a `header`. If the start had no row, the first to come is that."""

    def __init__(self, grid: Grid, header: Header | None) -> None:
        self._grid = grid
        self.header = header
        self.places: list[int] | None = [column.at for column in grid.columns]  # None: left out
        self._first_row_line = header.last_line + 1 if header else 0
        self._is_after_blank = False
        self._titles: list[Record] = []
        self.watches_blanks = False  # whether words after a blank line can only be a header
        self.width = 0
        self.has_odd_row = False  # of another width, after which no more are looked for
        self._has_left_out_table = False
        self.openers: set[bytes] = set()  # the names, of which another header starts with one
        if header:
            rows = [row.values for row in grid.top_rows() if row.line > header.last_line]
            self._measure(header, [values for values in rows if not values[0].startswith("#")])

    def state(self) -> object:
        return self.header, self._is_after_blank, self.has_odd_row

    def is_steady(self) -> bool:
        """Say whether a plain row would simply be printed."""
        return bool(self.header) and self.places is not None and not self._is_after_blank

    def records(self, rows: Iterator[Record], cursor: Cursor) -> Iterator[Record]:
        for row in rows:
            if row.line < self._first_row_line:
                continue
            if not row.values:
                self._is_after_blank = self.watches_blanks
            elif header := self._as_header(row):
                self._turn_to(header)
            elif self._is_comment(row):
                continue
            elif self._may_be_title(row):
                self._titles.append(row)
            else:
                yield from self._data([*self._titles, row])
        if cursor.is_complete and self._titles:
            yield from self._data(self._titles)

    def _data(self, rows: list[Record]) -> Iterator[Record]:
        self._titles = []
        self._is_after_blank = False
        for row in rows:
            if self.places is not None:
                self._check_width(row)
                yield self._grid.picked(row, self.places)

    def _measure(self, header: Header, rows: list[list[str]]) -> None:
        """Learn what the rows of a table are like."""
        named = len(header.names)
        usual = commonest(map(len, rows), default=named)
        spills = usual > named and any(extent(values) > named for values in rows)
        is_usual_of_most = 2 * [len(values) for values in rows].count(usual) > len(rows)
        self.width = usual if is_usual_of_most and not spills else named
        self.watches_blanks = named > 1 and not any(map(is_wordy, rows[:1]))
        names = (name.encode().lower() for name in header.names if named > 1)
        self.openers = {name for name in names if name and b'"' not in name}

    def _as_header(self, row: Record) -> Header | None:
        values, header = row.values, self.header
        if header is None:
            return Header(row)
        if header.is_declared:
            declared = self._grid.declaration(row)
            return Header(declared, is_declared=True) if declared else None
        if isinstance(row, HeaderRow) or (self._is_after_blank and self._are_names(values, header)):
            return Header(row)
        if self.openers.isdisjoint([value.encode().lower() for value in values[:2]]):
            return None
        shared = sum(map(header.has_name, set(values)))
        if values == header.names or (shared >= max(len(values) / 2, 2) and is_wordy(values)):
            return Header(row)
        return None

    def _are_names(self, values: list[str], header: Header) -> bool:
        """Say whether the values after a blank line are more like a header than like a row."""
        if len(values) < 2 or not is_wordy(values):
            return False
        if len(values) != self.width or any(map(header.has_name, values)):
            return True
        is_by_name = any(column.name for column in self._grid.columns)
        return is_by_name and is_like_names(values, header.names)

    def _turn_to(self, header: Header) -> None:
        """Start another table, unless this is a copy of the header, as `cat` and `vmstat` leave."""
        self._titles = []
        self._is_after_blank = False
        if self.header and header.names == self.header.names:
            return
        columns = self._grid.columns
        missing = [x.name for x in columns if x.name and not header.has_name(x.name)]
        if missing and self.header:
            self.places = None
            what = f"the table at line {header.line} was left out, as it has no {listed(missing)}"
            what += " (if that line is a row, give positions in place of names)"
            if not self._has_left_out_table:
                self._has_left_out_table = True
                self._grid.start.note("left out", what, PASSED_OVER)
        else:
            self.places = [header.place(x.name) if x.name else x.at for x in columns]
        self.header = header
        self._measure(header, [])

    def _is_comment(self, row: Record) -> bool:
        if not row.values[0].startswith("#") or not self.header:
            return False
        if self.header.is_declared and self._grid.has_comments:
            return True
        return not self._has_width(row)

    def _may_be_title(self, row: Record) -> bool:
        return self._is_after_blank and len(row.values) == 1 and len(self._titles) < _MOST_TITLES

    def _has_width(self, row: Record) -> bool:
        assert self.header
        return len(row.values) in (self.width, len(self.header.names))

    def _check_width(self, row: Record) -> None:
        assert self.header
        start = self._grid.start
        if self._has_width(row) or self.has_odd_row:
            return
        self.has_odd_row = True
        values = "1 value" if len(row.values) == 1 else f"{len(row.values)} values"
        what = f"line {row.line} has {values} and the header {len(self.header.names)}"
        start.note("width", f"{what}, so its columns may be shifted")
