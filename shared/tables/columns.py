"""What is wanted of a table: the options, and the LIST of columns."""

from __future__ import annotations

from ..errors import UsageError, quoted
from .values.numerals import MOST_DIGITS

MOST_COLUMNS = 16_384
TOO_MANY = f"--columns gives more than {MOST_COLUMNS} columns"
CONVERSIONS = "number", "bytes", "ms", "milli", "time", "minute", "hour", "day"


class Item:
    """One item of LIST, `text`, which is `name` and perhaps a colon and `how` to convert it.

    If the name reads as a position or a range, `places` has their indexes. With `is_open`, the
    range has no end. The table's own names decide in the end, since `25-34` and `k:1` can be names.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.name, self.how = _name_and_conversion(text)
        first, dash, last = self.name.partition("-")
        start, end = _count(first), _count(last or first)
        self.is_numeric = start is not None and end is not None
        self.is_open = bool(dash) and not last
        self.places = range(start - 1, end) if start and end else range(0)

    @staticmethod
    def named(name: str) -> Item:
        """Make the item for a name, whatever that looks like."""
        item = Item(name)
        item.name = name
        item.how = ""
        return item

    def is_plain_position(self) -> bool:
        return len(self.places) == 1 and self.name == str(self.places.stop)

    def mistake(self) -> UsageError | None:
        """Say what is wrong with it, if it is neither a range nor likely to be a name."""
        if not self.is_numeric or self.places:
            return None
        what = f"{quoted(self.text)} is no column (they count upwards from 1)"
        return UsageError(f"--columns: {what}")


class Column:
    """One column of the output: the value at the index `at`, perhaps found by its `name`."""

    def __init__(self, at: int, how: str, name: str = "") -> None:
        self.at = at
        self.how = how
        self.name = name
        self.date_step = 0  # from a clock to the column of its date, which is then put before it


class Options:
    def __init__(self, items: list[Item] | None = None) -> None:
        self.items = items or []
        self.names = [item for item in self.items if not item.places]
        self.header = bool(self.names)
        self.lacks_header = False  # whatever the first row looks like
        self.encoding = ""
        self.format = ""
        self.separator = ""
        self.quote = '"'  # or nothing
        self.each = ""
        self.decimal_mark = ""
        self.dates = ""
        self.lenient = False


def parse(text: str, option: str = "--columns", example: str = "1,3-5,name,price:2") -> list[Item]:
    """Read the LIST of an option."""
    items = [Item(each.strip(" ")) for each in text.split(",")]
    for item in items:
        if not item.name:
            raise UsageError(f"{option} has an empty item (write a list such as {example})")
        if item.how.isdigit() and int(item.how) > MOST_DIGITS:
            what = f"{quoted(item.text)} asks for more than {MOST_DIGITS} places"
            raise UsageError(f"{option}: {what}")
    if sum(len(item.places) or 1 for item in items) > MOST_COLUMNS:
        raise UsageError(TOO_MANY.replace("--columns", option))
    return items


def _name_and_conversion(text: str) -> tuple[str, str]:
    name, colon, how = text.rpartition(":")
    if colon and how.lower() in CONVERSIONS:
        return name, how.lower()
    if colon and _count(how) is not None:
        return name, str(_count(how))
    return text, ""


def _count(text: str) -> int | None:
    return int(text.lstrip("0")[:18] or 0) if text.isascii() and text.isdigit() else None
