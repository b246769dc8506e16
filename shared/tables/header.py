"""Which row is the header, and where a name is in it. Whatever stands above it is a title."""

from __future__ import annotations

from ..errors import InputError, listed, quoted
from .columns import Column, Item
from .values.numerals import is_null, numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .cursor import Record

QUOTE_ADVICE = """if single quotes are not text, give --quote "'\""""
_MOST_TITLES = 100
_WITHOUT_DIGITS = dict.fromkeys(b"0123456789")
_IN_PLACE_OF_NUMBERS = set("unknown missing nil inf down failed pending timeout".split())


class Header:
    def __init__(self, row: Record, is_declared: bool = False) -> None:
        self.names = row.values
        self.line = row.line
        self.last_line = row.line + sum(name.count("\n") for name in row.values)
        self.is_declared = is_declared  # by a line such as `#Fields: date time`
        self._places: dict[str, list[int]] = {}
        for place, name in enumerate(self.names):
            self._places.setdefault(name.casefold(), []).append(place)

    def has(self, item: Item) -> bool:
        return self.has_name(item.text) or self.has_name(item.name)

    def has_name(self, name: str) -> bool:
        return name.casefold() in self._places

    def spelling_of(self, name: str) -> str:
        """Give the name that is meant, or nothing. `cpu` finds `CPU(cores)`, or else `%CPU`."""
        if self.has_name(name):
            return name
        longer = [each for each in self.names if short_name(each) == name.casefold()]
        longer = [each for each in longer if "%" not in each] or longer
        return longer[0] if len(longer) == 1 else ""

    def column(self, item: Item) -> Column | None:
        """Find an item by name, unless it is a position or a range here."""
        if item.is_plain_position() and item.places.start < len(self.names):
            return None
        if item.how and self.has_name(item.text):
            return Column(self.place(item.text), "", item.text)
        if item.places and not self.has_name(item.name):
            return None
        return Column(self.place(item.name), item.how, item.name)

    def place(self, name: str) -> int:
        """Give the index of a column. Letter case counts only to tell two names apart."""
        places = self._places.get(name.casefold(), [])
        if not places:
            what = f"no column {quoted(name)} among {listed(self.names)}"
            advice = " (if that is several, give --separator)" if len(self.names) == 1 else ""
            if self.has_name(f"'{name}'"):
                advice = f" ({QUOTE_ADVICE})"
            raise InputError(what + advice, self.line)
        first, *others = [at for at in places if self.names[at] == name] or places
        if others:
            what = f"columns {first + 1} and {others[0] + 1} are both {quoted(name)}"
            raise InputError(f"{what} (give a position)", self.line)
        return first


def find(rows: list[Record], names: list[str], is_ruled: bool = False) -> int:
    """Give the index of the header: the first likely row that has most of the `names`."""
    top = _Top(rows, is_ruled)
    wanted = {name.casefold() for name in names}

    def count(at: int) -> int:
        return len(wanted.intersection(map(str.casefold, rows[at].values)))

    def merit(at: int) -> tuple[int, bool]:
        """Rank a row by the names that it has, and then by not being a title."""
        is_title = top.is_title(at)
        if is_title and top.headings and extent(rows[at].values) == 1:
            return -1, False
        return count(at), not is_title

    best = max(top.candidates, key=merit)
    if count(best) == len(wanted):
        earlier = (at for at in range(best) if wanted and count(at) == len(wanted))
        return next(filter(top.has_data_below, earlier), best)
    # A title can look just like a header. Only the names tell that the next row is the real one.
    further = (at for at in range(best + 1, min(len(rows), _MOST_TITLES)) if top.is_heading(at))
    return max([best, *further], key=count)


def extent(values: list[str]) -> int:
    """Count the values up to the last that is not empty."""
    count = len(values)
    while count and not values[count - 1]:
        count -= 1
    return count


def is_wordy(values: list[str]) -> bool:
    """Say whether values could all be names: none is missing, a number or starts as one."""
    return not any(is_null(value) or value[0].isdigit() or numeral(value) for value in values)


def short_name(name: str) -> str:
    """Give a name in small letters, without a unit in brackets after it or a `%` beside it."""
    opening = {")": "(", "]": "["}.get(name[-1:])
    return (name.partition(opening)[0] if opening else name).strip("% ").casefold()


def is_like_rows(values: list[str], rows: list[Record]) -> bool:
    """Say whether a row has numbers or times, and has no word where the rows below have those."""
    has_data = any(map(_is_measure, values)) or _has_null_over_measures(values, rows)
    return has_data and not stands_out(values, rows)


