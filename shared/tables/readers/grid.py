"""Formats whose values have positions, and names only if there is a header."""

from __future__ import annotations

from itertools import takewhile

from ...errors import InputError
from .. import header
from ..below import Below
from ..columns import MOST_COLUMNS, TOO_MANY, Column, Item
from ..converter import TIMES
from ..cursor import Cursor, HeaderRow, Record
from ..header import Header
from .reader import Reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..start import Start

_SAMPLE_ROWS = 400  # that are enough to tell the header from titles


class Grid(Reader):
    has_comments = False  # in each line that starts with #, if a header is declared
    is_ruled = False  # so that a space between rows is no blank line

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self.below: Below | None = None  # if there is a header
        self._top_rows: list[Record] | None = None
        self._top_header: Header | None = None
        self._date_steps: dict[int, int] = {}  # by the index of each column that has one
        self._new_below: Callable[[], Below | None] = lambda: None

    def rows(self, cursor: Cursor) -> Iterator[Record]:
        """Give all the values of each whole row, trimmed, and none for a blank one."""
        raise NotImplementedError

    def declaration(self, row: Record) -> Record | None:
        """Give the names in a row, if the format declares it a header."""
        return None

    def top_rows(self) -> list[Record]:
        if self._top_rows is None:
            self._top_rows = self.preview(self.rows, _SAMPLE_ROWS)
        return self._top_rows

    def has_all(self, items: list[Item]) -> bool:
        found = self._header() if items else None
        return not items or (found is not None and all(map(found.has, items)))

    def begin(self) -> None:
        items = self.options.items
        found = self._header() if self.options.header or self._names_hide_in(items) else None
        if found or self.options.header:
            self._stand_below(found)
        self._choose_columns(items, found)
        self.columns = [self.with_date(x) if x.how in TIMES else x for x in self.columns]
        self.pick(self.columns)

    def settle_header(self) -> None:
        """Decide whether there is a header, by the input alone unless the options say so."""
        found = None if self.options.lacks_header else self._header()
        if found and (self.options.header or found.is_declared or self._has_header(found)):
            self._stand_below(found)

    def header_names(self) -> list[str]:
        return self._top_header.names if self._top_header else []

    def shown_names(self) -> list[str]:
        names = self.header_names()
        width = header.commonest((len(row.values) for row in self.top_rows()), default=1)
        names = names or [""] * width
        folded = sorted(map(str.casefold, names))
        repeated = {x for x, following in zip(folded, folded[1:]) if x == following}
        return [x if x and x.casefold() not in repeated else str(n) for n, x in enumerate(names, 1)]

    def locate(self, name: str) -> Column | None:
        found, item = self._top_header, Item(name)
        width = max((len(row.values) for row in self.top_rows()), default=0)
        is_position = item.is_plain_position() and not item.how
        if found and not (is_position and item.places.start < width):
            spelled = found.spelling_of(name)
            if spelled:
                return Column(found.place(spelled), "", spelled)
        return Column(item.places.start, "") if is_position and item.places.start < width else None

    def with_date(self, column: Column) -> Column:
        rows = [row.values for row in self.top_rows() if row.line >= self._first_row_line()]
        if not any(
            ":" in value[:3] for row in rows[:2] for value in row[column.at : column.at + 1]
        ):
            return column
        from ..clocks import place_of_date

        at = place_of_date(column.at, self.header_names(), rows)
        dated = Column(column.at, column.how, column.name)
        dated.date_step = 0 if at is None else at - column.at
        return dated

    def _first_row_line(self) -> int:
        return self.start.first_line + self.top_lines

    def heading(self) -> str:
        if not (found := self._top_header):
            return ""
        first = self.start.first_line
        return "\n".join(self.start.lines[found.line - first : found.last_line + 1 - first])

    def rewind(self) -> None:
        self.below = self._new_below()
        self._date_steps = {at: x.date_step for at, x in enumerate(self.columns) if x.date_step}

    def state(self) -> object:
        return self.below and self.below.state()

    def records(self, cursor: Cursor) -> Iterator[Record]:
        rows = _with_text(self.rows(cursor), cursor) if self.keeps_text else self.rows(cursor)
        if self.below:
            return self.below.records(rows, cursor)
        places = [column.at for column in self.columns]
        return (self.picked(row, places) for row in rows if row.values)

    def picked(self, row: Record, places: list[int]) -> Record:
        values, count = row.values, len(row.values)
        row.values = [values[at] if at < count else "" for at in places]
        for index, step in self._date_steps.items():
            if 0 <= (at := places[index] + step) < count:
                row.values[index] = f"{values[at]} {row.values[index]}".strip(" ")
        if self.rest is not None:
            row.values += values[self.rest :]
        return row

    def _stand_below(self, found: Header | None) -> None:
        self._top_header = found
        self._new_below = lambda: Below(self, found)
        if found:
            self.top_lines = found.last_line + 1 - self.start.first_line

    def _has_header(self, likeliest: Header) -> bool:
        rows = self.top_rows()
        first, *others = rows
        is_full = len(first.values) == len(likeliest.names) <= 2 * header.extent(first.values)
        if is_full and header.is_like_rows(first.values, others):
            return False
        below = [row for row in rows if row.line > likeliest.last_line]
        return not header.is_like_rows(likeliest.names, below)

    def _header(self) -> Header | None:
        rows = self.top_rows()
        if not rows:
            return None
        names = [name for item in self.options.names for name in {item.text, item.name}]
        declared = [Header(row, is_declared=True) for row in map(self.declaration, rows) if row]
        first_table = list(takewhile(lambda row: not isinstance(row, HeaderRow), rows))
        tables = [first_table, rows] if 0 < len(first_table) < len(rows) else [rows]
        likely = [Header(each[header.find(each, names, self.is_ruled)]) for each in tables]
        return max([*declared, *likely], key=lambda each: sum(map(each.has_name, names)))

    def _names_hide_in(self, items: list[Item]) -> bool:
        """Say whether the header has an item that would make no sense as a position, such as 03."""
        width = max((len(row.values) for row in self.top_rows()), default=0) if items else 0
        odd = [item for item in items if item.name[0] == "0" or item.places.start >= width]
        found = self._header() if odd else None
        return found is not None and any(map(found.has, odd))

    def _choose_columns(self, items: list[Item], found: Header | None) -> None:
        for item in items:
            if column := found and found.column(item):
                self.columns.append(column)
            elif not item.places:
                self.columns.append(Column(0, item.how, item.name))  # No row has come yet.
            elif item.is_open and item is items[-1] and not item.how:
                self.rest = item.places.start
            else:
                self.columns += (Column(at, item.how) for at in self._places(item))
            if len(self.columns) > MOST_COLUMNS:
                raise InputError(TOO_MANY)
        if not items:
            self.rest = 0

    def _places(self, item: Item) -> range:
        """Give a range's indexes. An open one that cannot run to each row's end has the start's."""
        if not item.is_open:
            return item.places
        width = max((len(row.values) for row in self.preview(self.rows)), default=0)
        return range(item.places.start, max(width, item.places.stop))


def _with_text(rows: Iterator[Record], cursor: Cursor) -> Iterator[Record]:
    for row in rows:
        row.text = cursor.text_from(row.line)
        yield row
