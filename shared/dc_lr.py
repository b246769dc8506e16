"""The line reader. It streams any input as blocks of whole lines.

A block is one or more lines, each with its newline. What is held is one read, and the line that it
cut short.
"""

from __future__ import annotations

import os
import stat
from io import BytesIO

from .errors import InputError, UnreadableError, decode
from .limits import LINE_BYTES
from .writer import STDOUT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from select import poll

    from .writer import Data

STDIN = 0
_COUNTED_BYTES = 1 << 20
MARGIN = 4096  # before each read in a buffer, for the start of its first line


def new_buffer(read_bytes: int) -> bytearray:
    return bytearray(MARGIN + read_bytes)


def too_long() -> InputError:
    return InputError(f"line too long (over {LINE_BYTES >> 20} MiB)")


class Piece:
    """Some bytes of an input, `data[start:stop]`. Those before `start` may be overwritten."""

    __slots__ = ("data", "start", "stop")

    def __init__(self, data: bytes | bytearray, start: int = 0, stop: int | None = None) -> None:
        self.data = data
        self.start = start
        self.stop = len(data) if stop is None else stop

    def view(self) -> memoryview:
        return memoryview(self.data)[self.start : self.stop]

    def holds(self, byte: int) -> bool:
        return self.data.find(byte, self.start, self.stop) >= 0


class Lines:
    """Cuts pieces into blocks. No piece may be longer than `limit`."""

    def __init__(self, limit: int = LINE_BYTES) -> None:
        self._limit = limit
        self.partial = bytearray()  # the start of a line

    def cut(self, piece: Piece) -> Data:
        """Give the lines that `piece` completes. Where it can, this copies only the first."""
        data, start, stop = piece.data, piece.start, piece.stop
        view, partial = memoryview(data), self.partial
        end = data.rfind(b"\n", start, stop) + 1
        first_end = data.find(b"\n", start, stop) if end else stop
        if len(partial) + first_end - start > self._limit:
            raise too_long()
        if not end:
            partial += view[start:stop]
            return b""
        self.partial = bytearray(view[end:stop])
        if len(partial) > start:
            partial += view[start:end]
            return partial
        if partial:
            view[start - len(partial) : start] = partial
        return view[start - len(partial) : end]

    def rest(self) -> Data:
        """Give up the unterminated last line, with a newline lent to it."""
        line, self.partial = self.partial, bytearray()
        if line:
            line += b"\n"
        return line


class Input:
    """One FILE argument, open. Anything but a regular file is a stream, which has no size."""

    def __init__(self, name: bytes) -> None:
        self.name = name
        self.label = label_of(name)
        self._waiting: poll | None = None
        try:
            self.fd = STDIN if name == b"-" else os.open(name, os.O_RDONLY | os.O_NOCTTY)
            status = os.fstat(self.fd)
        except OSError as error:
            raise self._unreadable(error.strerror) from None
        self.identity = status.st_dev, status.st_ino
        self._left: int | None = None  # of the bytes that it is limited to
        self.is_stream = not stat.S_ISREG(status.st_mode)
        self.size = 0 if self.is_stream else status.st_size
        self.modified = None if self.is_stream else status.st_mtime
        if self.size and os.path.samestat(status, os.fstat(STDOUT)):
            self.close()
            raise self._unreadable("input file is also the output")

    def close(self) -> None:
        """Close it, unless it is stdin or is closed already."""
        if self.fd > STDIN:
            os.close(self.fd)
            self.fd = -1

    def read(self, buffer: bytearray) -> Piece | None:
        """Read the next piece into `buffer`. There is none at the end."""
        while True:
            try:
                count = os.readv(self.fd, [memoryview(buffer)[MARGIN:][: self._left]])
            except BlockingIOError:
                self.wait(None)
            except OSError as error:
                raise self._unreadable(error.strerror) from None
            else:
                self._left = self._left and self._left - count
                return Piece(buffer, MARGIN, MARGIN + count) if count else None

    def bytes_at(self, offset: int, count: int) -> bytes:
        """Read some of a regular file, and leave its position as it is."""
        try:
            return os.pread(self.fd, count, offset)
        except OSError as error:
            raise self._unreadable(error.strerror) from None

    def cached_bytes_at(self, offset: int, count: int) -> bytes:
        """Do the same, but give only what the system has in memory, if it can tell."""
        data = bytearray(count)
        try:
            return bytes(data[: os.preadv(self.fd, [data], offset, os.RWF_NOWAIT)])
        except BlockingIOError:
            return b""
        except (OSError, AttributeError):
            return self.bytes_at(offset, count)

    def can_seek(self) -> bool:
        """Say whether `bytes_at` works. Some file systems have regular files that cannot seek."""
        try:
            os.pread(self.fd, 1, self.offset())
        except OSError:
            return False
        return True

    def limit(self, start: int, end: int | None = None) -> None:
        """Have `read` give only a stretch of a regular file."""
        self.move_to(start)
        self._left = None if end is None else end - start
        self.size = (self.size if end is None else end) - start

    def start_of_line(self, number: int, offset: int) -> int:
        """Find a line of a regular file, where the first is at `offset`."""
        while number > 1 and (data := self.bytes_at(offset, _COUNTED_BYTES)):
            *passed, rest = data.split(b"\n", number - 1)
            number -= len(passed)
            offset += len(data) - (len(rest) if number == 1 else 0)
        return offset

    def status(self) -> os.stat_result:
        return os.fstat(self.fd)

    def offset(self) -> int:
        """Give the position of a regular file."""
        return os.lseek(self.fd, 0, os.SEEK_CUR)

    def move_to(self, offset: int) -> None:
        os.lseek(self.fd, offset, os.SEEK_SET)

    def wait(self, seconds: float | None) -> bool:
        """Wait until a read would not block, and say whether that came in time."""
        if not self._waiting:
            import select

            self._waiting = select.poll()
            self._waiting.register(self.fd, select.POLLIN)
        return bool(self._waiting.poll(None if seconds is None else seconds * 1000))

    def _unreadable(self, why: str | None) -> UnreadableError:
        return UnreadableError(f"{self.label or repr('')}: {why}", self.name)


def label_of(name: bytes) -> str:
    return "standard input" if name == b"-" else decode(name)


def lines(block: Data) -> Iterator[bytes]:
    """Give the lines of a block, newlines kept."""
    return BytesIO(bytes(block))


def count_lines(block: Data) -> int:
    return len(block) - len(bytes(block).replace(b"\n", b""))  # several times as fast as `count`
