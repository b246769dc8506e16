"""The conversions `:bytes`, `:ms` and `:milli`, for values with units."""

from __future__ import annotations

from ... import decimals
from ...decimals import rounded_quotient
from ...errors import quoted
from .conversion import (
    MILLISECONDS,
    PRODUCT,
    SIZE,
    Conversion,
    KernelConversion,
    UnreadableValueError,
    too_many_digits,
)
from .numbers import DecimalMark
from .numerals import MOST_DIGITS, Exact, Numeral, numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..start import Start

SIZES = {"": 1, "B": 1}
for _power, _letter in enumerate("KMGTPE", 1):
    for _binary in _letter, f"{_letter}i", f"{_letter}iB", _letter.lower():
        SIZES[_binary] = 1024**_power
    for _decimal in f"{_letter}B", f"{_letter.lower()}B", f"{_letter.lower()}b":
        SIZES[_decimal] = 1000**_power
SIZES |= dict.fromkeys(["b", "byte", "bytes", "Bytes"], 1)

# Kubernetes' suffixes, in millionths of a thousandth.
_QUANTITIES = {"n": 1, "u": 10**3, "m": 10**6, "": 10**9, "k": 10**12}
for _power, _letter in enumerate("KMGTPE", 1):
    _QUANTITIES[_letter] = 10**9 * 1000**_power
    _QUANTITIES[f"{_letter}i"] = 10**9 * 1024**_power

_SECOND = 10**9
_NAMES_OF_DURATIONS = {
    "ms msec": 10**6,
    "s sec secs second seconds": _SECOND,
    "\u00b5s \u03bcs us usec": 1000,
    "m min mins minute minutes": 60 * _SECOND,
    "h hr hrs hour hours": 3600 * _SECOND,
    "d day days": 86_400 * _SECOND,
    "ns nsec": 1,
    "w week weeks": 7 * 86_400 * _SECOND,
    "y year years": 365 * 86_400 * _SECOND,
}
NANOSECONDS = {name: size for names, size in _NAMES_OF_DURATIONS.items() for name in names.split()}
_TERM = r"[0-9.,]+ ?[^\W\d]+"
_SECONDS = r"([0-5][0-9](?:[.,][0-9]+)?)"
# Durations as ps, top and busybox write them, each with the units of its numbers.
_CLOCKS = {
    rf"(?:([0-9]+)-)?([0-9]+):([0-5][0-9]):{_SECONDS}": "dhms",
    rf"([0-9]+):{_SECONDS}": "ms",
    r"([0-9]+)h([0-5][0-9])": "hm",
    r"([0-9]+)d([0-2][0-9])": "dh",
}
_OF_KUBERNETES = "Ki", "Mi", "Gi", "Ti"
_DOUBTED_DIGITS, _REFUSED_DIGITS = 6, 9  # of a whole number with `m`, which would be 100 GB or TB
_AS_IN_PROC = r"(?m)^[\w() ]+:(?:\t| ) +[0-9]+ kB$"
_MOST_TERMS = 16


class _Sum:
    """An exact sum of numbers, each times a factor: `total` x 10^-`places`."""

    def __init__(self, value: str, mark: DecimalMark) -> None:
        self._value = value
        self._mark = mark
        self._total = 0
        self._places = 0

    def add(self, number: Numeral, factor: int) -> None:
        reading = number.readings[self._mark.of(self._value, number)]
        if max(len(reading.digits) + max(reading.power, 0), -reading.power) > MOST_DIGITS:
            raise too_many_digits(self._value)
        places = max(self._places, -reading.power)
        self._total *= 10 ** (places - self._places)
        self._total += int(reading.digits or 0) * factor * 10 ** (reading.power + places)
        self._places = places

    def exact(self, sign: str, places: int) -> str:
        """Give it in units of 10^`places`, as a plain decimal."""
        places += self._places
        if places >= MOST_DIGITS or self._total.bit_length() > 3 * MOST_DIGITS:
            raise too_many_digits(self._value)
        return decimals.spelled(-self._total if sign else self._total, places).decode()

    def rounded(self, sign: str, places: int) -> str:
        """Give it in units of 10^`places`, rounded half to even."""
        whole = rounded_quotient(self._total, 10 ** (self._places + places))
        if whole.bit_length() > 64 and len(str(whole)) > MOST_DIGITS:
            raise too_many_digits(self._value)
        return f"{sign}{whole}" if whole else "0"


class SizeDoubts:
    """Notes, once for each, the units that an input may not mean as they are read."""

    def __init__(self, start: Start, amounts: list[str]) -> None:
        self._start = start
        self._is_of_kubernetes = any(value.endswith(_OF_KUBERNETES) for value in amounts)
        self.doubts_kilobytes = " kB" in start.text and _is_as_in_proc(start.text)
        self._doubts_m = True

    def check(self, value: str, number: Numeral) -> None:
        if number.unit == "kB" and self.doubts_kilobytes:
            self.doubts_kilobytes = False
            what = "kB was read as 1,000 bytes, but in the files of /proc it means 1,024"
            self._start.note("kB", f"{what} (:0 gives the number as it is written, in KiB)")
        is_likely_milli = self._is_of_kubernetes or _digits_before_m(value) >= _DOUBTED_DIGITS
        if number.unit == "m" and self._doubts_m and is_likely_milli:
            self._doubts_m = False
            what = f"{quoted(value)} was read as MiB"
            self._start.note("m", f"{what} (if m means thousandths, as in Kubernetes, use :milli)")


