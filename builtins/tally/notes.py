"""Inputs in which `tally` finds other keys than a person would."""

from __future__ import annotations

from ...shared.answers.grouping import TO_THE_END, Question
from ...shared.errors import quoted
from ...shared.findings import NO_REMEDY, Finding, Remedy
from ...shared.notes import dates, table_forms, text_forms
from ...shared.notes.fields import FieldQuery, Rereading, value_at
from ...shared.notes.sample import Sample, bound
from .suspects import fields_read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Check

_ROW_COST, _DATE_COST = 400, 5000
_FIRST_ROWS = 10


class _Keys(FieldQuery):
    compares_selection = False

    def __init__(self, question: Question) -> None:
        self.question = question
        self.fields = fields_read(question)

    def trips_on_bom(self, sample: Sample) -> bool:
        return 1 in self.question.fields

    def trips_on_cr(self, sample: Sample, lines: bytes) -> bool:
        is_open = any(each.last == TO_THE_END for each in self.question.by)
        return is_open or super().trips_on_cr(sample, lines)

    def first_misread(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        """Find a record that is several rows here, or that has other fields as a row."""
        for record in records:
            written = record.written.split("\t")
            if "\n" in record.written or (len(written) > 1 and len(written) != len(record.values)):
                return record
            if len(written) == 1 < len(record.values) and not self._are_sentences(records):
                return record
        return self._split_key(sample, records)

    def _are_sentences(self, records: list[Rereading]) -> bool:
        """Say whether whole lines are likely the keys that were meant, as messages would be."""
        return len({len(record.values) for record in records}) > 1 or ", " in records[0].written

    def _split_key(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        """Find a value that is written in two ways, and so makes two groups."""
        rows = [line.split("\t") for line in text_forms.plain_text(sample).split("\n")]
        for field in self.fields:
            sample.spend(_ROW_COST * len(rows))
            spellings = {value_at(row, field) for row in rows}
            first_spellings: dict[str, str] = {}  # by the value
            for record in records:
                written = value_at(record.written.split("\t"), field)
                value = value_at(record.values, field)
                if written == value:
                    continue
                if value in spellings or first_spellings.setdefault(value, written) != written:
                    return record
        return None


def checks(question: Question) -> list[Check]:
    query = _Keys(question)
    return [*table_forms.checks(query), *bound([_dates_as_text], query)]


def _dates_as_text(sample: Sample, query: _Keys) -> Finding | None:
    if query.question.sort != "key" or not query.question.by:
        return None
    table = table_forms.table_of(sample, query)
    field = query.question.by[0].first
    rows = table.rows[:_FIRST_ROWS]
    sample.spend(_DATE_COST * len(rows))
    for row, value in zip(rows, table.values(field)):
        if dates.kind(value) == dates.OTHER:
            place = f"field {field} in line {row.line} is {quoted(value)}"
            cause = f"{place}, and only a date with the year first orders as text"
            hint = f"dcbox ask --by {field} --sort {field} orders times"
            return Finding(f"{cause} ({hint})", Remedy(NO_REMEDY))
    return None
