"""What kind of values a field has, as its sample shows."""

from __future__ import annotations

from ..tables.values.numerals import is_null, numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

TEXT, NUMBER, DURATION, SIZE, TIME, LEVEL = "text number duration size time level".split()
AMOUNTS = NUMBER, DURATION, SIZE
_BARE, _SEVERAL = "", "several"  # in place of a unit: none, and those of `1m30s`
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)
_LONGEST = 100  # characters of an amount or a time
_MOST_TIMES = 20  # that are tried
_IN_OTHER_UNITS = "kb", "mb", "gb", "tb", "kib", "mib", "gib", "tib", "kbytes", "mbytes"


class Shape:
    """Values that differ only in their digits. The `example` is not zero, if any of them is not."""

    def __init__(self, example: str) -> None:
        self.example = example
        self.count = 0


class Profile:
    """What some values have in common. A kind is theirs if at least half of them are of it."""

    def __init__(self, name: str, values: Iterable[str] = (), kind: str = "") -> None:
        self._name = name
        self._kind = kind
        self._shapes = _shapes(values)
        self.count = sum(shape.count for shape in self._shapes)
        self.units: dict[str, Shape] = {}  # of the amounts, the commonest first
        for shape in self._shapes:
            if (unit := _unit_of(shape.example)) is not None:
                self.units.setdefault(unit, Shape(shape.example)).count += shape.count
                if _is_zero(self.units[unit].example):
                    self.units[unit].example = shape.example
        self.units = dict(sorted(self.units.items(), key=lambda pair: -pair[1].count))

    def kind(self) -> str:
        """Give the kind, or nothing if there are no values to show it."""
        if not self._kind and self.count:
            self._kind = self.kind_of_amounts() or (TIME if self._are_times() else TEXT)
        return self._kind

    def kind_of_amounts(self) -> str:
        """Give the kind if it is one of the AMOUNTS, which takes less work, or else nothing."""
        if self._kind:
            return self._kind if self._kind in AMOUNTS else ""
        durations, sizes = self.durations(), self.sizes()
        bare = self.units[_BARE].count if _BARE in self.units else 0
        in_units = {DURATION: self._count_in(durations), SIZE: self._count_in(sizes)}
        in_units[NUMBER] = self._count_in([self.commonest_unit()] if self.commonest_unit() else [])
        kind = max(in_units, key=in_units.__getitem__)
        if not self.count or 2 * (bare + in_units[kind]) < self.count:
            return ""
        if not in_units[kind]:
            return SIZE if self.is_named_for_bytes() else NUMBER
        return kind

    def commonest_unit(self) -> str:
        return next((unit for unit in self.units if unit not in (_BARE, _SEVERAL)), "")

    def durations(self) -> list[str]:
        """List the units of time that the values have."""
        if not any(self.units):
            return []
        from ..tables.values.units import NANOSECONDS

        return [unit for unit in self.units if unit in NANOSECONDS or unit == _SEVERAL]

    def sizes(self) -> list[str]:
        if not any(self.units):
            return []
        from ..tables.values.units import SIZES

        return [unit for unit in self.units if unit and unit in SIZES and unit != "m"]

    def bare_number(self) -> str:
        """Give a value other than zero that has no unit, or nothing."""
        example = self.units[_BARE].example if _BARE in self.units else "0"
        return "" if _is_zero(example) else example

    def is_mostly_bare(self) -> bool:
        return bool(self.bare_number()) and next(iter(self.units)) == _BARE

    def has_only_m(self) -> bool:
        """Say whether the one unit is that which may be minutes or thousandths."""
        return set(self.units) - {_BARE} == {"m"}

    def may_be_thousandths(self) -> bool:
        """Say whether the one unit is `m`, and never after a fraction, as minutes can be."""
        numbers = (x.example[:-1] for x in self._shapes if _unit_of(x.example) == "m")
        return self.has_only_m() and not any("." in x or "," in x for x in numbers)

    def mixed_units(self) -> list[str]:
        """Give values that cannot all be read by their numbers alone, if there are such."""
        units = max(self.durations(), self.sizes(), key=len)
        examples = [self.units[unit].example for unit in units]
        if self.bare_number() and (self.sizes() or self.has_only_m()):
            examples.append(self.bare_number())
        return examples[:2] if len(examples) > 1 or _SEVERAL in units else []

    def is_named_for_bytes(self) -> bool:
        name = self._name.lower()
        words = "".join(char if char.isalpha() else " " for char in name).split()
        if any(word.endswith(_IN_OTHER_UNITS) for word in words):
            return False
        return "bytes" in name or "size" in name

    def _count_in(self, units: list[str]) -> int:
        return sum(self.units[unit].count for unit in units)

    def _are_times(self) -> bool:
        shapes = self._shapes[:_MOST_TIMES]
        likely = [shape for shape in shapes if _may_be_time(shape.example)]
        total = sum(shape.count for shape in shapes)
        if 2 * sum(shape.count for shape in likely) < total:
            return False
        from ..tables.values.times import is_written_time

        return 2 * sum(shape.count for shape in likely if is_written_time(shape.example)) >= total


def _shapes(values: Iterable[str]) -> list[Shape]:
    shapes: dict[str, Shape] = {}
    for value in values:
        if is_null(value):
            continue
        key = value[: _LONGEST + 1].translate(_DIGITS_ALIKE)
        shape = shapes.get(key) or shapes.setdefault(key, Shape(value))
        shape.count += 1
        if _is_zero(shape.example):
            shape.example = value
    return list(shapes.values())


def _is_zero(value: str) -> bool:
    return value.translate(_DIGITS_ALIKE) == value


def _unit_of(value: str) -> str | None:
    """Give the unit of an amount. An address is none, though its dots could group digits."""
    if len(value) > _LONGEST or value.isalpha() or (value.count(".") == 3 and "," not in value):
        return None
    if number := numeral(value):
        return number.unit
    is_clock = value.count(":") == 2 and not value.strip("0123456789:.-")
    if not (value.lstrip("-")[:1].isdigit() and (value[-1].isalpha() or is_clock)):
        return None
    from ..tables.values.units import NANOSECONDS, terms_of

    terms = terms_of(value)
    return _SEVERAL if terms and all(term.unit in NANOSECONDS for term in terms) else None


def _may_be_time(value: str) -> bool:
    digits = value.translate(_DIGITS_ALIKE).count("0")
    return len(value) < _LONGEST and digits >= 4 and (value[0].isalnum() or value[0] == "[")
