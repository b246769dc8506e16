"""Tables that have the date of a time in one column, and its clock in another."""

from __future__ import annotations

import re

from .values.times import is_written_time

_CLOCK = r"(?:[01]?[0-9]|2[0-3]):[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[AaPp][Mm])?"
_PLAIN_NAMES = "time", "clock", "zeit", "uhrzeit", "heure", "hora"
_TELLING_ROWS = 8


def place_of_date(clock_at: int, names: list[str], rows: list[list[str]]) -> int | None:
    """Find the column of dates that belongs to one of clocks. Of several, it is the nearest."""
    rows = [row for row in rows if not row[0].startswith("#")][:_TELLING_ROWS]
    clocks = _values(rows, clock_at)
    if not (clocks and all(re.fullmatch(_CLOCK, clock) for clock in clocks)):
        return None
    places = sorted(range(len(rows[0])), key=lambda at: abs(at - clock_at))
    partners = (at for at in places if _are_partners(at, clock_at, names))
    return next((at for at in partners if _are_dates(_values(rows, at))), None)


def _are_partners(date_at: int, clock_at: int, names: list[str]) -> bool:
    """Say whether their names make two columns one time. A clock could also be a duration."""
    if max(date_at, clock_at) >= len(names):
        return date_at + 1 == clock_at
    date, clock = names[date_at].lower(), names[clock_at].lower()
    return clock in _PLAIN_NAMES or clock == date.replace("date", "time")


def _are_dates(values: list[str]) -> bool:
    return bool(values) and all(":" not in x and is_written_time(x) for x in values)


def _values(rows: list[list[str]], at: int) -> list[str]:
    return [row[at] for row in rows if at < len(row) and row[at] not in ("", "-")]
