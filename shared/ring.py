"""Forked processes that take turns, by passing a short token round a ring of pipes.

Each pipe has one reader and one writer, so any death is noticed by a neighbour and travels round.
That also ends the workers when the parent is killed outright.
"""

from __future__ import annotations

import os

from . import cpus, signals
from .errors import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_DIED = "a worker process died"


class Ring:
    def __init__(self) -> None:
        self._workers: list[int] = []
        self._fds: list[int] = []
        self._inbox = self._outbox = -1

    def start(self, size: int, work: Callable[[int], object]) -> bool:
        """Run `work` in seats 1 to `size` - 1; the caller has seat 0. False if that is refused."""
        signals.hold(True)  # until every worker is known to the handler
        try:
            for _ in range(size):
                self._fds += os.pipe()
            for seat in range(1, size):
                self._workers.append(os.fork() or self._serve(seat, work))
                cpus.move(self._workers[-1], seat)
            self._sit(0)
            cpus.move(0, 0)
            signals.before_dying(self._end_workers)
        except OSError:
            return False
        finally:
            signals.hold(False)
        return True

    def stop(self) -> None:
        signals.hold(True)
        self._end_workers()
        signals.before_dying(None)
        signals.hold(False)
        while self._fds:
            os.close(self._fds.pop())

    def send(self, *numbers: int) -> None:
        try:
            os.write(self._outbox, b" ".join(b"%d" % number for number in numbers))
        except BrokenPipeError:
            raise Error(_DIED) from None

    def receive(self) -> list[int]:
        token = os.read(self._inbox, 512)
        if not token:
            raise Error(_DIED)
        return [int(number) for number in token.split()]

    def _serve(self, seat: int, work: Callable[[int], object]) -> int:
        try:
            signals.hold(False)
            self._sit(seat)
            work(seat)
        finally:
            os._exit(0)  # The parent reports for everyone; a missing token tells it enough.

    def _sit(self, seat: int) -> None:
        self._inbox, self._outbox = self._fds[2 * seat], self._fds[(2 * seat + 3) % len(self._fds)]
        for fd in set(self._fds) - {self._inbox, self._outbox}:
            os.close(fd)
        self._fds = [self._inbox, self._outbox]

    def _end_workers(self) -> None:
        workers, self._workers = self._workers, []
        for pid in workers:
            signals.kill(pid)
        for pid in workers:
            os.waitpid(pid, 0)
