"""The columns that `rows` prints as integers: one decimal mark an input, and one unit a column."""

from __future__ import annotations

from ..errors import InputError, quoted
from .numerals import MOST_DIGITS, Numeral, is_null, numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from . import Remarks

# Beside these, a bare number has a unit too: in `900` and `1.5K`, the first is not kilobytes.
_MULTIPLIERS = {*"mkKMGTP", "Ki", "Mi", "Gi", "Ti", "Pi"}


class Exact(str):
    """A JSON number. Its decimal mark is a point, whatever the strings beside it have."""


class Mark:
    """The decimal mark: as given, or as the sample's values show, or as the separator suggests."""

    def __init__(self, given: str, sample: Iterable[str], separator: str, remarks: Remarks) -> None:
        written = (x for x in sample if ("." in x or "," in x) and not isinstance(x, Exact))
        marks = (each.readings for each in map(numeral, written) if each)
        self.sign = given or next((mark for each in marks if len(each) == 1 for mark in each), "")
        self.guessed, self.sign = not self.sign, self.sign or ("," if separator == ";" else ".")
        self._remarks = remarks

    def of(self, value: str, number: Numeral) -> str:
        if isinstance(value, Exact):
            return "."
        other = "," if self.sign == "." else "."
        if self.sign not in number.readings:
            what = f"{quoted(value)} does not fit the decimal mark '{self.sign}'"
            raise InputError(f"{what} (--decimal-mark {other} changes that for all values)")
        if self.guessed and number.is_ambiguous() and "mark" not in self._remarks:
            what = f"{quoted(value)} was read with '{self.sign}' as the decimal mark"
            self._remarks["mark"] = f"{what} (if it is '{other}', give --decimal-mark {other})"
        return self.sign


class Scale:
    """One column, in units of `places` decimal places."""

    def __init__(self, places: int, mark: Mark) -> None:
        self._places, self._mark = places, mark
        self._unit, self._bare = "", False
        self._longest = 0  # for the shortcut, which waits until a bare number has passed

    def integer(self, value: str) -> str:
        """The shortcut is for plain digits, with nothing to guess, round or refuse."""
        whole, point, fraction = value.partition(self._mark.sign)
        digits = whole.removeprefix("-") + fraction
        plain = digits.isdigit() and digits.isascii() and len(digits) <= self._longest
        if plain and len(fraction) <= self._places and not (point and self._mark.guessed):
            digits = (digits + "0" * (self._places - len(fraction))).lstrip("0")
            return ("-" + digits if value[0] == "-" else digits) if digits else "0"
        return self.by_the_rules(value)

    def by_the_rules(self, value: str) -> str:
        if is_null(value):
            return ""
        if not (number := numeral(value)):
            raise InputError(f"{quoted(value)} is not a number")
        integer = number.scaled(self._mark.of(value, number), self._places)
        if integer is None:
            raise InputError(f"{quoted(value)} would have over {MOST_DIGITS} digits")
        if number.unit or integer != "0":
            self._check_unit(value, number.unit)
        return integer

    def _check_unit(self, value: str, unit: str) -> None:
        self._unit, self._bare = self._unit or unit, self._bare or not unit
        self._longest = MOST_DIGITS - self._places if self._bare else 0
        if unit not in ("", self._unit) or (self._bare and self._unit in _MULTIPLIERS):
            raise InputError(f"{quoted(value)} brings a second unit to its column")
