"""Time cut into intervals of one length. All times here are in milliseconds since 1970."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .zones import Zone

SECOND = 1000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
_FIRST_MONDAY = 4 * DAY


class Intervals:
    """Intervals that count from midnight in a zone, or for a day and more from a Monday."""

    def __init__(self, length: int, zone: Zone) -> None:
        self.length = length
        self._zone = zone

    def start_of(self, time: int) -> int:
        """Give the start of the interval that a time is in. An hour that repeats is two."""
        offset = self._zone.offset_at(time // MINUTE)
        on_wall = time + offset * MINUTE
        elapsed = on_wall % DAY if self.length < DAY else on_wall - _FIRST_MONDAY
        minute, rest = divmod(on_wall - elapsed % self.length, MINUTE)
        if self._zone.offset_at(minute - offset) == offset:
            return MINUTE * (minute - offset) + rest
        utc = self._zone.utc_of(minute)
        if (offset := self._zone.offset_at(utc)) == minute - utc:
            return MINUTE * utc + rest
        while self._zone.offset_at(utc - 1) == offset:  # back to when clocks jumped over the start
            utc -= 1
        return MINUTE * utc

    def after(self, start: int) -> int:
        """Give the start of the next interval. A change of the clocks makes some shorter."""
        time = start + self.length
        while (later := self.start_of(time)) <= start:
            time += min(self.length, HOUR)
        while start < (between := self.start_of(later - 1)) < later:
            later = between
        return later


def milliseconds(seconds: str) -> int:
    """Read a Unix time, which is a plain decimal, down to a whole millisecond."""
    whole, _, fraction = seconds.partition(".")
    count = int(whole + fraction[:3].ljust(3, "0"))
    return count - 1 if seconds.startswith("-") and fraction[3:].strip("0") else count
