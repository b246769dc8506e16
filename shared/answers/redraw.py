"""An answer that changes: drawn over the last one on a terminal, and below it elsewhere."""

from __future__ import annotations

import os

from .. import reporter
from ..run.query import LineIntake
from ..writer import STDOUT
from .aligned import BOLD, PLAIN
from .chart import width_of
from .printing import Draw

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..run.intake import Block, Intake, Origin
    from ..writer import Emit

_UP, _CLEAR_BELOW = b"\x1b[%dA", b"\r\x1b[J"
_USUAL_SIZE = os.terminal_size((80, 24))


class Redraw(Draw):
    """Draws all the rows anew whenever the input has been caught up with, if they have changed."""

    def __init__(self) -> None:
        self._rows = bytearray()
        self._screen = Screen()

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def take(self, block: Block, emit: Emit) -> None:
        self._rows += block.lines

    def catch_up(self, emit: Emit) -> None:
        emit(self._screen.showing(self._drawn(), self.is_last, is_final=False))

    def finish(self, emit: Emit) -> None:
        emit(self._screen.showing(self._drawn(), self.is_last, is_final=True))

    def _drawn(self) -> bytes:
        rows, self._rows = self._rows, bytearray()
        return self.new_drawer()(bytes(rows)) if rows else b""


class Screen:
    """Only ever moves the cursor up and clears what is below, so there is nothing to restore."""

    def __init__(self) -> None:
        self._shown = b""
        self._height = 0  # of what is shown, in rows of the terminal
        self._reports = 0  # that had been made by then. A later one is not to be drawn over.

    def showing(self, answer: bytes, is_on_stdout: bool, is_final: bool) -> bytes:
        """Give what is to be written for an answer."""
        if is_on_stdout and os.isatty(STDOUT) and os.environ.get("TERM") != "dumb":
            return self._in_place(answer, is_final)
        if answer == self._shown or not answer:
            return b""
        before, self._shown = self._shown, answer
        return b"\n" + answer if before else answer

    def _in_place(self, answer: bytes, is_final: bool) -> bytes:
        size = os.get_terminal_size(STDOUT)
        size = size if size.columns and size.lines else _USUAL_SIZE
        lines = [] if is_final else _that_fit(answer, size)
        shown = answer if is_final else "".join(f"{line}\n" for line in lines).encode()
        if shown == self._shown:
            return b""
        is_ours = self._height and self._reports == reporter.report_count()
        clearing = _UP % self._height + _CLEAR_BELOW if is_ours else b""
        self._shown = shown
        self._height = sum(_height_of(line, size) for line in lines)
        self._reports = reporter.report_count()
        return clearing + shown


def _that_fit(answer: bytes, size: os.terminal_size) -> list[str]:
    """Give the first lines, since the cursor cannot go back above the top of the screen."""
    lines = answer.decode().split("\n")[:-1]
    room = size.lines - 1
    for at, line in enumerate(lines):
        room -= _height_of(line, size)
        if room < 0 or (room == 0 and at + 1 < len(lines)):
            return [*lines[:at], f"({len(lines) - at} more)"]
    return lines


def _height_of(line: str, size: os.terminal_size) -> int:
    plain = line.removeprefix(BOLD).removesuffix(PLAIN)
    return max(width_of(plain) - 1, 0) // size.columns + 1
