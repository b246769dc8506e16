"""Tables drawn with bars and rules, by Markdown, psql, MySQL, SQLite and DuckDB. None has quoting.

+------+---+
| name | n |
+------+---+
| ann  | 7 |
+------+---+
"""

from __future__ import annotations

from itertools import groupby, islice, takewhile

from ...findings import PASSED_OVER
from ..cursor import Cursor, HeaderRow, Record
from . import separators
from .grid import Grid
from .reader import GOOD, SURE
from .rules import BARS, STROKES, has_bar, is_footer, is_rule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..start import Start

_RULE_WITHIN = 10  # lines from the start
_MOST_LINES = 1000  # of one row
_ESCAPED_BAR = "\0"
_GOES_ON = "+", "↵"  # psql puts one of these in place of the space after a cell
_TOP_CORNERS = "┌", "╔", "╭", "┏"
_LEFT_OUT = "·"  # DuckDB's rows in place of those that it does not show


class Drawn(Grid):
    about = "bars"
    separator = "|"

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        lines = start.filled
        if self.options.separator not in ("", "|") or separators.declared(start.lines[0]):
            return
        if _is_drawn(lines):
            self.fit = SURE
        elif "|" in start.text and start.view(separators.likely) == ["|"]:
            lines = [line for line in lines if "|" in line]  # amid prose
            if _is_drawn(lines):
                self.fit = GOOD
        if self.fit or self.options.format:
            self._measure(lines)

    def _measure(self, lines: list[str]) -> None:
        """Learn the frame from the first row and the first rule."""
        rule = next(filter(is_rule, lines[:_RULE_WITHIN]), "")
        model = next((line for line in lines if has_bar(line) and not is_rule(line)), "")
        self._bars = "|" if "|" in model or not model else BARS[1:]
        self._model = model
        self._bar_places = self._bars_in(model)
        starts_with_stroke = rule.lstrip(" ").startswith(tuple(STROKES))
        self._is_framed = model.lstrip(" ").startswith(tuple(BARS)) and not starts_with_stroke
        is_markdown = rule.lstrip(" ").startswith("|") or " " in rule
        self._is_padded = bool(rule) and not is_markdown
        self._width = len(rule)
        self.is_ruled = bool(rule)
        self._rules_part_rows = self._has_rules_between_rows()

    def rewind(self) -> None:
        super().rewind()
        self._height = 0  # of the present table so far, in rows
        self._has_rule = False  # below its header
        self._is_after_rule = False
        self._is_new_frame = False  # whether one has opened right after another, and is still empty
        self._bar_places = self._bars_in(self._model)

    def rows(self, cursor: Cursor) -> Iterator[Record]:
        for line in cursor.lines():
            if self._is_rule(line):
                self._pass_rule(line)
                continue
            self._is_after_rule = False
            if self._is_new_frame:
                self._bar_places = self._bars_in(line)
            if not line.strip(" ") and not self._bar_places:
                yield Record(cursor.line, [])
                continue
            if not (lines := self._lines_of_row(line, cursor)):
                return
            kind = HeaderRow if self._is_new_frame else Record
            self._is_new_frame = False
            row = kind(cursor.line, self._values(lines))
            cursor.pass_lines(len(lines) - 1)
            if not self._is_decoration(line, row.values):
                self._count(line)
                yield row if any(row.values) else Record(row.line, [])

    def _bars_in(self, line: str) -> list[int]:
        return [at for at, char in enumerate(line) if char in self._bars]

    def _pass_rule(self, line: str) -> None:
        """Take a rule as the top of another table, or as the one below a header."""
        is_top = line.lstrip(" ").startswith(_TOP_CORNERS) or self._is_after_rule
        if is_top and self._is_framed and self._has_rule:
            self._is_new_frame = True
            self._height = 0
        self._has_rule = self._height > 0
        self._is_after_rule = True

    def _count(self, line: str) -> None:
        if has_bar(line) or not self._bar_places:
            self._height += 1
        else:
            self._height = 0
            self._has_rule = False

    def _is_rule(self, line: str) -> bool:
        """Say whether it is a rule. Below the header's, one with spaces is a row of dashes."""
        inside = line.strip(" ") if self._bar_places else line
        return is_rule(line) and not (self._has_rule and " " in inside)

    def _is_decoration(self, line: str, values: list[str]) -> bool:
        if len(values) == 1 and is_footer(line) and not self._is_only_cell(line, values[0]):
            return True
        if self._bars == "|":
            return False
        if set(values) == {_LEFT_OUT}:
            self.start.note("left out", "the table does not show all of its rows", PASSED_OVER)
            return True
        is_second = self._height == 1 and not self._has_rule and self.is_ruled
        return is_second and all(value[:1].islower() for value in values)  # DuckDB's types

    def _is_only_cell(self, line: str, value: str) -> bool:
        """Say whether a value such as `3 rows` is a row of a framed table with one column."""
        return has_bar(line) and len(self._bar_places) == 2 and "  " not in value

    def _lines_of_row(self, line: str, cursor: Cursor) -> list[str]:
        """Give the lines of the row that starts here, or none if only more text can tell."""
        lines = [line]
        if not self._may_go_on(lines):
            return lines
        for following in islice(cursor.lines_ahead(), _MOST_LINES):
            if is_rule(following) and " " not in following.strip(" "):
                return lines
            lines.append(following)
            if not self._may_go_on(lines):
                return lines
        if len(lines) > _MOST_LINES:
            return lines
        return lines if cursor.is_complete else []

    def _may_go_on(self, lines: list[str]) -> bool:
        if self._rules_part_rows and self._has_rule:
            return has_bar(lines[-1])
        if not self._is_padded:
            return False
        return self._is_broken(lines) or self._has_cell_that_goes_on(lines[-1])

    def _is_broken(self, lines: list[str]) -> bool:
        """Say whether a frame has not closed yet, as when MySQL prints a value's newline."""
        opens = self._is_framed and self._has_rule and lines[0].lstrip(" ").startswith("|")
        return opens and not lines[-1].rstrip(" ").endswith("|")

    def _has_cell_that_goes_on(self, line: str) -> bool:
        """Say whether a cell has a `+` in its padding, and not as the end of a value like `C++`."""
        if not any(each in line for each in _GOES_ON):
            return False
        cells = self._cells(line)
        if not self._is_framed and len(line) < self._width:
            del cells[-1]  # which has no padding
        return any(cell.startswith(" ") and cell.endswith(_GOES_ON) for cell in cells)

    def _values(self, lines: list[str]) -> list[str]:
        if len(lines) == 1 or self._is_broken(lines[:1]):
            return [cell.strip(" ") for cell in self._cells("\n".join(lines))]
        grid = list(map(self._cells, lines))
        values = []
        for at in range(len(grid[0])):
            parts = [cells[at] if at < len(cells) else "" for cells in grid]
            if not self._rules_part_rows:
                parts = [part[:-1] if part.endswith(_GOES_ON) else part for part in parts]
            values.append("\n".join(part.strip(" ") for part in parts).strip("\n"))
        return values

    def _cells(self, line: str) -> list[str]:
        cells = self._split(line)
        if self._is_framed and len(cells) > 1:
            if not cells[0].strip(" "):
                del cells[0]
            if not cells[-1].strip(" "):
                del cells[-1]
        return cells

    def _split(self, line: str) -> list[str]:
        bar, places = self._bars[0], self._bar_places
        for other in self._bars[1:]:
            line = line.replace(other, bar)
        if line.count(bar) > len(places) and all(line[at : at + 1] == bar for at in places):
            # A value holds a bar, but the real ones are where the first row has them.
            cells = [line[a + 1 : b] for a, b in zip([-1, *places], [*places, len(line)])]
            return [cell.replace(r"\|", "|") for cell in cells]
        cells = line.replace(r"\|", _ESCAPED_BAR).split(bar)
        return [cell.replace(_ESCAPED_BAR, "|") for cell in cells] if r"\|" in line else cells

    def _has_rules_between_rows(self) -> bool:
        """Say whether each row has a rule below, as in SQLite once any cell has several lines."""
        table = takewhile(lambda line: has_bar(line) or is_rule(line), self.start.filled)
        parts = [list(lines) for ruled, lines in groupby(table, is_rule) if not ruled]
        if not self._is_framed or len(parts) < 3 or parts[0] in parts[1:]:
            return False
        further = [self._cells(line) for lines in parts[1:] for line in lines[1:]]
        if any(is_footer(lines[0]) for lines in parts):
            return False
        return bool(further) and all(any(not x.strip(" ") for x in cells) for cells in further)


def _is_drawn(lines: list[str]) -> bool:
    rule = next(filter(is_rule, lines[:_RULE_WITHIN]), "")
    if not (rule or any(map(has_bar, lines[:_RULE_WITHIN]))):
        return False
    rows = [line for line in lines if not (is_rule(line) or is_footer(line))]
    barred = [row.strip(" ") for row in rows if has_bar(row)]
    if barred and 2 * len(barred) >= len(rows):
        return bool(rule) or all(row[0] == row[-1] in BARS for row in barred)
    return bool(rule) and " " not in rule.strip(" ") and is_footer(lines[-1])  # one column


READER = Drawn
