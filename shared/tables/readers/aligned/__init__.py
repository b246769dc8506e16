"""Columns aligned with spaces, as commands print them. No command is known by name.

    Kernel Interface table
    Iface      MTU    RX-OK Flg
    eth0      1500      476 BMRU

An input may have titles, footers and several tables. A row that cannot be split surely is noted.
"""

from __future__ import annotations

import re
from itertools import islice

from ...cursor import Cursor, HeaderRow, Record
from ...header import is_like_names
from .. import separators
from ..grid import Grid
from ..reader import FAIR, GOOD, NO_FIT
from ..rules import is_footer, is_rule
from . import sections
from .sections import MOST_TITLES, Section, is_continuation, is_lone_word
from .words import is_padded, is_prose, looks_like_header, wide_gutters, without_bullet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ...start import Start

_WIDE_GUTTER = re.compile(r"[^ ,;|]   +[^ ,;|]")  # which pads no separator
_LOOKAHEAD = 64  # lines, from which a later table is learned
_MOST_TABLES = 64  # that are remembered, for when their headers come again


class _UndecidedError(Exception):
    """Only more lines can tell what this one is."""


class Aligned(Grid):
    about = "columns aligned with spaces"
    separator = " "

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self._first: Section | None = None
        self._asked = [item.name.casefold() for item in self.options.names]
        given = self.options.separator
        if self.options.format:
            found = sections.find(start.lines, self._asked)
            self._first = found or Section(0, start.lines, self._asked)
        elif given == " " and not separators.has_quoted_words(start.filled):
            self._first = sections.find(start.lines, self._asked)
            self.fit = GOOD if self._first else NO_FIT
        elif not given and _is_worth_trying(start):
            self._first = sections.find(start.lines, self._asked)
            self.fit = self._fit_beside_separators() if self._first else NO_FIT
        self.waits_for_next_record = True
        self.is_ruled = bool(self._first and self._first.is_ruled)

    def rival_separators(self) -> list[str]:
        return [" "]

    def declaration(self, row: Record) -> Record | None:
        return row if isinstance(row, HeaderRow) else None

    def settle_header(self) -> None:
        if self.options.header or (self._first and self._first.has_header):
            super().settle_header()

    def rewind(self) -> None:
        super().rewind()
        assert self._first
        self._table = self._first
        self._first_line = self.start.first_line + self._first.titles  # of the present table
        self._known = {self._first.first_line: self._first}
        self._titles = set(self.start.lines[: self._first.titles])
        self._is_after_blank = False
        self._is_in_footer = False  # whether the last line was an aside below a table
        self._doubts = 0

    def rows(self, cursor: Cursor) -> Iterator[Record]:
        for line in cursor.lines():
            if not line.strip(" "):
                self._is_after_blank = True
            elif not (is_rule(line) or is_footer(line)):
                try:
                    row = self._row(without_bullet(line), cursor)
                except _UndecidedError:
                    return
                if row:
                    yield row

    def _row(self, line: str, cursor: Cursor) -> Record | None:
        if cursor.line < self._first_line or line in self._titles:
            if not self._table.has_header and wide_gutters(line) > 1:
                self._doubt(cursor.line)
            return self._aside(line, cursor)
        is_known_header = line in self._known and self._known[line].has_header
        if cursor.line == self._first_line or is_known_header:
            return self._first_row(line, cursor)
        if is_lone_word(line) and (row := self._wrapped(line, cursor)):
            return row
        split = self._table.layout.split(line)
        is_odd = split.cost > 0 or split.cells.count(None) + 1 == len(split.cells)
        if (is_odd or self._is_after_blank) and self._finds_table(line, split.is_sure, cursor):
            return self._row(line, cursor)
        is_footer_line = is_prose(line) or (self._is_in_footer and not split.is_sure)
        self._is_in_footer = is_odd and self._is_after_blank and is_footer_line
        if self._is_in_footer:
            return self._aside(line, cursor)
        row = Record(cursor.line, split.values(line))
        if self._table.wraps:
            self._add_continuations(row, cursor)
        is_stray = is_continuation(row.values) and not self._table.wraps
        if not split.is_sure or is_stray or (is_odd and "\t" in line):
            self._doubt(row.line)
        self._is_after_blank = False
        return row

    def _first_row(self, line: str, cursor: Cursor) -> Record:
        """Read the first line of a table, which may be its header."""
        self._table = self._known.get(line, self._table)
        self._is_after_blank = False
        if not self._table.has_header:
            return Record(cursor.line, self._table.first_values())
        if self._table.is_cramped(" " * 4):
            self._doubt(cursor.line)
        return HeaderRow(cursor.line, self._table.first_values())

    def _aside(self, line: str, cursor: Cursor) -> Record | None:
        """Give a title or a footer as one value, unless only the rows below a header are wanted."""
        return None if self.below else Record(cursor.line, [line.strip(" ")])

    def _wrapped(self, line: str, cursor: Cursor) -> Record | None:
        """Read a row whose first value was too long, so that the others are on the next line."""
        following = "".join(self._ahead(cursor, 1))
        split = self._table.layout.split(following) if following.startswith(" ") else None
        if not split or split.cells[0] or not all(split.cells[1:2]) or not split.is_sure:
            return None
        row = Record(cursor.line, [line.rstrip(" "), *split.values(following)[1:]])
        cursor.pass_lines(1)
        return row

    def _add_continuations(self, row: Record, cursor: Cursor) -> None:
        """Add to a row's last value the lines below that only go on with it."""
        more = []
        for line in islice(cursor.lines_ahead(), _LOOKAHEAD):
            values = self._table.layout.split(line).values(line) if line.strip(" ") else []
            if not is_continuation(values):
                break
            more.append(values[-1])
        else:
            self._ahead(cursor, _LOOKAHEAD)
        row.values[-1] = "\n".join([row.values[-1], *more])
        cursor.pass_lines(len(more))

    def _finds_table(self, line: str, fits: bool, cursor: Cursor) -> bool:
        """Say whether another table starts here, perhaps with a title, and if so turn to it."""
        if not (self._is_after_blank or is_prose(line) or looks_like_header(line)):
            return False
        header = line if _is_heading(line) else "".join(self._ahead(cursor, 1))
        if not _is_heading(header) or self._is_data(header, fits or header != line):
            return False
        lines = [line, *self._ahead(cursor, _LOOKAHEAD)]
        from_header = lines[lines.index(header) :]
        table = self._known.get(header) or sections.find(from_header, self._asked, True)
        if not table or table.first_line != header:
            return False
        if len(self._known) < _MOST_TABLES:
            self._known[header] = table
        self._table = table
        self._first_line = cursor.line + lines.index(header)
        return True

    def _is_data(self, line: str, fits: bool) -> bool:
        """Say whether a line of words is a row of the present table, and not a header."""
        layout = self._table.layout
        shared = set(line.split()) & set(self._table.first_line.split())
        if self._table.has_header and 2 * len(shared) > len(line.split()):
            return False
        is_alike = is_like_names(line.split(), self._table.first_line.split())
        if is_alike and not self._table.has_wordy_rows:
            return False
        split = layout.split(line)
        return fits and split.is_sure and split.cost <= len(split.cells)

    def _ahead(self, cursor: Cursor, count: int) -> list[str]:
        """Give the next lines, or raise _UndecidedError if they are yet to come."""
        lines = list(islice(cursor.lines_ahead(), count))
        if len(lines) < count and not cursor.is_complete:
            raise _UndecidedError
        return lines

    def _doubt(self, line: int) -> None:
        if not self._doubts:
            self._first_doubt = line
        self._doubts += 1
        what = f"line {line} does not fit the columns, so its values may be in the wrong ones"
        if self._doubts > 1:
            what = f"{self._doubts} lines do not fit the columns, so their values may be in"
            what += f" the wrong ones (the first is line {self._first_doubt})"
        self.start.note("misplaced", what)

    def _fit_beside_separators(self) -> int:
        assert self._first
        likely = self.start.view(separators.likely)
        rows = self.start.view(separators.bare_rows)
        titles = len([line for line in self.start.lines[: self._first.titles] if line.strip(" ")])
        if not likely or _is_chance(likely[0], rows[titles:] or rows):
            return GOOD
        return FAIR if len(rows) > 1 and all(map(_WIDE_GUTTER.search, rows)) else NO_FIT


def _is_heading(line: str) -> bool:
    return looks_like_header(line) and not is_prose(line)


def _is_worth_trying(start: Start) -> bool:
    """Say whether the start is padded, and not plainly separated by something else."""
    if not any(map(is_padded, start.lines)):
        return False
    likely = start.view(separators.likely)
    if not likely:
        return True
    rows = start.view(separators.bare_rows)[: MOST_TITLES + 2]
    is_plain = all(likely[0] in row for row in rows) and not all(map(_WIDE_GUTTER.search, rows))
    return likely != ["\t"] and (not is_plain or _is_chance(likely[0], rows))


def _is_chance(separator: str, rows: list[str]) -> bool:
    """Say whether the first of some padded rows lacks it, or has it only as a decimal comma."""
    return separator not in re.sub(r"\d,\d", "", rows[0]) and any("  " in x for x in rows[:2])


READER = Aligned
