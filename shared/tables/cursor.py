"""A place in some lines of a table, and the records that are read there."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


class Record:
    """Values, and the line where they start. A blank line is a record with none."""

    __slots__ = ("line", "text", "values")

    def __init__(self, line: int, values: list[str], text: str = "") -> None:
        self.line = line
        self.values = values
        self.text = text  # all of it as it is written, if the reader `keeps_text`


class HeaderRow(Record):
    """A row that the layout around it shows to be a header."""

    __slots__ = ()


class Cursor:
    """A place in a text: `text[at:]` is still to be read, and starts in the line numbered `line`.

    With `is_complete`, no record goes on past the text. Otherwise a reader stops before one that
    may, and gets it again with more.
    """

    def __init__(self, text: str, line: int, is_complete: bool) -> None:
        self.text = text
        self.at = 0
        self.line = line
        self.is_complete = is_complete
        self.is_paused = False  # so that it is complete only for now
        self.stale_until = 0  # the last line of a live stream that has waited long enough

    def is_at_end(self) -> bool:
        return self.at == len(self.text)

    def move_to(self, at: int) -> None:
        self.line += self.text.count("\n", self.at, at)
        self.at = at

    def text_from(self, line: int) -> str:
        """Give the lines from the one with this number to the present one."""
        start = self.text.rfind("\n", 0, self.at) + 1
        for _ in range(self.line - line):
            start = self.text.rfind("\n", 0, start - 1) + 1
        return self.text[start : self.text.index("\n", self.at)]

    def go_back(self, at: int, line: int) -> None:
        self.at = at
        self.line = line

    def lines(self) -> Iterator[str]:
        """Give each line without its newline. The cursor passes one when the next is asked for.

        Whoever reads a record of several lines moves the cursor to somewhere in its last.
        """
        text = self.text
        while (start := self.at) < len(text):
            end = text.index("\n", start)
            yield text[start:end]
            self.at = (end if self.at == start else text.index("\n", self.at)) + 1
            self.line += 1

    def lines_ahead(self) -> Iterator[str]:
        """Give the lines after the present one, without moving."""
        text = self.text
        start = text.index("\n", self.at) + 1
        while start < len(text):
            end = text.index("\n", start)
            yield text[start:end]
            start = end + 1

    def pass_lines(self, count: int) -> None:
        for _ in range(count):
            self.at = self.text.index("\n", self.at) + 1
        self.line += count
