"""The conversions `:time`, `:minute`, `:hour` and `:day`, whose results order as text."""

from __future__ import annotations

import re
import time

from ...errors import InputError, quoted
from . import layouts
from .conversion import TIME, Conversion, KernelConversion, UnreadableValueError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

LENGTHS = {"time": 0, "minute": 16, "hour": 13, "day": 10}  # 0 keeps it all
# In Unix time, for each number of digits, how many of them are a fraction of a second.
_FRACTION_DIGITS = {9: 0, 10: 0, 12: 3, 13: 3, 15: 6, 16: 6, 18: 9, 19: 9}
_DAYS_BEFORE = 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
_DAY = 24 * 60  # minutes
# Go writes these after a zone's offset.
_NAMED_ZONE = re.compile(r"(?<= [+-]\d{4}) (?:[A-Z]{3,5}|[+-]\d+)(?: m=[-+.\d]+)?$")
_CACHED = 4096


class Calendar:
    """What all the times of an input share: the order of day and month, and the latest year."""

    def __init__(self, order: str, sample: Iterable[str], modified: float | None) -> None:
        self.order = order or next(filter(None, map(_order_shown, sample)), "")
        self._modified = modified
        self.layouts = list(layouts.OF_VALUES)
        if self.order == "dmy":
            self.layouts += layouts.EITHER_WAY
        elif self.order:
            self.layouts += map(layouts.month_first, layouts.EITHER_WAY)

    def latest(self) -> int:
        """Give the last minute that a time without a year can be in. A stream's moves on."""
        return int(time.time() if self._modified is None else self._modified) // 60 + _DAY


class Time(Conversion):
    def __init__(self, how: str, calendar: Calendar) -> None:
        self._length = LENGTHS[how]
        self._calendar = calendar
        self._latest = calendar.latest()
        self._cache: dict[str, str] = {}

    def __call__(self, value: str) -> str:
        if value not in self._cache:
            if len(self._cache) == _CACHED:
                self._cache.clear()
            text = _from_unix(value) or self._from_parts(value)
            self._cache[value] = text[: self._length or None]
        return self._cache[value]

    def state(self) -> object:
        if (latest := self._calendar.latest()) != self._latest:
            self._latest = latest
            self._cache.clear()
        return latest

    def for_kernel(self) -> KernelConversion:
        packed = layouts.for_kernel(self._calendar.layouts)
        conversion = KernelConversion(TIME, self._length, packed)
        conversion.latest = max(self._latest, 0)
        return conversion

    def _from_parts(self, value: str) -> str:
        bare = value[1:].removesuffix("]") if value.startswith("[") else value
        bare = _NAMED_ZONE.sub("", bare) if len(bare) < 100 else bare
        parts = _parts(bare, self._calendar.layouts) or self._parts_either_way(bare, value)
        minutes = self._minutes(parts) if parts else None
        second = int(parts.get("S", 0))
        if minutes is None or second > 60:
            raise UnreadableValueError(value, "is not a time, such as 2025-03-14 09:01:17")
        return _spelled(minutes, second, parts.get("f", ""))

    def _parts_either_way(self, bare: str, value: str) -> dict[str, str]:
        """Read a date such as 01/02/2024, unless the order of day and month would be a guess."""
        parts = _parts(bare, layouts.EITHER_WAY)
        if parts and not self._calendar.order and int(parts["d"]) != int(parts["m"]):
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
            return None if days is None else days * _DAY + clock
        this_year = time.gmtime(60 * self._latest).tm_year
        for year in range(this_year, this_year - 9, -1):  # as far back as a leap day can be
            days = _days(year, month, day)
            if days is not None and days * _DAY + clock <= self._latest:
                return days * _DAY + clock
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
    offset = 60 * zone_hours + zone_minutes
    return 60 * hour + minute + (offset if parts.get("s") == "-" else -offset)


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


def _from_unix(value: str) -> str:
    whole, point, fraction = value.partition(".")
    digits = whole + fraction
    if len(whole) not in _FRACTION_DIGITS or not (digits.isascii() and digits.isdigit()):
        return ""
    if point and not fraction:
        return ""
    cut = len(whole) - _FRACTION_DIGITS[len(whole)]
    minutes, second = divmod(int(whole[:cut]), 60)
    return _spelled(minutes, second, whole[cut:] + fraction)


def _spelled(minutes: int, second: int, fraction: str) -> str:
    year, month, day, hour, minute = time.gmtime(60 * minutes)[:5]
    text = f"{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
    return f"{text}.{fraction}" if fraction else text
