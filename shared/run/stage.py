"""What a stage is: one step on the way from the input to stdout. A stage does no I/O itself.

Its life, as the runner leads it:

    stage.begin(settings, is_last)
    stage.intake(origin)     for each input; the intake cuts the input's bytes into blocks
    stage.worker()           for each thread; the worker turns each block into output
    stage.wants(origin)      before each input and between its blocks
    stage.catch_up(emit)     in a run that has a watch, when the input has no more for now
    stage.finish(emit)       after the last input, unless there was an error

The first stage has an input for each of its `files`. Each later one has a single input: all that
the stage before it emits.

The kind of its worker says how a stage runs on several threads. A plain `Worker` takes any block at
any time, and an `OrderedWorker` takes them in turn.
"""

from __future__ import annotations

from .engines import Engines
from .files import Files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..arguments import Settings
    from ..writer import Emit
    from .intake import Block, Intake, Origin
    from .watch import Watch


class Worker:
    """A stage's state for one thread, or for one trial on a sample."""

    def feed(self, block: Block, emit: Emit) -> None:
        """Emit the output of a block. What is emitted before an error is kept."""
        raise NotImplementedError


class OrderedWorker(Worker):
    """A worker that is fed only when all earlier blocks have been, by whichever thread."""

    def prepare(self, block: Block) -> None:
        """Do the work that need not wait for the block's turn."""


class Stage:
    name = ""  # of its applet
    arguments: Sequence[bytes] = ()  # that would build the applet again, but for the FILEs
    files = Files([])
    is_last = False  # of the run, so that its output is stdout
    watch: Watch | None = None  # if this stage and those after it answer before the input ends

    def begin(self, settings: Settings, is_last: bool) -> None:
        self.engines = Engines(settings.engine)
        self.is_last = is_last

    def intake(self, origin: Origin) -> Intake:
        raise NotImplementedError

    def worker(self) -> Worker:
        raise NotImplementedError

    def can_redo_blocks(self) -> bool:
        """Say whether only a worker's first step reads a block's lines, and leaves no trace."""
        return False

    def wants(self, origin: Origin) -> bool:
        """Say whether more of this input could change the output."""
        return True

    def catch_up(self, emit: Emit) -> None:
        """Emit the answer for the input so far, and be ready for more."""

    def finish(self, emit: Emit) -> None:
        """Emit what can be known only at the end."""

    def succeeded(self, emitted: bool) -> bool:
        """Say whether the status is 0, given whether there was any output."""
        return emitted

    def overlooks_errors(self) -> bool:
        """Say whether the status stands, though an input could not be read."""
        return False
