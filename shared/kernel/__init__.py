"""Load the C loops, or say why they cannot be. Nothing is written to any file system."""

from __future__ import annotations

import os
import sys

from ..errors import Error
from ..writer import write_all

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any, Union

    from ..writer import Data

    # By name: numbers, tables of bytes or of 32-bit words, parts, and rows of words.
    Row = dict[str, int]
    Plan = dict[str, Union[int, bytes, Iterable[int], "Plan", list[Row]]]

# The kinds of job, as in loops.c. The first eight select.
LINES, SPANS, CAPTURES, ROWS = "lines", "spans", "captures", "rows"
SEARCH, DERIVE, PRINT, KEEP = "search", "derive", "print", "keep"
CLEAN, TALLY, SEPARATED, LOG = "clean", "tally", "separated", "log"
MEMBERS, INFLATE = "members", "inflate"
THE_ANSWER, ALL_GROUPS, SOME_GROUPS, THE_KEYS = range(4)  # what a job reports, as in kernel.h
OVERREAD = bytes(128)  # after bytes that a loop reads a chunk at a time
_NAME_BYTES = 24  # as in plans.h
_MEMFD_CREATE = {"x86_64": 319, "aarch64": 279}  # the numbers of that system call
_CLOSE_ON_EXEC = 1


class Kernel:
    """The module that module.c defines, as `loops`, or None. `about` names it, or says why not."""

    def __init__(self) -> None:
        self.loops: Any = None
        try:
            self.loops = _linked() or _from_archive()
            self.about: str = self.loops.choose(True)
        except (Error, ImportError, OSError) as error:
            self.about = str(error)

    def job(self, plan: bytes) -> Job:
        return Job(self.loops, plan)

    def count_lines(self, lines: Data) -> int:
        count: int = self.loops.count_lines(lines)
        return count


class Job:
    """A plan, ready to run on blocks of whole lines. It is for one thread at a time."""

    def __init__(self, loops: Any, plan: bytes) -> None:
        self.plan = plan
        self.loops = loops
        self.handle = loops.prepare(plan)

    def select(
        self, lines: Data, prefix: bytes, lines_before: int, emit: Callable[[Data], object]
    ) -> bool:
        """Emit what the plan selects, and say whether every line kept to the limits."""
        fine: bool = self.loops.select(self.handle, lines, prefix, lines_before, emit)
        return fine

    def convert(self, lines: Data) -> Converted:
        """Convert the plain records of a block, and leave a gap for each odd one."""
        output, is_unchanged, is_ascii, line_count, gaps = self.loops.convert(self.handle, lines)
        numbers = memoryview(gaps).cast("I") if gaps else ()
        found = [Gap(*numbers[at : at + 4]) for at in range(0, len(numbers), 4)]
        converted = Converted(lines if is_unchanged else output, line_count, found)
        converted.is_ascii = is_ascii
        return converted

    def report(self, what: int, emit: Callable[[Data], object], given: bytes = b"") -> None:
        self.loops.report(self.handle, what, given + OVERREAD, len(given), emit)


class Gap:
    """Lines that the kernel hands back, `block[start:end]`, and where their output belongs."""

    __slots__ = ("end", "lines_before", "output_at", "start")

    def __init__(self, start: int, end: int, lines_before: int, output_at: int) -> None:
        self.start = start
        self.end = end
        self.lines_before = lines_before
        self.output_at = output_at


class Converted:
    def __init__(self, output: Data, line_count: int, gaps: list[Gap]) -> None:
        self.output = output
        self.line_count = line_count  # of the block, its gaps included
        self.gaps = gaps
        self.is_ascii = False  # which only a CLEAN job tells, and not of its gaps

    def drop_first_gap(self, line_count: int) -> None:
        """Forget a gap of so many lines at the very start, as if the block began after it."""
        size = self.gaps.pop(0).end
        for gap in self.gaps:
            gap.start -= size
            gap.end -= size
            gap.lines_before -= line_count

    def parts(self) -> Iterator[tuple[Data, Gap | None]]:
        """Give each stretch of output with the gap after it. The last has none."""
        output, done = memoryview(self.output), 0
        for gap in self.gaps:
            yield output[done : gap.output_at], gap
            done = gap.output_at
        yield output[done:], None


