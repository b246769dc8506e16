"""The last stage of a question, which writes its rows for programs or for people."""

from __future__ import annotations

from ..run.engines import NATIVE, kernel
from ..run.intake import Block
from ..run.query import InTurn, LineIntake
from ..run.stage import OrderedWorker, Stage
from .forms import RUN_BREAK, Form

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..kernel import Job
    from ..run.engines import Engines
    from ..run.intake import Intake, Origin
    from ..run.stage import Worker
    from ..writer import Data, Emit

_MEASURED_BYTES = 1 << 20  # of rows that are aligned with each other


class Printer(Stage):
    """What both kinds have in common."""

    has_heading = True
    has_records: Callable[[], bool] | None = None  # for an answer that has a row even if not

    def succeeded(self, emitted: bool) -> bool:
        return emitted and (not self.has_records or self.has_records())


class Print(Printer):
    """Writes rows in the form that `new_form` gives at the first of them."""

    new_form: Callable[[], Form]

    def __init__(self) -> None:
        self._has_begun = False

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        return _Writer(self)

    def put(self, form: Form, pieces: list[Data], emit: Emit) -> None:
        if not self._has_begun:
            self._has_begun = True
            emit(form.heading() if self.has_heading else b"")
            if form.run_mark:
                pieces[0] = bytes(pieces[0]).removeprefix(RUN_BREAK)
        for piece in pieces:
            emit(piece)


class _Writer(OrderedWorker):
    def __init__(self, stage: Print) -> None:
        self._stage = stage
        self._form: Form | None = None
        self._job: Job | None = None

    def prepare(self, block: Block) -> None:
        form = self._form = self._form or self._stage.new_form()
        if block.engine == NATIVE and not self._job and (plan := form.for_kernel()):
            self._job = kernel().job(plan)
        block.prepared = []
        if not self._job:
            block.prepared.append(form.written(block.lines))
        elif not self._job.select(block.lines, b"", 0, block.prepared.append):
            raise MemoryError

    def feed(self, block: Block, emit: Emit) -> None:
        assert self._form
        self._stage.put(self._form, block.prepared, emit)


class Draw(Printer, InTurn):
    """Draws rows with the function that `new_drawer` gives at the first of them."""

    new_drawer: Callable[[], Callable[[bytes], bytes]]
    measured_bytes = _MEASURED_BYTES

    def __init__(self) -> None:
        self._draw: Callable[[bytes], bytes] | None = None

    def intake(self, origin: Origin) -> Intake:
        return _Gatherer(origin, self.engines, self.measured_bytes)

    def take(self, block: Block, emit: Emit) -> None:
        self._draw = self._draw or self.new_drawer()
        emit(self._draw(bytes(block.lines)))


class _Gatherer(LineIntake):
    """Cuts rows into blocks of one size, however they come. Those of a live stream never wait."""

    def __init__(self, origin: Origin, engines: Engines, size: int) -> None:
        super().__init__(origin, engines)
        self._size = size
        self._held = bytearray()
        self._is_live = False

    def take_lines(self, lines: Data) -> Iterator[Block]:
        self._held += lines
        while len(self._held) > self._size:
            end = self._held.index(b"\n", self._size) + 1
            yield Block(self._held[:end], self._origin)
            del self._held[:end]
        if self._is_live:
            yield from self.end()

    def pause(self) -> Iterator[Block]:
        self._is_live = True
        return self.end()

    def end(self) -> Iterator[Block]:
        held, self._held = self._held, bytearray()
        if held:
            yield Block(held, self._origin)
