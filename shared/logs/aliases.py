"""The keys under which bodies have their time, their level and their message."""

from __future__ import annotations

from ..tables.values.time_names import are_unix_times, suggests_time
from ..tables.values.times import is_written_time
from .levels import level_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable


class Aliases:
    """The `usual` keys count unless a sample shows them not to, the `rare` if it shows them to."""

    def __init__(self, usual: str, rare: str, fits: Callable[[str], bool]) -> None:
        self.usual = usual.split()
        self.all = [*self.usual, *rare.split()]
        self._fits = fits

    def chosen(self, values_of: Callable[[str], list[str]]) -> list[str]:
        """List the keys to look for, given the values that a sample has under each."""
        verdicts = {key: self._verdict(values_of(key)) for key in self.all}
        fitting = [key for key, verdict in verdicts.items() if verdict]
        unknown = [key for key in self.usual if verdicts[key] is None]
        misfits = [key for key in self.usual[:1] if verdicts[key] is False and not fitting]
        return [*misfits, *sorted([*fitting, *unknown], key=self.all.index)]

    def _verdict(self, values: list[str]) -> bool | None:
        filled = [value for value in values if value]
        return any(map(self._fits, filled[:8])) if filled else None


def other_time_key(keys: Iterable[str], values_of: Callable[[str], list[str]]) -> str | None:
    """Find the first key that is named for a time and holds times, for a log with no known one."""
    for key in filter(suggests_time, keys):
        values = values_of(key)
        filled = list(filter(None, values))
        is_mostly_filled = 2 * len(filled) > len(values)
        if is_mostly_filled and (are_unix_times(key, filled) or is_written_time(filled[0])):
            return key
    return None


def _is_time(value: str) -> bool:
    digits = value.partition(".")[0]
    is_unix = digits.isdigit() and (len(digits) >= 9 or value.lower().partition("e")[2] != "")
    return is_unix or is_written_time(value)


ALIASES = {
    "time": Aliases(
        "time ts timestamp @timestamp t eventTime",
        """t.$date datetime asctime time_local time_iso8601 @t StartUTC logtime log_time timeMillis
        instant.epochSecond event_time created created_at record.time.timestamp date""",
        _is_time,
    ),
    "level": Aliases(
        "level severity lvl log.level loglevel levelname",
        """level_name log_level severity_text severityText error_severity @level @l priority
        record.level.name s l""",
        lambda value: bool(level_of(value)),
    ),
    "message": Aliases(
        "message msg",
        "@message @m @mt short_message textPayload record.message event body log",
        lambda value: not value.startswith("{"),
    ),
}