def pack(kind: str, plan: Plan) -> bytes:
    """Write the plan of a job, as plans.h reads it."""
    return _with_length(_packed({kind: plan}))


def words(numbers: Iterable[int]) -> bytes:
    return b"".join([number.to_bytes(4, "little") for number in numbers])


def _packed(entry: Any) -> bytes:
    if isinstance(entry, int):
        return entry.to_bytes(8, "little")
    if isinstance(entry, bytes):
        return entry + bytes(-len(entry) % 4)
    if isinstance(entry, dict):
        names = (name.encode().ljust(_NAME_BYTES, b"\0") for name in entry)
        return b"".join([x + _with_length(_packed(y)) for x, y in zip(names, entry.values())])
    if isinstance(entry, list) and entry and isinstance(entry[0], dict):
        return _packed({name: [row[name] for row in entry] for name in entry[0]})
    return words(entry)


def _with_length(packed: bytes) -> bytes:
    return words([len(packed) // 4]) + packed


def _linked() -> object:
    """Give the module that pip compiled in place, or that the static flavour has built in."""
    try:
        return __import__("_loops", globals(), level=1)
    except ImportError:
        return None


def _from_archive() -> object:
    if sys.platform != "linux" or sys.implementation.name != "cpython":
        raise Error("the kernel needs CPython on Linux")
    if "t" in sys.abiflags:
        raise Error("free-threaded Python cannot load the kernel")
    machine = os.uname().machine
    try:
        image = __spec__.loader.get_data(f"{os.path.dirname(__spec__.origin)}/{machine}.so")  # type: ignore
    except OSError:
        raise Error(f"this build has no kernel for {machine}") from None
    if _is_sandboxed() and not _survives_loading(image):
        raise Error("a sandbox forbids loading the kernel")
    return _load(image)


def _load(image: bytes) -> object:
    from importlib.machinery import ExtensionFileLoader, ModuleSpec

    fd = _file_in_memory()
    try:
        write_all(fd, image)
        loader = ExtensionFileLoader("_loops", f"/proc/self/fd/{fd}")
        return loader.create_module(ModuleSpec("_loops", loader, origin=loader.path))
    finally:
        os.close(fd)


def _file_in_memory() -> int:
    """Make one with `memfd_create`, which a Python that was built for an old C library lacks."""
    if hasattr(os, "memfd_create"):
        return os.memfd_create("dcbox")
    import _ctypes

    class SystemCall(_ctypes.CFuncPtr):  # as `ctypes` would make it, which takes long to import
        _flags_ = _ctypes.FUNCFLAG_CDECL | _ctypes.FUNCFLAG_USE_ERRNO

    class Library:
        _handle = _ctypes.dlopen(None)  # type: ignore[arg-type, unused-ignore]

    call: Any = SystemCall(("syscall", Library()))  # type: ignore[arg-type, unused-ignore]
    fd: int = call(_MEMFD_CREATE[os.uname().machine], b"dcbox", _CLOSE_ON_EXEC)
    if fd < 0:
        raise OSError(_ctypes.get_errno(), os.strerror(_ctypes.get_errno()))
    return fd


def _is_sandboxed() -> bool:
    with open("/proc/self/status", "rb", buffering=0) as file:
        status = file.readall()
    return b"\nSeccomp:" in status and b"\nSeccomp:\t0" not in status


def _survives_loading(image: bytes) -> bool:
    """Let a child try first, since a seccomp filter may kill for a call that loading makes."""
    child = os.fork()
    if not child:
        try:
            os.chdir("/proc")  # where no core file can be left
            _load(image)
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] == 0
