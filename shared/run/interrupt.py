"""SIGINT, put off until a run has printed its last answer. A second one is not put off."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal


class Interrupt:
    def __init__(self) -> None:
        self.has_come = False
        self._is_put_off = False

    def put_off(self) -> None:
        if not self._is_put_off and signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
            self._is_put_off = True
            signal.signal(signal.SIGINT, self._handle)

    def can_wait(self) -> bool:
        """Take note of the signal, and say whether the run will end by itself."""
        is_first, self.has_come = not self.has_come, True
        return is_first and self._is_put_off

    def _handle(self, _number: int, _frame: object) -> None:
        self.has_come = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)


INTERRUPT = Interrupt()
