"""What makes the interpreter behave like a Unix filter: signals, descriptors and arguments."""

from __future__ import annotations

import gc
import os
import sys
from _thread import start_new_thread

from ..shared.errors import UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from typing import NoReturn

    from ..shared.run.interrupt import Interrupt
else:
    import _signal as signal  # without the cost of `signal`, which imports `enum`

_ENDING_SIGNALS = signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM


def prepare() -> None:
    _set_signals()
    _reserve_standard_descriptors()
    _keep_freed_memory()
    sys.unraisablehook = lambda _: None  # A thread with no memory to start in ends in silence.
    gc.set_threshold(100_000)  # The rows of a block are freed without it, and at less cost.


def arguments() -> list[bytes]:
    """Give the arguments' own bytes. In EUC-JP or Big5, Python cannot undo its decoding."""
    if sys.getfilesystemencoding() not in ("utf-8", "ascii") and not "".join(sys.argv).isascii():
        try:
            with open("/proc/self/cmdline", "rb") as file:
                return file.read().split(b"\0")[-len(sys.argv) - 1 : -1]
        except OSError:
            pass
    try:
        return [os.fsencode(argument) for argument in sys.argv]
    except UnicodeError:
        raise UsageError("an argument cannot be read in this locale (set LC_ALL=C)") from None


def end_by_closed_pipe() -> NoReturn:
    _end_by(signal.SIGPIPE)


def end_by_interrupt() -> NoReturn:
    _end_by(signal.SIGINT)


def _end_by(number: int) -> NoReturn:
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    _exit_as_if_killed(number)


def _exit_as_if_killed(number: int, _frame: object = None) -> NoReturn:
    os._exit(128 + number)


def _set_signals() -> None:
    """Let Ctrl-C end the process quietly, and make a closed pipe or a size limit a write error."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not if it is ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # Ignored, it leaves no child to await.
    if os.getpid() == 1:
        heeded = {each for each in _ENDING_SIGNALS if signal.getsignal(each) != signal.SIG_IGN}
        _await_signals(heeded)


def _await_signals(numbers: set[signal.Signals]) -> None:
    """End at one of these signals, for which a container's first process has no default action.

    A handler would wait for the kernel to finish its block. A thread acts at once.
    """
    from ..shared.run.interrupt import INTERRUPT

    for number in numbers:
        signal.signal(number, _exit_as_if_killed)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
    try:
        start_new_thread(_end_at_one_of, (numbers, INTERRUPT))
    except RuntimeError:  # No thread is to be had, so the handlers serve.
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end_at_one_of(numbers: set[signal.Signals], interrupt: Interrupt) -> None:
    while (number := signal.sigwait(numbers)) == signal.SIGINT and interrupt.can_wait():
        pass
    _exit_as_if_killed(number)


def _keep_freed_memory() -> None:
    """Keep glibc from returning freed blocks to the system, where each would be paged in afresh.

    It stops doing so once it has freed a large piece. These pages are never touched.
    """
    try:
        bytes(16 << 20)
    except MemoryError:
        return


def _reserve_standard_descriptors() -> None:
    """Keep a file opened later from becoming a closed stdin, stdout or stderr.

    The placeholder can be neither read nor written, so using it fails as it should.
    """
    for fd in range(3):
        try:
            os.fstat(fd)
        except OSError:
            os.open("/", getattr(os, "O_PATH", os.O_RDONLY))  # takes the lowest free number
