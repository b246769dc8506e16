"""Which engine a stage gets. All three give the same output and fail at the same line."""

from __future__ import annotations

from ..errors import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Kernel

REFERENCE, PYTHON, NATIVE = "reference", "python", "native"
SMALL_INPUT = 4096  # Python is through this many bytes before the kernel would be loaded.
_loaded: list[Kernel] = []


def kernel() -> Kernel:
    """Give the kernel, which is loaded at the first call."""
    if not _loaded:
        from ..kernel import Kernel

        _loaded.append(Kernel())
    return _loaded[0]


def describe(forced: str) -> str:
    """Say which engine a large input would get, and why."""
    if forced in (REFERENCE, PYTHON):
        return f"python (DCBOX_ENGINE is {forced})"
    return f"native {kernel().about}" if kernel().loops else f"python ({kernel().about})"


class Engines:
    """The choice for one stage. `forced` is the value of DCBOX_ENGINE."""

    def __init__(self, forced: str) -> None:
        if forced == NATIVE and not kernel().loops:
            raise Error(f"DCBOX_ENGINE is native, but {kernel().about}")
        self._forced = forced
        self._bytes = 0  # so far, over all inputs

    def choose(self, more_bytes: int) -> str:
        """Name the engine for the next bytes of input."""
        self._bytes += more_bytes
        if self._forced:
            return self._forced
        return NATIVE if self._bytes > SMALL_INPUT and kernel().loops else PYTHON
