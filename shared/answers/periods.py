"""Groups by interval, on their way to the answer. Their first column is their interval's start.

Both stages get rows in the order of that, and those with no time last.
"""

from __future__ import annotations

from .. import decimals
from ..dc_lr import lines
from ..findings import PASSED_OVER, Finding
from ..run.query import InTurn
from ..tables.values.intervals import Intervals, milliseconds
from ..tsv import emit_in_pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..run.intake import Block, Intake, Origin
    from ..writer import Emit

MOST_EMPTY = 100_000


class Fill(InTurn):
    """Adds a row for each of the `intervals` that is empty, with these `empty_results`."""

    intervals: Intervals

    def __init__(self, empty_results: list[bytes]) -> None:
        self._empty_row = b"\t".join([b"%s", *empty_results]) + b"\n"
        self._rows: list[bytes] = []

    def intake(self, origin: Origin) -> Intake:
        self._origin = origin
        origin.label = ""
        return super().intake(origin)

    def take(self, block: Block, emit: Emit) -> None:
        self._rows += lines(block.lines)

    def finish(self, emit: Emit) -> None:
        rows, self._rows = self._rows, []
        starts = [milliseconds(x.decode()) for x in map(_start_of, rows) if x]
        span = starts[-1] - starts[0] if starts else 0
        if span // self.intervals.length + 1 - len(starts) <= MOST_EMPTY:
            emit_in_pieces(self._filled(rows, starts), emit)
            return
        cause = f"over {MOST_EMPTY} intervals are empty, and have no rows (give --every more time)"
        self._origin.findings["empty"] = Finding(cause, rank=PASSED_OVER)
        emit_in_pieces(rows, emit)

    catch_up = finish

    def _filled(self, rows: list[bytes], starts: list[int]) -> Iterator[bytes]:
        for row, start, next_start in zip(rows, starts, [*starts[1:], *starts[-1:]]):
            yield row
            while start < next_start and (start := self.intervals.after(start)) < next_start:
                yield self._empty_row % decimals.spelled(start, 3)
        yield from rows[len(starts) :]


class FirstOfEach(InTurn):
    """Keeps the first `wanted` rows of each interval."""

    def __init__(self, wanted: int) -> None:
        self._wanted = wanted
        self._start = b""
        self._count = 0

    def take(self, block: Block, emit: Emit) -> None:
        emit_in_pieces(filter(self._is_kept, lines(block.lines)), emit)

    def catch_up(self, emit: Emit) -> None:
        self._count = 0

    def _is_kept(self, row: bytes) -> bool:
        start = _start_of(row)
        self._count = self._count + 1 if start == self._start else 1
        self._start = start
        return self._count <= self._wanted


def _start_of(row: bytes) -> bytes:
    return row.partition(b"\t")[0]
