"""The reader for a list of columns: the one that fits best, and has the names that are wanted."""

from __future__ import annotations

from ..tables.readers import TABLES, best_tables, has_clue, has_rivals, refuse_rivals, table_reader
from ..tables.readers.reader import ONE_COLUMN, SURE, Reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..tables.start import Start
    from .formats import Format

FORMATS = "json", "drawn", "separated", "aligned", "access", "logfmt", "log"
_LOGS = "json", "access", "logfmt", "log"  # guessed only for names that no table has


def reader_for(start: Start) -> Reader:
    options = start.options
    if options.format:
        return named_reader(start)
    may_be_log = bool(options.names) and not options.separator
    if may_be_log and not _may_have_header(start) and (log := _log_with_all_names(start)):
        return log  # so the tables need not be tried
    best = _best(start)
    if not has_rivals(best) and best[0].has_all(options.names):
        return best[0]
    if may_be_log and (log := _log_with_all_names(start) or _nearest_log(start, best[0])):
        return log
    refuse_rivals(best)
    return best[0]


def named_reader(start: Start) -> Reader:
    """Give the reader of the format that the options name."""
    name = start.options.format
    if name in TABLES and (name not in _LOGS or table_reader(name, start).fit):
        return table_reader(name, start)
    return log_reader(name, start)


def log_reader(name: str, start: Start) -> Format:
    from .formats import Access, JsonLines, Logfmt, Timed

    kinds: dict[str, type[Format]] = {"json": JsonLines, "access": Access, "logfmt": Logfmt}
    return start.view(kinds.get(name, Timed))


def _best(start: Start) -> list[Reader]:
    """Give the readers that fit best, among the tables and JSON with one object a line."""
    if not any(line.lstrip(" ").startswith("{") for line in start.filled):
        return best_tables(start)
    document, lines = table_reader("json", start), log_reader("json", start)
    if SURE in (document.fit, lines.fit):
        return [document if document.fit == SURE else lines]
    tables = best_tables(start)
    return [lines] if lines.fit > tables[0].fit else tables


def _may_have_header(start: Start) -> bool:
    """Say whether some line holds all the names, and not only as keys."""
    names = [item.name.casefold() for item in start.options.names if '"' not in item.name]
    lines = (line.casefold() for line in start.filled)
    return any(all(x in line.replace(f"{x}=", "") for x in names) for line in lines)


def _logs(start: Start) -> Iterator[Reader]:
    if has_clue(start, "json") and (document := table_reader("json", start)).fit:
        yield document
    yield from _formats(start)


def _formats(start: Start) -> Iterator[Format]:
    return (log for log in (log_reader(name, start) for name in _LOGS) if log.fit)


def _log_with_all_names(start: Start) -> Reader | None:
    """Find a log that has the names itself, or failing that with the standard fields."""
    names = start.options.names
    if has_clue(start, "json"):
        document = table_reader("json", start)
        if document.fit and document.has_all(names):
            return document
    timed = log_reader("log", start)
    if timed.fit and timed.has_own(names) and _outranks_its_messages(timed):
        return timed
    own = next((log for log in _formats(start) if log.has_own(names)), None)
    return own or next((log for log in _formats(start) if log.has_all(names)), None)


def _outranks_its_messages(timed: Format) -> bool:
    """Say whether the level is wanted and is in the heads, so that any keys are only text."""
    from .entries import HEAD

    wants_level = any(item.name.lower() == "level" for item in timed.options.names)
    return wants_level and timed.forms.heads.has_level and timed.layers.share(HEAD) >= 1 / 2


def _nearest_log(start: Start, table: Reader) -> Reader | None:
    """Find a log that lacks some names, but can tell better than the table which there are."""
    names = start.options.names
    if table.fit > ONE_COLUMN and any(table.has_all([name]) for name in names):
        return None

    def merit(reader: Reader) -> int:
        return len([name for name in names if reader.has_all([name])])

    best = max(_logs(start), key=merit, default=None)
    return best if best and (merit(best) or table.fit == ONE_COLUMN) else None
