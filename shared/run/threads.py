"""Several threads for one input. They get its blocks in turn, work at once, and write in order.

Each block has a lock for each step of its lane, which it releases when it has left that step. So
order, errors and line numbers are just as with one thread. Nothing waits for a thread, only for
blocks, so one that dies at birth does no harm.
"""

from __future__ import annotations

from _thread import allocate_lock, start_new_thread

from ..dc_lr import room_in
from . import machine
from .lane import Failure, Lane, Turn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .intake import Block
    from .link import Chain
    from .source import FileSource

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


def share(chain: Chain, source: FileSource, lanes: list[Lane], buffers: list[bytearray]) -> None:
    """Run each lane in a thread. Whichever asks next gets the input's next block."""
    kind = _TeamOfReaders if source.is_in_parts() else _Team
    team = kind(chain, source, len(lanes[0]))
    for lane, buffer in zip(lanes[1:], buffers[1:]):
        try:
            start_new_thread(team.work, (lane, buffer))
        except (RuntimeError, MemoryError):  # No more threads are to be had.
            break
    team.work(lanes[0], buffers[0])
    team.wait()
    if team.failure:
        raise team.failure


class _Team:
    """Threads that read in turn."""

    def __init__(self, chain: Chain, source: FileSource, steps: int) -> None:
        self.failure: Failure | None = None  # the first, in the order of the input
        self.failed_turn = 0
        self.failing = allocate_lock()
        self._chain = chain
        self._first = chain.first
        self._source = source
        self._reading = allocate_lock()
        self._is_over = False
        self._latest = _Turn(self, steps, None)
        self._latest.leave_all()

    def work(self, lane: Lane, buffer: bytearray) -> None:
        try:
            while self._take_turn(lane, buffer):
                pass
        except MemoryError:  # There was none for a turn, so the others go on without this thread.
            return

    def wait(self) -> None:
        """Give out no more blocks, and wait until all those given out are through."""
        with self._reading:
            self._is_over = True
        for lock in self._latest.locks:
            lock.acquire()

    def _take_turn(self, lane: Lane, buffer: bytearray) -> bool:
        with self._reading:
            if self._is_over or self.failure:
                return False
            turn = self._latest = _Turn(self, len(lane), self._latest)
            self._claim(turn, buffer)
        try:
            if block := self._block_of(turn, buffer):
                lane.carry(self._first, block, turn)
        except Failure:
            return False  # The turn has been told.
        except MemoryError as error:
            turn.fail(Failure(self._first, 0, error, in_intake=False))
        finally:
            turn.leave_all()
        return True

    def _claim(self, turn: _Turn, buffer: bytearray) -> None:
        """Settle what a turn is for. Only one thread at a time is here."""
        try:
            turn.block = self._source.next_block(buffer, self._chain)
        except Exception as error:
            turn.fail(Failure(self._first, -1, error, in_intake=True))
        self._is_over = turn.block is None

    def _block_of(self, turn: _Turn, buffer: bytearray) -> Block | None:
        block, turn.block = turn.block, None
        return block


class _TeamOfReaders(_Team):
    """Threads that read parts of a regular file at once, since copying is most of a quick search.

    The parts are cut into lines in order. The first that is short is the last: the file may grow or
    shrink there, so one thread reads on alone.
    """

    def __init__(self, chain: Chain, source: FileSource, steps: int) -> None:
        super().__init__(chain, source, steps)
        self._offset = source.input.advance(0)
        self._has_met_end = False

    def _claim(self, turn: _Turn, buffer: bytearray) -> None:
        turn.offset = self._offset
        self._offset += room_in(buffer)

    def _block_of(self, turn: _Turn, buffer: bytearray) -> Block | None:
        try:
            piece = self._source.input.read_at(buffer, turn.offset)
            turn.await_cut()
            if self._has_met_end or self.failure or not self._chain.wants_more():
                self._is_over = True
                return None
            self._has_met_end = len(piece.view()) < room_in(buffer)
            return self._source.take_part(piece)
        except Exception as error:
            turn.await_cut()
            if not self._has_met_end:
                turn.fail(Failure(self._first, -1, error, in_intake=True))
            return None
        finally:
            turn.cutting.release()


class _Turn(Turn):
    def __init__(self, team: _Team, steps: int, before: _Turn | None) -> None:
        self.number: int = before.number + 1 if before else 0
        self.block: Block | None = None
        self.offset = 0  # in the file, of a part that is still to be read
        self.cutting = allocate_lock()  # until that part has been cut
        self.locks = [allocate_lock() for _ in range(steps)]
        for lock in self.cutting, *self.locks:
            lock.acquire()
        self._awaited_cut = before.cutting if before and before.number else None
        self._team = team
        self._awaited = dict(enumerate(before.locks)) if before else {}
        self._left = 0  # how many steps

    def await_cut(self) -> None:
        """Wait until the part before this one has been cut."""
        if self._awaited_cut:
            self._awaited_cut.acquire()
            self._awaited_cut = None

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
