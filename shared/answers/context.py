"""Selected rows with their neighbours."""

from __future__ import annotations

from ..run.query import InTurn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..run.intake import Block
    from ..writer import Emit


class Context(InTurn):
    """Passes on each row that ends in 1, and some before and after it of the same log.

    The column `log_field` tells the logs apart. The last one then says whether a run starts.
    """

    def __init__(self, before: int, after: int) -> None:
        self.log_field = 1
        self._before = before
        self._after = after
        self._after_left = 0
        self._held: list[bytes] = []  # the latest rows that were not passed on
        self._has_dropped = False  # any record, since the last that was kept
        self._log: bytes | None = None  # of that one
        self._out: list[bytes] = []

    def take(self, block: Block, emit: Emit) -> None:
        rows = bytes(block.lines).split(b"\n")[:-1]
        done = 0
        for at in [at for at, row in enumerate(rows) if row.endswith(b"1")]:
            self._pass_over(rows[done:at])
            self._select(rows[at])
            done = at + 1
        self._pass_over(rows[done:])
        emit(b"".join(self._out))
        self._out = []

    def _pass_over(self, rows: list[bytes]) -> None:
        following = [row for row in rows[: self._after_left] if self._log_of(row) == self._log]
        self._out += (row[:-1] + b"0\n" for row in following)
        self._after_left = max(self._after_left - len(rows), 0)
        self._held += rows[len(following) :]
        if len(self._held) > self._before:
            del self._held[: len(self._held) - self._before]
            self._has_dropped = True

    def _select(self, row: bytes) -> None:
        log = self._log_of(row)
        first, *others = [each for each in [*self._held, row] if self._log_of(each) == log]
        starts_run = self._has_dropped or log != self._log or len(others) < len(self._held)
        self._out.append(b"%s%d\n" % (first[:-1], starts_run))
        self._out += (each[:-1] + b"0\n" for each in others)
        self._held = []
        self._has_dropped = False
        self._log = log
        self._after_left = self._after

    def _log_of(self, row: bytes) -> bytes:
        return row.split(b"\t", self.log_field)[self.log_field - 1]
