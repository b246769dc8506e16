"""Time zones. All times here are in minutes since 1970, and so are offsets."""

from __future__ import annotations

import os
import time

from ...errors import UsageError, quoted

_DAY = 24 * 60
_EARLIEST, _LATEST = -1_000_000_000, 2_000_000_000  # that the kernel is told of, for a fixed zone
_FIRST_KNOWN = 20 * 365 * _DAY  # From 1990 on, it is told of each change in the system's zone.
_KNOWN_AHEAD = 2 * 365 * _DAY
_ZONE_FOLDERS = "/usr/share/zoneinfo", "/usr/lib/zoneinfo", "/usr/share/lib/zoneinfo"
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
        self.is_given = given is not None  # by the user
        self.is_stated = self.is_given  # by the user or the input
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


def zone_named(name: str) -> Zone:
    """Give the zone that `--zone` names. A name such as Europe/Berlin sets the C library to it."""
    if name.lower() == "local":
        return machine_zone()
    if (offset := _offset_named(name)) is not None:
        return Zone(offset)
    folders = [os.environ["TZDIR"]] if os.environ.get("TZDIR") else _ZONE_FOLDERS
    for folder in filter(os.path.isdir, folders):
        path = os.path.abspath(os.path.join(folder, name))
        if not name.startswith("/") and ".." not in name and _is_zone_file(path):
            os.environ["TZ"] = f":{path}"
            time.tzset()
            return SystemZone(name)
    advice = "write an offset such as +02:00"
    if not any(map(os.path.isdir, folders)):
        raise UsageError(f"this system has no zone files to find {quoted(name)} in ({advice})")
    raise UsageError(f"no zone is named {quoted(name)} ({advice}, or a name as Europe/Berlin)")


def _offset_named(name: str) -> int | None:
    """Read `UTC`, `Z`, `+02:00`, `-0330` or `UTC+2`."""
    text = name.upper().removeprefix("UTC").removeprefix("GMT")
    if text in ("", "Z"):
        return 0
    hours, _, minutes = text[1:].partition(":")
    if len(hours) == 4 and not minutes:
        hours, minutes = hours[:2], hours[2:]
    are_digits = text.isascii() and hours.isdigit() and (hours + minutes).isdigit()
    if text[0] not in "+-" or not are_digits or len(hours) > 2 or len(minutes) not in (0, 2):
        return None
    if int(hours) > 23 or int(minutes or 0) > 59:
        return None
    offset = 60 * int(hours) + int(minutes or 0)
    return -offset if text[0] == "-" else offset


def _is_zone_file(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(4) == b"TZif"
    except (OSError, ValueError):
        return False


def spelled_offset(offset: int) -> str:
    hours, minutes = divmod(abs(offset), 60)
    return f"{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}"
