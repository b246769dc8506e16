"""Dates that an expression orders as text, to the wrong effect."""

from __future__ import annotations

from ....shared.answers.conditions import Use
from ....shared.errors import InputError
from ....shared.findings import NO_REMEDY, Finding, Remedy
from ....shared.notes import dates
from ....shared.notes.sample import Sample
from .query import WRITE_A_DATE, Expression, first_place, literal_of, remedy_by_value


def dates_as_text(sample: Sample, query: Expression) -> Finding | None:
    """Find a date that is ordered against one which is written another way, or year last."""
    place = first_place(sample, query, list(filter(_may_order_dates, query.uses)), _is_misread)
    if not place:
        return None
    if dates.differ_before_the_hour(place.value, place.rival):
        cause = f"{place.text}, and a T between date and time does not order as a space does"
    else:
        cause = f"{place.text}, and only a date with the year first orders as text"
    if not _is_time(place.value):
        hint = "dcbox ask --since and --until select the records of a log by their time"
        return Finding(f"{cause} ({hint})", Remedy(NO_REMEDY))
    remedy = remedy_by_value(sample, query)
    if any(dates.kind(literal) == dates.OTHER for literal in query.literals()):
        remedy.advice.append(WRITE_A_DATE)
    return Finding(cause, remedy)


def _may_order_dates(use: Use) -> bool:
    return use.is_ordered and (isinstance(use.other, int) or bool(dates.kind(literal_of(use))))


def _is_misread(value: str, rival: str, use: Use) -> bool:
    kinds = dates.kind(value), dates.kind(rival)
    return (all(kinds) and dates.OTHER in kinds) or dates.differ_before_the_hour(value, rival)


def _is_time(value: str) -> bool:
    """Say whether all of a value is a time, with the day before the month or after it."""
    from ....shared.tables.values.times import Calendar

    for order in "dmy", "mdy":
        try:
            Calendar(order, [value], None).read(value)
        except InputError:
            continue
        return True
    return False
