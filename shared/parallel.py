"""Several cores for one large regular file.

The file is cut into ranges of whole lines, dealt out in rotation. Each process reads its own, and
writes their output when the token reaches it, so no data crosses between processes and order holds.

The token says how far the output has got. A process that meets anything unusual in a range (an
error, a very long line, too much output to hold, a file that has shrunk) writes nothing and passes
the token on unmoved. The parent then leaves the rest to the ordinary loop, which meets the same
thing at the same line.
"""

from __future__ import annotations

import os

from . import cpus, dc_lr
from .errors import Error
from .ring import Ring
from .writer import WriteError, Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pump import Query

MOST_JOBS = 8  # Writing in turn leaves more with little to do.
RANGE_BYTES = 2 << 20
_MOST_HELD = 8 << 20  # bytes of output for one range
_PIECE_OVERHEAD = 48
_PROBE_BYTES = 4096


def share_out(source: dc_lr.Input, query: Query, out: Writer, most_jobs: int | None) -> None:
    """Select from as much of `source` as can be shared, and leave its position after that."""
    start = os.lseek(source.fd, 0, os.SEEK_CUR)
    jobs = min(
        cpus.usable(), most_jobs or MOST_JOBS, MOST_JOBS, (source.size - start) // RANGE_BYTES
    )
    if jobs < 2:
        return
    task = _Task(source, query, start, jobs)
    try:
        if task.ring.start(jobs, task.work):
            token = task.lead()
            out.total += token.written
            query.lines_read = token.lines
            source.skip(start, token.offset)
    finally:
        task.ring.stop()


class _Range:
    """Some lines of the file, and their output, held until its turn comes."""

    def __init__(self, start: int) -> None:
        self.start = self.end = start
        self.lines = 0  # counted only for a query that numbers its rows
        self.output: list[bytes | memoryview] = []
        self._held = 0

    def hold(self, piece: bytes | memoryview) -> None:
        self.output.append(piece)
        self._held += len(piece) + _PIECE_OVERHEAD
        if self._held > _MOST_HELD:
            raise MemoryError


class _Token:
    """How far the output has got. `errno` is that of a failed write, or 0."""

    def __init__(self, offset: int, lines: int, written: int = 0, errno: int = 0) -> None:
        self.offset, self.lines, self.written, self.errno = offset, lines, written, errno

    def numbers(self) -> tuple[int, ...]:
        return self.offset, self.lines, self.written, self.errno

    def write(self, done: _Range | None) -> bool:
        """Write a range's output if it is next, and move on past it."""
        if done is None or done.start != self.offset or self.errno:
            return False
        out = Writer()
        try:
            for piece in done.output:
                out.write(self._renumbered(piece) if self.lines else piece)
            out.flush()
        except WriteError as error:
            self.errno = error.errno
            return False
        self.offset = done.end
        self.lines += done.lines
        self.written += out.total
        return True

    def _renumbered(self, row: bytes | memoryview) -> bytes:
        number, _, rest = bytes(row).partition(b"\t")
        return b"%d\t%s" % (int(number) + self.lines, rest)


class _Task:
    def __init__(self, source: dc_lr.Input, query: Query, start: int, jobs: int) -> None:
        self.ring = Ring()
        self._source, self._query, self._start, self._jobs = source, query, start, jobs
        self._turns = -(-(source.size - start) // (RANGE_BYTES * jobs)) * jobs

    def lead(self) -> _Token:
        token = _Token(self._start, self._query.lines_read)
        for turn in range(0, self._turns, self._jobs):
            done = self._select(turn)
            token = _Token(*self.ring.receive()) if turn else token
            if not token.write(done):
                break
            self.ring.send(*token.numbers())
        else:
            token = _Token(*self.ring.receive())
        if token.errno:
            raise WriteError(token.errno)
        return token

    def work(self, seat: int) -> None:
        for turn in range(seat, self._turns, self._jobs):
            done = self._select(turn)
            token = _Token(*self.ring.receive())
            token.write(done)
            self.ring.send(*token.numbers())

    def _select(self, turn: int) -> _Range | None:
        """None if the range is unusual."""
        self._query.lines_read = 0
        try:
            done = _Range(self._boundary(turn))
            read = self._source.reader(done.start, self._boundary(turn + 1))
            for block, terminated in dc_lr.blocks(read):
                if terminated:
                    self._query.select(block, done.hold)
                    done.end += len(block)
        except (Error, OSError, MemoryError):
            return None
        done.lines = self._query.lines_read
        return done

    def _boundary(self, turn: int) -> int:
        """Where the first line that starts in this turn's share of the bytes does so."""
        if not turn:
            return self._start
        size = self._source.size
        first = self._start + (size - self._start) * turn // self._turns - 1
        for offset in range(first, first + RANGE_BYTES, _PROBE_BYTES):
            newline = self._source.read_at(offset, _PROBE_BYTES).find(b"\n")
            if newline >= 0 or offset + _PROBE_BYTES >= size:
                return offset + newline + 1 if newline >= 0 else size
        raise dc_lr.LineTooLongError
