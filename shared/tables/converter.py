"""The conversions of one input's columns."""

from __future__ import annotations

from ..errors import InputError
from .values.conversion import AS_IT_IS, Conversion, KernelConversion, UnreadableValueError
from .values.numerals import is_null

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Words
    from .cursor import Record
    from .readers.reader import Reader

_TIMES = "time", "minute", "hour", "day"


class Converter:
    def __init__(self, reader: Reader) -> None:
        self._start = reader.start
        self._hows = {at: column.how for at, column in enumerate(reader.columns) if column.how}
        self._conversions: dict[int, Conversion] = {}
        self._unread = 0
        self._first_unread = ""
        sample = reader.preview(reader.records) if self._hows else []
        times = [at for at, how in self._hows.items() if how in _TIMES]
        numbers = [at for at, how in self._hows.items() if how not in _TIMES]
        if times:
            self._add_times(times, sample)
        if numbers:
            self._add_numbers(numbers, sample, reader.separator)
        self._conversions = dict(sorted(self._conversions.items()))

    def convert(self, record: Record) -> None:
        values = record.values
        for at, conversion in self._conversions.items():
            try:
                values[at] = "" if is_null(values[at]) else conversion(values[at])
            except InputError as error:
                if not (self._start.options.lenient and isinstance(error, UnreadableValueError)):
                    raise InputError(error.what, record.line) from None
                values[at] = ""
                self._count_unread(f"line {record.line}: {error.what}")

    def state(self) -> object:
        return [conversion.state() for conversion in self._conversions.values()]

    def for_kernel(self, sources: list[int], rest: int | None) -> list[Words]:
        """Plan the columns as columns.h reads them."""
        columns: list[int] = []
        tables: dict[bytes, int] = {}  # with the offset of each
        size = 0
        for at, source in enumerate(sources):
            conversion = self._conversions.get(at)
            plan = conversion.for_kernel() if conversion else KernelConversion(AS_IT_IS)
            if plan.table not in tables:
                tables[plan.table] = size
                size += len(plan.table)
            columns += source, plan.kind, plan.argument, tables[plan.table], len(plan.table)
            columns += ord(plan.mark), plan.doubts_mark, plan.latest
        return [[rest is not None, min(rest or 0, 1 << 30)], columns, b"".join(tables)]

    def _add_times(self, places: list[int], sample: list[Record]) -> None:
        from .values.times import Calendar, Time

        values = (record.values[at] for record in sample for at in places)
        calendar = Calendar(self._start.options.dates, values, self._start.origin.modified)
        self._conversions.update({at: Time(self._hows[at], calendar) for at in places})

    def _add_numbers(self, places: list[int], sample: list[Record], separator: str) -> None:
        from .values.numbers import DecimalMark, Number

        def note(cause: str) -> None:
            self._start.note("decimal mark", cause)

        values = (record.values[at] for record in sample for at in places)
        mark = DecimalMark(self._start.options.decimal_mark, values, separator, note)
        for at in places:
            how = self._hows[at]
            if how in ("bytes", "ms"):
                from .values.units import Duration, Size

                self._conversions[at] = Size(mark) if how == "bytes" else Duration(mark)
            else:
                self._conversions[at] = Number(None if how == "number" else int(how), mark)

    def _count_unread(self, what: str) -> None:
        self._unread += 1
        self._first_unread = self._first_unread or what
        values = f"{self._unread} values that cannot be read were"
        if self._unread == 1:
            values = "1 value that cannot be read was"
        self._start.note("unread", f"{values} left empty (the first in {self._first_unread})")
