"""The pace of a run that answers before its input has ended."""

from __future__ import annotations

import select
import time

from ..errors import ClosedPipeError
from ..writer import STDOUT
from .interrupt import INTERRUPT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

TICK_SECONDS = 0.4  # between two looks at the files, at stdout and at SIGINT
_ANSWER_SECONDS = 1.0  # between two answers, at least
_SLOWNESS = 5  # times as long as an answer took, the next one waits
_CALM_BYTES = 64 << 10  # in a tick


class Watch:
    """Says when the stages are to catch up. It counts if `applies` says so as the run begins."""

    def __init__(self, applies: Callable[[], bool]) -> None:
        self.applies = applies
        self.awaits_calm = False  # before the first answer, since a stream may be a long file
        self.next_tick = 0.0
        self._has_news = True
        self._bytes = 0  # in this tick
        self._next_answer = 0.0
        self._stdout = select.poll()
        self._stdout.register(STDOUT, 0)  # for errors alone

    def hear(self, byte_count: int) -> None:
        """Take note of a block of input."""
        self._has_news = True
        self._bytes += byte_count

    def is_interrupted(self) -> bool:
        return INTERRUPT.has_come

    def sleep(self) -> None:
        """Wait for the next tick."""
        self._stdout.poll(1000 * max(self.next_tick - time.monotonic(), 0))

    def tick(self, catch_up: Callable[[], None] | None) -> None:
        """Have the stages catch up, if that is due. Without `catch_up`, the input is not live."""
        if self._stdout.poll(0):
            raise ClosedPipeError("write error: Broken pipe")
        if catch_up and self._is_due():
            INTERRUPT.put_off()
            self._has_news = self.awaits_calm = False
            start = time.monotonic()
            catch_up()
            self._next_answer = start + max(_ANSWER_SECONDS, _SLOWNESS * (time.monotonic() - start))
        self._bytes = 0
        self.next_tick = time.monotonic() + TICK_SECONDS
        if self._has_news and time.monotonic() < self._next_answer < self.next_tick:
            self.next_tick = self._next_answer

    def _is_due(self) -> bool:
        is_busy = self.awaits_calm and self._bytes > _CALM_BYTES
        return self._has_news and not is_busy and time.monotonic() >= self._next_answer
