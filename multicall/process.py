"""Process-wide settings that make the interpreter behave like a Unix filter."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # without the cost of `signal`, which imports `enum`


def prepare() -> None:
    _set_signals()
    _reserve_standard_descriptors()
    _keep_freed_memory()


def _set_signals() -> None:
    """Let Ctrl-C end the process quietly, and make a closed pipe a write error."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not if it is ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # Ignored, it leaves no child to await.


def _keep_freed_memory() -> None:
    """Once glibc has freed a large piece, it stops returning smaller ones to the kernel.

    Otherwise every block would be paged in afresh. These pages are never touched.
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
