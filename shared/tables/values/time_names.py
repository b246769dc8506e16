"""What the name of a field says of whether it holds times."""

from __future__ import annotations

_ENDINGS = "time", "date", "epoch", "stamp"
_SHORT_WORDS = "ts", "at"  # which end many other names too
_DIGITS_OF_UNIX_TIMES = 10, 13, 16, 19


def suggests_time(name: str) -> bool:
    """Say whether a name ends as `start_time`, `stageTimestamp` and `seenAt` do."""
    start, end = name[:-2], name[-2:]
    is_own_word = not start[-1:].isalpha() or (start[-1:].islower() and end[:1].isupper())
    is_short_word = is_own_word and end.lower() in _SHORT_WORDS
    return is_short_word or name.lower().endswith(_ENDINGS)


def are_unix_times(name: str, values: list[str]) -> bool:
    """Say whether a field's numbers are Unix times, by their size and by its name."""
    wholes = [value.partition(".")[0] for value in values if value]
    are_long = all(x.isdigit() and x[0] == "1" and len(x) in _DIGITS_OF_UNIX_TIMES for x in wholes)
    return bool(wholes) and are_long and suggests_time(name)
