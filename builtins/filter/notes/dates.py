"""Dates that an expression orders as text, to the wrong effect."""

from __future__ import annotations

from ....shared.answers.conditions import Use
from ....shared.errors import InputError
from ....shared.findings import AS_TABLE, NO_REMEDY, Finding, Remedy
from ....shared.notes import dates
from ....shared.notes.sample import Sample
from ....shared.notes.table_forms import table_of
from .query import MOST_VALUES, VALUE_COST, Expression, Place, first_place


def dates_as_text(sample: Sample, query: Expression) -> Finding | None:
    if place := first_place(sample, query, _is_misread_date):
        cause = f"{place.text}, and only a date with the year first orders as text"
    elif place := first_place(sample, query, _is_misread_hour):
        cause = f"{place.text}, and a T between date and time does not order as a space does"
    else:
        return None
    if remedy := _remedy(sample, query, place):
        remedy.advice.append('write the date as :time gives it, such as "2025-03-14 09:00"')
        return Finding(cause, remedy)
    return Finding(f"{cause} (dcbox rows converts it with :time)", Remedy(NO_REMEDY))


def _is_misread_date(value: str, rival: str, use: Use) -> bool:
    if not (use.is_ordered and dates.kind(rival) and dates.kind(value)):
        return False
    return dates.OTHER in (dates.kind(value), dates.kind(rival))


def _is_misread_hour(value: str, rival: str, use: Use) -> bool:
    return use.is_ordered and dates.differ_before_the_hour(value, rival)


def _remedy(sample: Sample, query: Expression, place: Place) -> Remedy | None:
    """Convert the field, or else take the time from the start of a log's lines."""
    from ....shared.tables.values import layouts
    from ....shared.tables.values.times import Calendar

    table = table_of(sample, query)
    column = table.values(place.field)
    values = [value for value in column[:MOST_VALUES] if dates.kind(value)]
    sample.spend(VALUE_COST * len(values))
    remedy = Remedy(AS_TABLE)
    remedy.conversions[place.field] = "time"
    try:
        Calendar("", values, None).read(place.value)
    except InputError:
        starts = (layouts.compiled(layout).pattern for layout in layouts.CERTAIN)
        has_time = any(start.match(place.value.removeprefix("[")) for start in starts)
        is_log = has_time and query.fields == [1] and not table.finding
        remedy.names = {1: "time", 2: "message"}
        return remedy if is_log else None
    if table.may_have_header and not dates.kind(column[0]):
        remedy.options["--header"] = ""
    return remedy
