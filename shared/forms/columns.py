"""The LIST of `rows --columns`, and picking those columns from rows."""

from __future__ import annotations

from operator import itemgetter

from ..errors import InputError, UsageError, quoted
from .numerals import MOST_DIGITS
from .records import JOINT, as_tsv
from .scaling import Mark, Scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from . import Remarks
    from .records import Batch, Row

MOST_COLUMNS = 16_384
_TOO_MANY = f"--columns gives more than {MOST_COLUMNS} columns"


class Column:
    """A name, or else an index. With `onward`, all the columns after it too."""

    def __init__(self, name: str, at: int, places: int | None, onward: bool = False) -> None:
        self.name, self.at, self.places, self.onward = name, at, places, onward


def parse(text: str) -> list[Column]:
    columns: list[Column] = []
    for item in text.split(","):
        columns += _item(item.strip(" "))
        if len(columns) > MOST_COLUMNS:
            raise UsageError(_TOO_MANY)
    return columns


def _item(item: str) -> list[Column]:
    name, colon, suffix = item.rpartition(":")
    name, places = (name, _count(suffix)) if colon and _count(suffix) is not None else (item, None)
    first, dash, last = name.partition("-")
    start, end = _count(first), _count(last or first)
    if not name:
        raise UsageError("--columns has an empty item (write a list such as 1,3-5,name,price:2)")
    if (places or 0) > MOST_DIGITS:
        raise UsageError(f"--columns: {quoted(item)} asks for more than {MOST_DIGITS} places")
    if start is None or end is None:
        return [Column(name, 0, places)]
    if not 0 < start <= end:
        raise UsageError(f"--columns: {quoted(item)} is no column (they count upwards from 1)")
    if dash and not last:
        return [Column("", start - 1, places, onward=True)]
    return [Column("", at, places) for at in range(start - 1, end)[: MOST_COLUMNS + 1]]


def _count(text: str) -> int | None:
    return int(text.lstrip("0")[:18] or 0) if text.isascii() and text.isdigit() else None


def values_at(rows: list[Row], at: int) -> list[str]:
    try:
        return list(map(itemgetter(at), rows))
    except IndexError:
        return [row[at] if at < len(row) else "" for row in rows]


def _closed(columns: list[Column], sample: list[Row]) -> list[Column]:
    """An open range that cannot run to the end of each row runs as far as the sample does."""
    width = max(map(len, sample), default=0)
    closed: list[Column] = []
    for column in columns:
        end = max(width * column.onward, column.at + 1)
        closed += (Column("", at, column.places) for at in range(column.at, end))
        if len(closed) > MOST_COLUMNS:
            raise InputError(_TOO_MANY)
    return closed


class Picker:
    """For columns whose names have been looked up. Rows must be split as far as its `reach`."""

    def __init__(
        self, columns: list[Column], sample: list[Row], mark: str, sign: str, remarks: Remarks
    ) -> None:
        *others, last = columns
        self._rest = last.at if last.onward and last.places is None else None
        columns = _closed(columns if self._rest is None else others, sample)
        self.reach = max([self._rest or 0, *(column.at + 1 for column in columns)])
        scaled = sorted({column.at for column in columns if column.places is not None})
        numbers = (row[at] for row in sample for at in scaled[: len(row)] if at < len(row))
        shared = Mark(mark, numbers, sign, remarks)
        self._columns = [
            (x.at, None if x.places is None else Scale(x.places, shared)) for x in columns
        ]

    def pick(self, batch: Batch) -> Iterator[bytes]:
        step = max(MOST_COLUMNS // (len(self._columns) + 1), 1)  # A column may be there often.
        for start in range(0, len(batch.rows), step):
            rows, fault = self._pick(batch.rows[start : start + step])
            yield as_tsv(map(JOINT.join, rows))
            if fault:
                raise InputError(fault, batch.lines[start + len(rows)])

    def _pick(self, rows: list[Row]) -> tuple[Sequence[Sequence[str]], str]:
        """Column by column, for speed. A fault leaves only the rows before it."""
        picked, fault = [], ""
        for at, scale in self._columns:
            values: list[str] = []
            try:
                values += map(scale.integer, values_at(rows, at)) if scale else values_at(rows, at)
            except InputError as error:
                rows, fault = rows[: len(values)], error.what
            picked.append(values)
        if self._rest is None:
            return list(zip(*picked)), fault
        return [[*values, *row[self._rest :]] for row, *values in zip(rows, *picked)], fault
