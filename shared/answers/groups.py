"""The groups in Python, which define every answer."""

from __future__ import annotations

from .. import decimals
from ..decimals import Decimal, rounded_quotient
from ..errors import InputError, decode, quoted
from .grouping import DISTINCT, MAX, MEAN, MIN, PERCENTILE, SUM, Question, Statistic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MEAN_PLACES = 6
# About how many bytes Python takes for each, beside their text or digits.
_GROUP_BYTES, _CELL_BYTES, _NUMBER_BYTES, _MEMBER_BYTES = 450, 220, 48, 100
_INVERTED_DIGITS = bytes.maketrans(b"0123456789", b"9876543210")


class Cell:
    """What a group keeps of one field: all its `numbers`, or only their sum or their extreme."""

    __slots__ = ("count", "members", "numbers")

    def __init__(self) -> None:
        self.count = 0  # of the values
        self.numbers: list[int] = []
        self.members: dict[bytes, None] = {}


class Group:
    __slots__ = ("cells", "count")

    def __init__(self, cells: list[Cell]) -> None:
        self.count = 0
        self.cells = cells


class Groups:
    """The groups by key. All numbers are in units of the same places, which grow as needed."""

    def __init__(self, question: Question) -> None:
        self.by_key: dict[bytes, Group] = {}
        self.bytes = 0  # of memory, roughly
        self.question = question
        self._reach = max(question.fields, default=0)
        self._places = 0

    def add_row(self, line: bytes) -> None:
        """Count a line that has no newline."""
        fields = line.split(b"\t", self._reach)
        group = self.group(self._key(fields))
        group.count += 1
        for store, cell in zip(self.question.stores, group.cells):
            if store.field <= len(fields) and (value := fields[store.field - 1]):
                cell.count += 1
                self.add_value(store.kind, cell, value, store.field)

    def group(self, key: bytes) -> Group:
        if key not in self.by_key:
            self.by_key[key] = Group([Cell() for _ in self.question.stores])
            self.bytes += _GROUP_BYTES + 3 * len(key) + _CELL_BYTES * len(self.question.stores)
        return self.by_key[key]

    def add_value(self, kind: str, cell: Cell, value: bytes, field: int) -> None:
        if kind == DISTINCT:
            if value not in cell.members:
                cell.members[value] = None
                self.bytes += _MEMBER_BYTES + len(value)
            return
        self._add_number(kind, cell, self._units(value, field))

    def under(self, keys: list[bytes]) -> Groups:
        """Give a copy in which each group has the next of these keys. Equal keys make one group."""
        copy = Groups(self.question)
        copy._places = self._places
        for key, group in zip(keys, self.by_key.values()):
            target = copy.group(key)
            target.count += group.count
            for store, cell, part in zip(self.question.stores, target.cells, group.cells):
                cell.count += part.count
                cell.members.update(part.members)
                for number in part.numbers:
                    copy._add_number(store.kind, cell, number)
        return copy

    def rows(self) -> Iterator[bytes]:
        """Give the answer."""
        question = self.question
        if not question.by:
            self.group(b"")
        keys = sorted(self.by_key, key=_key_order)
        if (column := question.sort_column()) is not None:
            keys.sort(key=lambda key: _rank(self._result(key, column)), reverse=True)
        for key in keys[: question.top]:
            results = (self._result(key, at) for at in range(1 + len(question.statistics)))
            texts = [decimals.spelled(x.units, x.places) if x else b"" for x in results]
            yield b"\t".join([key, *texts] if question.by else texts) + b"\n"

    def _add_number(self, kind: str, cell: Cell, number: int) -> None:
        numbers = cell.numbers
        if kind == PERCENTILE or not numbers:
            numbers.append(number)
            self.bytes += _NUMBER_BYTES + number.bit_length() // 7
        elif kind == SUM:
            numbers[0] += number
        elif (kind == MIN and number < numbers[0]) or (kind == MAX and number > numbers[0]):
            numbers[0] = number

    def _key(self, fields: list[bytes]) -> bytes:
        parts: list[bytes] = []
        for each in self.question.by:
            present = fields[each.first - 1 : each.last or None]
            parts += present
            parts += [b""] * (len(each.fields()) - len(present))
        return b"\t".join(parts)

    def _units(self, value: bytes, field: int) -> int:
        if not (number := decimals.parse(value)):
            what = f"field {field} is {quoted(decode(value[:240]))}, which is not a plain decimal"
            if len(value) > decimals.MOST_DIGITS:
                what += f" of up to {decimals.MOST_DIGITS} digits"
            raise InputError(what)
        if number.places > self._places:
            self._widen(max(number.places, 2 * self._places))
        units: int = number.units * 10 ** (self._places - number.places)
        return units

    def _widen(self, places: int) -> None:
        factor = 10 ** (places - self._places)
        self._places = places
        for group in self.by_key.values():
            for cell in group.cells:
                cell.numbers[:] = [number * factor for number in cell.numbers]
                self.bytes += len(cell.numbers) * factor.bit_length() // 7

    def _result(self, key: bytes, column: int) -> Decimal | None:
        """Give a group's count, or for a later column its statistic."""
        group = self.by_key[key]
        if not column:
            return Decimal(group.count, 0)
        statistic: Statistic = self.question.statistics[column - 1]
        cell = group.cells[statistic.store]
        if statistic.kind == DISTINCT:
            return Decimal(len(cell.members), 0)
        if not cell.numbers:
            return None
        if statistic.kind == MEAN:
            total, count = cell.numbers[0] * 10**MEAN_PLACES, cell.count * 10**self._places
            return Decimal(rounded_quotient(total, count), MEAN_PLACES)
        cell.numbers.sort()
        rank = (statistic.share * len(cell.numbers) + statistic.whole - 1) // statistic.whole
        return Decimal(cell.numbers[rank - 1], self._places)


def _rank(result: Decimal | None) -> tuple[bool, int]:
    """Give what orders the results of one column, which all have the same places."""
    return (True, result.units) if result else (False, 0)


def _key_order(key: bytes) -> list[tuple[int, int, bytes, bytes]]:
    return list(map(_field_order, key.split(b"\t")))


def _field_order(field: bytes) -> tuple[int, int, bytes, bytes]:
    """Give what puts integers first and by value, without `int`, which is not linear."""
    digits = field[1:] if field.startswith((b"+", b"-")) else field
    if not digits.isdigit():
        return 1, 0, b"", field
    digits = digits.lstrip(b"0")
    if field.startswith(b"-"):
        return 0, -len(digits), digits.translate(_INVERTED_DIGITS), field
    return 0, len(digits), digits, field
