"""Signal handling, without the start-up cost of the `signal` module, which imports `enum`."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
else:
    import _signal as signal

_FATAL = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)


def use_defaults() -> None:
    """Let Ctrl-C end the process quietly, and make a closed pipe a write error."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not if it is ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # Ignored, it leaves no worker to await.


def hold(held: bool) -> None:
    """Delay the fatal signals, or deliver them again."""
    signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, _FATAL)


def before_dying(clean_up: Callable[[], None] | None) -> None:
    """Have each fatal signal that is not ignored run `clean_up` first. None undoes that."""

    def die(number: int, _: object) -> None:
        if clean_up:
            clean_up()
        signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)

    for number in _FATAL:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, die if clean_up else signal.SIG_DFL)


def kill(pid: int) -> None:
    os.kill(pid, signal.SIGKILL)
