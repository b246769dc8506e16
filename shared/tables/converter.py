"""The values of one input's records, converted to the columns of its rows."""

from __future__ import annotations

from ..errors import InputError
from ..findings import PASSED_OVER
from .values.conversion import AS_IT_IS, Conversion, KernelConversion, UnreadableValueError
from .values.zones import Zone, Zones

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..kernel import Plan, Row
    from ..writer import Data
    from .cursor import Record
    from .start import Start
    from .values.numbers import DecimalMark
    from .values.times import Calendar

TIMES = "time", "minute", "hour", "day"
_TAIL_BYTES = 512
_WORD = 0xFFFFFFFF


class Habits:
    """How one input writes its numbers and dates, as the sample's `amounts` and `times` show."""

    def __init__(self, start: Start, separator: str, zones: Zones | None = None) -> None:
        self.start = start
        self.zones = zones or Zones(Zone())
        self.amounts: Callable[[], list[str]] = list
        self.times: Callable[[], list[str]] = list
        self.usual_mark = ""  # which is not doubted, where the sample shows none
        self._separator = separator
        self._mark: DecimalMark | None = None
        self._calendar: Calendar | None = None

    def mark(self) -> DecimalMark:
        from .values.numbers import DecimalMark, mark_shown

        def note(cause: str) -> None:
            self.start.note("decimal mark", cause)

        if not self._mark:
            shown = self.start.options.decimal_mark or mark_shown(self.amounts())
            self._mark = DecimalMark(shown or self.usual_mark, [], self._separator, note)
        return self._mark

    def calendar(self) -> Calendar:
        from .values.times import Calendar

        order, modified = self.start.options.dates, self.start.origin.modified
        self._calendar = self._calendar or Calendar(order, self.times(), modified)
        return self._calendar

    def size(self, is_exact: bool) -> Conversion:
        from .values.units import Size, SizeDoubts

        return Size(self.mark(), is_exact, SizeDoubts(self.start, self.amounts()))

    def conversion(self, how: str) -> Conversion:
        """Make the conversion that a column asks for after its colon."""
        if how in TIMES:
            from .values.moments import LENGTHS, Time

            return Time(self.calendar(), self.zones, length=LENGTHS[how])
        if how == "bytes":
            return self.size(is_exact=False)
        if how in ("ms", "milli"):
            from .values.units import Duration, Milli

            return Milli(self.mark()) if how == "milli" else Duration(self.mark())
        from .values.numbers import Number

        return Number(None if how == "number" else int(how), self.mark())


class Output:
    """One column of the rows: a record's value at the index `source`, perhaps converted."""

    def __init__(self, source: int, conversion: Conversion | None, name: str = "") -> None:
        self.source = source
        self.conversion = conversion
        self.name = name  # for a note, if it has one
        self.is_inherited = False  # from the row before, if the record has no value


class Converter:
    """Makes rows of records. A value that cannot be read is an error, unless it `is_lenient`."""

    def __init__(self, outputs: list[Output], habits: Habits, is_lenient: bool) -> None:
        self._outputs = outputs
        self._sources = [each.source for each in outputs]
        self._is_in_place = self._sources == list(range(len(outputs)))
        self.conversions = {at: x.conversion for at, x in enumerate(outputs) if x.conversion}
        self._habits = habits
        self._is_lenient = is_lenient
        self._inherited = {at: "" for at, each in enumerate(outputs) if each.is_inherited}
        self._unread = 0
        self._first_unread = ""

    def row(self, record: Record) -> list[str]:
        values = record.values
        row = values if self._is_in_place else [values[at] for at in self._sources]
        heirs = [at for at in self._inherited if not row[at]]
        unread: set[int] = set()  # A value may be in several columns, and counts once.
        for at, conversion in self.conversions.items():
            try:
                row[at] = conversion.of_record(record, row[at])
            except InputError as error:
                if not (self._is_lenient and isinstance(error, UnreadableValueError)):
                    raise InputError(error.what, record.line) from None
                row[at] = ""
                if self._sources[at] not in unread:
                    unread.add(self._sources[at])
                    self._count_unread(self._outputs[at], record, error)
        for at in self._inherited:
            row[at] = self._inherited[at] = self._inherited[at] if at in heirs else row[at]
        return row

    def follow(self, rows: Data) -> None:
        """Learn from rows that the kernel has made what a later one may inherit."""
        if not (self._inherited and rows):
            return
        size = _TAIL_BYTES
        while (tail := bytes(rows[-size:])).count(b"\n") < 2 and size < len(rows):
            size *= 8
        values = tail[:-1].rpartition(b"\n")[2].split(b"\t")
        self._inherited = {at: values[at].decode() for at in self._inherited}

    def refresh(self) -> None:
        for conversion in self.conversions.values():
            conversion.refresh()

    def state(self) -> object:
        conversions = [conversion.state() for conversion in self.conversions.values()]
        return conversions, any(self._inherited.values())

    def for_kernel(self, places: list[int], rest: int | None) -> Plan:
        """Plan the columns as columns.h reads them. The loop has a record's values at `places`."""
        columns: list[Row] = []
        tables: dict[bytes, int] = {}  # with the offset of each
        size = 0
        has_zones = False
        for output in self._outputs:
            conversion = output.conversion
            plan = conversion.for_kernel() if conversion else KernelConversion(AS_IT_IS)
            if plan.table not in tables:
                tables[plan.table] = size
                size += len(plan.table)
            columns.append(
                {
                    "source": places[output.source],
                    "is_inherited": output.is_inherited,
                    "table_at": tables[plan.table],
                    **plan.as_row(),
                }
            )
            has_zones = has_zones or bool(plan.form)
        zones = self._habits.zones
        return {
            "each": columns,
            "tables": b"".join(tables),
            "has_rest": rest is not None,
            "rest": min(rest or 0, 1 << 30),
            "has_heritage": any(self._inherited.values()),
            "assumed_zone": _as_words(zones.assumed) if has_zones else [],
            "shown_zone": _as_words(zones.shown) if has_zones else [],
        }

    def _count_unread(self, output: Output, record: Record, error: InputError) -> None:
        self._unread += 1
        places = [output.name] if output.name else []
        if record.line:
            places.append(f"line {record.line}")
        self._first_unread = self._first_unread or f"{', '.join(places)}: {error.what}"
        values = f"{self._unread} values that cannot be read were"
        if self._unread == 1:
            values = "1 value that cannot be read was"
        cause = f"{values} left empty (the first in {self._first_unread})"
        self._habits.start.note("unread", cause, PASSED_OVER)


def _as_words(zone: Zone) -> list[int]:
    return [number & _WORD for number in zone.periods()]
