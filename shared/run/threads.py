"""Several threads for one input. They get its blocks in turn, work at once, and write in order.

Each block has a lock for each step of its lane, which it releases when it has left that step. So
order, errors and line numbers are just as with one thread. Nothing waits for a thread, only for
blocks, so one that dies at birth does no harm.
"""

from __future__ import annotations

from _thread import allocate_lock, start_new_thread

from . import machine
from .lane import Failure, Lane, Turn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Optional

    from .intake import Block
    from .link import Link

    Supply = Callable[[int], Optional[Block]]  # gives the next block to the lane with this number

MOST_THREADS = 8  # Writing in turn leaves more with little to do.
_ADDRESS_SPACE = 256 << 20  # for a thread's stack, its heap and its blocks, with room to spare


def worth_using(cap: int | None) -> int:
    """Count the threads that there are processors and address space for."""
    wanted = 1 if cap == 1 else min(machine.processors(), cap or MOST_THREADS, MOST_THREADS)
    if wanted == 1:
        return 1
    reserved: list[bytes] = []
    try:
        while len(reserved) < wanted:
            reserved.append(bytes(_ADDRESS_SPACE))  # whose pages are never touched
    except MemoryError:
        return max(len(reserved), 1)
    return wanted


def share(first: Link, lanes: list[Lane], supply: Supply) -> None:
    """Run each lane in a thread. Whichever asks next gets the input's next block."""
    team = _Team(first, supply, len(lanes[0]))
    for number in range(1, len(lanes)):
        try:
            start_new_thread(team.work, (lanes[number], number))
        except (RuntimeError, MemoryError):  # No more threads are to be had.
            break
    team.work(lanes[0], 0)
    team.wait()
    if team.failure:
        raise team.failure


class _Team:
    """Threads that read in turn."""

    def __init__(self, first: Link, supply: Supply, steps: int) -> None:
        self.failure: Failure | None = None  # the first, in the order of the input
        self.failed_turn = 0
        self.failing = allocate_lock()
        self._first = first
        self._supply = supply
        self._reading = allocate_lock()
        self._is_over = False
        self._latest = _Turn(self, steps, None)
        self._latest.leave_all()

    def work(self, lane: Lane, number: int) -> None:
        try:
            while self._take_turn(lane, number):
                pass
        except MemoryError:  # There was none for a turn, so the others go on without this thread.
            return

    def wait(self) -> None:
        """Give out no more blocks, and wait until all those given out are through."""
        with self._reading:
            self._is_over = True
        for lock in self._latest.locks:
            lock.acquire()

    def _take_turn(self, lane: Lane, number: int) -> bool:
        with self._reading:
            if self._is_over or self.failure:
                return False
            turn = self._latest = _Turn(self, len(lane), self._latest)
            block = self._next_block(turn, number)
            self._is_over = block is None
        try:
            if block:
                lane.carry(self._first, block, turn)
        except Failure:
            return False  # The turn has been told.
        except MemoryError as error:
            turn.fail(Failure(self._first, 0, error, in_intake=False))
        finally:
            turn.leave_all()
        return True

    def _next_block(self, turn: _Turn, number: int) -> Block | None:
        try:
            return self._supply(number)
        except Exception as error:
            turn.fail(Failure(self._first, -1, error, in_intake=True))
            return None


class _Turn(Turn):
    def __init__(self, team: _Team, steps: int, before: _Turn | None) -> None:
        self.number: int = before.number + 1 if before else 0
        self.locks = [allocate_lock() for _ in range(steps)]
        for lock in self.locks:
            lock.acquire()
        self._team = team
        self._awaited = dict(enumerate(before.locks)) if before else {}
        self._left = 0  # how many steps

    def enter(self, step: int) -> bool:
        if step in self._awaited:
            self._awaited.pop(step).acquire()
        return not self._team.failure or self._team.failed_turn >= self.number

    def leave(self, step: int) -> None:
        if self._team.failure:  # The step may have been skipped, and must not be left out of turn.
            self.enter(step)
        self.locks[step].release()
        self._left = step + 1

    def leave_all(self) -> None:
        """Leave the steps that this block never reached, each after the blocks before it."""
        for step in range(self._left, len(self.locks)):
            self.enter(step)
            self.leave(step)

    def fail(self, failure: Failure) -> None:
        team = self._team
        with team.failing:
            if not team.failure or team.failed_turn >= self.number:
                team.failed_turn = self.number
                team.failure = failure
