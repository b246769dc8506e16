"""What an applet does to blocks of lines. A query does no I/O itself."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .kernel import Table
    from .limits import Limits
    from .notes import Sample

    Data = bytes | bytearray | memoryview
    Emit = Callable[[Data], object]  # takes whole lines
    # Emits a block's output, in order. What it emits before an error is kept.
    Select = Callable[["Block", Emit], None]


class Block:
    """Whole lines, each with its newline, and where they come from."""

    def __init__(self, lines: Data, prefix: bytes = b"", lines_before: int = 0) -> None:
        self.lines, self.prefix, self.lines_before = lines, prefix, lines_before


class Query:
    limits: Limits
    command: list[bytes]  # the applet and its arguments but files, with the query last
    verbatim = True  # the output is input lines, so an unterminated one stays unterminated
    numbered = False  # whether blocks need their `lines_before`
    needs_reference = False  # whether it could break a limit that only the reference counts

    def prefix(self, name: bytes) -> bytes:
        """What goes before each selected line of the input with this name."""
        return b""

    def in_python(self, reference: bool) -> Select:
        raise NotImplementedError

    def for_kernel(self, sample: bytes) -> list[Table]:
        """The plan of the same work. `sample` shows which bytes are common in the input."""
        raise NotImplementedError

    def inspect(self, sample: Sample) -> None:
        """Look in the start of an input for forms that would make this query misread it."""
        raise NotImplementedError

    def check_habits(self, sample: Sample, suspect: Callable[[str], bool]) -> None:
        """Look for what grep reads otherwise, if the character taken literally is `suspect`."""
