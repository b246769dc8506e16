"""The line reader. It streams any input as blocks of whole lines.

A block is one or more lines, each with its newline. What is held is one read, and the line that it
cut short.
"""

from __future__ import annotations

import os
import stat
import time
from io import BytesIO

from .errors import Error, InputError, decode, system_error
from .limits import LINE_BYTES, SAMPLE_BYTES
from .writer import STDOUT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .query import Data

STDIN = 0
LIVE_SECONDS = 1.0  # A stream that is still open this long after its first line is live.
_READ_BYTES = 128 << 10
_MARGIN = 4096  # before each read in a buffer, for the start of its first line


def new_buffer(read_bytes: int) -> bytearray:
    return bytearray(_MARGIN + read_bytes)


def too_long() -> InputError:
    return InputError(f"line too long (over {LINE_BYTES >> 20} MiB)")


class Lines:
    """Cuts reads into blocks. No read may be longer than `limit`."""

    def __init__(self, limit: int = LINE_BYTES) -> None:
        self._limit = limit
        self._partial = bytearray()

    def cut(self, data: bytes | bytearray, start: int, stop: int) -> Data:
        """The lines that `data[start:stop]` completes. The bytes before may be overwritten."""
        view, partial = memoryview(data), self._partial
        end = data.rfind(b"\n", start, stop) + 1
        if len(partial) + (data.find(b"\n", start, stop) if end else stop) - start > self._limit:
            raise too_long()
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
    """One FILE argument, open. `head` gathers its sample, and one byte more if there is more.

    If it is `timed`, a stream may turn out to be `live`, which ends its sample.
    """

    def __init__(self, name: bytes, timed: bool = False) -> None:
        self.name = name
        self.label = "standard input" if name == b"-" else decode(name)
        self.head = bytearray()
        self.live = self.lent_newline = self._ended = False
        self._lines, self._deadline = Lines(), 0.0
        try:
            self._fd = STDIN if name == b"-" else os.open(name, os.O_RDONLY | os.O_NOCTTY)
            status = os.fstat(self._fd)
        except OSError as error:
            raise system_error(self.label, error) from None
        regular = stat.S_ISREG(status.st_mode)
        self.size, self._timed = status.st_size if regular else 0, timed and not regular
        if self.size and os.path.samestat(status, os.fstat(STDOUT)):
            raise Error(f"{self.label}: input file is also the output")

    def __enter__(self) -> Input:
        return self

    def __exit__(self, _kind: object, error: object, _trace: object) -> None:
        if self.name != b"-":
            os.close(self._fd)
        if isinstance(error, InputError):
            raise Error(f"{self.label}: {error}") from None

    def read_lines(self, buffer: bytearray, if_live: Callable[[Input], None]) -> Data:
        """The next block, which may lie in `buffer`. It is empty at the end."""
        while not self._ended:
            if self._turns_live():
                if_live(self)
            count = self._read(buffer)
            self._ended = not count
            if block := self._lines.cut(buffer, _MARGIN, _MARGIN + count):
                return block
        self.lent_newline = True
        return self._lines.rest()

    def reads(self) -> Iterator[bytes]:
        """All the bytes, as they come, with one empty piece if the stream turns live."""
        buffer = new_buffer(_READ_BYTES)
        while True:
            if self._turns_live():
                yield b""
            if not (count := self._read(buffer)):
                return
            yield bytes(memoryview(buffer)[_MARGIN : _MARGIN + count])

    def _turns_live(self) -> bool:
        """Wait for input, but only until the deadline. This is true at most once."""
        if not self._deadline or self.live:
            return False
        left = self._deadline - time.monotonic()
        self.live = left <= 0 or not self._wait(left)
        return self.live

    def _wait(self, seconds: float | None) -> bool:
        import select

        waiting = select.poll()
        waiting.register(self._fd, select.POLLIN)
        return bool(waiting.poll(seconds and seconds * 1000))

    def _read(self, buffer: bytearray) -> int:
        space = memoryview(buffer)[_MARGIN:]
        while True:
            try:
                count = os.readv(self._fd, [space])
                break
            except BlockingIOError:
                self._wait(None)
            except OSError as error:
                raise system_error(self.label, error) from None
        self.head += space[: min(count, SAMPLE_BYTES + 1 - len(self.head))]
        # Compressed data may hide its line ends, but it has a NUL.
        if self._timed and any(buffer.find(end, _MARGIN, _MARGIN + count) > 0 for end in b"\n\r\0"):
            self._timed, self._deadline = False, time.monotonic() + LIVE_SECONDS
        return count


def lines(block: Data) -> Iterator[bytes]:
    """The lines of a block, newlines kept."""
    return BytesIO(bytes(block))


def count_lines(block: Data) -> int:
    return len(block) - len(bytes(block).replace(b"\n", b""))  # several times as fast as `count`
