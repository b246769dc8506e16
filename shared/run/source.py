"""A source: one input of a stage, with its intake, its sample, and whether it is live."""

from __future__ import annotations

import time

from ..dc_lr import Input
from ..limits import SAMPLE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..dc_lr import Piece
    from ..errors import InputError
    from ..writer import Data
    from .intake import Block, Intake, Origin

    NewIntake = Callable[[Origin], Intake]

LIVE_SECONDS = 1.0  # A stream that is still open this long after its first line is live.
_LINE_ENDS = b"\n\r\0"  # Compressed data may hide its line ends, but it has a NUL.


class Demand:
    """What the stages ask of a source that is being read."""

    def wants_more(self) -> bool:
        raise NotImplementedError

    def deadline(self) -> float:
        """Give the time at which waiting for a stream must stop, or 0."""
        return 0.0


class Source:
    """An input whose bytes are handed to it, as those of a later stage are."""

    def __init__(self, origin: Origin, intake: Intake) -> None:
        self.origin = origin
        self.intake = intake
        self.head = bytearray()  # the sample, and one byte more if there is more
        self.is_live = False
        self.deadline = 0.0  # for a pause, if one is to come
        self._quiet_from = 0.0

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

    def placed(self, error: InputError) -> str:
        """Say what is wrong, and where."""
        return str(error)

    def leave(self) -> None:
        """Hear that the run turns to another input."""
        self.close()

    def close(self) -> None:
        self.intake.close()

    def _set_deadline(self) -> None:
        self.postpone_quiet()
        if not self.deadline and (not self.is_live or self.intake.awaits_quiet):
            self.deadline = self._quiet_from

    def _keep_head(self, data: memoryview) -> None:
        self.head += data[: SAMPLE_BYTES + 1 - len(self.head)]


class FileSource(Source):
    """A file or a stream, which is open, and is read from where it stands to its end."""

    def __init__(self, origin: Origin, new_intake: NewIntake, opened: Input | None = None) -> None:
        self.input = opened or Input(origin.name)
        origin.modified = self.input.modified
        super().__init__(origin, new_intake(origin))
        self.has_ended = False
        self._blocks: Iterator[Block] = iter(())
        self._is_read = False

    def next_block(self, buffer: bytearray, demand: Demand) -> Block | None:
        """Give the next block, which may lie in `buffer`, or none at the end or a deadline."""
        while demand.wants_more():
            if block := next(self._blocks, None):
                return block
            if self._is_read:
                break
            if self.input.is_stream and not self._input_comes_by(demand.deadline()):
                return None
            piece = self.input.read(buffer)
            self._is_read = piece is None
            self._blocks = self.take(piece) if piece else self.at_end()
            if block := next(self._blocks, None):
                return block
        self.has_ended = True
        return None

    def at_end(self) -> Iterator[Block]:
        """Give the last blocks, since there is no more to read."""
        return self.intake.end()

    def meet_deadline(self) -> Iterator[Block]:
        if self.input.is_stream and self.input.wait(0):
            self.postpone_quiet()
        return super().meet_deadline()

    def placed(self, error: InputError) -> str:
        if not (self.origin.offset and error.line):
            return str(error)
        return f"byte {self.input.start_of_line(error.line, self.origin.offset)}: {error.what}"

    def close(self) -> None:
        self.input.close()
        super().close()

    def _input_comes_by(self, deadline: float) -> bool:
        if not deadline:
            return True
        left = deadline - time.monotonic()
        return left > 0 and self.input.wait(left)
