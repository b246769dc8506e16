"""What each test of a condition means, given its literal and what the sample shows of its field."""

from __future__ import annotations

from ...shared.answers.conditions import AS_BYTES, AS_DECIMALS, AS_TEXT, Compare, Node, Not, join
from ...shared.answers.kinds import DURATION, LEVEL, NUMBER, SIZE, TIME
from ...shared.answers.schema import (
    AS_ADDRESS,
    AS_AMOUNT,
    AS_DURATION,
    AS_INSTANT,
    AS_NUMBER,
    AS_RANK,
    AS_SIZE,
    AS_TIME_OF_DAY,
    AS_WRITTEN,
    BY_KIND,
    Column,
    Field,
)
from ...shared.errors import InputError, UsageError, quoted
from ...shared.tables.columns import Item
from ...shared.tsv import escape
from . import literals
from .literals import Literal
from .scopes import Result
from .syntax import FIELD, IS_FILLED, STRING, Term, Test

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

    from ...shared.tables.values.zones import Zones

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "=="}
_KINDS_READ = {AS_DURATION: DURATION, AS_SIZE: SIZE, AS_INSTANT: TIME, AS_RANK: LEVEL}


class Interpreter:
    """Gives tests their meaning. `flags` has the column that says whether each pattern matched."""

    def __init__(
        self, field: Callable[[Item], Field], flags: Mapping[Test, Column], zones: Zones, dates: str
    ) -> None:
        self._field = field
        self._flags = flags
        self._zones = zones
        self._dates = dates

    def meaning(self, test: Test) -> Node:
        if test.pattern or (test.may_fit() and self._field(Item("pattern")).is_pattern):
            return is_set(self._flags[test])
        if test.op == IS_FILLED:
            return _is_filled(self._field(Item(test.left.text)))
        return join(False, [self._comparison(test.left, test.op, each) for each in test.right])

    def _comparison(self, left: Term, op: str, right: Term) -> Node:
        if left.kind != FIELD and right.kind != FIELD:
            return Compare(left.text.encode(), op, right.text.encode())
        if left.kind != FIELD:
            left, op, right = right, _MIRRORED[op], left
        field = self._field(Item(left.text))
        if right.kind == FIELD:
            return _of_two_fields(field, op, self._field(Item(right.text)))
        if literal := self._literal(field, op, right):
            field.check_later(lambda: self._literal(field, op, right))
            if field.is_cut():
                literal = self._as_cut_text(_fitted(field, literal, right.text))
                return join(True, [_is_filled(field), against(field.column(), op, literal)])
            return against(field.column(literal.reading), op, literal)
        if op != "==" and right.kind != STRING:
            advice = f'write "{right.text}" to order as text, or ${right.text} for a field'
            raise UsageError(
                f"{quoted(right.text)} is no number, duration, size or time ({advice})"
            )
        if op == "==":
            field.watch(right.text)
        return _as_text(field.column(), op, escape(right.text).encode())

    def _literal(self, field: Field, op: str, term: Term) -> Literal | None:
        """Read a literal as what it is, unless that is text."""
        text = term.text
        if not text:
            return None
        if level := _level(field, op, term):
            return level
        try:
            if time := literals.time(text, self._zones, self._dates):
                return _fitted(field, time, text)
        except InputError as error:
            raise UsageError(error.what) from None
        if op == "==" and term.kind == STRING:
            return None
        if op == "==" and (span := literals.status_class(text) or literals.network(text)):
            return span
        amount = literals.amount(text)
        return self._amount_for(field, amount, text) if amount else None

    def _amount_for(self, field: Field, amount: Literal, text: str) -> Literal:
        is_in_m = isinstance(field, Result) and field.is_in_m()
        if (field.how == "milli" and text[-1].isalpha()) or (is_in_m and text[-1] == "m"):
            from ...shared.tables.values.units import Milli

            try:
                return Literal(AS_NUMBER, Milli(literals.point())(text))
            except InputError as error:
                raise UsageError(error.what) from None
        if isinstance(field, Result) and amount.reading == AS_NUMBER and amount.first != "0":
            _refuse_bare_number(field, text)
        if field.is_decimal():
            return _fitted(field, amount, text)
        if amount.reading == AS_NUMBER and field.has_fixed_kind(TIME):
            return self._unix_time(field, text)
        if amount.reading == AS_NUMBER and amount.first == "0":  # which is the same in any unit
            if field.profile().mixed_units():
                return Literal(field.reading_by_kind(), "0")
            if not field.profile().count:
                return Literal(AS_AMOUNT, "0")
        if doubt := _doubt(field, amount, text):
            raise UsageError(doubt)
        return amount

    def _as_cut_text(self, literal: Literal) -> Literal:
        """Spell a time with no zeros at its end, so that a cut one orders against it as text."""
        from ...shared.tables.values.moments import spelled_instant

        def spelled(seconds: str) -> str:
            text = spelled_instant(seconds, self._zones, with_offset=False)
            return text.removesuffix(":00").removesuffix(":00").removesuffix(" 00")

        return Literal(AS_WRITTEN, spelled(literal.first), spelled(literal.end))

    def _unix_time(self, field: Field, text: str) -> Literal:
        from ...shared.tables.values.times import Calendar

        try:
            return literals.instant(Calendar("", [], None).read(text), self._zones)
        except InputError as error:
            raise UsageError(f"{field.heading} is a time, and {error.what}") from None


