"""An expression as the checks see it, and the search for a comparison that it gets wrong."""

from __future__ import annotations

from ....shared.answers import evaluate
from ....shared.answers.conditions import Node, Use, fields_read, uses
from ....shared.dc_lr import lines
from ....shared.errors import decode, encode, quoted
from ....shared.findings import Remedy
from ....shared.notes.fields import FieldQuery, Rereading
from ....shared.notes.sample import Sample
from ....shared.notes.table_forms import table_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

NODE_COST, ROW_COST, _VALUE_COST = 1500, 150, 4000
WRITE_A_DATE = 'write each date in full and with the year first, as in "2025-03-14"'
_LONGEST_COMPARED = 10_000


class Expression(FieldQuery):
    def __init__(self, tree: Node, source: bytes) -> None:
        self.tree = tree
        self.fields = fields_read(tree)
        self.uses = uses(tree)
        self.source = source
        self._numeric = {use.field for use in self.uses if is_integer(literal_of(use))}

    def words(self, sample: Sample) -> bytes:
        return self.source

    def spelled(self, field: int) -> str:
        return f"${field}"

    def literals(self) -> list[str]:
        return [decode(use.other) for use in self.uses if isinstance(use.other, bytes)]

    def first_misread(self, sample: Sample, records: list[Rereading]) -> Rereading | None:
        as_written = _selected(sample, [record.written for record in records])
        as_rows = _selected(sample, [record.line for record in records])
        for record in records:
            is_selected = not as_written.isdisjoint(record.written.split("\n"))
            is_torn = is_selected and "\n" in record.written
            if is_selected != (record.line in as_rows) or is_torn or self._hides_integer(record):
                return record
        return None

    def _hides_integer(self, record: Rereading) -> bool:
        """Say whether quotes or spaces are around an integer that is compared with another."""
        if "\t" not in record.written:
            return False
        pairs = enumerate(zip(record.written.split("\t"), record.values), 1)
        changed = (value for at, (old, value) in pairs if at in self._numeric and old != value)
        return any(map(is_integer, changed))


class Place:
    """A field's value in one row, and what it is compared with."""

    def __init__(self, field: int, line: int, value: str, rival: str) -> None:
        self.field = field
        self.value = value
        self.rival = rival
        self.text = f"${field} in line {line} is {quoted(value)}"
        if not is_integer(rival):
            self.text += f", against {quoted(rival)}"


def first_place(
    sample: Sample, query: Expression, among: list[Use], is_misread: Callable[[str, str, Use], bool]
) -> Place | None:
    """Find the first pair of values that is misread, `among` some uses of the fields."""
    table = table_of(sample, query)
    for use in _unlike(among):
        sample.spend(ROW_COST * len(table.rows))
        values = table.values(use.field)
        if isinstance(use.other, int):
            pairs = list(zip(values, table.values(use.other)))
        else:
            pairs = [(value, decode(use.other)) for value in values]
        for value, rival in dict.fromkeys(pairs):
            if (value.isdigit() and rival.isdigit()) or len(value) >= _LONGEST_COMPARED:
                continue
            if is_misread(value, rival, use):
                row = table.rows[pairs.index((value, rival))]
                return Place(use.field, row.line, value, rival)
            sample.spend(_VALUE_COST)
    return None


def remedy_by_value(sample: Sample, query: Expression) -> Remedy:
    """Give the remedy in which the same expression compares values as a person would."""
    remedy = Remedy()
    remedy.condition = query.source
    table = table_of(sample, query)
    if not table.finding and all(len(row.values) == 1 for row in table.rows):
        text = "".join(table.values(1))
        if any(char in text for char in ",;| "):
            remedy.separator = "\t"  # or else one of those might be taken for it
    return remedy


def is_against_string(use: Use) -> bool:
    """Say whether a field is compared with a literal that is not an integer."""
    return isinstance(use.other, bytes) and not evaluate.is_integer(use.other)


def literal_of(use: Use) -> str:
    return decode(use.other) if isinstance(use.other, bytes) else ""


def is_integer(value: str) -> bool:
    return evaluate.is_integer(encode(value))


def _unlike(all_uses: list[Use]) -> list[Use]:
    """Leave out each use that differs from an earlier one only in its integer."""
    found: dict[object, Use] = {}
    for use in all_uses:
        other = None if is_integer(literal_of(use)) else use.other
        found.setdefault((use.field, use.is_ordered, other), use)
    return list(found.values())


def _selected(sample: Sample, texts: list[str]) -> set[str]:
    output = sample.output(encode("".join(f"{text}\n" for text in texts)))
    return {decode(line[:-1]) for line in lines(output)}
