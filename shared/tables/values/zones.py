"""Time zones. All times here are in minutes since 1970, and so are offsets."""

from __future__ import annotations

import time

_DAY = 24 * 60
_EARLIEST, _LATEST = -1_000_000_000, 2_000_000_000  # that the kernel is told of, for a fixed zone
_FIRST_KNOWN = 20 * 365 * _DAY  # From 1990 on, it is told of each change in the system's zone.
_KNOWN_AHEAD = 2 * 365 * _DAY
_STEP = 6 * _DAY  # No zone has changed and changed back within that.


class Zone:
    """A fixed offset from UTC."""

    def __init__(self, offset: int = 0) -> None:
        self._offset = offset
        self.name = spelled_offset(offset) if offset else "UTC"

    def offset_at(self, utc: int) -> int:
        return self._offset

    def utc_of(self, on_wall: int) -> int:
        """Give the time that wall clocks show so. At a change, the offset before it counts."""
        before, after = self.offset_at(on_wall - _DAY), self.offset_at(on_wall + _DAY)
        if before == after or self.offset_at(on_wall - max(before, after)) == before:
            return on_wall - before
        return on_wall - after

    def periods(self) -> list[int]:
        """Give the start and the offset of each period, as moments.h reads them."""
        return [_EARLIEST, self._offset, _LATEST, 0]


class SystemZone(Zone):
    """The zone that the C library is set to."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._periods: list[int] = []

    def offset_at(self, utc: int) -> int:
        return round(time.localtime(60 * utc).tm_gmtoff / 60)

    def periods(self) -> list[int]:
        if not self._periods:
            end = int(time.time()) // 60 + _KNOWN_AHEAD
            periods = [_FIRST_KNOWN, self.offset_at(_FIRST_KNOWN)]
            for start in range(_FIRST_KNOWN, end, _STEP):
                if (offset := self.offset_at(start + _STEP)) != periods[-1]:
                    periods += self._change_to(offset, start), offset
            self._periods = [*periods, end, 0]
        return self._periods

    def _change_to(self, offset: int, before: int) -> int:
        """Find the first minute with an offset, which is within a step after `before`."""
        after = before + _STEP
        while after - before > 1:
            middle = (before + after) // 2
            if self.offset_at(middle) == offset:
                after = middle
            else:
                before = middle
        return after


class Zones:
    """The zone that is `assumed` of a time without one, and the one in which times are `shown`."""

    def __init__(self, given: Zone | None = None) -> None:
        self.assumed = self.shown = given or machine_zone()
        self.is_stated = given is not None  # by the user or the input
        self.is_in_heading = False  # so that each time need not have its offset

    def shows_offset(self) -> bool:
        return self.is_stated and not self.is_in_heading

    def learn(self, offset: int) -> None:
        """Show times with an offset that the input has, unless a zone has been stated."""
        if not self.is_stated:
            self.shown = Zone(offset)
            self.is_stated = True


def machine_zone() -> Zone:
    is_utc = time.tzname == ("UTC", "UTC") and not time.timezone
    return Zone() if is_utc else SystemZone("local")


def spelled_offset(offset: int) -> str:
    hours, minutes = divmod(abs(offset), 60)
    return f"{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}"
