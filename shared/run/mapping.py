"""A large file, mapped into memory a window at a time, which saves copying it.

It applies to a regular file whose lines reach the first stage as they are, if that stage can redo
its blocks, and for as long as the system has the file in its cache.

Mapped bytes may change or vanish while they are read. So the work on each block is an attempt,
which counts only if the file still has the block afterwards. Otherwise the file is read from that
block on, and `read` decides what the lines are, or what the error is.
"""

from __future__ import annotations

import os

from ..dc_lr import Piece
from ..limits import SAMPLE_BYTES
from .engines import kernel
from .intake import SPREAD_RUN_BYTES, SPREAD_RUNS

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable, Iterator

    from ..dc_lr import Input
    from ..writer import Data, Emit
    from .intake import Block, Cutter
    from .source import Demand, FileSource
else:
    import _signal as signal  # without the cost of `signal`, which imports `enum`

WINDOW_BYTES = 8 << 20
ALIGNMENT = 2 << 20  # of a window's end in the file, as in windows.c
_PAGE = os.sysconf("SC_PAGE_SIZE")
_MOST_OUTPUT = 2 << 20  # of an attempt. Where so much is selected, reading is faster.
_MARK_BYTES = 256
_LOOKS = 1 << 10, 16 << 10, 1 << 20  # bytes at a window's end, in which a newline is sought


class SpoiledError(Exception):
    """The attempt on the block at `offset` does not count."""

    def __init__(self, offset: int, lines_before: int) -> None:
        self.offset = offset
        self.lines_before = lines_before


class Mapping:
    """Gives out a source's blocks, as far as they can be mapped. The source then reads on."""

    def __init__(self, source: FileSource, demand: Demand) -> None:
        self.source = source
        self._demand = demand
        self._cutter: Cutter | None = None  # if the file's form allows mapping
        self._end = source.input.size // ALIGNMENT * ALIGNMENT
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGBUS])  # or it could not be caught

    def opening(self) -> Iterator[Block]:
        """Read whole lines for the sample, from which the intake learns the file's form."""
        file = self.source.input
        start = file.bytes_at(file.offset(), 2 * SAMPLE_BYTES)
        size = start.rfind(b"\n") + 1
        if size > SAMPLE_BYTES:
            file.move_to(file.offset() + size)
            self.source.origin.spread = self._spread_bytes()
            yield from self.source.take(Piece(start, 0, size))
            self._cutter = self.source.intake.bare_cutter()

    def applies(self) -> bool:
        """Say, after the opening, whether there is anything to map."""
        return bool(self._cutter) and self.source.input.offset() < self._end

    def next_block(self, number: int) -> Block | None:
        """Map the next lines into the window that has this number."""
        file = self.source.input
        offset = file.offset()
        start = offset // _PAGE * _PAGE
        end = min(offset // ALIGNMENT * ALIGNMENT + WINDOW_BYTES, self._end)
        if not self._cutter or offset >= end or not self._demand.wants_more():
            return None
        window = _window_between(file, offset, end)
        view = window and kernel().loops.map(number, file.fd, start, end - start)
        if not (window and view):
            return None
        window.number = number
        file.move_to(window.end)
        block = self._cutter.block(view[offset - start : window.end - start])
        block.window = window
        return block

    def _spread_bytes(self) -> bytes:
        """Give bytes from all over the file, as its start may be unlike the rest."""
        file = self.source.input
        places = range(0, file.size, file.size // SPREAD_RUNS + 1)
        return b"".join([file.cached_bytes_at(at, SPREAD_RUN_BYTES) for at in places])

    def go_back(self, spoiled: SpoiledError) -> None:
        """Have the source read on from the start of a block."""
        self.source.input.move_to(spoiled.offset)
        assert self._cutter
        self._cutter.go_back(spoiled.lines_before)


class Window:
    """Whole lines of a file, from `start` to just before `end`, whose last bytes were `mark`."""

    def __init__(self, file: Input, start: int, end: int, mark: bytes) -> None:
        self.number = 0  # among those of the kernel
        self.start = start
        self.end = end
        self._file = file
        self._mark = mark

    def attempt(self, block: Block, work: Callable[[Block, Emit], None], emit: Emit) -> None:
        """Emit the output of some work on a block, if all went well. Any error is met anew."""
        spoiled = SpoiledError(self.start, block.lines_before)
        output: list[Data] = []
        block.window = None  # Later steps do not read its lines.

        def hold(lines: Data) -> None:
            output.append(lines)
            if sum(map(len, output)) > _MOST_OUTPUT:
                raise spoiled

        try:
            work(block, hold)
            counts = self._is_still_there()
        except Exception:
            counts = False
        if not (kernel().loops.clear(self.number) and counts):
            raise spoiled
        for lines in output:
            emit(lines)

    def _is_still_there(self) -> bool:
        """Say whether the file has the last bytes yet, which any truncation would have taken."""
        return self._file.bytes_at(self.end - len(self._mark), len(self._mark)) == self._mark


def _window_between(file: Input, start: int, end: int) -> Window | None:
    """Find the whole lines in a stretch, if its end is in the cache and has a newline near it."""
    for size in _LOOKS:
        tail_start = max(end - size, start)
        tail = file.cached_bytes_at(tail_start, end - tail_start)
        if len(tail) < end - tail_start:
            break
        if tail := tail[: tail.rfind(b"\n") + 1]:
            return Window(file, start, tail_start + len(tail), tail[-_MARK_BYTES:])
    return None
