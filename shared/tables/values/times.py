"""Reading a time, in any of the layouts or as Unix time."""

from __future__ import annotations

import re
import time

from ...errors import InputError, quoted
from . import dates, layouts
from .conversion import UnreadableValueError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

# In Unix time, for each number of digits, how many of them are a fraction of a second.
_FRACTION_DIGITS = {9: 0, 10: 0, 12: 3, 13: 3, 15: 6, 16: 6, 18: 9, 19: 9}
DAY = 24 * 60  # minutes
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)
_MOST_SHAPES = 20
# Go, JavaScript and mail write these after a zone's offset, and Java the last.
_NAMED_ZONE = (
    r"(?<= [+-]\d{4}) (?:[A-Z]{3,5}|[+-]\d+)(?: m=[-+.\d]+)?$"
    r"|(?<=[+-]\d{4}) \([A-Za-z ]+\)$|(?:(?<=[+-]\d\d:\d\d)|(?<=Z))\[[\w/+-]+\]$"
)
_WITH_EXPONENT = r"([1-9])(?:\.([0-9]+))?[eE]\+?([0-9]{1,3})"
_OF_VALUES = frozenset(layouts.OF_VALUES)
# A column is taken for times, unasked, only by these. `20.10.17` is as likely a version.
_UNMISTAKABLE = frozenset([*layouts.OF_LOGS, *(x for x in layouts.OF_VALUES if "%b" in x)])
_UNMISTAKABLE |= {"%1/%2/%3"}
_IN_ANY_ORDER = frozenset(x for x in layouts.OF_VALUES if "%1" in x or "%4" in x)


class Moment:
    """A time, in `minutes` since 1970. Those are in UTC, unless it is written with no `offset`."""

    def __init__(self, minutes: int, second: int, fraction: str, offset: int | None) -> None:
        self.minutes = minutes
        self.second = second
        self.fraction = fraction  # its digits
        self.offset = offset  # in minutes
        self.parts: dict[str, str] = {}  # as they are written, unless it is Unix time


class _Written:
    """The parts of a time, and the layout that gave them."""

    def __init__(self, layout: str, parts: dict[str, str]) -> None:
        self.layout = layout
        self.parts = parts


