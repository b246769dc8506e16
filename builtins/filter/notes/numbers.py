"""Values that are not integers, where an expression needs them to be."""

from __future__ import annotations

from ....shared.answers.conditions import Use
from ....shared.findings import Finding
from ....shared.notes import dates
from ....shared.notes.sample import Sample
from ....shared.tables.values.numerals import numeral
from .query import WRITE_A_DATE, Expression, first_place, is_integer, remedy_by_value
from .texts import first_deciding_text

_LONGEST_VALUE = 100


def numbers_as_text(sample: Sample, query: Expression) -> Finding | None:
    """Find a number that is compared as text, or else other text that is ordered as a number."""
    advice = []
    if place := first_place(sample, query, query.uses, _is_misread_number):
        if place.value[-1].isalpha():
            advice.append(
                f"write numbers with a unit, as in 250ms, if ${place.field} has several units"
            )
    elif place := first_deciding_text(sample, query):
        if dates.kind(place.value):
            advice.append(WRITE_A_DATE)
        elif b"!" in query.source.replace(b"!=", b""):
            advice.append("write the comparison without !, which lets such a value pass")
    else:
        return None
    remedy = remedy_by_value(sample, query)
    remedy.advice = advice
    return Finding(f"{place.text}, and what is not an integer compares as text", remedy)


def _is_misread_number(value: str, rival: str, use: Use) -> bool:
    if is_integer(rival):
        return not is_integer(value) and (_is_number(value) or _is_duration(value))
    return use.is_ordered and _is_number(rival) and _is_number(value)


def _is_duration(value: str) -> bool:
    """Say whether a value is one of several terms, such as `1m30s`."""
    if not (value[:1].isdigit() and value[-1:].isalpha()) or len(value) > _LONGEST_VALUE:
        return False
    from ....shared.tables.values.units import NANOSECONDS, terms_of

    terms = terms_of(value)
    return bool(terms) and all(term.unit in NANOSECONDS for term in terms)


def _is_number(value: str) -> bool:
    """Say whether a value is a number. An IPv4 address is none."""
    if len(value) > _LONGEST_VALUE or (value.count(".") == 3 and "," not in value):
        return False
    return numeral(value.strip(" ")) is not None
