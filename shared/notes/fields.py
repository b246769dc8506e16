"""Tables that are not split at their TABs alone: other formats, quotes and padding."""

from __future__ import annotations

from ..errors import InputError, encode
from ..run.stage import Origin
from ..tables.columns import Item, Options
from ..tables.cursor import Record
from ..tsv import escape
from . import AS_TABLE, NO_REMEDY, Finding, Remedy, splitting, text_forms
from .sample import Sample, bound
from .text_forms import TextQuery, plain_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.readers.reader import Reader
    from .sample import Check

_NO_TAB = "no TAB, so each row is one field"
_RECOGNISED_BYTES = 3000
_RECOGNITION_COST, _RECOGNITION_COST_A_BYTE = 500_000, 2500
_ROW_COST = 1200
_SEPARATOR_WORDS = {" ": "space", "\t": "tab"}
# What awk, which splits at spaces, has in each field of an access log.
_IN_AN_ACCESS_LOG = "client client user time time method path protocol status bytes referer agent"


class Table:
    """The sample as the user will have it, once the `finding` has been acted on."""

    def __init__(self, rows: list[Record], finding: Finding | None = None) -> None:
        self.rows = rows
        self.finding = finding
        self.separator = "\t"
        self.has_header = True  # perhaps

    def values(self, field: int) -> list[str]:
        return [row.values[field - 1] if field <= len(row.values) else "" for row in self.rows]


class Rereading:
    """A record as it is written, and the line that a reader of tables makes of it."""

    def __init__(self, written: str, values: list[str]) -> None:
        self.written = written
        self.values = values
        self.line = "\t".join(value.replace("\t", r"\t").replace("\n", r"\n") for value in values)


