"""Values that an expression compares as text, although a person would read them otherwise."""

from __future__ import annotations

from ....shared.errors import InputError, encode, quoted
from ....shared.forms.numerals import is_null
from ....shared.limits import EXPRESSION, UNLIMITED
from ..evaluate import Walker, integer
from ..parser import parse
from ..tree import Node, pairs
from . import dates
from .cure import Cure, blank_if_null, number
from .rewrite import rewritten

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ....shared.notes import Sample
    from .view import View

_ROOMY = EXPRESSION.but(query_bytes=UNLIMITED, tokens=UNLIMITED, size=UNLIMITED)


def inspect(sample: Sample, tree: Node, source: bytes, table: View) -> None:
    if place := _first(tree, table, _is_misread_date):
        sample.found(f"{place}, and only a date with the year first orders as text")
        sample.curable = sample.curable and bool(sample.adapter)
    if place := _first(tree, table, _is_misread_number) or _first_gap(tree, source, table):
        sample.found(f"{place}, and what is not an integer compares as text")
        try:
            Cure(tree, table, sample.is_everything).prescribe(sample, source)
        except InputError as error:
            sample.found(f"dcbox rows cannot mend that, since {error.what}")
            sample.curable = False


def _first(tree: Node, table: View, is_misread: Callable[[str, str, bool], object]) -> str:
    for field, other, ordered in pairs(tree):
        cells = list(zip(table.cells(field), table.cells(other)))
        for value, rival in dict.fromkeys(cells):
            if is_misread(value, rival, ordered):
                place = _place(table, field, cells.index((value, rival)))
                return place if _is_integer(rival) else f"{place}, against {quoted(rival)}"
    return ""


def _place(table: View, field: int, row: int) -> str:
    return f"${field} in line {table.batch.lines[row]} is {quoted(table.cells(field)[row])}"


def _is_integer(value: str) -> bool:
    return integer(encode(value)) is not None


def _is_misread_date(value: str, rival: str, ordered: bool) -> object:
    kinds = (dates.kind(value), dates.kind(rival)) if ordered else ()
    return all(kinds) and dates.YEAR_LAST in kinds


def _is_misread_number(value: str, rival: str, ordered: bool) -> object:
    if _is_integer(rival):
        return not _is_integer(value) and number(value)
    return ordered and number(rival) and number(value)


def _first_gap(tree: Node, source: bytes, table: View) -> str:
    """A missing value for which its row is selected. Line 1 may be a header."""
    gaps: dict[int, set[int]] = {}
    for field, other, ordered in pairs(tree):
        cells = zip(table.batch.lines, table.cells(field), table.cells(other)) if ordered else ()
        for row, (line, value, rival) in enumerate(cells):
            if line > 1 and is_null(value) and _is_integer(rival):
                gaps.setdefault(row, set()).add(field)
    if not gaps:
        return ""
    fields = {field for each in gaps.values() for field in each}
    guarded = parse(rewritten(source, tree, fields, blank_if_null, guard=True), _ROOMY)
    holds, would_hold = Walker(tree, _ROOMY).holds, Walker(guarded, _ROOMY).holds
    for row in sorted(gaps):
        values = table.batch.rows[row]
        blanked = ["" if at in fields and is_null(v) else v for at, v in enumerate(values, 1)]
        if holds(_line(values)) and not would_hold(_line(blanked)):
            return _place(table, min(gaps[row]), row)
    return ""


def _line(values: list[str]) -> bytes:
    return encode("\t".join(value.replace("\t", " ") for value in values) + "\n")
