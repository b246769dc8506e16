"""The sample as a table, and the options with which `rows` would print that table."""

from __future__ import annotations

from ....shared.errors import decode
from ....shared.forms.columns import values_at
from ....shared.forms.records import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ....shared.notes import Sample
    from ..tree import Operand


class View:
    def __init__(self, batch: Batch, sign: str) -> None:
        self.batch, self.sign = batch, sign
        self.separator = ""  # if `rows` has to be told
        self.keys: list[str] = []  # of JSON, which has no positions
        self.scaled: dict[int, int] = {}  # the decimal places of fields

    def cells(self, operand: Operand) -> list[str]:
        if isinstance(operand, bytes):
            return [decode(operand)] * len(self.batch.rows)
        return values_at(self.batch.rows, operand - 1)

    def options(self) -> list[str]:
        separator = {" ": "space", "\t": "tab"}.get(self.separator, self.separator)
        columns = ",".join(self._by_name() or self._by_position())
        return ["--separator", separator] * bool(separator) + ["--columns", columns] * bool(columns)

    def _by_name(self) -> list[str]:
        suffixes = {field: f":{places}" for field, places in self.scaled.items()}
        return [key + suffixes.get(field, "") for field, key in enumerate(self.keys, 1)]

    def _by_position(self) -> list[str]:
        items: list[str] = []
        done = 0
        for field, places in sorted(self.scaled.items()):
            between = range(done + 1, field)
            items += [f"{between[0]}-{between[-1]}"] if len(between) > 1 else map(str, between)
            items.append(f"{field}:{places}")
            done = field
        return [*items, f"{done + 1}-"] if items else []


def as_split(sample: Sample) -> View:
    """As `filter` sees it, but for a last value that the sample cuts short."""
    rows = [line.split("\t") for line in decode(sample.data).removesuffix("\n").split("\n")]
    if not (sample.whole or sample.data.endswith(b"\n")):
        if len(rows) > 1:
            rows.pop()
        elif len(rows[0]) > 1:
            rows[0][-1] = "..."
    return View(Batch(range(1, len(rows) + 1), rows), "\t")
