"""What a literal stands for: an amount, a time, or a range of values."""

from __future__ import annotations

from ...shared import decimals
from ...shared.answers.schema import (
    AS_ADDRESS,
    AS_DURATION,
    AS_INSTANT,
    AS_NUMBER,
    AS_SIZE,
    AS_TIME_OF_DAY,
)
from ...shared.errors import InputError
from ...shared.tables.values.numbers import DecimalMark, Number
from ...shared.tables.values.numerals import numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.tables.values.conversion import Conversion
    from ...shared.tables.values.times import Moment
    from ...shared.tables.values.zones import Zones

_LONGEST = 100  # characters of anything but a plain number


class Literal:
    """The values that a literal stands for, in some `reading`: from `first` to just before `end`.

    With no `end`, it stands for `first` alone.
    """

    def __init__(self, reading: str, first: str, end: str = "") -> None:
        self.reading = reading
        self.first = first
        self.end = end


def is_value(text: str) -> bool:
    """Say whether a bare word reads as something other than text, which `1K-blocks` does not."""
    may_be_time = text[:1].isdigit() and not any(x.isalpha() and x not in "TZ" for x in text)
    return bool(may_be_time or amount(text) or status_class(text) or network(text))


def amount(text: str) -> Literal | None:
    """Read a number, a duration or a size."""
    number = numeral(text) if text.count(".") < 2 else None
    if number and not any(map(str.isalpha, number.unit)):
        value = _converted(Number(None, point()), text)
        return Literal(AS_NUMBER, value) if value else None
    if not text.lstrip("-.")[:1].isdigit() or not text[-1].isalpha() or len(text) > _LONGEST:
        return None
    from ...shared.tables.values.units import Duration, Size

    if value := _converted(Duration(point(), is_exact=True), text):
        return Literal(AS_DURATION, value)
    value = _converted(Size(point(), is_exact=True), text)
    return Literal(AS_SIZE, value) if value else None


def point() -> DecimalMark:
    """Give the decimal mark of a query, whatever that of the input is."""
    return DecimalMark(".", [], "", lambda _: None)


def status_class(text: str) -> Literal | None:
    if text[1:].lower() != "xx" or text[0] not in "12345":
        return None
    return Literal(AS_NUMBER, f"{text[0]}00", f"{int(text[0]) + 1}00")


def network(text: str) -> Literal | None:
    if "/" not in text or not text[-1].isdigit():
        return None
    from ...shared.tables.values.addresses import edges_of_network

    edges = edges_of_network(text)
    return Literal(AS_ADDRESS, edges[0], f"{edges[1]}+") if edges else None


def time(text: str, zones: Zones, dates: str) -> Literal | None:
    """Read a date or a time of day, which stands for all the time that it is precise to."""
    if len(text) > _LONGEST or sum(map(str.isdigit, text)) < 3 or numeral(text):
        return None
    if not (text[0].isalnum() and any(char in text for char in ":-/. ")):
        return None
    from ...shared.tables.values.moments import read_clock
    from ...shared.tables.values.times import Calendar, is_written_time

    if clock := read_clock(text):
        return _span(AS_TIME_OF_DAY, clock, clock.minutes, clock.minutes + 1)
    if not is_written_time(text):
        return None
    return instant(Calendar(dates, [text], None).read(text), zones)


def instant(moment: Moment, zones: Zones) -> Literal:
    from ...shared.tables.values.times import DAY

    is_date = bool(moment.parts) and "H" not in moment.parts
    start, end = moment.minutes, moment.minutes + (DAY if is_date else 1)
    if moment.offset is None:
        start = zones.shown.utc_of(start)
        end = zones.shown.utc_of(end) if is_date else start + 1
    return _span(AS_INSTANT, moment, start, end)


def _span(reading: str, moment: Moment, start: int, end: int) -> Literal:
    """Give the span of a time whose minute, or whose day, runs from `start` to `end`."""
    if moment.parts and "S" not in moment.parts:
        return Literal(reading, str(60 * start), str(60 * end))
    places = len(moment.fraction)
    units = (60 * start + moment.second) * 10**places + int(moment.fraction or 0)
    return Literal(reading, *(decimals.spelled(x, places).decode() for x in (units, units + 1)))


def _converted(conversion: Conversion, text: str) -> str:
    try:
        return conversion(text)
    except InputError:
        return ""
