"""Whether an input is a table or a log, and so which reader it gets. The input alone decides."""

from __future__ import annotations

from ..tables.readers import AmbiguousError, best_tables, reader_for, readers
from ..tables.readers.grid import Grid
from ..tables.readers.reader import ONE_COLUMN, SURE, Reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.start import Start


def reader_by_content(start: Start) -> Reader:
    """Choose the reader of an input, and settle its header if it is a table."""
    reader = reader_for(start) if start.options.format else _guessed(start)
    if isinstance(reader, Grid):
        reader.settle_header()
    return reader


def _guessed(start: Start) -> Reader:
    options = start.options
    tables = best_tables(start)
    table = tables[0]
    is_table = table.fit == SURE or options.separator or options.header or options.lacks_header
    if not is_table and table.separator not in ("\t", ",", ";"):
        logs = (log for log in readers(["access", "log", "logfmt"], start) if log.fit)
        if log := next(logs, None):
            return log
    separators = [separator for reader in tables for separator in reader.rival_separators()]
    if len(separators) > 1:
        raise AmbiguousError(separators)
    if table.fit == ONE_COLUMN and not is_table:
        options.lacks_header = True
    return table
