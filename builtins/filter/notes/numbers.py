"""Numbers that are not integers, and the conversion that would make them so."""

from __future__ import annotations

from ....shared.answers.conditions import Use
from ....shared.errors import InputError
from ....shared.findings import AS_TABLE, NO_REMEDY, Finding, Remedy
from ....shared.notes.fields import SampleTable
from ....shared.notes.sample import Sample
from ....shared.notes.table_forms import table_of
from ....shared.tables import header
from ....shared.tables.values.numbers import DecimalMark, Number
from ....shared.tables.values.numerals import Numeral, is_null, numeral
from .gaps import first_gap
from .query import MOST_VALUES, VALUE_COST, Expression, first_place, is_integer, literal_of

_AMPLE_PLACES = 6  # for values beyond the sample, which may have more
_MOST_PLACES = 30
_LONGEST_VALUE = 100


def numbers_as_text(sample: Sample, query: Expression) -> Finding | None:
    place = first_place(sample, query, _is_misread_number) or first_gap(sample, query)
    if not place:
        return None
    cause = f"{place.text}, and what is not an integer compares as text"
    try:
        conversion = _Conversion(sample, query, place.field)
    except InputError as error:
        cause += f"; dcbox rows cannot mend that, since {error.what}"
        return Finding(cause, Remedy(NO_REMEDY))
    return Finding(cause, conversion.remedy())


def _is_misread_number(value: str, rival: str, use: Use) -> bool:
    if is_integer(rival):
        return not is_integer(value) and (_number(value) is not None or _is_duration(value))
    return use.is_ordered and _number(rival) is not None and _number(value) is not None


class _Conversion:
    """How to make integers of a field. It raises InputError if no conversion reads its values."""

    def __init__(self, sample: Sample, query: Expression, field: int) -> None:
        self._field = field
        self._table = table = table_of(sample, query)
        self._fields = _linked_fields(query, field)
        self._header_rows = _header_rows(table, self._fields)
        self._values = _telling_values(table, self._fields, self._header_rows)
        sample.spend(3 * VALUE_COST * len(self._values))
        self._doubts: list[str] = []
        self._mark = DecimalMark("", self._values, table.separator, self._doubts.append)
        literals = [literal_of(use) for use in query.uses if use.field in self._fields]
        self._places = _places([*self._values, *literals], self._mark.char)
        if self._places and not sample.is_whole:
            self._places = max(self._places, _AMPLE_PLACES)
        self._how = self._first_that_reads_all()

    def remedy(self) -> Remedy:
        remedy = Remedy(AS_TABLE)
        remedy.conversions = dict.fromkeys(self._fields, self._how)
        remedy.advice = self._advice()
        if self._header_rows:
            remedy.options["--header"] = ""
        is_one_column = all(len(row.values) == 1 for row in self._table.rows[:MOST_VALUES])
        if is_one_column and not self._table.finding:
            remedy.options["--separator"] = "tab"  # or the commas of numbers might be taken for one
        if self._doubts:
            remedy.options["--decimal-mark"] = self._mark.char
        return remedy

    def _advice(self) -> list[str]:
        """Say how the expression has to follow the remedy."""
        advice = []
        numbers = f"the numbers that ${self._field} is compared with"
        if self._how in ("bytes", "ms"):
            advice.append(f"write {numbers} in {self._how}")
        elif self._places:
            advice.append(f"multiply {numbers} by {10**self._places}")
        if any(map(is_null, self._values)):
            advice.append(f'test for ${self._field} != "" too, as a missing value will be empty')
        if self._doubts:
            advice.append(f"change --decimal-mark if it is not '{self._mark.char}'")
        return advice

    def _first_that_reads_all(self) -> str:
        from ....shared.tables.values.units import Duration, Size

        conversions = {
            str(self._places): Number(self._places, self._mark),
            "bytes": Size(self._mark),
            "ms": Duration(self._mark),
        }
        errors = []
        for how, convert in conversions.items():
            try:
                for value in self._values:
                    if not is_null(value):
                        convert(value)
            except InputError as error:
                errors.append(error)
            else:
                return how
        raise errors[0]


def _linked_fields(query: Expression, field: int) -> list[int]:
    """List a field and those that it is compared with, which all need the same unit."""
    linked = {field}
    while more := {use.field for use in query.uses if use.other in linked} - linked:
        linked |= more
    return sorted(linked)


def _header_rows(table: SampleTable, fields: list[int]) -> int:
    """Count the rows down to the header, if there is one above these fields."""
    top = header.find(table.rows[:MOST_VALUES], [])
    names = [table.values(field)[top] for field in fields]
    are_values = all(is_null(name) or _number(name) or _is_duration(name) for name in names)
    return top + 1 if table.may_have_header and not are_values else 0


def _telling_values(table: SampleTable, fields: list[int], header_rows: int) -> list[str]:
    """Pick some distinct values, the odd ones first, and a plain one if there is any."""
    values = (value for field in fields for value in table.values(field)[header_rows:])
    odd_first = sorted(dict.fromkeys(value.strip(" ") for value in values), key=str.isdigit)
    return [value[:_LONGEST_VALUE] for value in odd_first[:MOST_VALUES] + odd_first[-1:]]


def _places(values: list[str], mark: str) -> int:
    """Count the decimal places that keep all the numbers among some values exact."""
    most = 0
    for number in filter(None, map(numeral, values)):
        fitting_mark = mark if mark in number.readings else next(iter(number.readings))
        most = max(most, number.places(fitting_mark))
    return min(most, _MOST_PLACES)


def _is_duration(value: str) -> bool:
    """Say whether a value is one of several terms, such as `1m30s`."""
    if not (value[:1].isdigit() and value[-1:].isalpha()) or len(value) > _LONGEST_VALUE:
        return False
    from ....shared.tables.values.units import NANOSECONDS, terms_of

    terms = terms_of(value)
    return bool(terms) and all(term.unit in NANOSECONDS for term in terms)


def _number(value: str) -> Numeral | None:
    """Read a number, but take no IPv4 address for one."""
    if len(value) > _LONGEST_VALUE or (value.count(".") == 3 and "," not in value):
        return None
    return numeral(value.strip(" "))
