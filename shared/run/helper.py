"""Another program as a filter, for a format that this Python has no module for."""

from __future__ import annotations

import os
import select

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Iterator
else:
    import _signal as signal  # without the cost of `signal`, which imports `enum`

_READ_BYTES = 128 << 10
_MOST_COMPLAINT = 4096
_SETTINGS = b"XZ_OPT", b"XZ_DEFAULTS", b"BZIP", b"BZIP2"  # which would add to its arguments


class Helper:
    """A child process. It raises OSError if it cannot be started."""

    def __init__(self, words: list[str]) -> None:
        self._open: list[int] = []
        self._pid = self._status = 0
        self.complaint = b""
        theirs: list[int] = []
        try:
            self._in = self._add_pipe(theirs, is_input=True)
            self._out = self._add_pipe(theirs, is_input=False)
            self._add_pipe(theirs, is_input=False)
            self._pid = os.posix_spawnp(
                words[0],
                words,
                {name: value for name, value in os.environb.items() if name not in _SETTINGS},
                file_actions=[(os.POSIX_SPAWN_DUP2, fd, at) for at, fd in enumerate(theirs)],
                setsigdef=[signal.SIGPIPE],
                setsigmask=[],
            )
        except OSError:
            self.close()
            raise
        finally:
            for fd in theirs:
                os.close(fd)
        os.set_blocking(self._in, False)

    def feed(self, data: memoryview) -> Iterator[bytes]:
        """Write all the data, and give the output that comes meanwhile."""
        while data and self._in in self._open:
            yield from self._read_when_ready(None, also=self._in)
            try:
                data = data[os.write(self._in, data) :]
            except BlockingIOError:
                continue
            except BrokenPipeError:
                self._shut(self._in)

    def ready_output(self, seconds: float) -> Iterator[bytes]:
        """Give the output that comes until there is none for this long."""
        while pieces := list(self._read_when_ready(seconds)):
            yield from pieces

    def has_stopped_reading(self) -> bool:
        return self._in not in self._open

    def rest(self) -> Iterator[bytes]:
        """End the input, and give all the output that is left."""
        self._shut(self._in)
        while self._open:
            yield from self._read_when_ready(None)

    def succeeded(self) -> bool:
        if self._pid:
            self._status = os.waitpid(self._pid, 0)[1]
            self._pid = 0
        return self._status == 0

    def close(self) -> None:
        """Leave no descriptor and no process behind."""
        for fd in list(self._open):
            self._shut(fd)
        if self._pid:
            os.kill(self._pid, signal.SIGKILL)
            self.succeeded()

    def _add_pipe(self, theirs: list[int], is_input: bool) -> int:
        """Make a pipe, add the child's end to `theirs`, and give the other."""
        reading, writing = os.pipe()
        theirs.append(reading if is_input else writing)
        self._open.append(writing if is_input else reading)
        return self._open[-1]

    def _read_when_ready(self, seconds: float | None, also: int = -1) -> Iterator[bytes]:
        waiting = select.poll()
        for fd in self._open:
            if fd != self._in or fd == also:
                waiting.register(fd, select.POLLOUT if fd == also else select.POLLIN)
        for fd, _ in waiting.poll(None if seconds is None else 1000 * seconds):
            if fd == self._in:
                continue
            data = os.read(fd, _READ_BYTES)
            if not data:
                self._shut(fd)
            elif fd == self._out:
                yield data
            else:
                self.complaint = (self.complaint + data)[:_MOST_COMPLAINT]

    def _shut(self, fd: int) -> None:
        if fd in self._open:
            self._open.remove(fd)
            os.close(fd)