def _is_as_in_proc(text: str) -> bool:
    import re

    return bool(re.search(_AS_IN_PROC, text))


def _digits_before_m(value: str) -> int:
    """Count the digits of a whole number with the unit `m`, or give 0."""
    return len(value) - 1 if value.endswith("m") and value[:-1].isdigit() else 0


class Size(Conversion):
    """Gives whole bytes. With `is_exact`, a number of bytes that has a fraction keeps it."""

    def __init__(
        self, mark: DecimalMark, is_exact: bool = False, doubts: SizeDoubts | None = None
    ) -> None:
        self._mark = mark
        self._doubts = doubts
        self._is_exact = is_exact

    def __call__(self, value: str) -> str:
        number = numeral(value)
        if not number or number.unit not in SIZES:
            raise UnreadableValueError(value, "is not a size, such as 512, 1.5G or 2kB")
        if _digits_before_m(value) >= _REFUSED_DIGITS:
            why = "is too large to be in MiB (:milli converts the thousandths of Kubernetes)"
            raise UnreadableValueError(value, why)
        if self._doubts:
            self._doubts.check(value, number)
        total = _Sum(value, self._mark)
        total.add(number, SIZES[number.unit])
        if self._is_exact and SIZES[number.unit] == 1:
            return total.exact(number.sign, 0)
        return total.rounded(number.sign, 0)

    def state(self) -> object:
        return self._mark.is_doubted, self._doubted_units()

    def for_kernel(self) -> KernelConversion:
        doubted = self._doubted_units()
        sure = {unit: size for unit, size in SIZES.items() if unit not in doubted}
        return self._mark.for_kernel(SIZE if self._is_exact else PRODUCT, 0, sure)

    def _doubted_units(self) -> list[str]:
        return ["m", "kB"] if self._doubts and self._doubts.doubts_kilobytes else ["m"]


class Milli(Conversion):
    """Gives whole thousandths."""

    def __init__(self, mark: DecimalMark) -> None:
        self._mark = mark

    def __call__(self, value: str) -> str:
        number = numeral(value)
        if not number or number.unit not in _QUANTITIES:
            raise UnreadableValueError(value, "is not a quantity, such as 250m, 2 or 1Gi")
        total = _Sum(value, self._mark)
        total.add(number, _QUANTITIES[number.unit])
        return total.rounded(number.sign, 6)

    def state(self) -> object:
        return self._mark.is_doubted

    def for_kernel(self) -> KernelConversion:
        return self._mark.for_kernel(PRODUCT, 6, _QUANTITIES)


class Duration(Conversion):
    """Gives milliseconds, which are whole unless `is_exact`."""

    def __init__(self, mark: DecimalMark, is_exact: bool = False) -> None:
        self._mark = mark
        self._is_exact = is_exact

    def __call__(self, value: str) -> str:
        terms = terms_of(value)
        if terms and not terms[0].unit and not any(x.digits for x in terms[0].readings.values()):
            return "0"
        if not terms or any(term.unit not in NANOSECONDS for term in terms):
            advice = ":3 makes seconds into ms" if terms and not terms[0].unit else "such as 1.5s"
            raise UnreadableValueError(value, f"is not a duration with its unit ({advice})")
        total = _Sum(value, self._mark)
        for term in terms:
            total.add(term, NANOSECONDS[term.unit])
        sign = "-" if value.startswith("-") else terms[0].sign
        return total.exact(sign, 6) if self._is_exact else total.rounded(sign, 6)

    def state(self) -> object:
        return self._mark.is_doubted

    def for_kernel(self) -> KernelConversion:
        return self._mark.for_kernel(MILLISECONDS, self._is_exact, NANOSECONDS)


def terms_of(value: str) -> list[Numeral]:
    """Split a duration such as `1m30s` or `00:01:30` into its numbers, or give none."""
    if whole := numeral(value):
        return [whole]
    text = value.removeprefix("-")
    if isinstance(value, Exact) or len(text) > 256:
        return []
    import re

    texts = _terms_of_clock(text)
    if not texts:
        texts = re.findall(_TERM, text)
        if re.sub(_TERM, "", text).strip(" ") or len(texts) > _MOST_TERMS:
            return []
    terms = list(filter(None, map(numeral, texts)))
    return terms if len(terms) == len(texts) else []


def _terms_of_clock(text: str) -> list[str]:
    import re

    for pattern, units in _CLOCKS.items() if text[-1:].isdigit() else ():
        if clock := re.fullmatch(pattern, text):
            return [f"{part or 0}{unit}" for part, unit in zip(clock.groups(), units)]
    return []
