"""The TIME of --since and --until, and the DURATION of --every."""

from __future__ import annotations

import re
import time

from ...shared import decimals
from ...shared.answers.schema import AS_DURATION
from ...shared.errors import InputError, UsageError, quoted
from ...shared.tables.values import intervals
from ...shared.tables.values.moments import read_clock, spelled_instant
from ...shared.tables.values.times import DAY, Calendar, Moment
from . import literals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.tables.values.zones import Zones

_DAYS_AGO = {"today": 0, "yesterday": 1}
_WORD_AND_UNIT = r"(\d+(?:\.\d+)?) *([a-z]+?)s?\b[ ,]*"
_UNITS = {"second": "s", "sec": "s", "minute": "m", "min": "m", "hour": "h", "hr": "h", "day": "d"}
_WEEKS = "week", "w"
_LONGEST = 100  # characters
_LONGEST_DURATION = 1000 * 365 * intervals.DAY
_LONGEST_ODD_INTERVAL = 40 * intervals.DAY  # that is not whole minutes, which the kernel can hold


class Span:
    """The times from `since` to just before `until`, as Unix times. Either may be empty."""

    def __init__(self, since: str, until: str) -> None:
        self.since = since
        self.until = until

    def spelled(self, zones: Zones) -> str:
        since, until = (
            x and spelled_instant(x, zones, zones.is_stated) for x in (self.since, self.until)
        )
        if since and until:
            return f"between {since} and {until}"
        return f"as late as {since}" if since else f"before {until}"


class Clock:
    """Reads TIMEs in the run's zone, which may yet change. The present is when it was made."""

    def __init__(self, zones: Zones, dates: str) -> None:
        self._zones = zones
        self._dates = dates
        self._now = time.time_ns() // 1_000_000_000

    def span(self, since_text: str, until_text: str) -> Span:
        since = self.instant(since_text, "--since") if since_text else ""
        return Span(since, self.instant(until_text, "--until", since) if until_text else "")

    def instant(self, text: str, option: str, after: str = "") -> str:
        """Read a TIME as Unix time. A clock alone is its first time `after`, or else its latest."""
        _refuse_months(text, option)
        words = " ".join(text.lower().split())
        if words == "now":
            return str(self._now)
        if (ago := _milliseconds(words.removeprefix("-").removesuffix(" ago"))) is not None:
            return decimals.spelled(1000 * self._now - ago, 3).decode()
        day, _, rest = words.partition(" ")
        if day in _DAYS_AGO and (clock := read_clock(rest or "0:00")):
            return self._on_day(self._day_of(self._now) - _DAYS_AGO[day], clock)
        if clock := read_clock(words):
            return self._first_after(after, clock) if after else self._latest(clock)
        return literals.instant(self._moment(text.strip(), option), self._zones).first

    def _moment(self, text: str, option: str) -> Moment:
        if 0 < len(text) <= _LONGEST:
            for spelling in text, f"{text}:00", f"{text} 00:00:00":
                try:
                    return Calendar(self._dates, [spelling], None).read(spelling)
                except InputError as error:
                    if "--dates" in error.what:
                        raise UsageError(error.what) from None
        examples = "15m, yesterday, 09:02 or '2025-03-14 09:02'"
        raise UsageError(f"{option} takes a time such as {examples}, not {quoted(text)}")

    def _day_of(self, seconds: float) -> int:
        minute = int(seconds // 60)
        return (minute + self._zones.shown.offset_at(minute)) // DAY

    def _on_day(self, day: int, clock: Moment) -> str:
        moment = Moment(day * DAY + clock.minutes, clock.second, clock.fraction, offset=None)
        return literals.instant(moment, self._zones).first

    def _latest(self, clock: Moment) -> str:
        day = self._day_of(self._now)
        today = self._on_day(day, clock)
        return today if float(today) <= self._now else self._on_day(day - 1, clock)

    def _first_after(self, after: str, clock: Moment) -> str:
        day = self._day_of(float(after))
        same_day = self._on_day(day, clock)
        return same_day if float(same_day) > float(after) else self._on_day(day + 1, clock)


def interval_length(text: str) -> int:
    """Read the DURATION of --every, in milliseconds."""
    _refuse_months(text, "--every")
    words = text.lower().strip()
    length = _milliseconds(words if words[:1].isdigit() else f"1 {words}")
    if not length or (length % intervals.MINUTE and length > _LONGEST_ODD_INTERVAL):
        raise UsageError(f"--every takes a duration such as 30s, 5m, 1h or 1d, not {quoted(text)}")
    return length


def _refuse_months(text: str, option: str) -> None:
    """Refuse a capital M as a unit, which is a month to journalctl."""
    if re.fullmatch(r" *-?[0-9]+ ?M( ago)? *", text):
        advice = "write m for minutes, or days such as 30d"
        raise UsageError(f"in {option}, {quoted(text)} could be minutes or months ({advice})")


def _milliseconds(words: str) -> int | None:
    """Read a duration such as `1h30m` or `3 days`, if it is whole milliseconds."""
    if len(words) > _LONGEST or not words[:1].isdigit():
        return None
    duration = literals.amount(re.sub(_WORD_AND_UNIT, _in_short, words))
    if not (duration and duration.reading == AS_DURATION and duration.first.isdigit()):
        return None
    return int(duration.first) if int(duration.first) <= _LONGEST_DURATION else None


def _in_short(found: re.Match[str]) -> str:
    number, word = found.groups()
    if word in _WEEKS:
        return f"{7 * float(number):g}d"
    return number + _UNITS[word] if word in _UNITS else found[0].replace(" ", "")
