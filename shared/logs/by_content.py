"""Whether an input is a table or a log, and so which reader it gets. The input alone decides."""

from __future__ import annotations

from ..tables import header
from ..tables.readers import best_tables, refuse_rivals, table_reader
from ..tables.readers.grid import Grid
from ..tables.readers.reader import ONE_COLUMN, SURE, Reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.start import Start
    from .heads import Head

_LONGEST_NAME = 5  # words
_LONGEST_LEVEL = 12  # characters
_LONGEST_VALUE = 40  # characters, in a table of one column


def reader_by_content(start: Start) -> Reader:
    """Choose the reader of an input, and settle its header if it is a table."""
    options = start.options
    if options.format in ("drawn", "separated", "aligned"):
        return _settled(table_reader(options.format, start))
    if options.format == "json" or start.text.lstrip(" ").startswith(("{", "[")):
        document = table_reader("json", start)
        if document.fit == SURE or (document.fit and options.format):
            from .documents import Document

            return Document(start)
    if options.format:
        return _log(start)
    is_said = options.separator or options.header or options.lacks_header
    if not is_said and _is_surely_log(start):
        return _log(start)
    best = [_settled(each) for each in best_tables(start) if isinstance(each, Grid)]
    table = best[0] if best else _settled(table_reader("separated", start))
    if not (is_said or _is_table(table)):
        return _log(start)
    refuse_rivals(list(best))
    return table


def _log(start: Start) -> Reader:
    from .reader import Log

    return Log(start)


def _settled(reader: Reader) -> Grid:
    assert isinstance(reader, Grid)
    reader.settle_header()
    return reader


def _is_surely_log(start: Start) -> bool:
    """Say whether an input has a wrapper, or a head or a body on its first line and on most."""
    first = start.filled[0]
    if first.startswith("#") or not any(char in first for char in "0123456789={|"):
        return False
    from .entries import HEAD, STRAY
    from .layers import Layers

    layers = start.view(Layers)
    if layers.wrapper.code or layers.wrapper.has_stamps:
        return not _has_rule(start)
    if not layers.kinds or layers.kinds[0] == STRAY:
        return False
    if layers.share(STRAY) > 1 / 2 and not _has_whole_head(start):
        return False
    if layers.kinds[0] != HEAD:
        return " " in first or "," not in first or first.startswith("{")
    return not (_has_times_as_values(start) or _is_listing(start))


def _has_whole_head(start: Start) -> bool:
    """Say whether the first line has a clock and a level, as the title of a table would not."""
    from .layers import Layers

    heads = start.view(Layers).forms.heads
    head = heads.find(start.filled[0])
    return bool(head and ":" in head.time and heads.has_level)


def _has_trace(start: Start) -> bool:
    if "Traceback (" not in start.text and "at " not in start.text:
        return False
    from ..tables.readers import separators
    from .traces import is_of_trace

    return any(map(is_of_trace, start.view(separators.bare_rows)))


def _is_listing(start: Start) -> bool:
    """Say whether the first time is a padded column without seconds, as commands print them."""
    from .layers import Layers

    heads = start.view(Layers).forms.heads
    if heads.has_level or not (head := heads.find(start.filled[0])):
        return False
    return "  " in head.text[: head.start].lstrip(" ") and head.time.count(":") == 1


def _has_rule(start: Start) -> bool:
    from ..tables.readers.rules import is_rule

    return any(map(is_rule, start.filled[:3]))


def _has_times_as_values(start: Start) -> bool:
    """Say whether lines that start with a time are the even rows of a table with no levels."""
    from ..tables.readers import separators
    from .layers import Layers

    forms = start.view(Layers).forms
    if not (likely := start.view(separators.likely)):
        return False
    rows = start.view(separators.bare_rows)
    head = forms.heads.find(start.filled[0])
    after_time = _after_time(head).lstrip('" ') if head else ""
    is_even = len({row.count(likely[0]) for row in rows[:-1] or rows}) == 1
    has_level = forms.heads.has_level
    is_value = after_time[:1] in likely[0] and not after_time.startswith(", ")
    return is_even and is_value and (likely[0] in ",;" or (likely[0] == "\t" and not has_level))


def _after_time(head: Head) -> str:
    """Give what follows a time, with a fraction that is rather the next value, as in `,1.5`."""
    rest = head.text[head.after_time :]
    _, comma, digits = head.time.rpartition(",")
    is_value = len(digits) % 3 > 0 or rest[:1] in ",."
    return f",{digits}{rest}" if comma and digits.isdigit() and is_value else rest


