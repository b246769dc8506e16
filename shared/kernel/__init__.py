"""Load the C loops, or say why they cannot be. Nothing is written to any file system."""

from __future__ import annotations

import os
import sys

from ..errors import Error
from ..writer import write_all

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, Union

    Table = Union[bytes, Iterable[int]]  # of 32-bit words

LINES, SPANS, CAPTURES, ROWS = range(4)  # the kinds of job, as in loops.c
NO_SIEVE: list[Table] = [[0, False], b""]


class Kernel:
    """`loops` is the module that module.c defines, or None. `about` is its name, or the reason."""

    def __init__(self) -> None:
        self.loops: Any = None
        try:
            self.loops = _linked() or _from_archive()
            self.about: str = self.loops.choose(True)
        except (Error, ImportError, OSError) as error:
            self.about = str(error)


def pack(tables: Iterable[Table]) -> bytes:
    """A plan, as kernel.h reads it."""
    packed = [each if isinstance(each, bytes) else words(each) for each in tables]
    return b"".join(words([len(table) // 4]) + table for table in packed)


def words(numbers: Iterable[int]) -> bytes:
    return b"".join([number.to_bytes(4, "little") for number in numbers])


def _linked() -> object:
    """The module that pip compiled in place, or that the static flavour has built in."""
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

    if not hasattr(os, "memfd_create"):
        raise Error("this Python has no memfd_create")
    fd = os.memfd_create("dcbox")
    try:
        write_all(fd, image)
        loader = ExtensionFileLoader("_loops", f"/proc/self/fd/{fd}")
        return loader.create_module(ModuleSpec("_loops", loader, origin=loader.path))
    finally:
        os.close(fd)


def _is_sandboxed() -> bool:
    with open("/proc/self/status", "rb", buffering=0) as file:
        status = file.readall()
    return b"\nSeccomp:" in status and b"\nSeccomp:\t0" not in status


def _survives_loading(image: bytes) -> bool:
    """A seccomp filter may kill for a call that loading makes, so a child tries first."""
    child = os.fork()
    if not child:
        try:
            os.chdir("/proc")  # where no core file can be left
            _load(image)
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] == 0
