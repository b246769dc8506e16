"""What a sample shows of one field."""

from __future__ import annotations

from ..answers.kinds import AMOUNTS, NUMBER, TEXT, TIME, Profile
from ..answers.readings import conversion_of
from ..answers.schema import AS_WRITTEN
from ..errors import InputError
from ..tables.converter import Habits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..answers.read import Read
    from ..answers.schema import Field

_MOST_CODES = 12  # different numbers that are labels, such as statuses, and not amounts
_MOST_CATEGORIES = 50
_RARE_SHARE = 1 / 8  # of the records


class Portrait:
    """A field's `kind`, how many of the `values` are `filled`, and the `counts` of those."""

    def __init__(self, field: Field, values: list[str], read: Read, is_counted: bool) -> None:
        self.is_counted = is_counted  # over all records, so that the sample adds nothing
        self.name = field.heading
        self.total = len(values)
        self.filled = list(filter(None, values))
        self.kind = field.kind() or Profile(field.name, self.filled).kind() or TEXT
        counts: dict[str, int] = {}
        for value in self.filled:
            counts[value] = counts.get(value, 0) + 1
        self.counts = dict(sorted(counts.items(), key=lambda pair: (-pair[1], pair[0])))
        is_measure = self.kind in (*AMOUNTS, TIME) and not self._is_code() and len(counts) > 1
        self.in_order = _in_order(field, self.filled, read) if is_measure and not is_counted else []

    def is_rare(self) -> bool:
        """Say whether few records have it. The few that have an exception matter most."""
        is_telling = self.is_counted or self.name == "exception"
        return not is_telling and len(self.filled) < _RARE_SHARE * self.total

    def repeats(self) -> bool:
        """Say whether its values come more than once, as a rule."""
        return 2 * len(self.counts) <= len(self.filled)

    def is_category(self) -> bool:
        """Say whether it would make a few groups."""
        return not self.in_order and self.repeats() and 1 < len(self.counts) <= _MOST_CATEGORIES

    def _is_code(self) -> bool:
        are_few = len(self.counts) <= _MOST_CODES and self.repeats()
        return self.kind == NUMBER and are_few and not any("." in x for x in self.counts)


def _in_order(field: Field, values: list[str], read: Read) -> list[str]:
    """Sort those values of a field that can be read by its kind."""
    assert read.first
    start = read.first.reader.start
    findings = dict(start.origin.findings)
    habits = Habits(start, read.first.reader.separator, read.zones)
    habits.amounts = habits.times = lambda: values
    habits.usual_mark = "." if read.is_log() else ""
    reading = field.reading_by_kind()
    convert = conversion_of(field, reading, habits) if reading != AS_WRITTEN else None
    numbers = {}
    for value in dict.fromkeys(values):
        try:
            if convert and (number := convert(value)):
                numbers[value] = float(number)
        except InputError:
            continue
    start.origin.findings = findings  # Doubts about these values are for a question to raise.
    return sorted((value for value in values if value in numbers), key=numbers.__getitem__)
