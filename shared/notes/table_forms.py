"""Tables that are not split at their TABs alone: other formats, quotes and padding."""

from __future__ import annotations

from ..errors import InputError, encode
from ..findings import AS_TABLE, NO_REMEDY, Finding, Remedy
from ..run.intake import Origin
from ..tables.columns import Item, Options
from ..tables.cursor import Record
from ..tsv import escape
from . import splitting, text_forms
from .fields import FieldQuery, Rereading, SampleTable
from .sample import Sample, bound

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.readers.reader import Reader
    from .sample import Check

_NO_TAB = "no TAB, so each row is one field"
_RECOGNISED_BYTES = 3000
_RECOGNITION_COST, _RECOGNITION_COST_A_BYTE = 500_000, 2500
_ROW_COST = 1200
_FIRST_LINES = 100  # that are enough for a quick look
_FEWEST_KEYS, _MOST_CHANGES = 20, 8  # that a note lists
# What awk, which splits at spaces, has in each field of an access log.
_IN_AN_ACCESS_LOG = "client client user time time method path protocol status bytes referer agent"


def checks(query: FieldQuery) -> list[Check]:
    return [*text_forms.checks(query), *bound([_split_otherwise], query)]


def table_of(sample: Sample, query: FieldQuery) -> SampleTable:
    """Give the sample's rows, read in their own format if that bears on the query."""
    return sample.view(_table_of, query)


def _split_otherwise(sample: Sample, query: FieldQuery) -> Finding | None:
    return table_of(sample, query).finding


def _table_of(sample: Sample, query: FieldQuery) -> SampleTable:
    lines = _lines_of(sample)
    numbers = splitting.telling_lines(sample, encode("\n".join([*lines, ""])))
    sample.spend(_ROW_COST * len(numbers))
    as_split = SampleTable([Record(number, lines[number - 1].split("\t")) for number in numbers])
    if not (query.fields and any(lines)):
        return as_split
    filled = [row for row in as_split.rows if row.values != [""]]
    with_tab = [row for row in filled if len(row.values) > 1]
    if 2 * len(with_tab) < len(filled) and (table := _of_another_format(sample, query, lines)):
        return table
    return _unwrapped(sample, query, lines, as_split) or as_split


def _lines_of(sample: Sample) -> list[str]:
    """Give the plain lines. One that the sample cuts short is left out, unless it is the first."""
    text = text_forms.plain_text(sample)
    lines = text.removesuffix("\n").split("\n")
    if sample.is_whole or text.endswith("\n"):
        return lines
    return lines[:-1] or [f"{lines[0]}..."]


def _unwrapped(
    sample: Sample, query: FieldQuery, lines: list[str], as_split: SampleTable
) -> SampleTable | None:
    """Read a table of TABs without its quotes and padding, if they bear on the query."""
    wrapped = (row.line for row in as_split.rows if _has_wrapping(lines[row.line - 1], query))
    if not (first := next(wrapped, 0)):
        return None
    rows = _rows(_Recogniser(sample, lines[first - 1 :], first).reader(separator="\t"))
    misread = query.first_misread(sample, _rereadings(rows, lines))
    if not misread or not (cause := _wrapping_cause(misread, query)):
        return None
    above = [row for row in as_split.rows if row.line < first]
    return SampleTable(above + rows, Finding(cause, _as_table(query)))


def _has_wrapping(line: str, query: FieldQuery) -> bool:
    if '"' not in line and " " not in line:
        return False
    values = line.split("\t")
    read = (encode(values[at - 1]) for at in query.fields if at <= len(values))
    is_open = any(value.startswith('"') and value.count('"') % 2 for value in values)
    return is_open or any(map(splitting.is_wrapped, read))


def _wrapping_cause(misread: Rereading, query: FieldQuery) -> str:
    """Say what is around the values, unless the query's own strings show that it is expected."""
    if '"' in misread.written:
        cause = "quotes are part of a value, and guard no TAB or newline"
        is_expected = any('"' in literal for literal in query.literals())
    else:
        cause = "spaces around a value are part of it"
        is_expected = any(literal != literal.strip(" ") for literal in query.literals())
    if is_expected:
        return ""
    unwrapped = set(misread.values) - set(misread.written.split("\t"))
    if any(value.lstrip("-").isdigit() for value in unwrapped):
        cause += ", so a number in them is not an integer"
    return cause


def _of_another_format(sample: Sample, query: FieldQuery, lines: list[str]) -> SampleTable | None:
    """Read lines that have no TAB as a table, if that bears on the query."""
    reads_several = query.fields != [1]
    filled = list(filter(None, lines))[:_FIRST_LINES]
    if not any(char in line for line in filled for char in ",;|{ :"):
        return _of_one_field(query, filled)
    try:
        table = _in_own_format(_Recogniser(sample, lines), query)
    except InputError as error:
        finding = Finding(f"{_NO_TAB} ({error.what})", Remedy(NO_REMEDY))
        return SampleTable([], finding) if reads_several else None
    if not table:
        return _of_one_field(query, filled)
    if reads_several:
        return table
    is_expected = any(table.separator in literal for literal in query.literals())
    if is_expected or _are_numbers(filled):
        return None
    return table if query.first_misread(sample, _rereadings(table.rows, lines)) else None


def _of_one_field(query: FieldQuery, lines: list[str]) -> SampleTable | None:
    """Note that a later field is read from rows that have one, unless it may be meant as empty."""
    if query.fields[-1] == 1 or len(lines) < 2 or "" in query.literals():
        return None
    if any("\t" in line for line in lines):
        return None
    cause = f"{_NO_TAB}, and {query.spelled(query.fields[-1])} is always empty"
    return SampleTable([], Finding(cause, Remedy(NO_REMEDY)))


