"""Which row of a sample is the header. Whatever stands above it is a title."""

from __future__ import annotations

from collections import Counter
from itertools import repeat

from ..errors import InputError, listed, quoted
from .columns import Column
from .numerals import is_null, numeral
from .records import JOINT, Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import Remarks
    from .records import Joined, Row

_MOST_TITLES = 100


class Header:
    def __init__(self, sample: Joined, names: list[str], ruled: bool, remarks: Remarks) -> None:
        """In a table that is `ruled`, a gap between rows is no blank line."""
        rows = sample.split()
        at = find(Batch(range(len(rows.rows)), rows.rows) if ruled else rows, names)
        self._text, self._line, self._remarks = sample.texts[at], sample.lines[at], remarks
        self._names = self._text.split(JOINT)
        self._places: dict[str, list[int]] = {}
        for place, name in enumerate(self._names):
            self._places.setdefault(name.casefold(), []).append(place)

    def resolve(self, column: Column) -> Column:
        """A position beyond the header, such as 2024, may be a name too."""
        name, number = column.name, str(column.at + 1)
        if column.at >= len(self._names) and not column.onward and number in self._places:
            name = number
        return Column("", self._place(name), column.places) if name else column

    def _place(self, name: str) -> int:
        """The index of a column. Letter case counts only to tell two names apart."""
        places = self._places.get(name.casefold(), [])
        first, *others = [at for at in places if self._names[at] == name] or places or [-1]
        if others:
            what = f"columns {first + 1} and {others[0] + 1} are both {quoted(name)}"
            raise InputError(f"{what} (give a position)", self._line)
        if not places:
            what = f"no column {quoted(name)} among {listed(self._names)}"
            advice = " (if that is several, give --separator)" if len(self._names) == 1 else ""
            raise InputError(what + advice, self._line)
        return first

    def rows_below(self, batch: Joined) -> Joined:
        """Also without the copies of the header that `cat` or `vmstat` leaves."""
        if batch.lines and batch.lines[0] <= self._line:
            batch = batch.only([line > self._line for line in batch.lines])
        if len(self._names) > 1 and self._text in batch.texts:
            batch = batch.only([text != self._text for text in batch.texts])
        self._check_widths(batch)
        return batch

    def _check_widths(self, batch: Joined) -> None:
        width = len(self._names)
        joints = map(str.count, batch.texts, repeat(JOINT))
        if "wide" in self._remarks or max(joints, default=0) < width:
            return
        for line, text in zip(batch.lines, batch.texts):
            if (count := text.rstrip(JOINT).count(JOINT) + 1) > width:
                what = f"line {line} has {count} values and the header {width}"
                self._remarks["wide"] = f"{what}, so its columns may be shifted"
                return


def find(sample: Batch, names: list[str]) -> int:
    """Its index. With `names`, it is the first row that has most of them."""
    usual = _usual_extent(sample)
    candidates = _candidates(sample, usual)
    headings = [at for at in candidates if _is_heading(sample.rows[at], usual)]
    wanted = {name.casefold() for name in names}

    def merit(at: int) -> tuple[int, bool]:
        row, title = sample.rows[at], _is_title(sample, at, headings, usual)
        if title and headings and _extent(row) == 1:
            return -1, False
        return len(wanted.intersection(map(str.casefold, row))), not title

    return max(candidates, key=merit)


def _usual_extent(sample: Batch) -> int:
    counts = Counter(map(_extent, sample.rows))
    if counts[1] <= max(_MOST_TITLES, len(sample.rows) // 2):
        del counts[1]
    return max(counts, key=lambda extent: (counts[extent], extent), default=1)


def _candidates(sample: Batch, usual: int) -> list[int]:
    """Rows of several values, down to the first that looks like nothing but a header."""
    found = []
    for at, row in enumerate(sample.rows[:_MOST_TITLES]):
        if len(row) >= min(usual, 2):
            found.append(at)
        if _is_heading(row, usual) and not _before_blank(sample, at):
            break
    return found or [0]


def _is_title(sample: Batch, at: int, headings: list[int], usual: int) -> bool:
    """Whether a row only happens to have separators, as `Sales, March` does."""
    row, rival = sample.rows[at], next((each for each in headings if each > at), 0)
    if _extent(row) < usual:
        return bool(rival) or _before_blank(sample, at) or _extent(row) == 1 < usual - 1
    # It yields to words below a blank line, unless it and the row after those are all words too.
    apart = bool(rival) and _before_blank(sample, rival - 1)
    return apart and not all(map(_is_wordy, [row, *sample.rows[rival + 1 : rival + 2]]))


def _is_heading(row: Row, usual: int) -> bool:
    """The first name may be missing, as above the labels of rows."""
    return _extent(row) >= usual > 1 and _is_wordy(row if row[0] else row[1:])


def _extent(row: Row) -> int:
    return max((at for at, value in enumerate(row, 1) if value), default=0)


def _is_wordy(row: Row) -> bool:
    return not any(is_null(value) or value[0].isdigit() or numeral(value) for value in row)


def _before_blank(sample: Batch, at: int) -> bool:
    return at + 1 < len(sample.lines) and sample.lines[at + 1] > sample.lines[at] + 1
