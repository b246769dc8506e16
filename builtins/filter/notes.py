"""Values that an expression compares as text, although a person would read them otherwise."""

from __future__ import annotations

from ...shared.dc_lr import lines
from ...shared.errors import InputError, decode, encode, quoted
from ...shared.notes import AS_TABLE, NO_REMEDY, Finding, Remedy, dates, fields
from ...shared.notes.fields import FieldQuery, Rereading, Table
from ...shared.notes.sample import Sample, bound
from ...shared.tables import header
from ...shared.tables.values.numbers import DecimalMark, Number
from ...shared.tables.values.numerals import Numeral, is_null, numeral
from . import jumps
from .evaluate import integer, order
from .tree import Node, fields_read, uses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.notes.sample import Check
    from .tree import Operand, Use

_AMPLE_PLACES = 6  # for values beyond the sample, which may have more
_NODE_COST, _ROW_COST, _VALUE_COST = 1500, 150, 8000
_MOST_VALUES = 100  # from which a remedy's conversion is chosen
_LONGEST_VALUE = 100


class _Expression(FieldQuery):
    def __init__(self, tree: Node, source: bytes) -> None:
        self.tree = tree
        self.fields = fields_read(tree)
        self.uses = uses(tree)
        self._source = source

    def words(self, sample: Sample) -> bytes:
        return self._source

    def spelled(self, field: int) -> str:
        return f"${field}"

    def literals(self) -> list[str]:
        return [decode(use.other) for use in self.uses if isinstance(use.other, bytes)]

    def first_misread(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        def selected(texts: list[str]) -> set[str]:
            output = sample.output(encode("".join(f"{text}\n" for text in texts)))
            return {decode(line[:-1]) for line in lines(output)}

        as_written = selected([record.written for record in records])
        as_rows = selected([record.line for record in records])
        numeric = {use.field for use in self.uses if _is_integer(_literal(use.other))}
        for record in records:
            is_selected = not as_written.isdisjoint(record.written.split("\n"))
            if is_selected != (record.line in as_rows) or (is_selected and "\n" in record.written):
                return record
            pairs = zip(record.written.split("\t"), record.values)
            for field, (written, value) in enumerate(pairs, 1):
                if (
                    field in numeric
                    and "\t" in record.written
                    and written != value
                    and _is_integer(value)
                ):
                    return record
        return None


class _Place:
    """A field's value in one row, and what it is compared with."""

    def __init__(self, field: int, line: int, value: str, rival: str) -> None:
        self.field = field
        self.value = value
        self.rival = rival
        self.text = f"${field} in line {line} is {quoted(value)}"
        if not _is_integer(rival):
            self.text += f", against {quoted(rival)}"


def checks(sample: Sample, tree: Node, source: bytes) -> list[Check]:
    sample.spend(_NODE_COST * tree.size)
    query = _Expression(tree, source)
    return [*fields.checks(query), *bound([_dates_as_text, _numbers_as_text], query)]


def _dates_as_text(sample: Sample, query: _Expression) -> Finding | None:
    table = query.table(sample)
    if place := _first(sample, query, _is_misread_date):
        cause = f"{place.text}, and only a date with the year first orders as text"
    elif place := _first(sample, query, _is_misread_hour):
        cause = f"{place.text}, and a T between date and time does not order as a space does"
    else:
        return None
    from ...shared.tables.values.times import Calendar, Time

    values = [value for value in table.values(place.field)[:_MOST_VALUES] if dates.kind(value)]
    sample.spend(_VALUE_COST * len(values))
    remedy = Remedy(AS_TABLE)
    try:
        Time("time", Calendar("", values, None))(place.value)
        remedy.conversions[place.field] = "time"
        if table.has_header and not dates.kind(table.values(place.field)[0]):
            remedy.options["--header"] = ""
    except InputError as error:
        if query.fields != [1] or " " not in place.value or "--dates" in error.what:
            return Finding(f"{cause} (dcbox rows converts it with :time)", Remedy(NO_REMEDY))
        remedy.names = {1: "time", 2: "message"}
        remedy.conversions[1] = "time"
    return Finding(f'{cause}; with :time, write the date as "2025-03-14 09:00"', remedy)


def _numbers_as_text(sample: Sample, query: _Expression) -> Finding | None:
    place = _first(sample, query, _is_misread_number) or _first_gap(sample, query)
    if not place:
        return None
    cause = f"{place.text}, and what is not an integer compares as text"
    try:
        remedy, advice = _conversion(sample, query, place)
    except InputError as error:
        return Finding(
            f"{cause}; dcbox rows cannot mend that, since {error.what}", Remedy(NO_REMEDY)
        )
    if advice:
        cause += f"; in the command that follows, {', and '.join(advice)}"
    return Finding(cause, remedy)


def _first(
    sample: Sample, query: _Expression, is_misread: Callable[[str, str, Use], bool]
) -> _Place | None:
    """Find the first pair of values that is misread. Uses that are alike are tried only once."""
    table = query.table(sample)
    tried: set[object] = set()
    for use in query.uses:
        literal = _literal(use.other)
        likeness = use.field, use.is_ordered, 0 if _is_integer(literal) else use.other
        if likeness in tried:
            continue
        tried.add(likeness)
        sample.spend(_ROW_COST * len(table.rows))
        rivals = table.values(use.other) if isinstance(use.other, int) else None
        pairs = list(zip(table.values(use.field), rivals or [literal] * len(table.rows)))
        for value, rival in dict.fromkeys(pairs):
            if not (value.isdigit() and rival.isdigit()) and len(value) < 100 * _LONGEST_VALUE:
                if is_misread(value, rival, use):
                    return _Place(
                        use.field, table.rows[pairs.index((value, rival))].line, value, rival
                    )
                sample.spend(_VALUE_COST // 2)
    return None


def _is_misread_date(value: str, rival: str, use: Use) -> bool:
    if not (use.is_ordered and dates.kind(rival) and dates.kind(value)):
        return False
    return dates.OTHER in (dates.kind(value), dates.kind(rival))


def _is_misread_hour(value: str, rival: str, use: Use) -> bool:
    return use.is_ordered and dates.differ_before_the_hour(value, rival)


def _is_misread_number(value: str, rival: str, use: Use) -> bool:
    if _is_integer(rival):
        return not _is_integer(value) and _number(value) is not None
    return use.is_ordered and _number(rival) is not None and _number(value) is not None


def _first_gap(sample: Sample, query: _Expression) -> _Place | None:
    """Find a missing value for which its row is selected. Line 1 may be a header."""
    table = query.table(sample)
    ordered = {use.field for use in query.uses if use.is_ordered}
    sample.spend(_ROW_COST * len(table.rows) * len(query.fields))
    rows = zip(*map(table.values, query.fields))
    distinct = {
        values: row.line for row, values in reversed(list(zip(table.rows, rows))) if row.line > 1
    }
    steps = jumps.jumps(query.tree)
    for values, line in sorted(distinct.items(), key=lambda item: item[1]):
        by_field = dict(zip(query.fields, values))
        if any(is_null(by_field[field]) for field in ordered):
            sample.spend(_NODE_COST * len(steps))
            if field := _deciding_gap(steps, by_field):
                return _Place(field, line, by_field[field], "0")
    return None


def _deciding_gap(steps: list[jumps.Jump], values: dict[int, str]) -> int:
    """Give a field whose missing value gets a row selected, as a number there might not, or 0."""
    taken, possible, gap = 0, {0}, 0
    for at, step in enumerate(steps):
        left = values[step.field]
        right = values[step.other] if isinstance(step.other, int) else decode(step.other)
        target = step.targets[order(encode(left), encode(right)) + 1]
        if at == taken:
            taken = target
        if at in possible:
            missing = step.field if is_null(left) and _is_integer(right) else 0
            if isinstance(step.other, int) and is_null(right) and _is_integer(left):
                missing = step.other
            is_unknown = missing and step.targets[0] != step.targets[2]
            possible.update(step.targets if is_unknown else [target])
            gap = gap or (missing if is_unknown else 0)
    return gap if taken == len(steps) and len(steps) + 1 in possible else 0


def _conversion(sample: Sample, query: _Expression, place: _Place) -> tuple[Remedy, list[str]]:
    """Choose how to make integers of the fields, and say how the expression has to follow."""
    table = query.table(sample)
    numeric = _linked_fields(query, place.field)
    remedy, advice = Remedy(AS_TABLE), []
    values = _values_below_header(table, numeric, remedy)
    sample.spend(3 * _VALUE_COST * len(values))
    doubts: list[str] = []
    mark = DecimalMark("", values, table.separator, doubts.append)
    literals = [_literal(use.other) for use in query.uses if use.field in numeric]
    numbers = filter(None, map(numeral, [*values, *literals]))
    places = max((_places(number, mark.char) for number in numbers), default=0)
    if places and not sample.is_whole:
        places = max(places, _AMPLE_PLACES)
    how = _how([value for value in values if not is_null(value)], places, mark)
    if how in ("bytes", "ms"):
        advice.append(f"write the numbers that ${place.field} is compared with in {how}")
    elif places:
        advice.append(f"multiply the numbers that ${place.field} is compared with by {10**places}")
    if any(map(is_null, values)):
        advice.append(f'test for ${place.field} != "" too, as a missing value will be empty')
    if not table.finding and all(len(row.values) == 1 for row in table.rows[:_MOST_VALUES]):
        remedy.options["--separator"] = "tab"  # or the commas of numbers might be taken for one
    if doubts:
        advice.append(f"change --decimal-mark if it is not '{mark.char}'")
        remedy.options["--decimal-mark"] = mark.char
    remedy.conversions = dict.fromkeys(numeric, how)
    return remedy, advice


def _places(number: Numeral, mark: str) -> int:
    return min(number.places(mark if mark in number.readings else next(iter(number.readings))), 30)


def _how(values: list[str], places: int, mark: DecimalMark) -> str:
    """Give the first conversion that reads all the values, or raise the error of the plainest."""
    from ...shared.tables.values.units import Duration, Size

    errors = []
    for how, convert in (
        (str(places), Number(places, mark)),
        ("bytes", Size(mark)),
        ("ms", Duration(mark)),
    ):
        try:
            list(map(convert, values))
        except InputError as error:
            errors.append(error)
        else:
            return how
    raise errors[0]


def _linked_fields(query: _Expression, field: int) -> list[int]:
    """List a field and those that it is compared with, which all need the same unit."""
    linked = {field}
    while more := {use.field for use in query.uses if use.other in linked} - linked:
        linked |= more
    return sorted(linked)


def _values_below_header(table: Table, numeric: list[int], remedy: Remedy) -> list[str]:
    columns = [table.values(field) for field in numeric]
    top = header.find(table.rows[:_MOST_VALUES], [])
    names = [column[top] for column in columns]
    if table.has_header and not all(is_null(name) or _number(name) for name in names):
        remedy.options["--header"] = ""
        columns = [column[top + 1 :] for column in columns]
    distinct = dict.fromkeys(value.strip(" ") for column in columns for value in column)
    odd_first = sorted(distinct, key=str.isdigit)
    return [value[:_LONGEST_VALUE] for value in odd_first[:_MOST_VALUES] + odd_first[-1:]]


def _literal(operand: Operand) -> str:
    return decode(operand) if isinstance(operand, bytes) else ""


def _is_integer(value: str) -> bool:
    return integer(encode(value)) is not None


def _number(value: str) -> Numeral | None:
    """Read a number, but take no IPv4 address for one."""
    if len(value) > _LONGEST_VALUE or (value.count(".") == 3 and "," not in value):
        return None
    return numeral(value.strip(" "))