def _are_numbers(lines: list[str]) -> bool:
    """Say whether the commas in these lines only group digits."""
    from ..tables.values.numerals import numeral

    return all(number and "." in number.readings for number in map(numeral, lines))


def _in_own_format(recogniser: _Recogniser, query: FieldQuery) -> SampleTable | None:
    """Read the sample in its own format. For several fields, even single spaces may separate."""
    from ..logs.by_name import log_reader
    from ..tables.header import is_wordy
    from ..tables.readers import AmbiguousError
    from ..tables.readers.keyed import Keyed
    from ..tables.readers.reader import ONE_COLUMN

    reads_several = query.fields != [1]
    separator = ""
    try:
        reader = recogniser.reader()
    except AmbiguousError as error:
        separator = error.separators[-1]
        reader = recogniser.reader(separator)
    if isinstance(reader, Keyed):
        return _by_keys(recogniser, query, reader.about, reader.shown_keys())
    if reads_several and reader.separator != "\t" and log_reader("access", reader.start).fit:
        return _access_log(query)
    rows = _rows(reader)
    if reads_several and (other := _better_separator(recogniser.lines, rows, query.fields[-1])):
        separator = other
        reader = recogniser.reader(separator)
        rows = _rows(reader)
    elif reader.fit == ONE_COLUMN:
        return None
    remedy = _as_table(query)
    remedy.separator = separator
    remedy.has_header = len(rows) > 1 and is_wordy(rows[0].values) and not is_wordy(rows[1].values)
    table = SampleTable(rows, Finding(f"{_NO_TAB} (it holds {reader.about})", remedy))
    table.has_header = remedy.has_header
    table.separator = reader.separator
    return table


def _by_keys(
    recogniser: _Recogniser, query: FieldQuery, about: str, keys: list[str]
) -> SampleTable:
    """Read a format whose values have no positions, with a column for each of its first keys."""
    listable = [key for key in keys if key and "," not in key]
    remedy = _as_table(query)
    remedy.keys = listable[: max(query.fields[-1], _FEWEST_KEYS)]
    rows = _rows(recogniser.reader(items=list(map(Item, remedy.keys))))
    table = SampleTable(rows, Finding(f"{_NO_TAB} (it holds {about})", remedy))
    table.separator = ","
    return table


def _better_separator(lines: list[str], rows: list[Record], fields: int) -> str:
    """Give a separator that is never guessed, if most rows lack some `fields` without it."""
    wide_rows = [row for row in rows if len(row.values) >= fields]
    if 2 * len(wide_rows) > len(rows):
        return ""
    filled = [line for line in lines[:_FIRST_LINES] if line and not line.startswith("#")]
    colons = {line.count(":") for line in filled}
    has_times = any(":" in line and line.partition(":")[0][-2:].isdigit() for line in filled)
    if len(colons) == 1 and min(colons) + 1 >= fields and not has_times:
        return ":"
    spaced = [line for line in filled if len(line.split(None, fields)) >= fields]
    return " " if 2 * len(spaced) > len(filled) else ""


def _access_log(query: FieldQuery) -> SampleTable:
    """Name the values that the query's fields would be in awk, and say how they are renumbered."""
    names = _IN_AN_ACCESS_LOG.split()
    remedy = Remedy(AS_TABLE)
    changes = []
    for at, field in enumerate(query.fields, 1):
        remedy.keys.append(names[min(field, len(names)) - 1])
        if at != field:
            changes.append(f"{query.spelled(at)} for {query.spelled(field)}")
    if changes:
        remedy.advice.append(f"write {', '.join(changes[:_MOST_CHANGES])}")
    return SampleTable([], Finding(f"{_NO_TAB} (it holds an access log)", remedy))


def _as_table(query: FieldQuery) -> Remedy:
    remedy = Remedy(AS_TABLE)
    remedy.escapes_strings = any(escape(literal) != literal for literal in query.literals())
    return remedy


class _Recogniser:
    """Chooses a reader for the first of some `lines`, which is paid for once."""

    def __init__(self, sample: Sample, lines: list[str], first_line: int = 1) -> None:
        text = "\n".join(lines)[:_RECOGNISED_BYTES]
        if len(text) == _RECOGNISED_BYTES and "\n" in text:
            text = text[: text.rindex("\n")]
        sample.spend(_RECOGNITION_COST + _RECOGNITION_COST_A_BYTE * len(text))
        self.lines = lines
        self._text = text.lstrip("\n")
        self._first_line = first_line + len(text) - len(self._text)

    def reader(self, separator: str = "", items: list[Item] | None = None) -> Reader:
        from ..logs.by_name import reader_for
        from ..tables.start import Start

        options = Options(items)
        options.separator = separator
        return reader_for(Start(f"{self._text}\n", self._first_line, options, Origin(b"-", "")))


def _rows(reader: Reader) -> list[Record]:
    reader.begin()
    return reader.preview(reader.records)


def _rereadings(rows: list[Record], lines: list[str]) -> list[Rereading]:
    """Pair each row with the lines that it was read from, if those differ from it."""
    found = []
    for row in rows:
        height = 1 + sum(value.count("\n") for value in row.values)
        written = "\n".join(lines[row.line - 1 : row.line - 1 + height])
        found.append(Rereading(written[:_RECOGNISED_BYTES], row.values))
    return [record for record in found if record.line != record.written]
