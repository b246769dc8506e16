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
_MOST_OUTPUT = 12 << 20  # for one range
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
            reached, written = task.lead()
            out.total += written
            source.skip(start, reached)
    finally:
        task.ring.stop()


class _Task:
    """The token is (offset reached, bytes written, errno of a failed write or 0)."""

    def __init__(self, source: dc_lr.Input, query: Query, start: int, jobs: int) -> None:
        self.ring = Ring()
        self._source, self._query, self._start, self._jobs = source, query, start, jobs
        self._turns = -(-(source.size - start) // (RANGE_BYTES * jobs)) * jobs

    def lead(self) -> tuple[int, int]:
        token = [self._start, 0, 0]
        for turn in range(0, self._turns, self._jobs):
            done = self._select(turn)
            token = self.ring.receive() if turn else token
            if not _write(token, done):
                break
            self.ring.send(*token)
        else:
            token = self.ring.receive()
        if token[2]:
            raise WriteError(token[2])
        return token[0], token[1]

    def work(self, seat: int) -> None:
        for turn in range(seat, self._turns, self._jobs):
            done = self._select(turn)
            token = self.ring.receive()
            _write(token, done)
            self.ring.send(*token)

    def _select(self, turn: int) -> tuple[int, int, list[bytes]] | None:
        """(start, end, output) for a range, or None if it is unusual."""
        output: list[bytes] = []
        offset = end = 0

        def read() -> bytes:
            nonlocal offset
            chunk = self._source.read_at(offset, end - offset)
            offset += len(chunk)
            return chunk

        try:
            start = offset = self._boundary(turn)
            end = self._boundary(turn + 1)
            for block, terminated in dc_lr.blocks(read):
                if not terminated:
                    return start, offset - len(block) + 1, output
                self._query.select(block, output.append)
                if sum(map(len, output)) > _MOST_OUTPUT:
                    return None
        except (Error, OSError, MemoryError):
            return None
        return start, offset, output

    def _boundary(self, turn: int) -> int:
        """Where the first line that starts in this turn's share of the bytes does so."""
        if not turn:
            return self._start
        size = self._source.size
        first = self._start + (self._source.size - self._start) * turn // self._turns - 1
        for offset in range(first, first + RANGE_BYTES, _PROBE_BYTES):
            newline = self._source.read_at(offset, _PROBE_BYTES).find(b"\n")
            if newline >= 0 or offset + _PROBE_BYTES >= size:
                return offset + newline + 1 if newline >= 0 else size
        raise dc_lr.LineTooLongError


def _write(token: list[int], done: tuple[int, int, list[bytes]] | None) -> bool:
    """Write a range's output if it is next, and bring the token up to date."""
    if done is None or done[0] != token[0] or token[2]:
        return False
    out = Writer()
    try:
        for piece in done[2]:
            out.write(piece)
        out.flush()
    except WriteError as error:
        token[2] = error.errno
        return False
    token[:2] = done[1], token[1] + out.total
    return True
