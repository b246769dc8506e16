"""Signal handling, without the start-up cost of the `signal` module, which imports `enum`."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal


def use_defaults() -> None:
    """Let Ctrl-C end the process quietly, and make a closed pipe a write error."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not if it is ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
