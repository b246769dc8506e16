"""The line reader. It streams any input as blocks of whole lines.

A block is one or more lines, each with its newline. What is held is one read, and the line that it
cut short.
"""

from __future__ import annotations

import os
import stat
from io import BytesIO

from .errors import Error, decode, system_error
from .limits import LINE_BYTES
from .writer import STDOUT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .query import Data

STDIN = 0
HEAD_BYTES = 64 << 10
_MARGIN = 4096  # before each read in a buffer, for the start of its first line


def new_buffer(read_bytes: int) -> bytearray:
    return bytearray(_MARGIN + read_bytes)


class Lines:
    """Cuts reads into blocks. No read may be longer than `limit`."""

    def __init__(self, label: str, limit: int = LINE_BYTES) -> None:
        self._label, self._limit = label, limit
        self._partial = bytearray()

    def cut(self, data: bytes | bytearray, start: int, stop: int) -> Data:
        """The lines that `data[start:stop]` completes. The bytes before may be overwritten."""
        view, partial = memoryview(data), self._partial
        end = data.rfind(b"\n", start, stop) + 1
        if len(partial) + (data.find(b"\n", start, stop) if end else stop) - start > self._limit:
            raise Error(f"{self._label}: line too long (over {self._limit >> 20} MiB)")
        if not end:
            partial += view[start:stop]
            return b""
        self._partial = bytearray(view[end:stop])
        if len(partial) > start:
            partial += view[start:end]
            return partial
        if partial:
            view[start - len(partial) : start] = partial
        return view[start - len(partial) : end]

    def rest(self) -> Data:
        """An unterminated last line, with a newline lent to it."""
        line, self._partial = self._partial, bytearray()
        line += b"\n" * bool(line)
        return line


class Input:
    """One FILE argument, open. `head` gathers its first bytes, and one more if there is more."""

    def __init__(self, name: bytes) -> None:
        self.name = name
        self.label = "standard input" if name == b"-" else decode(name)
        self.head = bytearray()
        self.lent_newline = self._ended = False
        self._lines = Lines(self.label)
        try:
            self._fd = STDIN if name == b"-" else os.open(name, os.O_RDONLY | os.O_NOCTTY)
            status = os.fstat(self._fd)
        except OSError as error:
            raise system_error(self.label, error) from None
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else 0
        if self.size and os.path.samestat(status, os.fstat(STDOUT)):
            raise Error(f"{self.label}: input file is also the output")

    def __enter__(self) -> Input:
        return self

    def __exit__(self, *_: object) -> None:
        if self.name != b"-":
            os.close(self._fd)

    def read_lines(self, buffer: bytearray) -> Data:
        """The next block, which may lie in `buffer`. It is empty at the end."""
        while not self._ended and (count := self._read(memoryview(buffer)[_MARGIN:])):
            if block := self._lines.cut(buffer, _MARGIN, _MARGIN + count):
                return block
        self.lent_newline = self._ended = True
        return self._lines.rest()

    def _read(self, space: memoryview) -> int:
        while True:
            try:
                count = os.readv(self._fd, [space])
            except BlockingIOError:
                import select

                select.select([self._fd], [], [])
            except OSError as error:
                raise system_error(self.label, error) from None
            else:
                self.head += space[: min(count, HEAD_BYTES + 1 - len(self.head))]
                return count


def lines(block: Data) -> Iterator[bytes]:
    """The lines of a block, newlines kept."""
    return BytesIO(bytes(block))