def _is_table(table: Grid) -> bool:
    """Say whether reading an input as a table would not take a line of text for its header."""
    rows = table.top_rows()
    names = table.header_names()
    if table.fit == SURE:
        return bool(names) or table.separator != "|" or not _is_mostly_log(table.start)
    if table.fit == ONE_COLUMN and table.separator != "\t":
        values = [row.values[0] for row in rows[bool(names) :]]
        is_short = all(len(value) <= _LONGEST_VALUE for value in values)
        return bool(values) and is_short and header.are_measures(values)
    if any(len(name.split()) > _LONGEST_NAME for name in names) and not header.has_measures(rows):
        return False
    if _starts_with_levels(table.start.filled) or any(map(_is_like_a_body, names)):
        return False
    if _starts_with_tags(table.start.filled, table.separator):
        return False
    if table.separator in " \t" and _has_trace(table.start):
        return False
    if table.separator == " ":
        return _is_aligned_table(table, bool(names))
    if _is_banner_of_log(table):
        return False
    widths = [len(row.values) for row in rows]
    is_even = 10 * widths.count(header.commonest(widths, 0)) >= 9 * len(widths)
    has_names = bool(names) and header.is_wordy([name for name in names if name])
    if is_even and (has_names or table.separator == "\t"):
        return True
    return not _is_mostly_log(table.start, share=1 / 4) or _has_times_as_values(table.start)


def _is_banner_of_log(table: Grid) -> bool:
    """Say whether the first line is a sentence with a comma, above lines that have heads."""
    first, *others = table.start.filled
    if table.separator not in ",;" or f"{table.separator} " not in first:
        return False
    from .layers import Layers

    heads = table.start.view(Layers).forms.heads

    def is_more_than_a_value(head: Head) -> bool:
        following = _after_time(head).lstrip('" ')[:1]
        return table.separator not in head.text[: head.start] and following not in table.separator

    found = filter(None, map(heads.find, others))
    return 2 * len(list(filter(is_more_than_a_value, found))) > len(others)


def _starts_with_levels(lines: list[str]) -> bool:
    """Say whether the first line and many others start as `INFO: up` or `[error] down` do."""
    if not lines or not any(sign in lines[0][:_LONGEST_LEVEL] for sign in ":[ "):
        return False
    from .levels import is_level_with_sign

    unindented = [line for line in lines if line[0] not in " \t"]
    count = len(list(filter(is_level_with_sign, unindented)))
    return is_level_with_sign(lines[0]) and 2 * count >= len(unindented)


def _starts_with_tags(lines: list[str], separator: str) -> bool:
    """Say whether the first line and most others start as `[0.004s][gc] up` does."""

    def has_tag(line: str) -> bool:
        following = line.partition("]")[2][:1]
        return line.startswith("[") and following in ("[", " ") and following != separator

    if not lines or not has_tag(lines[0]):
        return False
    return 2 * len(list(filter(has_tag, lines))) > len(lines)


def _is_like_a_body(name: str) -> bool:
    has_sign = any(sign in name for sign in ('{"', '":', "\t"))
    return has_sign or (name[:1].isalpha() and "=" in name.rstrip("="))


def _is_aligned_table(table: Grid, has_header: bool) -> bool:
    rows = table.top_rows()
    if 2 * len([row for row in rows if len(list(filter(None, row.values))) < 2]) > len(rows):
        return False
    if has_header and "  " not in table.heading():  # Any short sentence looks like that.
        return not (_is_mostly_log(table.start) or _starts_with_levels(table.start.filled[1:]))
    if has_header:
        return not (_is_mostly_log(table.start, at_start=True) or _ends_in_log_lines(table))
    is_whole = len(table.preview(table.rows)) == len(table.start.filled)
    return is_whole and (_is_listing(table.start) or not _is_mostly_log(table.start, share=1 / 4))


def _ends_in_log_lines(table: Grid) -> bool:
    """Say whether the last value of most rows is a time and more text, which no column splits."""
    from .layers import Layers

    if not _is_mostly_log(table.start):
        return False
    heads = table.start.view(Layers).forms.heads
    found = [heads.find(row.values[-1]) for row in table.top_rows()]
    with_text = [head for head in found if head and " " in head.text[head.after_time :].strip(" ")]
    return 2 * len(with_text) > len(found)


def _is_mostly_log(start: Start, share: float = 1 / 2, at_start: bool = False) -> bool:
    """Say whether that share of the lines have a head or a body, perhaps at their very start."""
    from .entries import STRAY
    from .layers import Layers

    layers = start.view(Layers)
    if at_start and (layers.forms.heads.places or not layers.forms.heads.has_level):
        return False
    return bool(layers.wrapper.code) or 1 - layers.share(STRAY) >= share
