"""What a stage is: the part that one applet plays in a pipeline. A stage does no I/O itself.

Its life, as the runner leads it:

    stage.begin(settings, is_last)
    stage.intake(origin)     for each input; the intake cuts the input's bytes into blocks
    stage.worker()           for each thread; the worker turns each block into output
    stage.finish(emit)       after the last input, unless there was an error

The first stage has an input for each FILE. Each later one has a single input: all that the stage
before it emits.
"""

from __future__ import annotations

from ..dc_lr import Piece
from .engines import PYTHON, Engines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    from ..arguments import Settings
    from ..notes import Finding, Outcome
    from ..notes.sample import Check, Sample
    from ..writer import Data

    Emit = Callable[[Data], object]  # takes whole lines

_SPREAD_BYTES = 4096


class Origin:
    """One input of a stage. `modified` is the time of a file's last change."""

    def __init__(self, name: bytes, label: str, modified: float | None = None) -> None:
        self.name = name
        self.label = label
        self.modified = modified
        self.is_one_of_several = False
        self.is_below_folder = False  # so that it was found, and not named
        self.is_abandoned = False  # by its stage, which needs no more of it
        self.findings: dict[str, Finding] = {}  # what was guessed or skipped in it, by kind


class Block:
    """Whole lines, each with its newline, and where they come from."""

    __slots__ = ("engine", "is_ascii", "is_last", "lines", "lines_before", "origin", "prepared")

    def __init__(
        self, lines: Data, origin: Origin, engine: str = PYTHON, lines_before: int = 0
    ) -> None:
        self.lines = lines
        self.origin = origin
        self.engine = engine
        self.lines_before = lines_before
        self.is_ascii = False  # if that is known
        self.is_last = False  # of its input; such a block may be empty
        self.prepared: Any = None  # what `Worker.prepare` leaves for `Worker.feed`

    def spread_bytes(self) -> bytes:
        """Give bytes from all over the block, which show a plan which ones are common."""
        stride = len(self.lines) // _SPREAD_BYTES | 1
        return bytes(self.lines[::stride])


class Intake:
    """Cuts the bytes of one input into blocks. It gets them in order, from one thread at a time.

    Only the first block that is cut from a piece may share its memory, since another thread may
    take the second while the first one reads again.
    """

    cuts_at_once = False  # whether a piece gives at most one block, and is then done with
    awaits_quiet = False  # whether it holds a record that only the next one, or quiet, can end

    def take(self, piece: Piece) -> Iterator[Block]:
        raise NotImplementedError

    def take_lines(self, lines: Data) -> Iterator[Block]:
        """Take the output of the stage before."""
        return self.take(Piece(bytes(lines)))

    def pause(self) -> Iterator[Block]:
        """Give the whole lines that were held for a sample, since no more may come for long."""
        return iter(())

    def quiet(self) -> Iterator[Block]:
        """End the record that is held, since no input has come for a second."""
        return iter(())

    def end(self) -> Iterator[Block]:
        raise NotImplementedError

    def close(self) -> None:
        """Let go of all that it has, whether or not the input has ended."""


class Worker:
    """A stage's state for one thread, or for one trial on a sample."""

    def prepare(self, block: Block) -> None:
        """In a stage that is `in_order`, do the work that need not wait for the block's turn."""

    def feed(self, block: Block, emit: Emit) -> None:
        """Emit the output of a block. What is emitted before an error is kept."""
        raise NotImplementedError


class Stage:
    name = ""  # of its applet
    arguments: Sequence[bytes] = ()  # that would build it again, but for the FILEs
    files: Sequence[bytes] = ()
    has_read_stdin = False  # for its query, which only a first stage may
    expands_patterns = False  # whether a FILE such as `*.log` stands for the names that fit it
    enters_folders = False  # whether a FILE that is one stands for all the files below it
    outlives_bad_input = False  # whether, on its own, it goes on to the next input after an error
    needs_no_more = False  # of any input
    reads_bytes = True  # as they are, so that the form of an input can mislead it
    in_order = False  # whether blocks must be fed one at a time, in the order of the input

    def begin(self, settings: Settings, is_last: bool) -> None:
        self.engines = Engines(settings.engine)
        self.is_last = is_last

    def intake(self, origin: Origin) -> Intake:
        raise NotImplementedError

    def worker(self) -> Worker:
        raise NotImplementedError

    def finish(self, emit: Emit) -> None:
        """Emit what can be known only at the end."""

    def succeeded(self, emitted: bool) -> bool:
        """Say whether the status is 0, given whether there was any output."""
        return emitted

    def overlooks_errors(self) -> bool:
        """Say whether the status stands, though an input could not be read."""
        return False

    def checks(self, sample: Sample) -> Sequence[Check]:
        """Give the checks that are worth making on the start of an input."""
        return ()

    def most_steps(self, lines: bytes) -> int:
        """Give a bound on the steps that a check's trial on these lines can take."""
        raise NotImplementedError

    def habit(self, outcome: Outcome) -> Finding | None:
        """Find something in the query itself that probably does not mean what it was meant to."""
        return None
