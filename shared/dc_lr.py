"""The line reader. It streams any input as blocks of whole lines.

A block is one or more lines, each with its newline. Handing out blocks lets C do the per-byte
work, and what is held is still only one read and the line that it cut short.
"""

from __future__ import annotations

import os
import stat
import sys
from io import BytesIO

from .errors import Error, decode, system_error
from .limits import LINE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

STDIN = 0
READ_BYTES = 256 << 10
HEAD_BYTES = 64 << 10
_F_SETPIPE_SZ = 1031  # `fcntl` has the name only from Python 3.10


class LineTooLongError(Error):
    pass


class Input:
    """One FILE argument, open. `head` gathers its first bytes, and one more if there is more."""

    def __init__(self, name: bytes) -> None:
        self._owned = name != b"-"
        self.label = decode(name) if self._owned else "standard input"
        self.head = bytearray()
        try:
            self.fd = os.open(name, os.O_RDONLY | os.O_NOCTTY) if self._owned else STDIN
            self.status = os.fstat(self.fd)
        except OSError as error:
            raise system_error(self.label, error) from None
        self.size = self.status.st_size if stat.S_ISREG(self.status.st_mode) else 0

    def __enter__(self) -> Input:
        return self

    def __exit__(self, *_: object) -> None:
        if self._owned:
            os.close(self.fd)

    def blocks(self) -> Iterator[tuple[bytes, bool]]:
        if stat.S_ISFIFO(self.status.st_mode):
            _widen_pipe(self.fd)
        try:
            yield from blocks(self._read)
        except OSError as error:
            raise system_error(self.label, error) from None
        except LineTooLongError as error:
            raise Error(f"{self.label}: {error}") from None

    def read_at(self, offset: int, count: int) -> bytes:
        """For a regular file: read without moving its position."""
        return os.pread(self.fd, min(count, READ_BYTES), offset)

    def reader(self, offset: int, end: int) -> Callable[[], bytes]:
        """For a regular file: a function that reads on from `offset`, no further than `end`."""

        def read() -> bytes:
            nonlocal offset
            chunk = self.read_at(offset, end - offset)
            offset += len(chunk)
            return chunk

        return read

    def skip(self, start: int, end: int) -> None:
        """For a regular file at `start`: move on to `end`, as if all between had been read."""
        try:
            self.head += self.read_at(start, min(end - start, HEAD_BYTES + 1))
            os.lseek(self.fd, end, os.SEEK_SET)
        except OSError as error:
            raise system_error(self.label, error) from None

    def _read(self) -> bytes:
        while True:
            try:
                chunk = os.read(self.fd, READ_BYTES)
            except BlockingIOError:
                import select

                select.select([self.fd], [], [])
            else:
                self.head += chunk[: HEAD_BYTES + 1 - len(self.head)]
                return chunk


def _widen_pipe(fd: int) -> None:
    """Let a fast writer run a few reads ahead. Only Linux can, and it may refuse."""
    if sys.platform == "linux":
        import fcntl

        try:
            fcntl.fcntl(fd, _F_SETPIPE_SZ, 4 * READ_BYTES)
        except OSError:
            return


def blocks(read: Callable[[], bytes], limit: int = LINE_BYTES) -> Iterator[tuple[bytes, bool]]:
    """Yield (block, terminated). No read may return more than `limit` bytes.

    An unterminated last line is a block of its own, with a newline lent to it. So is a line
    longer than a read, so that no one has to copy it out of its neighbours.
    """
    partial = BytesIO()
    while chunk := read():
        view = memoryview(chunk)
        start, first_end, end = 0, chunk.find(b"\n") + 1, chunk.rfind(b"\n") + 1
        length = partial.tell() + (first_end - 1 if end else len(chunk))
        if length > limit:
            raise LineTooLongError(f"line too long (over {limit >> 20} MiB)")
        if end and length > READ_BYTES:
            yield _complete(partial, view[:first_end]), True
            start = first_end
        if start < end:
            yield _complete(partial, view[start:end]), True
        partial.write(view[end:])
    if partial.tell():
        yield _complete(partial, b"\n"), False


def _complete(partial: BytesIO, ending: bytes | memoryview) -> bytes:
    partial.write(ending)
    block = partial.getvalue()  # shares the buffer, which the next two lines give up
    partial.seek(0)
    partial.truncate()
    return block


def lines(block: bytes) -> Iterator[bytes]:
    """The lines of a block, newlines kept. A block of one line is not copied."""
    return BytesIO(block)


def by_length(block: bytes, longest: int) -> Iterator[tuple[bytes, bool]]:
    """Cut a block into (part, short): runs of lines of at most `longest` bytes, and single others.

    Each probe leaps as far as a short line can reach, so a block costs few of them.
    """
    start = position = 0
    while position < len(block):
        newline = block.rfind(b"\n", position, position + longest + 1)
        if newline >= 0:
            position = newline + 1
            continue
        if start < position:
            yield block[start:position], True
        start = block.index(b"\n", position) + 1
        yield block[position:start], False
        position = start
    if start < position:
        yield block[start:], True
