"""Whether a first line without the separator is a title, or the name of one column of lists.

tags            Staff
red;blue        name;city
green;pink      ann;Oslo
"""

from __future__ import annotations

from ..header import is_like_rows, stands_out

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..cursor import Record

TITLE, IN_DOUBT, NAME = range(3)
_MOST_WORDS = 3  # of a name


def first_line_of(rows: list[Record], names: list[str]) -> int:
    """Judge the first of some rows, given the `names` that are asked for."""
    if len(rows) < 2 or len(rows[0].values) > 1 or rows[1].line > rows[0].line + 1:
        return TITLE
    (first,), second, below = rows[0].values, rows[1].values, rows[2:]
    asked = {name.casefold() for name in names}
    values = {value.casefold() for row in rows[1:] for value in row.values}
    if first.casefold() in asked and asked.isdisjoint(values):
        return NAME
    if asked or first.startswith("#") or len(first.split()) > _MOST_WORDS:
        return TITLE
    header = next((at for at, row in enumerate(rows) if len(row.values) > 1), 0)
    if stands_out(rows[header].values, rows[header + 1 :]):
        return TITLE
    is_identifier = first.islower() and " " not in first
    is_wider_below = any(len(row.values) > len(second) for row in below)
    recurs = any(value and value in second for row in below for value in row.values)
    is_data = is_wider_below or recurs or is_like_rows(second, below)
    return NAME if is_identifier or (is_data and header == 1 and " " not in first) else IN_DOUBT