def stands_out(values: list[str], rows: list[Record]) -> bool:
    """Say whether a row has a word where the rows below have numbers or times."""
    for at, value in enumerate(values):
        if is_null(value) or _is_measure(value):
            continue
        below = [x.values[at] for x in rows[:_MOST_TITLES] if at < len(x.values)]
        filled = [each for each in below if not is_null(each)]
        if filled and all(map(_is_measure, filled)):
            return True
    return False


def _has_null_over_measures(values: list[str], rows: list[Record]) -> bool:
    """Say whether a value is missing above numbers. Only the first name of a header may be."""
    nulls = [at for at, value in enumerate(values) if at and is_null(value)]
    below = rows[0].values if rows else []
    return any(at < len(below) and _is_measure(below[at]) for at in nulls)


def are_measures(values: list[str]) -> bool:
    """Say whether most values are numbers, amounts or times."""
    filled = [value for value in values[:_MOST_TITLES] if not is_null(value)]
    return 2 * len(list(filter(_is_measure, filled))) >= len(filled) > 0


def has_measures(rows: list[Record]) -> bool:
    return any(_is_measure(value) for row in rows[:_MOST_TITLES] for value in row.values if value)


def _is_measure(value: str) -> bool:
    """Say whether a value is a number, an amount or a time."""
    if value.isalpha() or value.translate(_WITHOUT_DIGITS) == value:
        return False
    if numeral(value) or (value[0].isdigit() and not value.strip("0123456789:./-dhms")):
        return True
    from .values.times import is_written_time

    return is_written_time(value)


def is_like_names(values: list[str], names: list[str]) -> bool:
    """Say whether some words are in the letter case of these names, and none is for a number."""
    if not _IN_PLACE_OF_NUMBERS.isdisjoint(map(str.lower, values)):
        return False
    return "".join(values).isupper() or not "".join(names).isupper()


def commonest(numbers: Iterable[int], default: int) -> int:
    """Give the number that occurs most often, or the greatest of those that do."""
    counts: dict[int, int] = {}
    for number in numbers:
        counts[number] = counts.get(number, 0) + 1
    return max(counts, key=lambda number: (counts[number], number), default=default)


class _Top:
    """The first rows of a table, among which the header is."""

    def __init__(self, rows: list[Record], is_ruled: bool) -> None:
        self._rows = rows
        self._is_ruled = is_ruled
        extents = [extent(row.values) for row in rows if not _is_comment(row)]
        if extents.count(1) <= max(_MOST_TITLES, len(rows) // 2):
            extents = [each for each in extents if each > 1]
        self._usual = commonest(extents, default=1)
        self.candidates = self._candidates()
        self.headings = list(filter(self.is_heading, self.candidates))

    def is_heading(self, at: int) -> bool:
        """Say whether a row is full, and all words. The first may be missing, above labels."""
        values = self._rows[at].values
        names = values if values[0] else values[1:]
        return extent(values) >= self._usual > 1 and is_wordy(names)

    def has_data_below(self, at: int) -> bool:
        """Say whether a row is all words, and the next is as wide and is not."""
        row, following = self._rows[at].values, self._rows[at + 1].values
        return len(row) == len(following) > 1 and is_wordy(row) and not is_wordy(following)

    def is_title(self, at: int) -> bool:
        """Say whether a row only happens to have separators, as `Sales, March` does."""
        row = self._rows[at]
        size = extent(row.values)
        rival = next((each for each in self.headings if each > at), 0)
        if size < self._usual:
            is_far_too_short = size == 1 and self._usual > 2
            return bool(rival) or self._is_before_blank(at) or is_far_too_short
        if not rival:
            return False
        if _is_comment(row):
            return True
        # It yields to words below a blank line, unless it and the row after those are words too.
        compared = [row, *self._rows[rival + 1 : rival + 2]]
        return self._is_before_blank(rival - 1) and not all(is_wordy(x.values) for x in compared)

    def _candidates(self) -> list[int]:
        """List the rows of several values, down to the first that can only be a header."""
        found = []
        for at, row in enumerate(self._rows[:_MOST_TITLES]):
            if len(row.values) >= min(self._usual, 2):
                found.append(at)
            if self.is_heading(at) and not (self._is_before_blank(at) or _is_comment(row)):
                break
        return found or [0]

    def _is_before_blank(self, at: int) -> bool:
        following = self._rows[at + 1 : at + 2]
        return not self._is_ruled and any(row.line > self._rows[at].line + 1 for row in following)


def _is_comment(row: Record) -> bool:
    """Say whether a row starts as a sentence after `#` does. `#id` and `#` are names."""
    return row.values[0].startswith("# ") and " " in row.values[0][2:]
