"""The conversions of times: to text that orders as they do, to Unix time, to the time of day."""

from __future__ import annotations

import re
import time

from ... import decimals
from . import layouts
from .conversion import (
    AS_WRITTEN_OR_UTC,
    INTERVAL_OF_MILLISECONDS,
    INTERVAL_OF_MINUTES,
    STAMP_WITH_OFFSET,
    TIME,
    TIME_OF_DAY,
    UNIX_TIME,
    Conversion,
    KernelConversion,
    too_many_digits,
)
from .intervals import MINUTE, Intervals, milliseconds
from .numerals import MOST_DIGITS
from .times import DAY, Calendar, Moment
from .zones import Zones, spelled_offset

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LENGTHS = {"time": 0, "minute": 16, "hour": 13, "day": 10}  # 0 keeps it all
_CLOCK = r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:[.,]([0-9]{1,99}))?)?"
_CACHED = 4096


class Time(Conversion):
    """Gives a time in one of the forms. Text is cut to `length`, unless that is 0."""

    def __init__(
        self, calendar: Calendar, zones: Zones, form: int = AS_WRITTEN_OR_UTC, length: int = 0
    ) -> None:
        self._calendar = calendar
        self._zones = zones
        self._form = form
        self._length = length
        self._latest = calendar.latest
        self._cache: dict[str, str] = {}

    def __call__(self, value: str) -> str:
        if value not in self._cache:
            if len(self._cache) == _CACHED:
                self._cache.clear()
            self._cache[value] = self._convert(value)
        return self._cache[value]

    def refresh(self) -> None:
        self._calendar.move_on()
        if self._calendar.latest != self._latest:
            self._latest = self._calendar.latest
            self._cache.clear()

    def state(self) -> object:
        return self._latest

    def for_kernel(self) -> KernelConversion:
        packed = layouts.for_kernel(self._calendar.layouts)
        conversion = KernelConversion(TIME, self._length, packed)
        conversion.latest = max(self._latest, 0)
        conversion.form = self._form
        return conversion

    def _convert(self, value: str) -> str:
        if self._form == TIME_OF_DAY and (clock := read_clock(value)):
            return _seconds(clock.minutes, clock)
        moment = self._calendar.read(value)
        if self._form == AS_WRITTEN_OR_UTC:
            return spelled(moment.minutes, moment.second, moment.fraction)[: self._length or None]
        if len(moment.fraction) > MOST_DIGITS // 2:
            raise too_many_digits(value)
        utc = utc_of(moment, self._zones)
        offset = self._zones.shown.offset_at(utc)
        if self._form in (UNIX_TIME, TIME_OF_DAY):
            return _seconds(utc if self._form == UNIX_TIME else (utc + offset) % DAY, moment)
        text = spelled(utc + offset, moment.second, moment.fraction.rstrip("0"))
        if self._length:
            return text[: self._length]
        return text + spelled_offset(offset) if self._form == STAMP_WITH_OFFSET else text


class IntervalStart(Time):
    """Gives the Unix time at which the interval of a time starts. Its `length` may change."""

    def __init__(self, calendar: Calendar, zones: Zones, length: Callable[[], int]) -> None:
        super().__init__(calendar, zones, UNIX_TIME)
        self._wanted_length = length
        self._intervals = Intervals(length(), zones.shown)

    def refresh(self) -> None:
        super().refresh()
        if (length := self._wanted_length()) != self._intervals.length:
            self._intervals = Intervals(length, self._zones.shown)
            self._cache.clear()

    def state(self) -> object:
        return super().state(), self._intervals.length

    def for_kernel(self) -> KernelConversion:
        conversion = super().for_kernel()
        minutes, rest = divmod(self._intervals.length, MINUTE)
        conversion.form = INTERVAL_OF_MILLISECONDS if rest else INTERVAL_OF_MINUTES
        conversion.argument = self._intervals.length if rest else minutes
        return conversion

    def _convert(self, value: str) -> str:
        start = self._intervals.start_of(milliseconds(super()._convert(value)))
        return decimals.spelled(start, 3).decode()


def read_clock(value: str) -> Moment | None:
    """Read a time of day that has no date."""
    if not (clock := re.fullmatch(_CLOCK, value)):
        return None
    hour, minute, second, fraction = clock.groups("")
    moment = Moment(60 * int(hour) + int(minute), int(second or 0), fraction, offset=None)
    moment.parts = {"H": hour, "S": second} if second else {"H": hour}
    return moment


def utc_of(moment: Moment, zones: Zones) -> int:
    return zones.assumed.utc_of(moment.minutes) if moment.offset is None else moment.minutes


def spelled(minutes: int, second: int, fraction: str) -> str:
    year, month, day, hour, minute = time.gmtime(60 * minutes)[:5]
    text = f"{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
    return f"{text}.{fraction}" if fraction else text


def spelled_instant(seconds: str, zones: Zones, with_offset: bool) -> str:
    """Spell a Unix time, which is a plain decimal, in the zone that is shown."""
    number = decimals.parse(seconds.encode())
    assert number
    whole, fraction = divmod(number.units, 10**number.places)
    utc, second = divmod(whole, 60)
    offset = zones.shown.offset_at(utc)
    text = spelled(utc + offset, second, f"{fraction:0{number.places}}".rstrip("0"))
    return text + spelled_offset(offset) if with_offset else text


def _seconds(minutes: int, moment: Moment) -> str:
    places = len(moment.fraction)
    units = (60 * minutes + moment.second) * 10**places + int(moment.fraction or 0)
    return decimals.spelled(units, places).decode()
