"""A look at a file before it is read: what its start shows, and the times at places in it."""

from __future__ import annotations

import os
from itertools import islice

from ..dc_lr import Input, new_buffer
from ..errors import Error, InputError
from ..limits import SAMPLE_BYTES
from ..logs.by_content import reader_by_content
from ..packing import packing
from ..run.engines import PYTHON, Engines
from ..run.source import Demand, FileSource
from ..tables.columns import Item
from ..tables.converter import Habits
from ..tables.cursor import Cursor
from ..tables.intake import Sampler
from ..tables.values.conversion import UNIX_TIME
from ..tables.values.moments import Time
from ..tables.values.times import first_offset
from ..text.clean import Cleaning
from ..text.decode import as_utf8
from ..text.hidden import without_hidden
from .schema import Schema
from .survey import InputField, Survey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..run.intake import Origin
    from ..tables.columns import Options
    from ..tables.start import Start
    from ..tables.values.zones import Zones

# In bytes. The next is tried if one has too few times.
_PROBE_SIZES = 2 << 10, 16 << 10, 128 << 10, 1 << 20
_PROBE_TIMES = 5  # whose median counts, so that a stray one does not mislead


class Probe:
    """Whole lines of a file, from `start` to just before `end`, that begin at about `seconds`."""

    def __init__(self, start: int, end: int, seconds: float) -> None:
        self.start = start
        self.end = end
        self.seconds = seconds  # Unix time


class Glance:
    """What the `start` of an input shows."""

    def __init__(self, start: Start, time_field: str, zones: Zones) -> None:
        self.start = start
        self._zones = zones
        self._field = InputField(Item("time"), Schema().new_part())
        self._survey = Survey(reader_by_content(start), time_field, [self._field])
        self._conversion: Time | None = None

    def first_offset(self) -> int | None:
        return first_offset(self._survey.values(self._field))

    def allows_seeking(self, file: Input) -> bool:
        """Say whether it is a plain UTF-8 log, which can be read from any line on."""
        head = file.bytes_at(0, SAMPLE_BYTES)
        is_plain = not packing(head) and b"\0" not in head and b"\n" in head
        is_utf8 = self.start.options.encoding in ("", "utf-8")
        reader = self._survey.reader
        return is_plain and is_utf8 and reader.is_log and reader.waits_for_next_record

    def starts_with_time(self) -> bool:
        return bool(next(iter(self._survey.values(self._field)), ""))

    def probe(self, file: Input, offset: int) -> Probe | None:
        """Find the first records after an offset that have a time."""
        for size in _PROBE_SIZES:
            data = file.bytes_at(offset, size)
            start = data.find(b"\n") + 1 if offset else 0
            lines = data[start : data.rfind(b"\n") + 1]
            times = dict(islice(self._times_in(lines), _PROBE_TIMES))
            is_last_try = size == _PROBE_SIZES[-1] or len(data) < size
            if len(times) == _PROBE_TIMES or (times and is_last_try):
                end = offset + start + len(lines)
                from_first = lines.split(b"\n", min(times) - 1)[-1]
                median = sorted(map(float, times.values()))[len(times) // 2]
                return Probe(end - len(from_first), end, median)
        return None

    def last_probe(self, file: Input) -> Probe | None:
        probes = (self.probe(file, max(file.size - size, 0)) for size in _PROBE_SIZES)
        return next(filter(None, probes), None)

    def times_between(self, file: Input, start: int, end: int) -> list[str]:
        """Give the times of all the records in a stretch of whole lines."""
        return [time for _, time in self._times_in(file.bytes_at(start, end - start))]

    def _times_in(self, lines: bytes) -> Iterator[tuple[int, str]]:
        """Give each time, after the number of its record's line."""
        convert = self._conversion = self._conversion or self._new_conversion()
        text = without_hidden(as_utf8(lines.replace(b"\r\n", b"\n"))).decode()
        self._survey.pick([self._survey.place(self._field)])
        for record in self._survey.reader.records(Cursor(text, 1, is_complete=True)):
            try:
                if time := convert.of_record(record, record.values[0]):
                    yield record.line, time
            except InputError:
                continue

    def _new_conversion(self) -> Time:
        habits = Habits(self.start, "", self._zones)
        habits.times = lambda: self._survey.values(self._field)
        return Time(habits.calendar(), self._zones, UNIX_TIME)


class _Always(Demand):
    def wants_more(self) -> bool:
        return True


def glance_at(origin: Origin, options: Options, time_field: str, zones: Zones) -> Glance | None:
    """Look at the start of a regular file. Whatever is wrong with it is left for the real read."""
    if origin.name == b"-" or not os.path.isfile(origin.name):
        return None
    try:
        start = _start_of(origin, options)
        return Glance(start, time_field, zones) if start else None
    except Error:
        return None


def _start_of(origin: Origin, options: Options) -> Start | None:
    cleaning = Cleaning(Engines(PYTHON), options.encoding, trims=False)
    sampler = Sampler(origin, cleaning, options)
    source = FileSource(origin, lambda _: sampler)
    try:
        block = source.next_block(new_buffer(SAMPLE_BYTES + _PROBE_SIZES[0]), _Always())
    finally:
        source.close()
    return sampler.start if block else None
