"""The questions that an overview suggests. Each is made of the input's own names."""

from __future__ import annotations

import os
import sys

from ...shared.answers.kinds import AMOUNTS, DURATION, NUMBER
from ...shared.errors import encode
from ...shared.overview.page import spelled_length
from ...shared.reporter import shell_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ...shared.arguments import Arguments
    from ...shared.overview.census import Census
    from ...shared.overview.fields import Portrait

_COUNT = 3
_LEAST_FILLED = 0.15
_CHART_ROWS = 30
_STANDARD = "time", "level", "message", "pid"
_TELLING = "path", "source", "program", "exception"  # names that make the best groups
_OF_DURATIONS = "_time", "duration", "latency", "elapsed", "took", "_ms"  # ends of names


def suggestions(given: Arguments, questions: Iterator[list[str]]) -> list[str]:
    """Spell the first few questions as commands on the same input, read in the same way."""
    is_linked = os.path.basename(sys.argv[0]) == "ask"
    program = [b"ask"] if is_linked else [b"dcbox", b"ask"]
    files = [b"./" + x if x.startswith(b"-") and x != b"-" else x for x in given.operands]
    start = [*program, *files, *given.options]
    return [shell_words([*start, *map(encode, x)]) for _, x in zip(range(_COUNT), questions)]


def questions(census: Census, portraits: list[Portrait], has_patterns: bool) -> Iterator[list[str]]:
    """Give the options of some questions, the most telling first."""
    named = [x for x in portraits if _can_be_named(x, portraits) and x.name not in _STANDARD]
    named = [x for x in named if _LEAST_FILLED * x.total <= len(x.filled)]
    category, amount = _category_of(named), _amount_of(named)
    failing = "level >= error" if census.error_count() else _failing_status(named)
    if failing and has_patterns:
        yield ["--where", failing, "--by", "pattern", "--top", "10"]
    if census.span():
        every = ["--every", spelled_length(census.intervals_for(_CHART_ROWS).length)]
        yield [*(["--where", failing] if failing else []), *every, "--chart"]
    if category:
        yield ["--by", category.name, "--top", "10"]
    if amount:
        yield ["--sort", amount.name, "--top", "5"]
    if has_patterns:
        yield ["--by", "pattern", "--top", "20"]
    yield from [["--tail", "10"], ["--head", "10", "--as", "json"], ["--count"]]


def _can_be_named(portrait: Portrait, all_of_them: list[Portrait]) -> bool:
    """Say whether a LIST that is just a field's name means that field."""
    name = portrait.name
    is_plain = name == name.strip() and not any(sign in name for sign in ",:")
    is_unique = [each.name.casefold() for each in all_of_them].count(name.casefold()) == 1
    is_order = name.startswith("-") or name.lower().endswith((" asc", " desc"))
    is_range = not name.strip("0123456789-") and not name.isdigit()
    return is_plain and is_unique and name.isprintable() and not (is_order or is_range)


def _failing_status(portraits: list[Portrait]) -> str:
    for each in portraits:
        is_status = each.name == "status" and each.kind == NUMBER
        if is_status and any(len(x) == 3 and x.startswith("5") for x in each.counts):
            return "status >= 500"
    return ""


def _category_of(portraits: list[Portrait]) -> Portrait | None:
    def merit(portrait: Portrait) -> tuple[bool, int]:
        return portrait.name in _TELLING, len(portrait.filled)

    return max((each for each in portraits if each.is_category()), key=merit, default=None)


def _amount_of(portraits: list[Portrait]) -> Portrait | None:
    def merit(portrait: Portrait) -> tuple[bool, bool, bool, int]:
        is_id = portrait.name.lower().endswith(("id", "port"))
        is_duration = portrait.kind == DURATION or portrait.name.lower().endswith(_OF_DURATIONS)
        has_unit_or_fraction = not all(map(str.isdigit, portrait.counts))
        return not is_id, is_duration, has_unit_or_fraction, len(portrait.filled)

    amounts = (each for each in portraits if each.kind in AMOUNTS and each.in_order)
    return max(amounts, key=merit, default=None)
