"""What the rows between stages hold: columns, each of which is a field that is read in some way.

A question asks its fields for columns, and a column is made when it is first asked for. All have
been asked for before the first block, and from then on their positions are fixed.
"""

from __future__ import annotations

from .kinds import DURATION, LEVEL, NUMBER, SIZE, TEXT, TIME, Profile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# The ways to read a field. All but the first two give plain decimals.
AS_WRITTEN = "as written"
AS_ADDRESS = "address"
AS_NUMBER = "number"
AS_DURATION = "milliseconds"
AS_SIZE = "bytes"
AS_MILLI = "thousandths"
AS_INSTANT = "Unix time"
AS_TIME_OF_DAY = "seconds since midnight"
AS_INTERVAL = "start of the interval"
AS_RANK = "rank of a level"
BY_KIND = "by kind"  # of a field whose kind is still to be learned; text gives nothing
AS_AMOUNT = "as an amount"  # the same, but text is unreadable

_BY_KIND = {NUMBER: AS_NUMBER, DURATION: AS_DURATION, SIZE: AS_SIZE, TIME: AS_INSTANT}
_BY_KIND |= {LEVEL: AS_RANK, TEXT: AS_WRITTEN}
_CUTS = "minute", "hour", "day"


class Schema:
    """The columns of some rows, in parts. Each stage that adds columns has a part of its own."""

    def __init__(self) -> None:
        self._parts: list[Part] = []

    def new_part(self) -> Part:
        self._parts.append(part := Part(list(self._parts)))
        return part


class Part:
    def __init__(self, earlier: list[Part]) -> None:
        self.columns: list[Column] = []
        self._earlier = earlier

    def columns_before(self) -> int:
        return sum(len(part.columns) for part in self._earlier)

    def new_column(self, field: Field | None = None, reading: str = AS_WRITTEN) -> Column:
        self.columns.append(column := Column(self, len(self.columns), field, reading))
        return column


class Column:
    def __init__(self, part: Part, index: int, field: Field | None, reading: str) -> None:
        self.part = part
        self._index = index
        self.field = field
        self.reading = reading

    def position(self) -> int:
        """Give its number in a row, from 1."""
        return self.part.columns_before() + self._index + 1


class Field:
    """What a question can name. Its columns are made in `part`."""

    def __init__(self, name: str, part: Part) -> None:
        self.name = name
        self.heading = name
        self.how = ""  # the conversion that is written after its name
        self.interval = 0  # in milliseconds, for AS_INTERVAL
        self.is_pattern = False  # whether it is the one that is made from a log's messages
        self.watched: set[str] = set()  # the texts that it is compared with
        self.sample: Callable[[], list[str]] = list  # from the first input that has it
        self._part = part
        self._fixed_kind = ""
        self._profile: Profile | None = None
        self._columns: dict[str, Column] = {}
        self._checks: list[Callable[[], object]] = []  # that wait for values

    def spelled(self) -> str:
        """Give its heading for a message, where a bare position would be taken for a number."""
        return f"${self.heading}" if self.heading[0].isdigit() else self.heading

    def has_sample(self) -> bool:
        return self.sample is not list

    def profile(self) -> Profile:
        if not self._profile:
            self._profile = Profile(self.name, self.sample())
        return self._profile

    def kind(self) -> str:
        """Give its kind, or nothing as long as no value has shown that."""
        return self.profile().kind()

    def fix_kind(self, kind: str) -> None:
        """Give it a kind that its values have no say in."""
        self._fixed_kind = kind
        self._profile = Profile(self.name, kind=kind)

    def has_fixed_kind(self, kind: str) -> bool:
        return self._fixed_kind == kind

    def learn_from(self, sample: Callable[[], list[str]]) -> None:
        """Take more values to judge by, if none has shown its kind so far."""
        if self._profile and not (self._profile.count or self._profile.kind()):
            self._profile = None
        if not self._profile:
            self.sample = sample

    def check_later(self, check: Callable[[], object]) -> None:
        """Keep a check that has passed, to repeat it if that was only for want of values."""
        if not (self._fixed_kind or self.profile().count):
            self._checks.append(check)

    def check_again(self) -> None:
        """Repeat the checks that were kept, once there are values. They raise what is wrong."""
        while self._checks and self.kind():
            self._checks.pop(0)()

    def watch(self, text: str) -> None:
        """Have a value noted that only letter case keeps from being `text`."""
        self.watched.add(text)

    def is_decimal(self) -> bool:
        """Say whether it is a plain decimal of its kind already, however it is read."""
        return False

    def is_cut(self) -> bool:
        """Say whether it is a time that is cut short, of which only the text is left."""
        return self.how in _CUTS

    def reading_by_kind(self) -> str:
        """Give the way to read it by which its values order."""
        if self.is_cut():
            return AS_WRITTEN
        if self.profile().may_be_thousandths() and self.kind() == DURATION:
            return AS_MILLI  # Whole minutes order the same way.
        return _BY_KIND.get(self.kind(), BY_KIND)

    def column(self, reading: str = AS_WRITTEN) -> Column:
        if self.is_decimal():
            reading = AS_WRITTEN
        if reading not in self._columns:
            self._columns[reading] = self.new_column(reading)
        return self._columns[reading]

    def new_column(self, reading: str) -> Column:
        return self._part.new_column(self, reading)
