"""Several inputs at once, a thread for each, where their order cannot change the answer.

That suits packed files, since one file cannot be unpacked by two threads. They are still opened in
order, and each has its sample judged before the next is opened.
"""

from __future__ import annotations

from _thread import allocate_lock

from ..dc_lr import new_buffer
from .intake import Intake
from .lane import NO_STEP, Failure
from .source import Demand, Source
from .threads import Team

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .intake import Block, Origin
    from .lane import Lane
    from .link import Link
    from .source import FileSource

_READ_BYTES = 512 << 10


class Abreast(Team):
    """Reads some inputs. If several cannot be opened or unpacked, the earliest is to blame."""

    def __init__(self, first: Link, lanes: list[Lane], origins: list[Origin]) -> None:
        super().__init__(first, lanes)
        self._origins = origins
        self._waiting = origins[::-1]
        self._opening = allocate_lock()
        self._busy = [allocate_lock() for _ in lanes]
        self._errors: dict[Origin, Exception] = {}
        self._latest_origins = [origins[0] for _ in lanes]

    def run(self) -> None:
        """Read them all. After a failure, the link is on the input that it came from."""
        try:
            super().run()
        except Failure:
            self._stand_on(self._latest_origins[self.failed_lane])
            raise
        if self._errors:
            origin = min(self._errors, key=self._origins.index)
            self._stand_on(origin)
            raise Failure(self.first, NO_STEP, self._errors[origin], in_intake=False)

    def work(self, number: int) -> None:
        with self._busy[number]:
            while self._waiting and not (self.failure or self._errors):
                self._read_next(number)

    def wait(self) -> None:
        for lock in self._busy:
            lock.acquire()  # which its thread has for as long as it works
            lock.release()

    def _read_next(self, number: int) -> None:
        origin = source = None
        try:
            with self._opening:
                if not self._waiting:
                    return
                origin = self._latest_origins[number] = self._waiting.pop()
                source = self.first.stage.files.open(origin, self.first.stage.intake)
                reader = _Reader(self.first, source)
                block = reader.next_block()
            while block and self.carry_next(number, block):
                block = reader.next_block()
        except Exception as error:
            self._errors[origin or self._origins[-1]] = error
        finally:
            if source:
                source.close()

    def _stand_on(self, origin: Origin) -> None:
        self.first.source = Source(origin, Intake())


class _Reader(Demand):
    def __init__(self, first: Link, source: FileSource) -> None:
        self._stage = first.stage
        self._source = source
        self._buffer = new_buffer(_READ_BYTES)

    def next_block(self) -> Block | None:
        return self._source.next_block(self._buffer, self)

    def wants_more(self) -> bool:
        return self._stage.wants(self._source.origin)
