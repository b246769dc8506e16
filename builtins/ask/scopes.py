"""The names that a question can use: the fields of its records, and then those of its groups."""

from __future__ import annotations

from ...shared.answers.kinds import NUMBER, TEXT, TIME, Profile
from ...shared.answers.schema import AS_INTERVAL, AS_MILLI, AS_WRITTEN, Column, Field, Part
from ...shared.errors import UsageError, listed, quoted
from ...shared.tables.columns import Item

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.answers.derive import Derive
    from ...shared.answers.read import Read


class Capture:
    """A named group: the one at `index` in the pattern of `derive`, which puts it in `column`."""

    def __init__(self, derive: Derive, index: int, column: Column) -> None:
        self.derive = derive
        self.index = index
        self.column = column
        self.name = derive.pattern.names[index]


class Records:
    """The fields of records. One that a pattern captures hides the input's own of that name."""

    def __init__(self, read: Read) -> None:
        self.captures: dict[str, Capture] = {}
        self.converted: Part | None = None  # where captured fields have their other columns
        self._read = read
        self._captured: dict[str, Field] = {}
        self._samples: dict[Derive, list[list[str]]] = {}

    def field(self, item: Item) -> Field:
        capture = self.captures.get(item.name.casefold())
        if not capture:
            return self._read.field(item)
        key = f"{capture.name}:{item.how}"
        if key not in self._captured:
            from ...shared.answers.convert import CapturedField

            field = CapturedField(item, self.converted or capture.column.part, capture.column)
            field.sample = lambda: self._sample_of(capture)
            self._captured[key] = field
        return self._captured[key]

    def fields(self, items: list[Item]) -> list[Field]:
        """Give the fields of a list, in which a range stands for its positions."""
        names = self._read.shown_names() if any(item.places for item in items) else []
        found = []
        for item in items:
            if not item.places or item.name in names or item.name.startswith("0"):
                found.append(self.field(item))
                continue
            end = max(len(names), item.places.stop) if item.is_open else item.places.stop
            how = f":{item.how}" if item.how else ""
            for at in range(item.places.start, end):
                found.append(self.field(Item(f"{at + 1}{how}")))
                if at < len(names) and not self._read.is_log():
                    found[-1].heading = names[at] + how
        return found

    def all_fields(self) -> list[Field]:
        """Give every field that the first sample has, and those that are captured."""
        names = [x for x in self._read.shown_names() if x.casefold() not in self.captures]
        names += [capture.name for capture in self.captures.values()]
        return [self.field(Item.named(name)) for name in names] or [self._read.line]

    def _sample_of(self, capture: Capture) -> list[str]:
        if capture.derive not in self._samples:
            lines = self._read.first.lines() if self._read.first else []
            self._samples[capture.derive] = capture.derive.groups_in(lines)
        return [groups[capture.index] for groups in self._samples[capture.derive]]


class KeyField(Field):
    """A key of groups. Each way in which it is read becomes a further key, which is not shown."""

    def __init__(self, of_records: Field, keys: Part) -> None:
        super().__init__(of_records.name, keys)
        self.heading = of_records.heading
        self.how = of_records.how
        self.is_pattern = of_records.is_pattern
        self.of_records = of_records
        self.sample = of_records.sample

    def profile(self) -> Profile:
        return self.of_records.profile()

    def has_fixed_kind(self, kind: str) -> bool:
        return self.of_records.has_fixed_kind(kind)

    def is_decimal(self) -> bool:
        return self.of_records.is_decimal()

    def check_later(self, check: Callable[[], object]) -> None:
        self.of_records.check_later(check)

    def watch(self, text: str) -> None:
        self.of_records.watch(text)

    def source(self, reading: str) -> Column:
        """Give the column of records that one of its own is made from."""
        return self.of_records.column(reading)


class IntervalKey(KeyField):
    """The start of an interval, as Unix time."""

    def __init__(self, of_records: Field, length: int, keys: Part) -> None:
        super().__init__(of_records, keys)
        self.heading = "time"
        of_records.interval = length

    def profile(self) -> Profile:
        return Profile(self.name, kind=TIME)

    def has_fixed_kind(self, kind: str) -> bool:
        return kind == TIME

    def is_decimal(self) -> bool:
        return True

    def source(self, reading: str) -> Column:
        return self.of_records.column(AS_INTERVAL)


class Result(Field):
    """A count or a statistic. It has the kind of the field that it is of, if it is `of` one."""

    def __init__(self, heading: str, results: Part, of: Field | None = None) -> None:
        super().__init__(heading, results)
        self.of = of
        self.names = [heading]  # by which it may be named, the most exact first
        self.is_share = False
        self.column(AS_WRITTEN)

    @property
    def unit(self) -> str:
        """Give the unit that people see after its number, unless its kind has its own."""
        return "%" if self.is_share else "m" if self.is_in_m() else ""

    def is_in_m(self) -> bool:
        """Say whether it keeps the `m` of its values, which may be minutes or thousandths."""
        return bool(self.of and self.of.reading_by_kind() == AS_MILLI)

    def kind(self) -> str:
        kind = self.of.kind() if self.of and not self.is_in_m() else NUMBER
        return NUMBER if kind == TEXT else kind

    def profile(self) -> Profile:
        return Profile(self.name, kind=self.kind())

    def has_fixed_kind(self, kind: str) -> bool:
        return bool(self.of and self.of.has_fixed_kind(kind))

    def check_later(self, check: Callable[[], object]) -> None:
        if self.of:
            self.of.check_later(check)

    def is_decimal(self) -> bool:
        return True


class Groups:
    """The fields of groups."""

    def __init__(self) -> None:
        self.keys: list[KeyField] = []
        self.results: list[Result] = []

    def field(self, item: Item) -> Field:
        wanted = _folded(item.text)
        for key in self.keys:
            if wanted in (_folded(key.heading), _folded(key.name)):
                return key
        for choice in range(max(len(result.names) for result in self.results)):
            for result in self.results:
                if wanted in map(_folded, result.names[choice : choice + 1]):
                    return result
        names = [each.heading for each in (*self.keys, *self.results)]
        raise UsageError(f"the groups have no {quoted(item.text)} (they have {listed(names)})")


def _folded(name: str) -> str:
    return name.replace(" ", "").casefold()
