"""The kinds of stage that take lines as they are: each on its own, or all of them in turn."""

from __future__ import annotations

from .. import dc_lr
from ..errors import LimitError
from .engines import NATIVE, REFERENCE, Engines, kernel
from .intake import Block, Cutter, Intake, Origin
from .stage import OrderedWorker, Stage, Worker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..limits import Limits
    from ..writer import Data, Emit

    Selector = Callable[[Block, Emit], None]


class LineIntake(Cutter):
    """Cuts an input at its newlines. Only a last line that has none makes a last block.

    Lines are counted only if `lines_before` is given.
    """

    def __init__(self, origin: Origin, engines: Engines, lines_before: int | None = None) -> None:
        self.lines_before = lines_before
        self._origin = origin
        self._engines = engines
        self._lines = dc_lr.Lines()

    def take(self, piece: dc_lr.Piece) -> Iterator[Block]:
        if lines := self._lines.cut(piece):
            yield self.block(lines)

    def take_lines(self, lines: Data) -> Iterator[Block]:
        yield self.block(lines)

    def bare_cutter(self) -> Cutter | None:
        return None if self._lines.partial else self

    def go_back(self, lines_before: int) -> None:
        if self.lines_before is not None:
            self.lines_before = lines_before

    def end(self) -> Iterator[Block]:
        if line := self._lines.rest():
            block = self.block(line)
            block.is_last = True
            yield block

    def block(self, lines: Data) -> Block:
        block = Block(lines, self._origin, self._engines.choose(len(lines)), self.lines_before or 0)
        if self.lines_before is not None:
            self.lines_before += count_lines(block)
        return block


def count_lines(block: Block) -> int:
    if block.engine == NATIVE:
        return kernel().count_lines(block.lines)
    return dc_lr.count_lines(block.lines)


class Query(Stage):
    """A stage that selects lines, or parts of them, on any of the three engines."""

    limits: Limits
    verbatim = True  # the output is input lines, so an unterminated one stays unterminated
    numbered = False  # whether blocks need their `lines_before`, counted over all inputs
    needs_reference = False  # whether it could break a limit that only the reference counts
    _intake: LineIntake | None = None
    _plan = b""

    def intake(self, origin: Origin) -> Intake:
        lines_before = self._intake.lines_before if self._intake else 0
        self._intake = LineIntake(origin, self.engines, lines_before if self.numbered else None)
        return self._intake

    def worker(self) -> Worker:
        return _QueryWorker(self)

    def can_redo_blocks(self) -> bool:
        return not self.needs_reference

    def prefix(self, origin: Origin) -> bytes:
        """Give what goes before each selected line of this input."""
        return b""

    def in_python(self, reference: bool) -> Selector:
        raise NotImplementedError

    def for_kernel(self, sample: bytes) -> bytes:
        """Plan the same work. `sample` shows which bytes are common in the input."""
        raise NotImplementedError

    def on_engine(self, block: Block) -> Selector:
        """Make the selector that this block and those like it get."""
        if block.engine == REFERENCE or self.needs_reference:
            return self.in_python(reference=True)
        return self._in_kernel(block) if block.engine == NATIVE else self.in_python(reference=False)

    def _in_kernel(self, first: Block) -> Selector:
        if not self._plan:
            self._plan = self.for_kernel(first.spread_bytes())
        job = kernel().job(self._plan)

        def select(block: Block, emit: Emit) -> None:
            if not job.select(block.lines, self.prefix(block.origin), block.lines_before, emit):
                raise LimitError(self.limits.message)

        return select


class _QueryWorker(Worker):
    """Runs a query for one thread, with selectors of its own, since each keeps a cache."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._selects: dict[str, Selector] = {}

    def feed(self, block: Block, emit: Emit) -> None:
        query = self._query
        if block.engine not in self._selects:
            self._selects[block.engine] = query.on_engine(block)
        select = self._selects[block.engine]
        has_lent_newline = block.is_last
        prints_lines = query.verbatim and query.is_last
        if has_lent_newline and prints_lines:
            select(block, lambda line: emit(memoryview(line)[:-1]))
        else:
            select(block, emit)


class InTurn(Stage):
    """A stage that takes the rows of the one before it in order, on whichever thread."""

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        return _Bringer(self)

    def take(self, block: Block, emit: Emit) -> None:
        raise NotImplementedError


class _Bringer(OrderedWorker):
    def __init__(self, stage: InTurn) -> None:
        self._stage = stage

    def feed(self, block: Block, emit: Emit) -> None:
        self._stage.take(block, emit)
