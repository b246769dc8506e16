"""Which engine a query gets. All three give the same output and fail at the same line."""

from __future__ import annotations

from . import dc_lr
from .errors import Error, LimitError
from .query import Block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .kernel import Kernel
    from .query import Data, Emit, Query, Select

REFERENCE, PYTHON, NATIVE = "reference", "python", "native"
SMALL_INPUT = 4096  # Python is through this many bytes before the kernel would be loaded.
_SAMPLE_BYTES = 4096
_loaded: list[Kernel] = []


def kernel() -> Kernel:
    if not _loaded:
        from .kernel import Kernel

        _loaded.append(Kernel())
    return _loaded[0]


def describe(forced: str) -> str:
    if forced in (REFERENCE, PYTHON):
        return f"python (DCBOX_ENGINE is {forced})"
    return f"native {kernel().about}" if kernel().loops else f"python ({kernel().about})"


class Engines:
    """`forced` is the value of DCBOX_ENGINE."""

    def __init__(self, query: Query, forced: str) -> None:
        if forced == NATIVE and not kernel().loops:
            raise Error(f"DCBOX_ENGINE is native, but {kernel().about}")
        self._query, self._forced = query, forced
        self._made: dict[tuple[str, int], Select] = {}
        self._plan = b""

    def choose(self, input_bytes: int) -> str:
        if self._forced == REFERENCE or self._query.needs_reference:
            return REFERENCE
        if self._forced:
            return self._forced
        return NATIVE if input_bytes > SMALL_INPUT and kernel().loops else PYTHON

    def select(self, engine: str, lines: Data, thread: int = 0) -> Select:
        """An engine keeps a cache, so each thread has its own."""
        if (engine, thread) not in self._made:
            query, plain = self._query, engine == REFERENCE
            made = self._native(lines) if engine == NATIVE else query.in_python(plain)
            self._made[engine, thread] = made
        return self._made[engine, thread]

    def output(self, lines: bytes) -> bytes:
        """Of a trial on part of a sample. There is none if a line breaks a limit."""
        pieces: list[Data] = []
        engine = NATIVE if self._plan else self.choose(0)
        try:
            self.select(engine, lines)(Block(lines), pieces.append)
        except LimitError:
            return b""
        return b"".join(pieces)

    def _native(self, lines: Data) -> Select:
        from .kernel import pack

        if not self._plan:
            sample = bytes(lines[:: len(lines) // _SAMPLE_BYTES | 1])
            self._plan = pack(self._query.for_kernel(sample))
        run, job = kernel().loops.run, kernel().loops.prepare(self._plan)

        def select(block: Block, emit: Emit) -> None:
            if not run(job, block.lines, block.prefix, block.lines_before, emit):
                raise LimitError(self._query.limits.message)

        return select


def count_lines(engine: str, lines: Data) -> int:
    counter = kernel().loops.count_lines if engine == NATIVE else dc_lr.count_lines
    return int(counter(lines))
