"""A gzip member, inflated by the kernel. It gives what zlib gives, in about half the time.

It applies to a member whose header has come whole and has no checksum of its own.
"""

from __future__ import annotations

import zlib

from ..kernel import INFLATE, pack
from ..run.engines import kernel
from .members import Member

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..writer import Data

_OPENING = b"\x1f\x8b\x08"
_HAS_EXTRA, _HAS_NAME, _HAS_COMMENT = 4, 8, 16
_UNKNOWN_FLAGS = 0xE2
_FIXED_HEADER_BYTES = 10
_HISTORY = 32 << 10  # that a match may reach back into
STEP_BYTES = 128 << 10  # of output, between two moves of the history
_OVERRUN = 512  # past a step's end, that the kernel may write
_OVERREAD = bytes(32)
_LEAST_TO_SHORTEN = 16 << 10
_ALL_ONES = 0xFFFFFFFF


def header_size(data: bytes) -> int:
    """Give the size of the header that `data` starts with, or 0 if that is one for zlib."""
    if not data.startswith(_OPENING) or len(data) < _FIXED_HEADER_BYTES or data[3] & _UNKNOWN_FLAGS:
        return 0
    size = _FIXED_HEADER_BYTES
    if data[3] & _HAS_EXTRA:
        size += 2 + int.from_bytes(data[size : size + 2], "little")
    for flag in _HAS_NAME, _HAS_COMMENT:
        if data[3] & flag:
            size = data.find(b"\0", size) + 1 or len(data) + 1
    return size if size <= len(data) else 0


class NativeGzip(Member):
    def __init__(self, header_bytes: int) -> None:
        super().__init__("gzip")
        self._buffer = bytearray(_HISTORY + STEP_BYTES + _OVERRUN)
        self._job = kernel().job(pack(INFLATE, {"buffer_bytes": len(self._buffer)}))
        self._at = 0  # in the buffer
        self._packed = b""  # what is still to be read
        self._bit = 8 * header_bytes  # in that
        self._is_inflated = False
        self._crc = self._size = 0

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[Data]:
        packed = self._packed + data
        if not self._is_inflated:
            yield from self._inflate(packed)
        self._packed = packed[self._bit // 8 :]
        self._bit %= 8
        if self._is_inflated:
            self._check_trailer(self._packed[1:] if self._bit else self._packed)

    def _inflate(self, packed: bytes) -> Iterator[Data]:
        job, buffer, end = self._job, self._buffer, _HISTORY + STEP_BYTES
        padded = packed + _OVERREAD
        while True:
            start = self._at
            self._bit, self._at, self._is_inflated, damage = job.loops.inflate(
                job.handle, padded, self._bit, 8 * len(packed), buffer, start, end
            )
            yield self._counted(memoryview(buffer)[start : self._at])
            if damage:
                raise self.damaged(damage)
            if self._is_inflated or self._at < end:
                return
            buffer[:_HISTORY] = buffer[self._at - _HISTORY : self._at]
            self._at = _HISTORY

    def _counted(self, piece: memoryview) -> memoryview:
        self._size += len(piece)
        if len(piece) < _LEAST_TO_SHORTEN:
            self._crc = zlib.crc32(piece, self._crc)
        else:
            shortened = self._job.loops.shorten(self._job.handle, piece, self._crc)
            self._crc = zlib.crc32(shortened, _ALL_ONES)
        return piece

    def _check_trailer(self, trailer: bytes) -> None:
        if len(trailer) >= 4 and int.from_bytes(trailer[:4], "little") != self._crc:
            raise self.damaged("incorrect data check")
        if len(trailer) < 8:
            return
        if int.from_bytes(trailer[4:8], "little") != self._size & _ALL_ONES:
            raise self.damaged("incorrect length check")
        self.rest = trailer[8:]
