"""A stage in a run: the input that it is on, the start of that input, and whether it is live."""

from __future__ import annotations

import time

from ..errors import Error, InputError, StageError
from ..limits import SAMPLE_BYTES
from .stage import Intake

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..dc_lr import Piece
    from ..writer import Data
    from .stage import Block, Origin, Stage

LIVE_SECONDS = 1.0  # A stream that is still open this long after its first line is live.
_LINE_ENDS = b"\n\r\0"  # Compressed data may hide its line ends, but it has a NUL.


class Link:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.emitted = False  # whether the stage has had any output
        self.intake = Intake()  # which holds nothing, until there is an input

    def open(self, origin: Origin) -> None:
        self.intake.close()
        self.origin = origin
        self.intake = self.stage.intake(origin)
        self.head = bytearray()  # the sample, and one byte more if there is more
        self.is_live = False
        self._quiet_from = 0.0
        self.is_examined = False  # by the notes
        self.deadline = 0.0  # for a pause, if one is to come

    def take(self, piece: Piece) -> Iterator[Block]:
        if len(self.head) <= SAMPLE_BYTES:
            self._keep_head(piece.view())
        if self.is_live or self.deadline or any(map(piece.holds, _LINE_ENDS)):
            self._set_deadline()
        return self.intake.take(piece)

    def take_lines(self, lines: Data) -> Iterator[Block]:
        self._keep_head(memoryview(lines))
        self._set_deadline()
        return self.intake.take_lines(lines)

    def postpone_quiet(self) -> None:
        """Count the second anew, since more input has come, whether or not it has been read."""
        self._quiet_from = time.monotonic() + LIVE_SECONDS

    def meet_deadline(self) -> Iterator[Block]:
        """Turn live, and give what the intake need hold no longer."""
        self.is_live = True
        self.deadline = 0.0
        yield from self.intake.pause()
        if time.monotonic() >= self._quiet_from:
            yield from self.intake.quiet()
        elif self.intake.awaits_quiet:
            self.deadline = self._quiet_from

    def give_up(self) -> Iterator[Block]:
        """Give all the whole lines that the intake holds, since an error has ended the input."""
        yield from self.intake.pause()
        yield from self.intake.quiet()

    def blame(self, error: Exception) -> StageError:
        """Put an error under the stage's name, and one about its input under the input's."""
        if isinstance(error, InputError):
            error = Error(f"{self.origin.label}: {error}")
        return StageError(self.stage.name, error)

    def _set_deadline(self) -> None:
        self.postpone_quiet()
        is_first = not (self.deadline or self.is_live)
        if is_first or (self.is_live and self.intake.awaits_quiet):
            self.deadline = self._quiet_from

    def _keep_head(self, data: memoryview) -> None:
        self.head += data[: SAMPLE_BYTES + 1 - len(self.head)]
