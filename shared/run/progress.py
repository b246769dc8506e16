"""A line on a terminal's stderr that says how far a long read has come."""

from __future__ import annotations

import os
import time

from ..writer import STATUS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rotations import Logs

QUIET_SECONDS = 1.0  # at the start
_SECONDS_BETWEEN = 0.2


class Progress:
    def __init__(self, logs: Logs) -> None:
        self._logs = logs
        self._due = time.monotonic() + QUIET_SECONDS
        self._bytes = 0  # of text
        self._sizes: dict[bytes, int] = {}  # of the regular files, in their order

    def advance(self, byte_count: int) -> None:
        self._bytes += byte_count
        if time.monotonic() >= self._due:
            STATUS.show(f"{self._bytes >> 20} MiB read{self._share()}")
            self._due = time.monotonic() + _SECONDS_BETWEEN

    def _share(self) -> str:
        """Say how far into the files that is, by their own sizes, unless one is a stream."""
        present = self._logs.present
        if not present or present.is_stream:
            return ""
        if not self._sizes:
            names = (origin.name for log in self._logs.logs for origin in log)
            self._sizes = {name: _size_of(name) for name in names}
        sizes = {**self._sizes, present.name: present.status().st_size}
        earlier = list(sizes.values())[: list(sizes).index(present.name)]
        return f" ({100 * (sum(earlier) + present.offset()) // max(sum(sizes.values()), 1)}%)"


def _size_of(name: bytes) -> int:
    return os.path.getsize(name) if os.path.isfile(name) else 0
