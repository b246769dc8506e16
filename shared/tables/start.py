"""The start of an input, from which a reader judges how well it fits."""

from __future__ import annotations

from ..findings import WRONG_ANSWER, Finding
from ..limits import SAMPLE_BYTES
from ..run.intake import Origin
from .columns import Options
from .cursor import Cursor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    View = TypeVar("View")


class Start:
    """The lines that begin in the sample, as `text`, from the one numbered `first_line`."""

    def __init__(self, text: str, first_line: int, options: Options, origin: Origin) -> None:
        self.text = text
        self.first_line = first_line
        self.options = options
        self.origin = origin
        self.lines = text[: 2 * SAMPLE_BYTES].removesuffix("\n").split("\n")  # the last may be cut
        self.filled = [line for line in self.lines if line.strip(" ")]
        self.is_whole = False  # whether the input has no more
        self._views: dict[object, Any] = {}

    def cursor(self) -> Cursor:
        return Cursor(self.text, self.first_line, is_complete=True)

    def view(self, make: Callable[[Start], View]) -> View:
        """Give what `make` makes of the start. It is called once, however many readers ask."""
        if make not in self._views:
            self._views[make] = make(self)
        view: View = self._views[make]
        return view

    def note(self, kind: str, cause: str, rank: int = WRONG_ANSWER) -> None:
        """Record what was guessed or skipped in this input, in place of any of the same kind."""
        self.origin.findings[kind] = Finding(cause, rank=rank)

    def withdraw(self, kind: str) -> None:
        """Take back a finding that later records have shown to be wrong."""
        self.origin.findings.pop(kind, None)
