"""The conversions `:N` and `:number`: one decimal mark an input, and one unit a column."""

from __future__ import annotations

from ...errors import quoted
from .conversion import (
    NUMBER,
    SCALED,
    Conversion,
    KernelConversion,
    UnreadableValueError,
    too_many_digits,
    unit_table,
)
from .numerals import Exact, Numeral, numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

# Beside these, a bare number has a unit too: in `900` and `1.5K`, the first is not kilobytes.
_PREFIXES = [*"kKMGTP", "Ki", "Mi", "Gi", "Ti", "Pi"]
_MULTIPLIERS = {"m", *_PREFIXES, *(f"{prefix}B" for prefix in _PREFIXES)}


class DecimalMark:
    """An input's decimal mark: as given, as its values show, or as its separator suggests."""

    def __init__(
        self, given: str, sample: Iterable[str], separator: str, note: Callable[[str], None]
    ) -> None:
        shown = given or mark_shown(sample)
        self.char = shown or ("," if separator == ";" else ".")
        self.is_doubted = not shown  # until a note has said so
        self._note = note

    def of(self, value: str, number: Numeral) -> str:
        """Give the mark under which to read a value."""
        if isinstance(value, Exact):
            return "."
        other = "," if self.char == "." else "."
        if self.char not in number.readings:
            advice = f"--decimal-mark {other} changes that for all values"
            why = f"does not fit the decimal mark '{self.char}' ({advice})"
            raise UnreadableValueError(value, why)
        if self.is_doubted and number.is_ambiguous():
            self.is_doubted = False
            what = f"{quoted(value)} was read with '{self.char}' as the decimal mark"
            self._note(f"{what} (if it is '{other}', give --decimal-mark {other})")
        return self.char

    def for_kernel(self, kind: int, argument: int, factors: dict[str, int]) -> KernelConversion:
        conversion = KernelConversion(kind, argument, unit_table(factors))
        conversion.mark = self.char
        conversion.doubts_mark = self.is_doubted
        return conversion


def mark_shown(values: Iterable[str]) -> str:
    """Give the decimal mark of the first value that only one fits, or nothing."""
    for value in values:
        if ("." in value or "," in value) and not isinstance(value, Exact):
            number = numeral(value)
            if number and len(number.readings) == 1:
                return next(iter(number.readings))
    return ""


class Number(Conversion):
    """Gives a number in units of `places` decimal places, or if that is None, as a decimal."""

    def __init__(self, places: int | None, mark: DecimalMark, unit: str = "") -> None:
        self._places = places
        self._mark = mark
        self._unit = unit
        self._has_bare = False  # number, other than zero

    def __call__(self, value: str) -> str:
        if not (number := numeral(value)):
            raise UnreadableValueError(value, "is not a number")
        mark = self._mark.of(value, number)
        text = number.plain(mark) if self._places is None else number.scaled(mark, self._places)
        if text is None:
            raise too_many_digits(value)
        if number.unit or text != "0":
            self._check_unit(value, number.unit)
        return text

    def state(self) -> object:
        return self._unit, self._has_bare, self._mark.is_doubted

    def for_kernel(self) -> KernelConversion:
        units = {"": 1} if self._has_bare else {}
        if self._unit:
            units[self._unit] = 1
        if self._places is None:
            return self._mark.for_kernel(NUMBER, 0, units)
        return self._mark.for_kernel(SCALED, self._places, units)

    def _check_unit(self, value: str, unit: str) -> None:
        """Learn the column's unit, and refuse a value that has another."""
        first_unit = self._unit or unit
        has_bare = self._has_bare or not unit
        if unit not in ("", first_unit) or (has_bare and first_unit in _MULTIPLIERS):
            advice = ":bytes converts sizes, and :ms durations"
            if "m" in (unit, first_unit):
                advice = ":milli converts thousandths, :bytes sizes, and :ms durations"
            raise UnreadableValueError(value, f"brings a second unit to its column ({advice})")
        self._unit = first_unit
        self._has_bare = has_bare
