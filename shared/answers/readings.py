"""The conversion that gives a column of a field, in one input."""

from __future__ import annotations

from ..errors import quoted
from ..tables.columns import Item
from ..tables.converter import TIMES, Habits
from ..tables.values import conversion as forms
from ..tables.values.conversion import NOTHING_KNOWN, Conversion, KernelConversion
from ..tables.values.texts import Constant, Watched
from .kinds import DURATION, NUMBER, SIZE, TIME
from .schema import (
    AS_ADDRESS,
    AS_AMOUNT,
    AS_DURATION,
    AS_INSTANT,
    AS_INTERVAL,
    AS_MILLI,
    AS_NUMBER,
    AS_RANK,
    AS_SIZE,
    AS_TIME_OF_DAY,
    AS_WRITTEN,
    BY_KIND,
    Field,
    Part,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.cursor import Record

_OF_AMOUNTS = AS_NUMBER, AS_DURATION, AS_SIZE, AS_MILLI, BY_KIND, AS_AMOUNT
_OF_TIMES = AS_INSTANT, AS_INTERVAL, AS_TIME_OF_DAY, BY_KIND, AS_AMOUNT
_CONVERTED_KINDS = {"bytes": SIZE, "ms": DURATION, **dict.fromkeys(TIMES, TIME)}


class WrittenField(Field):
    """A field as an item of a list names it, perhaps with a conversion."""

    def __init__(self, item: Item, part: Part) -> None:
        super().__init__(item.name, part)
        self.heading = item.text
        self.how = item.how
        if self.how:
            self.fix_kind(_CONVERTED_KINDS.get(self.how, NUMBER))

    def is_decimal(self) -> bool:
        return bool(self.how) and self.how not in TIMES


def reads_amounts(field: Field, reading: str) -> bool:
    return reading in _OF_AMOUNTS or field.is_decimal()


def reads_times(field: Field, reading: str) -> bool:
    return reading in _OF_TIMES or field.how in TIMES


def conversion_of(field: Field, reading: str, habits: Habits) -> Conversion | None:
    if reading == AS_WRITTEN:
        return _as_written(field, habits)
    if reading in (BY_KIND, AS_AMOUNT):
        return _ByKind(field, reading, habits)
    if reading in (AS_INSTANT, AS_TIME_OF_DAY):
        from ..tables.values.moments import Time

        form = forms.UNIX_TIME if reading == AS_INSTANT else forms.TIME_OF_DAY
        return Time(habits.calendar(), habits.zones, form)
    if reading == AS_INTERVAL:
        from ..tables.values.moments import IntervalStart

        return IntervalStart(habits.calendar(), habits.zones, lambda: field.interval)
    if reading == AS_RANK:
        from ..logs.levels import Level

        return Level(as_rank=True)
    if reading == AS_ADDRESS:
        from ..tables.values.addresses import Address

        return Address()
    return _of_amounts(field, reading, habits)


def standard_time(habits: Habits, how: str = "time") -> Conversion:
    from ..tables.values.moments import LENGTHS, Time

    form = forms.STAMP_WITH_OFFSET if habits.zones.shows_offset() else forms.STAMP
    return Time(habits.calendar(), habits.zones, form, LENGTHS[how])


def _as_written(field: Field, habits: Habits) -> Conversion | None:
    def tell(record: Record, value: str, text: str) -> None:
        where = f"{field.heading} in line {record.line}" if record.line else field.heading
        what = f"{where} is {quoted(value)}, which only letter case keeps from being {quoted(text)}"
        habits.start.note("letter case", f"{what} (after ~, a pattern in small letters ignores it)")

    if field.how in TIMES:
        return standard_time(habits, field.how)
    if field.how:
        return habits.conversion(field.how)
    return Watched(field.watched, tell) if field.watched else None


def _of_amounts(field: Field, reading: str, habits: Habits) -> Conversion:
    if reading == AS_NUMBER:
        from ..tables.values.numbers import Number

        profile = field.profile()  # so that all inputs keep to one unit
        unit = "" if profile.is_mostly_bare() else profile.commonest_unit()
        return Number(None, habits.mark(), unit)
    if reading == AS_SIZE:
        return habits.size(is_exact=True)
    from ..tables.values.units import Duration, Milli

    if reading == AS_MILLI:
        return Milli(habits.mark())
    return Duration(habits.mark(), is_exact=True)


class _ByKind(Conversion):
    """Reads a field by its kind, which its first value shows if no sample has."""

    def __init__(self, field: Field, reading: str, habits: Habits) -> None:
        self._field = field
        self._reading = reading
        self._habits = habits
        self._conversion: Conversion | None = None

    def __call__(self, value: str) -> str:
        if not self._conversion:
            self._field.learn_from(lambda: [value])
            self._conversion = self._chosen()
        return self._conversion(value)

    def refresh(self) -> None:
        if self._conversion:
            self._conversion.refresh()

    def state(self) -> object:
        return self._conversion and [self._conversion.state()]

    def for_kernel(self) -> KernelConversion:
        return (
            self._conversion.for_kernel() if self._conversion else KernelConversion(NOTHING_KNOWN)
        )

    def _chosen(self) -> Conversion:
        reading = self._field.reading_by_kind()
        if reading == AS_WRITTEN and self._reading == AS_AMOUNT:
            reading = AS_NUMBER
        if reading == AS_WRITTEN:
            return Constant("")
        conversion = conversion_of(self._field, reading, self._habits)
        assert conversion
        return conversion
