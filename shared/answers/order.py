"""Rows in order, or only one end of them. To keep N rows takes room for about 2N."""

from __future__ import annotations

from ..dc_lr import lines
from ..errors import Error
from ..findings import Finding
from ..limits import UNLIMITED
from ..run import machine
from ..run.engines import NATIVE, kernel
from ..run.query import InTurn, count_lines
from ..tsv import emit_in_pieces, unescape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Job, Plan
    from ..run.intake import Block, Origin
    from ..writer import Data, Emit

_SPARE_ROWS = 256
_ROW_BYTES = 200  # about what Python takes for a row and its rank, beside their bytes
_TURNED = bytes(range(255, -1, -1))
_LAST = b"\xff"


class Key:
    """A column to order by. Its empty values come last, either way."""

    def __init__(self, field: int, is_decimal: bool, is_descending: bool) -> None:
        self.field = field
        self.is_decimal = is_decimal
        self.is_descending = is_descending

    def rank(self, value: bytes) -> bytes:
        """Give bytes that order as a value should."""
        if not value:
            return _LAST
        rank = _rank_of_decimal(value) if self.is_decimal else b"\1%s\0" % unescape(value)
        return rank.translate(_TURNED) if self.is_descending else rank


class Order(InTurn):
    """Gives the first or the last `wanted` rows by its `keys`. Ties keep their order."""

    is_of_groups = False  # which all come again when a followed input has more
    caveat = ""  # for a note, if records come after it has caught up

    def __init__(self, wanted: int = UNLIMITED, keeps_last: bool = False) -> None:
        self.keys: list[Key] = []
        self._wanted = wanted
        self._keeps_last = keeps_last
        self._keeper: _Keeper | None = None
        self._has_caught_up = False

    def wants(self, origin: Origin) -> bool:
        return self.is_of_groups or not (self._keeper and self._keeper.has_enough())

    def take(self, block: Block, emit: Emit) -> None:
        if self._has_caught_up and self.caveat:
            block.origin.label = ""
            block.origin.findings["live"] = Finding(self.caveat)
        if not self._keeper:
            kind = _Sorter if self.keys else _Tail if self._keeps_last else _Head
            self._keeper = kind(self.keys, self._wanted, self._keeps_last)
        self._keeper.take(block, emit)

    def catch_up(self, emit: Emit) -> None:
        """Give the rows that are there. Later records pass as they come, until a head is full."""
        self.finish(emit)
        self._has_caught_up = True
        count = self._keeper.count if self._keeper else 0
        self._keeper = None
        if not self.is_of_groups:
            self._keeper = _Head([], UNLIMITED if self._keeps_last else self._wanted, False)
            self._keeper.count = count

    def finish(self, emit: Emit) -> None:
        if self._keeper:
            self._keeper.finish(emit)


class _Keeper:
    def __init__(self, keys: list[Key], wanted: int, keeps_last: bool) -> None:
        self.keys = keys
        self.wanted = wanted
        self.keeps_last = keeps_last
        self.count = 0
        self.held: list[bytes] = []

    def take(self, block: Block, emit: Emit) -> None:
        raise NotImplementedError

    def has_enough(self) -> bool:
        return False

    def finish(self, emit: Emit) -> None:
        emit_in_pieces(self.held, emit)


class _Head(_Keeper):
    def take(self, block: Block, emit: Emit) -> None:
        left = max(self.wanted - self.count, 0)
        count = count_lines(block)
        self.count += count
        rows = bytes(block.lines)
        emit(rows if count <= left else rows[: -len(rows.split(b"\n", left)[-1])])

    def has_enough(self) -> bool:
        return self.count >= self.wanted


class _Tail(_Keeper):
    def take(self, block: Block, emit: Emit) -> None:
        last_rows = bytes(block.lines).rsplit(b"\n", self.wanted + 1)[-self.wanted - 1 : -1]
        self.held += (row + b"\n" for row in last_rows)
        if len(self.held) > 2 * self.wanted:
            del self.held[: len(self.held) - self.wanted]

    def finish(self, emit: Emit) -> None:
        emit_in_pieces(self.held[max(len(self.held) - self.wanted, 0) :], emit)


class _Sorter(_Keeper):
    """Sorts in Python, until a block is for the kernel. That then gets all the rows."""

    def __init__(self, keys: list[Key], wanted: int, keeps_last: bool) -> None:
        super().__init__(keys, wanted, keeps_last)
        self._memory_limit = machine.memory_to_keep()
        self._bytes = 0
        self._job: Job | None = None

    def take(self, block: Block, emit: Emit) -> None:
        if not self.wanted:
            return
        self.count += count_lines(block)
        if block.engine == NATIVE and not self._job:
            self._job = self._new_job()
            self._keep_in_kernel(self._job, b"".join(self.held))
        if self._job:
            self._keep_in_kernel(self._job, block.lines)
        else:
            self._keep_in_python(block.lines)

    def finish(self, emit: Emit) -> None:
        if not self._job:
            self._thin_out()
            emit_in_pieces(self.held, emit)
            return
        from ..kernel import THE_ANSWER

        try:
            self._job.report(THE_ANSWER, emit)
        except MemoryError:
            raise self._too_large() from None

    def _keep_in_python(self, rows: Data) -> None:
        for row in lines(rows):
            self.held.append(row)
            self._bytes += _ROW_BYTES + len(row)
            if len(self.held) >= 2 * self.wanted + _SPARE_ROWS:
                self._thin_out()
        if self._bytes > self._memory_limit:
            raise self._too_large()

    def _thin_out(self) -> None:
        self.held.sort(key=self._rank)
        self.held = self.held[-self.wanted :] if self.keeps_last else self.held[: self.wanted]
        self._bytes = _ROW_BYTES * len(self.held) + sum(map(len, self.held))

    def _rank(self, row: bytes) -> bytes:
        values = row[:-1].split(b"\t")
        return b"".join([key.rank(values[key.field - 1]) for key in self.keys])

    def _new_job(self) -> Job:
        from ..kernel import KEEP, pack

        keys = [
            {"field": x.field, "is_decimal": x.is_decimal, "is_descending": x.is_descending}
            for x in self.keys
        ]
        plan: Plan = {
            "wanted": self.wanted,
            "keeps_last": self.keeps_last,
            "memory_limit": self._memory_limit,
            "keys": keys,
        }
        return kernel().job(pack(KEEP, plan))

    def _keep_in_kernel(self, job: Job, rows: Data) -> None:
        if not job.select(rows, b"", 0, len):
            raise self._too_large()

    def _too_large(self) -> Exception:
        in_kernel = kernel().loops.memory() if self._job else 0
        if self._bytes + in_kernel <= self._memory_limit:
            return MemoryError()
        what = f"the rows to sort need over {self._memory_limit >> 20} MiB of memory"
        return Error(f"{what} (select fewer first, or keep only one end of them)")


def _rank_of_decimal(value: bytes) -> bytes:
    digits = value.removeprefix(b"-")
    size = len(digits.partition(b".")[0]).to_bytes(4, "big")
    rank = b"%s%s\0" % (size, digits)
    return b"\2" + rank if digits == value else b"\1" + rank.translate(_TURNED)