class Calendar:
    """Reads the times of one input, which share the order of their dates, and a latest year.

    `order` is that of `--dates`, if any. In the sample, the values of a column stand together.
    """

    def __init__(self, order: str, sample: Iterable[str], modified: float | None) -> None:
        self._given = order
        self._modified = modified
        self.latest = 0  # the last minute that a time without a year can be in
        self.move_on()
        self._pair_order = "" if order == "ymd" else order  # of day and month
        self._short_orders: dict[str, list[str]] = {}  # that each style of date leaves open
        values = list(sample)
        self._shown = {x for value in _starts(values) for x in layouts.fitting(value)}
        if not self._pair_order and self._shown & _IN_ANY_ORDER:
            self._learn_orders(values)

    def _learn_orders(self, sample: list[str]) -> None:
        styles: dict[str, list[dict[str, str]]] = {}
        for value in sample:
            written = _find(_bare(value), _IN_ANY_ORDER)
            if written and "3" in written.parts:
                styles.setdefault(_style(written.layout), []).append(written.parts)
            elif written and not self._pair_order:
                self._pair_order = dates.order_of_pair(written.parts)
        for style, found in styles.items():
            self._short_orders[style] = dates.likely_orders(found, self.latest // DAY)

    def move_on(self) -> None:
        """Bring `latest` up to date, as a stream needs."""
        self.latest = int(time.time() if self._modified is None else self._modified) // 60 + DAY

    @property
    def layouts(self) -> list[str]:
        """List the layouts for the kernel, each in its order. The sample's come first."""
        settled = []
        for layout in sorted(layouts.OF_VALUES, key=lambda each: each not in self._shown):
            if layout not in _IN_ANY_ORDER:
                settled.append(layout)
            elif order := self._order_of(layout):
                settled.append(layouts.in_order(layout, order))
        return settled

    def _order_of(self, layout: str) -> str:
        """Give the order of a layout's date, if that is settled."""
        if "%3" not in layout and "%6" not in layout:
            is_month_first = self._given == "ymd" and "%Y" not in layout
            return "mdy" if is_month_first else self._pair_order
        if self._given:
            return "dmy" if self._given == "mdy" and "%b" in layout else self._given
        orders = self._short_orders.get(_style(layout), [])
        return orders[0] if len(orders) == 1 else ""

    def read(self, value: str) -> Moment:
        unix = _from_unix(value)
        if unix and not (len(value) == len("202503140901") and value.startswith(("19", "20"))):
            return unix
        if moment := self._from_parts(value) or unix:
            return moment
        raise UnreadableValueError(value, "is not a time, such as 2025-03-14 09:01:17")

    def _from_parts(self, value: str) -> Moment | None:
        if not (written := _find(_bare(value), _OF_VALUES)):
            return None
        parts = written.parts
        if "1" in parts:
            order = self._order_of(written.layout) or self._only_order(written, value)
            parts = dates.in_order(parts, order)
        minutes = self._minutes(parts)
        second = int(parts.get("S", 0))
        if minutes is None or second > 60:
            return None
        fraction = parts["l"].zfill(3) if "l" in parts else parts.get("f", "")
        moment = Moment(minutes, second, fraction, _offset(parts))
        moment.parts = parts
        return moment

    def _only_order(self, written: _Written, value: str) -> str:
        """Give the order of a date that the sample did not settle, unless that would be a guess."""
        parts = written.parts
        if "3" not in parts:
            if int(parts["1"]) == int(parts["2"]):
                return "dmy"
            what = f"the input does not show whether {quoted(value)} has the day or month first"
            raise InputError(f"{what} (give --dates dmy or --dates mdy)")
        possible = dates.possible_orders(parts)
        orders = self._short_orders.get(_style(written.layout))
        if orders is None:
            orders = dates.likely_orders([parts], self.latest // DAY)
        orders = [order for order in orders if order in possible]
        if not possible:
            return "dmy"
        if len({possible[order] for order in orders}) == 1:
            return orders[0]
        hints = " or ".join(f"--dates {order}" for order in orders or possible)
        what = f"the input does not show the order of day, month and year in {quoted(value)}"
        raise InputError(f"{what} (give {hints})")

    def _minutes(self, parts: dict[str, str]) -> int | None:
        """Count the minutes since 1970 in UTC, if there is such a time."""
        month = dates.month_of(parts)
        day = int(parts["d"])
        if (clock := _clock(parts)) is None:
            return None
        if "Y" in parts or "y" in parts:
            year = dates.year_of(parts)
            days = dates.count_days(year, month, day) if year else None
            return None if days is None else days * DAY + clock
        this_year = time.gmtime(60 * self.latest).tm_year
        for year in range(this_year, this_year - 9, -1):  # as far back as a leap day can be
            days = dates.count_days(year, month, day)
            if days is not None and days * DAY + clock <= self.latest:
                return days * DAY + clock
        return None


def _clock(parts: dict[str, str]) -> int | None:
    """Count the minutes since the day's start in UTC, if there is such a time of day."""
    hour, minute = int(parts.get("H", 0)), int(parts.get("M", 0))
    if "p" in parts:
        if not 0 < hour <= 12:
            return None
        hour = hour % 12 + (12 if parts["p"] in "Pp" else 0)
    if hour > 23 or minute > 59:
        return None
    return 60 * hour + minute - (_offset(parts) or 0)


def _offset(parts: dict[str, str]) -> int | None:
    if "s" not in parts:
        return 0 if "Z" in parts else layouts.ZONES.get(parts.get("V", ""))
    offset = 60 * int(parts["O"]) + int(parts.get("o", 0))
    return -offset if parts["s"] == "-" else offset


def is_written_time(value: str) -> bool:
    """Say whether a value is a date or a time, other than one of digits alone."""
    if value.isdigit() or not 6 <= len(value) < 100:
        return False
    written = _find(_bare(value), _UNMISTAKABLE)
    return bool(written and ("3" not in written.parts or dates.possible_orders(written.parts)))


def first_offset(values: list[str]) -> int | None:
    """Give the offset of the first of some times that is written with one."""
    shapes = {value.translate(_DIGITS_ALIKE): value for value in reversed(values)}
    for value in sorted(shapes.values(), key=values.index)[:_MOST_SHAPES]:
        written = _find(_bare(value), _OF_VALUES) if ":" in value else None
        if written and (offset := _offset(written.parts)) is not None:
            return offset
    return None


def _bare(value: str) -> str:
    """Take off the brackets around a time, and a zone's name after its offset."""
    bare = value[1:].removesuffix("]") if value.startswith("[") else value
    may_have_name = bare.endswith(("]", ")")) or " +" in bare[:-6] or " -" in bare[:-6]
    return re.sub(_NAMED_ZONE, "", bare) if may_have_name and len(bare) < 100 else bare


def _find(value: str, choices: frozenset[str]) -> _Written | None:
    for layout in layouts.fitting(value):
        if layout in choices and (parts := layouts.parts_of(layout, value)):
            return _Written(layout, parts)
    return None


def _starts(values: list[str]) -> set[str]:
    """Give the different starts of some times, which is all that `layouts.fitting` looks at."""
    return {value.removeprefix("[")[: layouts.LOOKED_AT] for value in values}


def _style(layout: str) -> str:
    """Give a layout's date, without what follows it."""
    return layout[: len("%1/%2/%3")]


def _without_exponent(value: str) -> str:
    if not (found := re.fullmatch(_WITH_EXPONENT, value)):
        return value
    first, rest, exponent = found.groups("")
    places = int(exponent)
    whole = first + rest[:places].ljust(places, "0")
    return f"{whole}.{rest[places:]}".removesuffix(".")


def _from_unix(value: str) -> Moment | None:
    if value[1:2] in (".", "e", "E") and value[-1].isdigit() and "e" in value.lower():
        value = _without_exponent(value)
    whole, point, fraction = value.partition(".")
    digits = whole + fraction
    if len(whole) not in _FRACTION_DIGITS or not (digits.isascii() and digits.isdigit()):
        return None
    if point and not fraction:
        return None
    cut = len(whole) - _FRACTION_DIGITS[len(whole)]
    minutes, second = divmod(int(whole[:cut]), 60)
    return Moment(minutes, second, whole[cut:] + fraction, offset=0)
