"""Several threads for one input. They get its blocks in turn, work at once, and write in order.

Each block has a lock for each step of its lane, which it releases when it has left that step. So
order, errors and line numbers are just as with one thread. Nothing waits for a thread, only for
blocks, so one that dies at birth does no harm.
"""

from __future__ import annotations

from _thread import allocate_lock, start_new_thread

from . import machine
from .lane import NO_STEP, Failure, Lane, Turn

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


class Team:
    """A thread for each lane. Their blocks pass each step that needs order in their turns."""

    def __init__(self, first: Link, lanes: list[Lane]) -> None:
        self.first = first
        self.failure: Failure | None = None  # the first, in the order of the turns
        self.failed_turn = self.failed_lane = 0
        self.failing = allocate_lock()
        self._lanes = lanes
        self._dealing = allocate_lock()  # of turns
        self._latest = _Turn(self, 0, len(lanes[0]), None)
        self._latest.leave_all()

    def run(self) -> None:
        for number in range(1, len(self._lanes)):
            try:
                start_new_thread(self.work, (number,))
            except (RuntimeError, MemoryError):  # No more threads are to be had.
                break
        self.work(0)
        self.wait()
        if self.failure:
            raise self.failure

    def work(self, number: int) -> None:
        """Carry blocks along the lane with this number, until there are no more for it."""
        raise NotImplementedError

    def wait(self) -> None:
        """Wait until all the blocks are through."""
        raise NotImplementedError

    def carry_next(self, number: int, block: Block) -> bool:
        """Carry a block in the next turn, and say whether to go on."""
        with self._dealing:
            turn = self._next_turn(number)
        return self._carry(block, turn)

    def _next_turn(self, number: int) -> _Turn:
        self._latest = _Turn(self, number, len(self._lanes[number]), self._latest)
        return self._latest

    def _carry(self, block: Block | None, turn: _Turn) -> bool:
        try:
            if block:
                self._lanes[turn.lane].carry(self.first, block, turn)
        except Failure:
            return False  # The turn has been told.
        except MemoryError as error:
            turn.fail(Failure(self.first, 0, error, in_intake=False))
        finally:
            turn.leave_all()
        return not self.failure


class Sharing(Team):
    """Threads on one input. Whichever asks next gets its next block."""

    def __init__(self, first: Link, lanes: list[Lane], supply: Supply) -> None:
        super().__init__(first, lanes)
        self._supply = supply
        self._is_over = False

    def work(self, number: int) -> None:
        try:
            while self._take_turn(number):
                pass
        except MemoryError:  # There was none for a turn, so the others go on without this thread.
            return

    def wait(self) -> None:
        with self._dealing:
            self._is_over = True
        for lock in self._latest.locks:
            lock.acquire()

    def _take_turn(self, number: int) -> bool:
        with self._dealing:
            if self._is_over or self.failure:
                return False
            turn = self._next_turn(number)
            block = self._next_block(turn)
            self._is_over = block is None
        return self._carry(block, turn)

    def _next_block(self, turn: _Turn) -> Block | None:
        try:
            return self._supply(turn.lane)
        except Exception as error:
            turn.fail(Failure(self.first, NO_STEP, error, in_intake=True))
            return None


class _Turn(Turn):
    def __init__(self, team: Team, lane: int, steps: int, before: _Turn | None) -> None:
        self.lane = lane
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
                team.failed_lane = self.lane
                team.failure = failure