class FieldQuery(TextQuery):
    """A query that reads the `fields` of TAB-separated rows, which are in ascending order."""

    fields: list[int]

    def trips_on_mark(self, sample: Sample) -> bool:
        return 1 in self.fields

    def trips_on_cr(self, sample: Sample, lines: bytes) -> bool:
        sample.spend(300 * lines.count(b"\n"))
        rows = (text.rpartition(b"\n")[2] for text in lines.split(b"\r\n")[:-1])
        return not {row.count(b"\t") + 1 for row in rows}.isdisjoint(self.fields)

    def spelled(self, field: int) -> str:
        return f"field {field}"

    def literals(self) -> list[str]:
        return []

    def first_misread(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        """Find a record that gives another answer as it is written than as a row."""
        raise NotImplementedError

    def table(self, sample: Sample) -> Table:
        return sample.view(self._table)

    def _table(self, sample: Sample) -> Table:
        text = plain_text(sample)
        lines = text.removesuffix("\n").split("\n")
        if not (sample.is_whole or text.endswith("\n")):  # The last value is cut short.
            lines[-1:] = [] if len(lines) > 1 else [f"{lines[0]}..."]
        numbers = splitting.telling_lines(sample, encode("\n".join([*lines, ""])))
        sample.spend(_ROW_COST * len(numbers))
        as_split = Table([Record(number, lines[number - 1].split("\t")) for number in numbers])
        if not (self.fields and any(lines)):
            return as_split
        filled = [row for row in as_split.rows if row.values != [""]]
        if 2 * sum(len(row.values) > 1 for row in filled) >= len(filled):
            return _unwrapped(sample, self, lines, as_split) or as_split
        return (
            _of_another_format(sample, self, lines)
            or _unwrapped(sample, self, lines, as_split)
            or as_split
        )


def checks(query: FieldQuery) -> list[Check]:
    return [*text_forms.checks(query), *bound([_split_otherwise], query)]


def _split_otherwise(sample: Sample, query: FieldQuery) -> Finding | None:
    return query.table(sample).finding


def _unwrapped(
    sample: Sample, query: FieldQuery, lines: list[str], as_split: Table
) -> Table | None:
    """Read a table of TABs without its quotes and padding, if they bear on the query."""
    odd = [row.line for row in as_split.rows if _has_wrapping(lines[row.line - 1], query.fields)]
    if not odd:
        return None
    first = odd[0]
    reader = _reader(sample, lines[first - 1 :], _options(separator="\t"), first)
    rows = _rows(reader)
    misread = query.first_misread(sample, _rereadings(rows, lines))
    if not misread:
        return None
    if '"' in misread.written:
        cause = "quotes are part of a value, and guard no TAB or newline"
        is_named = any('"' in literal for literal in query.literals())
    else:
        cause = "spaces around a value are part of it"
        is_named = any(literal != literal.strip(" ") for literal in query.literals())
    if is_named:
        return None
    unwrapped = set(misread.values) - set(misread.written.split("\t"))
    if any(value.lstrip("-").isdigit() for value in unwrapped):
        cause += ", so a number in them is not an integer"
    above = [row for row in as_split.rows if row.line < first]
    return Table(above + rows, _as_table(cause, query, {}))


def _has_wrapping(line: str, fields: list[int]) -> bool:
    if '"' not in line and " " not in line:
        return False
    values = line.split("\t")
    read = (encode(values[at - 1]) for at in fields if at <= len(values))
    is_open = any(value.startswith('"') and value.count('"') % 2 for value in values)
    return is_open or any(map(splitting.is_wrapped, read))


def _of_another_format(sample: Sample, query: FieldQuery, lines: list[str]) -> Table | None:
    reads_several = query.fields != [1]
    if not any(each in line for line in list(filter(None, lines))[:100] for each in ",;|{ :"):
        return None
    try:
        table = _read(sample, query, lines, reads_several)
    except InputError as error:
        finding = Finding(f"{_NO_TAB} ({error.what})", Remedy(NO_REMEDY))
        return Table([], finding) if reads_several else None
    if not table or reads_several:
        return table
    from ..tables.values.numerals import numeral

    is_named = any(table.separator in literal for literal in query.literals())
    numbers = (numeral(line) for line in lines[:100] if line)
    if is_named or all(number and "." in number.readings for number in numbers):
        return None
    return table if query.first_misread(sample, _rereadings(table.rows, lines)) else None


def _read(sample: Sample, query: FieldQuery, lines: list[str], reads_several: bool) -> Table | None:
    """Read the sample in its own format. For several fields, even single spaces may separate."""
    from ..tables.readers import AmbiguousError, readers
    from ..tables.readers.keyed import Keyed
    from ..tables.readers.reader import ONE_COLUMN

    separator = ""
    try:
        reader = _reader(sample, lines, _options())
    except AmbiguousError as error:
        separator = error.separators[-1]
        reader = _reader(sample, lines, _options(separator), is_paid=True)
    if reads_several and not isinstance(reader, Keyed) and reader.separator != "\t":
        if next(readers(["access"], reader.start)).fit:
            return _access_log(query)
    if reader.fit == ONE_COLUMN:
        if not (separator := _last_resort(lines, query.fields[-1]) if reads_several else ""):
            return None
        reader = _reader(sample, lines, _options(separator), is_paid=True)
    cause = f"{_NO_TAB} (it holds {reader.about})"
    given = {"--separator": _SEPARATOR_WORDS.get(separator, separator)} if separator else {}
    finding = _as_table(cause, query, given)
    if isinstance(reader, Keyed) and finding.remedy:
        keys = [key for key in reader.keys() if key and "," not in key][: max(query.fields[-1], 20)]
        finding.remedy.names = dict(enumerate(keys, 1))
        reader = _reader(sample, lines, Options(list(map(Item, keys))), is_paid=True)
    table = Table(_rows(reader), finding)
    table.separator, table.has_header = reader.separator or ",", not isinstance(reader, Keyed)
    return table


def _last_resort(lines: list[str], fields: int) -> str:
    """Give a separator that is never guessed, if it would give the lines that many fields."""
    filled = [line for line in lines[:100] if line and not line.startswith("#")]
    colons = {line.count(":") for line in filled}
    has_times = any(":" in line and line.partition(":")[0][-2:].isdigit() for line in filled)
    if len(colons) == 1 and min(colons) + 1 >= fields and not has_times:
        return ":"
    return " " if 2 * sum(" " in line.strip() for line in filled) > len(filled) else ""


def _access_log(query: FieldQuery) -> Table:
    names = _IN_AN_ACCESS_LOG.split()
    remedy = Remedy(AS_TABLE)
    remedy.names = {
        at: names[min(field, len(names)) - 1] for at, field in enumerate(query.fields, 1)
    }
    changes = [
        f"{query.spelled(at)} for {query.spelled(field)}"
        for at, field in enumerate(query.fields, 1)
        if at != field
    ]
    advice = f"; in the command that follows, write {', '.join(changes[:8])}" if changes else ""
    return Table([], Finding(f"{_NO_TAB} (it holds an access log){advice}", remedy))


def _as_table(cause: str, query: FieldQuery, options: dict[str, str]) -> Finding:
    if any(escape(literal) != literal for literal in query.literals()):
        cause += "; in the command that follows, double each backslash of a string"
    return Finding(cause, Remedy(AS_TABLE, options))


def _options(separator: str = "") -> Options:
    options = Options()
    options.separator = separator
    return options


def _reader(
    sample: Sample, lines: list[str], options: Options, first_line: int = 1, is_paid: bool = False
) -> Reader:
    from ..tables.readers import reader_for
    from ..tables.start import Start

    text = "\n".join(lines)[:_RECOGNISED_BYTES]
    text = text[: text.rfind("\n")] if len(text) == _RECOGNISED_BYTES and "\n" in text else text
    if not is_paid:
        sample.spend(_RECOGNITION_COST + _RECOGNITION_COST_A_BYTE * len(text))
    filled = text.lstrip("\n")
    first_line += len(text) - len(filled)
    return reader_for(Start(filled + "\n", first_line, options, Origin(b"-", "")))


def _rows(reader: Reader) -> list[Record]:
    reader.begin()
    return reader.preview(reader.records, -1)


def _rereadings(rows: list[Record], lines: list[str]) -> list[Rereading]:
    found = []
    for row in rows:
        height = 1 + sum(value.count("\n") for value in row.values)
        written = "\n".join(lines[row.line - 1 : row.line - 1 + height])[:_RECOGNISED_BYTES]
        found.append(Rereading(written, row.values))
    return [record for record in found if record.line != record.written]