def is_set(flag: Column) -> Node:
    return Compare(flag.position(), "==", b"1", AS_BYTES)


def against(column: Column, op: str, literal: Literal) -> Node:
    """Compare a column with the one value of a literal, or with all the span of it."""
    ordering = AS_BYTES if literal.reading in (AS_ADDRESS, AS_WRITTEN) else AS_DECIMALS

    def compare(op: str, value: str) -> Node:
        return Compare(column.position(), op, value.encode(), ordering)

    if not literal.end or op in ("<", ">="):
        return compare(op, literal.first)
    if op == "==":
        return join(True, [compare(">=", literal.first), compare("<", literal.end)])
    return compare("<" if op == "<=" else ">=", literal.end)


def _is_empty(column: Column) -> Node:
    return Compare(column.position(), "==", b"", AS_BYTES)


def _is_filled(field: Field) -> Node:
    return Not(_is_empty(field.column()))


def _as_text(column: Column, op: str, other: int | bytes) -> Node:
    ordering = AS_BYTES if op == "==" and isinstance(other, bytes) else AS_TEXT
    return Compare(column.position(), op, other, ordering)


def _of_two_fields(left: Field, op: str, right: Field) -> Node:
    """Compare by the left one's kind. If that is still unknown, so is which columns are filled."""
    reading = left.reading_by_kind()
    if reading == AS_WRITTEN:
        return _as_text(left.column(), op, right.column().position())
    other = right.column(right.reading_by_kind() if reading == BY_KIND else reading)
    by_value = Compare(left.column(reading).position(), op, other.position(), AS_DECIMALS)
    if reading != BY_KIND:
        return by_value
    is_text = [_is_empty(left.column(reading)), _is_filled(left)]
    as_text = _as_text(left.column(), op, right.column().position())
    return join(False, [by_value, join(True, [*is_text, as_text])])


def _level(field: Field, op: str, term: Term) -> Literal | None:
    """Read a level, against a log's own or in an order that could be no other."""
    is_level = field.has_fixed_kind(LEVEL)
    if not (is_level or (op != "==" and term.kind != STRING and term.text.isalpha())):
        return None
    from ...shared.logs.levels import LEVELS, level_of, rank_of

    level = level_of(term.text)
    if is_level and not level:
        raise UsageError(f"{quoted(term.text)} is no level (write {', '.join(LEVELS).lower()})")
    if is_level or (
        level and len(term.text) > 2 and all(map(level_of, filter(None, field.sample())))
    ):
        return Literal(AS_RANK, rank_of(level))
    return None


def _fitted(field: Field, literal: Literal, text: str) -> Literal:
    """Refuse a literal of another kind than a field that can be read in only one way."""
    takes_any = not field.is_decimal() or not field.kind() or literal.reading == AS_NUMBER
    if takes_any and not field.is_cut():
        return literal
    if literal.reading == AS_TIME_OF_DAY and field.kind() == TIME:
        raise UsageError(f'{field.heading} needs a date too, as in "2025-03-14 {text}"')
    if _KINDS_READ.get(literal.reading) != field.kind():
        advice = "with no unit" if field.kind() == NUMBER else "like it"
        if isinstance(field, Result) and field.is_in_m():
            advice = "with m"
        what = f"{field.heading} is a {field.kind()}, and {quoted(text)} is not"
        raise UsageError(f"{what} (write a {field.kind()} {advice})")
    return literal


def _refuse_bare_number(result: Result, text: str) -> None:
    """Refuse a number for a statistic that is in another unit than the values it is made from."""
    if result.is_in_m():
        raise UsageError(f"{result.heading} is in m, so it needs that unit (write {text}m)")
    own_unit = {DURATION: "ms", SIZE: "B"}.get(result.kind())
    unit = result.of.profile().commonest_unit() if result.of else ""
    if own_unit and unit not in ("", own_unit):
        advice = f"write {text}{own_unit} or {text}{unit}"
        raise UsageError(f"{result.heading} is a {result.kind()}, so it needs a unit ({advice})")


def _doubt(field: Field, amount: Literal, text: str) -> str:
    """Say what to write, if the units of a field's sample and of an amount leave it unclear."""
    profile, name = field.profile(), field.heading
    bare = profile.bare_number()
    if amount.reading == AS_NUMBER:
        if not (examples := profile.mixed_units()):
            return ""
        advice = (
            f"write {text}ms or {text}s" if profile.durations() else f"write {text}B or {text}MB"
        )
        if profile.has_only_m():
            advice = f"write {name}:milli for thousandths"
        return f"{name} has units, as in {' and '.join(map(quoted, examples))} ({advice})"
    what = f"{name} has no unit, as in {quoted(bare)}, so {quoted(text)} is unclear"
    if amount.reading == AS_SIZE:
        is_clear = not bare or profile.sizes() or profile.is_named_for_bytes()
        return "" if is_clear else f"{what} (write a plain number in its unit, or {name}:bytes)"
    if bare and profile.has_only_m():
        return f"{what} (write {name}:milli for thousandths)"
    if not profile.is_mostly_bare():
        return ""
    seconds = literals.amount(f"{amount.first}e-3")
    in_seconds = seconds.first if seconds else amount.first
    return f"{what} (write {in_seconds} if it is in seconds, or {amount.first} if in milliseconds)"
