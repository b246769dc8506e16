"""A large file, mapped into memory a window at a time, which saves copying it.

It applies to a regular file whose lines reach the first stage as they are, if that stage can redo
its blocks. Mapped bytes may change or vanish while they are read. So the work on each block is an
attempt, which counts only if the file still has the block afterwards. Otherwise the file is read
from that block on, and `read` decides what the lines are, or what the error is.
"""

from __future__ import annotations

from ..dc_lr import Piece
from ..limits import SAMPLE_BYTES
from .engines import kernel

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable, Iterator

    from ..writer import Data, Emit
    from .intake import Block, Cutter
    from .source import Demand, FileSource
else:
    import _signal as signal  # without the cost of `signal`, which imports `enum`

WINDOW_BYTES = 4 << 20  # that are new in each window
ALIGNMENT = 2 << 20  # of windows in the file, as in windows.c
_MOST_OUTPUT = 2  # times a window, that an attempt may hold
_MARK_BYTES = 256
_FIRST_LOOK = 1024  # bytes at a window's end, in which a newline is sought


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
        start = file.bytes_at(file.advance(0), 2 * SAMPLE_BYTES)
        size = start.rfind(b"\n") + 1
        if size > SAMPLE_BYTES:
            file.advance(size)
            yield from self.source.take(Piece(start, 0, size))
            self._cutter = self.source.intake.bare_cutter()

    def applies(self) -> bool:
        """Say, after the opening, whether there is anything to map."""
        return bool(self._cutter) and self.source.input.advance(0) < self._end

    def next_block(self, number: int) -> Block | None:
        """Map the next lines into the window that has this number."""
        file = self.source.input
        offset = file.advance(0)
        start = offset // ALIGNMENT * ALIGNMENT
        end = min(start + ALIGNMENT + WINDOW_BYTES, self._end)
        if not self._cutter or offset >= end or not self._demand.wants_more():
            return None
        view = kernel().loops.map(number, file.fd, start, end - start)
        window = view and Window(self, number, offset, view[offset - start :])
        if not (window and window.lines):
            kernel().loops.clear(number)
            return None
        file.advance(len(window.lines))
        block = self._cutter.block(window.lines)
        block.window = window
        return block

    def go_back(self, spoiled: SpoiledError) -> None:
        """Have the source read on from the start of a block."""
        file = self.source.input
        file.advance(spoiled.offset - file.advance(0))
        assert self._cutter
        self._cutter.go_back(spoiled.lines_before)


class Window:
    """The whole `lines` in a mapped part of a file, and their last bytes as they first were."""

    def __init__(self, mapping: Mapping, number: int, offset: int, view: memoryview) -> None:
        self._file = mapping.source.input
        self._number = number
        self._offset = offset
        size = _FIRST_LOOK
        while b"\n" not in (tail := bytes(view[-size:])) and size < len(view):
            size *= 16
        end = tail.rfind(b"\n") + 1
        self._mark = tail[:end][-_MARK_BYTES:]
        self.lines = view[: len(view) - len(tail) + end]

    def attempt(self, block: Block, work: Callable[[Block, Emit], None], emit: Emit) -> None:
        """Emit the output of some work on a block, if all went well. Any error is met anew."""
        spoiled = SpoiledError(self._offset, block.lines_before)
        output: list[Data] = []

        def hold(lines: Data) -> None:
            output.append(lines)
            if sum(map(len, output)) > _MOST_OUTPUT * (ALIGNMENT + WINDOW_BYTES):
                raise spoiled

        try:
            work(block, hold)
            counts = self._is_still_there()
        except Exception:
            counts = False
        if not (kernel().loops.clear(self._number) and counts):
            raise spoiled
        for lines in output:
            emit(lines)

    def _is_still_there(self) -> bool:
        """Say whether the file has the last bytes yet, which any truncation would have taken."""
        start = self._offset + len(self.lines) - len(self._mark)
        return self._file.bytes_at(start, len(self._mark)) == self._mark
