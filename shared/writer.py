"""Output: whole writes on any kind of descriptor, and a buffer for stdout."""

from __future__ import annotations

import os

from .errors import system_error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Union

    Data = Union[bytes, bytearray, memoryview]
    Emit = Callable[[Data], object]  # takes whole lines

STDOUT = 1
STDERR = 2
BUFFER_BYTES = 128 << 10


def write_all(fd: int, data: Data) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(fd, rest) :]
        except BlockingIOError:
            import select

            select.select([], [fd], [])


class Status:
    """A line on stderr that does not stay. It is cleared before anything else is written."""

    def __init__(self) -> None:
        self.is_over = False  # since the answer has begun, and may be on the same screen
        self._is_shown = False

    def show(self, text: str) -> None:
        if not self.is_over:
            self._is_shown = True
            self._write(text)

    def clear(self) -> None:
        if self._is_shown:
            self._is_shown = False
            self._write("")

    def _write(self, text: str) -> None:
        try:
            write_all(STDERR, f"\r{text}\x1b[K".encode())
        except OSError:
            self.is_over = True


STATUS = Status()


class Writer:
    """Stdout, buffered until `flush` or until the buffer is full.

    It is given whole lines and never splits them, so runs that append to one file tear none.
    """

    def __init__(self) -> None:
        self.total = 0
        self._pending: list[Data] = []
        self._flushed = 0

    def write(self, data: Data) -> None:
        if len(data) >= BUFFER_BYTES:
            self.flush()  # so that large data is never copied by a join
        self._pending.append(data)
        self.total += len(data)
        if self.total - self._flushed >= BUFFER_BYTES:
            self.flush()

    def flush(self) -> None:
        pending, self._pending = self._pending, []
        self._flushed = self.total
        if pending:
            STATUS.is_over = True
            STATUS.clear()
        try:
            write_all(STDOUT, pending[0] if len(pending) == 1 else b"".join(pending))
        except OSError as error:
            raise system_error("write error", error) from None


def print_text(text: str) -> None:
    out = Writer()
    out.write(text.encode())
    out.flush()
    close_stdout()


def terminal_columns() -> int:
    """Give the width of the terminal that stdout is, or 0."""
    try:
        return os.get_terminal_size(STDOUT).columns
    except OSError:
        return 0


def close_stdout() -> None:
    """Close stdout, since NFS and quotas may report a failed write only then."""
    STATUS.clear()
    try:
        os.close(STDOUT)
    except OSError as error:
        raise system_error("write error", error) from None
