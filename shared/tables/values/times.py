"""Reading a time, in any of the layouts or as Unix time."""

from __future__ import annotations

import re
import time

from ...errors import InputError, quoted
from . import layouts
from .conversion import UnreadableValueError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

# In Unix time, for each number of digits, how many of them are a fraction of a second.
_FRACTION_DIGITS = {9: 0, 10: 0, 12: 3, 13: 3, 15: 6, 16: 6, 18: 9, 19: 9}
_DAYS_BEFORE = 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
DAY = 24 * 60  # minutes
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)
_MOST_SHAPES = 20
# Go writes these after a zone's offset.
_NAMED_ZONE = r"(?<= [+-]\d{4}) (?:[A-Z]{3,5}|[+-]\d+)(?: m=[-+.\d]+)?$"


class Moment:
    """A time, in `minutes` since 1970. Those are in UTC, unless it is written with no `offset`."""

    def __init__(self, minutes: int, second: int, fraction: str, offset: int | None) -> None:
        self.minutes = minutes
        self.second = second
        self.fraction = fraction  # its digits
        self.offset = offset  # in minutes
        self.parts: dict[str, str] = {}  # as they are written, unless it is Unix time


class Calendar:
    """Reads the times of one input, which share an order of day and month, and a latest year."""

    def __init__(self, order: str, sample: Iterable[str], modified: float | None) -> None:
        self.order = order or next(filter(None, map(_order_shown, sample)), "")
        self._modified = modified
        self.latest = 0  # the last minute that a time without a year can be in
        self.move_on()
        self.layouts = list(layouts.OF_VALUES)
        if self.order == "dmy":
            self.layouts += layouts.EITHER_WAY
        elif self.order:
            self.layouts += map(layouts.month_first, layouts.EITHER_WAY)

    def move_on(self) -> None:
        """Bring `latest` up to date, as a stream needs."""
        self.latest = int(time.time() if self._modified is None else self._modified) // 60 + DAY

    def read(self, value: str) -> Moment:
        return _from_unix(value) or self._from_parts(value)

    def _from_parts(self, value: str) -> Moment:
        bare = _bare(value)
        parts = _parts(bare, self.layouts) or self._parts_either_way(bare, value)
        minutes = self._minutes(parts) if parts else None
        second = int(parts.get("S", 0))
        if minutes is None or second > 60:
            raise UnreadableValueError(value, "is not a time, such as 2025-03-14 09:01:17")
        moment = Moment(minutes, second, parts.get("f", ""), _offset(parts))
        moment.parts = parts
        return moment

    def _parts_either_way(self, bare: str, value: str) -> dict[str, str]:
        """Read a date such as 01/02/2024, unless the order of day and month would be a guess."""
        parts = _parts(bare, layouts.EITHER_WAY)
        if parts and not self.order and int(parts["d"]) != int(parts["m"]):
            what = f"the input does not show whether {quoted(value)} has the day or month first"
            raise InputError(f"{what} (give --dates dmy or --dates mdy)")
        return parts

    def _minutes(self, parts: dict[str, str]) -> int | None:
        """Count the minutes since 1970 in UTC, if there is such a time."""
        month = layouts.MONTHS.index(parts["b"].lower()) + 1 if "b" in parts else int(parts["m"])
        day = int(parts["d"])
        if (clock := _clock(parts)) is None:
            return None
        if "Y" in parts:
            year = int(parts["Y"])
            days = _days(year, month, day) if year else None
            return None if days is None else days * DAY + clock
        this_year = time.gmtime(60 * self.latest).tm_year
        for year in range(this_year, this_year - 9, -1):  # as far back as a leap day can be
            days = _days(year, month, day)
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
    zone_hours, zone_minutes = int(parts.get("O", 0)), int(parts.get("o", 0))
    if max(hour, zone_hours) > 23 or max(minute, zone_minutes) > 59:
        return None
    return 60 * hour + minute - (_offset(parts) or 0)


def _offset(parts: dict[str, str]) -> int | None:
    if "s" not in parts:
        return 0 if "Z" in parts else None
    offset = 60 * int(parts["O"]) + int(parts.get("o", 0))
    return -offset if parts["s"] == "-" else offset


def is_written_time(value: str) -> bool:
    """Say whether a value is a date or a time, other than one of digits alone."""
    if value.isdigit() or not 6 <= len(value) < 100:
        return False
    return bool(_parts(_bare(value), layouts.OF_LOGS))


def first_offset(values: list[str]) -> int | None:
    """Give the offset of the first of some times that is written with one."""
    shapes = {value.translate(_DIGITS_ALIKE): value for value in reversed(values)}
    for value in sorted(shapes.values(), key=values.index)[:_MOST_SHAPES]:
        if ":" in value and (offset := _offset(_parts(_bare(value), layouts.OF_LOGS))) is not None:
            return offset
    return None


def _bare(value: str) -> str:
    """Take off the brackets around a time, and a zone's name after its offset."""
    bare = value[1:].removesuffix("]") if value.startswith("[") else value
    return re.sub(_NAMED_ZONE, "", bare) if len(bare) < 100 and bare.count(" ") > 1 else bare


def _parts(value: str, choices: list[str]) -> dict[str, str]:
    return next(filter(None, (layouts.compiled(each).parts(value) for each in choices)), {})


def _order_shown(value: str) -> str:
    """Give the order of day and month, if one of them is too large to be the other."""
    parts = _parts(value, layouts.EITHER_WAY) if "/" in value[:3] or "-" in value[:3] else {}
    if parts and int(parts["d"]) > 12 >= int(parts["m"]):
        return "dmy"
    return "mdy" if parts and int(parts["m"]) > 12 >= int(parts["d"]) else ""


def _days(year: int, month: int, day: int) -> int | None:
    """Count the days since 1970, if there is such a date."""
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    if not 1 <= month <= 12:
        return None
    length = 29 if month == 2 and is_leap else _DAYS_BEFORE[month] - _DAYS_BEFORE[month - 1]
    if not 1 <= day <= length:
        return None
    last = year if month > 2 else year - 1  # whose leap day has passed
    leap_days = last // 4 - last // 100 + last // 400 - 477
    return 365 * (year - 1970) + leap_days + _DAYS_BEFORE[month - 1] + day - 1


def _from_unix(value: str) -> Moment | None:
    whole, point, fraction = value.partition(".")
    digits = whole + fraction
    if len(whole) not in _FRACTION_DIGITS or not (digits.isascii() and digits.isdigit()):
        return None
    if point and not fraction:
        return None
    cut = len(whole) - _FRACTION_DIGITS[len(whole)]
    minutes, second = divmod(int(whole[:cut]), 60)
    return Moment(minutes, second, whole[cut:] + fraction, offset=0)
