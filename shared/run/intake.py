"""How an input's bytes become blocks of whole lines."""

from __future__ import annotations

from ..dc_lr import Piece
from .engines import PYTHON

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..findings import Finding
    from ..writer import Data

SPREAD_RUNS, SPREAD_RUN_BYTES = 61, 96


class Origin:
    """What a stage knows of one input. `modified` is the time of a file's last change."""

    def __init__(self, name: bytes, label: str, modified: float | None = None) -> None:
        self.name = name
        self.label = label
        self.modified = modified
        self.is_one_of_several = False
        self.is_below_folder = False  # so that it was found, and not named
        self.is_last = True  # of the inputs, as far as that is known
        self.log_number = 0  # which the rotations of one log share
        self.offset = 0  # of the first byte that is read
        self.sample: Any = None  # of its true start, if reading starts elsewhere
        self.spread = b""  # bytes from all over it, if those are known
        self.findings: dict[str, Finding] = {}  # what was guessed or skipped in it, by kind

    def label_for(self, message: str) -> str:
        """Name it for a message. If that counts lines, say where they are counted from."""
        counts_lines = self.offset and "line " in message
        return f"{self.label} from byte {self.offset}" if counts_lines else self.label


class Block:
    """Whole lines, each with its newline, and where they come from."""

    def __init__(
        self, lines: Data, origin: Origin, engine: str = PYTHON, lines_before: int = 0
    ) -> None:
        self.lines = lines
        self.origin = origin
        self.engine = engine
        self.lines_before = lines_before
        self.is_ascii = False  # if that is known
        self.is_last = False  # of its input; such a block may be empty
        self.prepared: Any = None  # what a worker's `prepare` leaves for its `feed`
        self.window: Any = None  # of mapping.py, if its lines may change while they are read

    def spread_bytes(self) -> bytes:
        """Give runs of bytes from all over the input or block, which show a plan what is common."""
        places = range(0, len(self.lines), max(len(self.lines) // SPREAD_RUNS, SPREAD_RUN_BYTES))
        return self.origin.spread or b"".join(self.lines[x : x + SPREAD_RUN_BYTES] for x in places)


class Intake:
    """Cuts the bytes of one input into blocks. It gets them in order, from one thread at a time.

    Only the first block that is cut from a piece may share its memory, since another thread may
    take the second while the first one reads again.
    """

    awaits_quiet = False  # whether it holds a record that only the next one, or quiet, can end

    def take(self, piece: Piece) -> Iterator[Block]:
        raise NotImplementedError

    def take_lines(self, lines: Data) -> Iterator[Block]:
        """Take the output of the stage before."""
        return self.take(Piece(bytes(lines)))

    def bare_cutter(self) -> Cutter | None:
        """Give its last step, if whole lines would now reach that as they are, and none is held."""
        return None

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


class Cutter(Intake):
    """The last step of an intake, which makes the blocks."""

    def block(self, lines: Data) -> Block:
        """Make one of the next whole lines."""
        raise NotImplementedError

    def go_back(self, lines_before: int) -> None:
        """Forget the blocks that were made after so many lines."""
        raise NotImplementedError
