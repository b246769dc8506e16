"""Process-wide settings that make the interpreter behave like a Unix filter."""

from __future__ import annotations

import os

from ..shared import signals


def prepare() -> None:
    signals.use_defaults()
    _reserve_standard_descriptors()
    _keep_freed_memory()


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
