"""What the checks on tables need to know of a query that reads fields, and what they give it."""

from __future__ import annotations

from ..findings import Finding
from ..tables.cursor import Record
from .sample import Sample
from .text_forms import TextQuery

_ROW_COST = 300


class SampleTable:
    """The sample as the user will have it, once the `finding` has been acted on."""

    def __init__(self, rows: list[Record], finding: Finding | None = None) -> None:
        self.rows = rows
        self.finding = finding
        self.separator = "\t"
        self.has_header = False  # that the finding's remedy leaves out

    def values(self, field: int) -> list[str]:
        return [value_at(row.values, field) for row in self.rows]


class Rereading:
    """A record as it is written, and the line that a reader of tables makes of it."""

    def __init__(self, written: str, values: list[str]) -> None:
        self.written = written
        self.values = values
        self.line = "\t".join(value.replace("\t", r"\t").replace("\n", r"\n") for value in values)


class FieldQuery(TextQuery):
    """A query that reads the `fields` of TAB-separated rows, which are in ascending order."""

    fields: list[int]

    def trips_on_bom(self, sample: Sample) -> bool:
        return 1 in self.fields

    def trips_on_cr(self, sample: Sample, lines: bytes) -> bool:
        sample.spend(_ROW_COST * lines.count(b"\n"))
        rows = (text.rpartition(b"\n")[2] for text in lines.split(b"\r\n")[:-1])
        last_fields = {row.count(b"\t") + 1 for row in rows}
        return not last_fields.isdisjoint(self.fields)

    def spelled(self, field: int) -> str:
        return f"field {field}"

    def literals(self) -> list[str]:
        return []

    def first_misread(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        """Find a record that gives another answer as it is written than as a row."""
        raise NotImplementedError


def value_at(values: list[str], field: int) -> str:
    return values[field - 1] if field <= len(values) else ""
