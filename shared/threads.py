"""Several threads for one input. They read in turn, work at once, and write in the order read.

Each block comes with a lock, which is released when its output is complete. So order, errors and
line numbers are just as with one thread, and the file is only ever read from start to end.
"""

from __future__ import annotations

from _thread import allocate_lock, start_new_thread

from . import cpus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _thread import LockType
    from collections.abc import Callable, Iterator

    from .query import Data
    from .writer import Writer

    Tasks = Iterator[Callable[[Callable[[Data], None]], None]]

MOST_THREADS = 8  # Reading and writing in turn leaves more with little to do.
MOST_HELD = 2 << 20  # bytes of output; a thread with more waits for its turn


def worth_using(cap: int | None) -> int:
    return 1 if cap == 1 else min(cpus.usable(), cap or MOST_THREADS, MOST_THREADS)


def share(sources: list[Tasks], out: Writer) -> None:
    """Run each source's tasks in a thread. Whichever asks next gets the input's next block."""
    team = _Team(out)
    running = []
    for tasks in sources[1:]:
        done = _held_lock()
        try:
            start_new_thread(team.work, (tasks, done))
        except RuntimeError:  # No more threads are to be had.
            break
        running.append(done)
    team.work(sources[0], _held_lock())
    for done in running:
        done.acquire()
    if team.error:
        raise team.error


def _held_lock() -> LockType:
    lock = allocate_lock()
    lock.acquire()
    return lock


class _Team:
    def __init__(self, out: Writer) -> None:
        self.out = out
        self.error: Exception | None = None  # the first, in the order of the input
        self._reading, self._latest = allocate_lock(), allocate_lock()

    def work(self, tasks: Tasks, done: LockType) -> None:
        try:
            while not self.error and self._take_turn(tasks):
                pass
        finally:
            done.release()

    def _take_turn(self, tasks: Tasks) -> bool:
        turn, task = _Turn(self), None
        try:
            try:
                with self._reading:
                    turn.after, self._latest = self._latest, turn.over
                    task = next(tasks, None)
                if task:
                    task(turn.emit)
            finally:
                turn.write()
        except Exception as error:
            self.error = self.error or error
        finally:
            turn.over.release()
        return task is not None


class _Turn:
    """The output of one block, held until that of the blocks before it has been written."""

    def __init__(self, team: _Team) -> None:
        self.after: LockType | None = None
        self.over = _held_lock()
        self._team = team
        self._held: list[Data] = []

    def emit(self, lines: Data) -> None:
        self._held.append(lines)
        if sum(map(len, self._held)) > MOST_HELD:
            self.write()

    def write(self) -> None:
        if self.after:
            self.after.acquire()
        self.after, held, self._held = None, self._held, []
        if self._team.error:
            raise self._team.error
        for lines in held:
            self._team.out.write(lines)
        self._team.out.flush()
