"""A reader for each format, and the one table that picks among them.

To add a format, write a module with a kind of Grid or Keyed, and name it in FORMATS.
"""

from __future__ import annotations

from ...errors import InputError
from .reader import ONE_COLUMN, SURE, Reader
from .separators import NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from ..start import Start

# For each name, the modules that read it. Of two that fit equally, the first is the likelier.
FORMATS = {
    "json": ["json_document", "json_lines"],
    "drawn": ["drawn"],
    "separated": ["separated"],
    "aligned": ["aligned"],
    "access": ["access"],
    "logfmt": ["logfmt"],
    "log": ["log"],
}
TABLES = "json", "drawn", "separated", "aligned"
LOGS = "json", "access", "logfmt", "log"  # guessed only for names that no table has
# A start that holds none of these is not in that format, so its reader need not even be loaded.
_CLUES = {
    "json": ["{", "["],
    "drawn": [*"|│┃║─━═", "--", "==", ":-", "-:"],
    "aligned": ["  ", "\n "],
}


class AmbiguousError(InputError):
    def __init__(self, separators: list[str]) -> None:
        names = " and ".join(f"'{each}' ({NAMES[each]})" for each in separators)
        super().__init__(f"{names} fit equally well (choose with --separator)")
        self.separators = separators


def reader_for(start: Start) -> Reader:
    """Give the reader that fits best, and has the names that are wanted."""
    options = start.options
    if options.format:
        return _forced(start)
    may_be_log = bool(options.names) and not options.separator
    if may_be_log and not _may_have_header(start) and (log := _log_with_all_names(start)):
        return log  # so the tables need not be tried
    best = best_tables(start)
    separators = [separator for reader in best for separator in reader.rival_separators()]
    if len(separators) < 2 and best[0].has_all(options.names):
        return best[0]
    if may_be_log and (log := _log_with_all_names(start) or _nearest_log(start, best[0])):
        return log
    if len(separators) > 1:
        raise AmbiguousError(separators)
    return best[0]


def readers(names: Iterable[str], start: Start) -> Iterator[Reader]:
    for name in names:
        for module in FORMATS[name]:
            yield start.view(__import__(module, globals(), level=1).READER)


def best_tables(start: Start) -> list[Reader]:
    """Give the readers that fit best, with no regard for names."""
    found = []
    for reader in readers([name for name in TABLES if _has_clue(start, name)], start):
        if reader.fit == SURE:
            return [reader]
        found.append(reader)
    best = max(reader.fit for reader in found)
    return [reader for reader in found if reader.fit == best]


def _has_clue(start: Start, name: str) -> bool:
    text = f"\n{start.text}"
    return name not in _CLUES or any(clue in text for clue in _CLUES[name])


def _may_have_header(start: Start) -> bool:
    """Say whether some line holds all the names, and not only as keys."""
    names = [item.name.casefold() for item in start.options.names if '"' not in item.name]
    lines = (line.casefold() for line in start.filled)
    return any(all(x in line.replace(f"{x}=", "") for x in names) for line in lines)


def _forced(start: Start) -> Reader:
    """Give the first of the named format's readers that fits, or else its last."""
    *others, last = readers([start.options.format], start)
    return next((reader for reader in others if reader.fit), last)


def _log_with_all_names(start: Start) -> Reader | None:
    names = start.options.names
    if any(item.name.lower() == "level" for item in names) and not start.text.startswith("{"):
        (log,) = readers(["log"], start)
        if log.outranks_its_messages and log.has_all(names):
            return log
    return next((log for log in readers(LOGS, start) if log.fit and log.has_all(names)), None)


def _nearest_log(start: Start, table: Reader) -> Reader | None:
    """Find a log that lacks some names, but can tell better than the table which there are."""
    names = start.options.names
    if table.fit > ONE_COLUMN and any(table.has_all([name]) for name in names):
        return None

    def merit(reader: Reader) -> int:
        return len([name for name in names if reader.has_all([name])])

    logs = [reader for reader in readers(LOGS, start) if reader.fit]
    best = max(logs, key=merit, default=None)
    return best if best and (merit(best) or table.fit == ONE_COLUMN) else None
