"""The one loop that joins the reader, an applet's query and the writer."""

from __future__ import annotations

from .dc_lr import Input, new_buffer
from .engines import NATIVE, Engines, count_lines
from .notes import Notes
from .query import Block
from .reporter import report
from .writer import Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .arguments import Settings
    from .query import Emit, Query, Select

    Outcome = tuple[bool, str]  # whether there was any output, and a note or ""
    Task = Callable[[Emit], None]  # emits the output of one block

LARGE_FILE = 8 << 20  # From here on, several cores repay their start.
READ_BYTES = 256 << 10
SHARED_READ_BYTES = 1 << 20  # Threads wait for each other once a read, so theirs are larger.


def run(query: Query, names: list[bytes], settings: Settings) -> Outcome:
    pump = Pump(query, names, settings)
    try:
        for name in names or [b"-"]:
            with Input(name, timed=settings.notes) as source:
                pump.drain(source)
            if settings.notes and not source.live:
                pump.notes.inspect(source)
    finally:
        pump.out.flush()
    selected = pump.out.total > 0
    return selected, pump.notes.take(selected) if settings.notes else ""


class Pump:
    def __init__(self, query: Query, names: list[bytes], settings: Settings) -> None:
        self.out = Writer()
        self._query, self._most_threads = query, settings.jobs
        self._engines = Engines(query, settings.engine)
        self.notes = Notes(query, names, self._engines.output)
        self._buffer = new_buffer(READ_BYTES)
        self._bytes = self._lines = 0  # so far, over all inputs

    def drain(self, source: Input) -> None:
        # Only the kernel runs without the GIL, so only it gains from threads.
        if source.size >= LARGE_FILE and self._engines.choose(source.size) == NATIVE:
            from . import threads

            if (count := threads.worth_using(self._most_threads)) > 1:
                self._bytes += source.size
                buffers = (new_buffer(SHARED_READ_BYTES) for _ in range(count))
                threads.share([self._tasks(source, *each) for each in enumerate(buffers)], self.out)
                return
        for task in self._tasks(source, 0, self._buffer):
            task(self.out.write)
            self.out.flush()  # The next read may block.

    def _note_now(self, source: Input) -> None:
        """A live stream may never end."""
        self.notes.inspect(source)
        if note := self.notes.take(self.out.total > 0):
            report(self._query.command[0].decode(), f"note: {note}")

    def _tasks(self, source: Input, thread: int, buffer: bytearray) -> Iterator[Task]:
        """A task for each block that this thread gets to read."""
        prefix = self._query.prefix(source.name)
        while lines := source.read_lines(buffer, self._note_now):
            self._bytes += len(lines)
            engine = self._engines.choose(self._bytes)
            block = Block(lines, prefix, self._lines)
            if self._query.numbered:
                self._lines += count_lines(engine, lines)
            select = self._engines.select(engine, lines, thread)
            yield _task(select, block, self._query.verbatim and source.lent_newline)


def _task(select: Select, block: Block, drop_newline: bool) -> Task:
    if drop_newline:
        return lambda emit: select(block, lambda line: emit(memoryview(line)[:-1]))
    return lambda emit: select(block, emit)
