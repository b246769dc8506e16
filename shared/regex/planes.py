"""A block as streams of bits in big integers. Bit i of a stream speaks of byte i."""

from __future__ import annotations

import sys
from functools import cache
from itertools import accumulate

from ..dc_lr import lines

_CACHED_BITS = 64 << 20
_SEVERAL_BITS = bytes(byte & (byte - 1) != 0 for byte in range(256))


class Decision:
    """A set of bytes as a test of one bit, with the sets of higher bits that each answer leaves."""

    def __init__(self, bit: int, clear: Decision | bool, is_set: Decision | bool) -> None:
        self.bit, self.clear, self.is_set = bit, clear, is_set


def decision(members: bytes) -> Decision:
    """For a set that is not all 256 bytes."""
    flags = bytearray(256)
    for byte in members:
        flags[byte] = 1
    return _decision(bytes(flags)) if members else Decision(0, False, False)


@cache  # Sets that agree in their higher bits share those tests, and so share their streams.
def _decision(flags: bytes) -> Decision:
    halves = [
        _decision(half) if 0 in half and 1 in half else 1 in half
        for half in (flags[::2], flags[1::2])
    ]
    return Decision(9 - len(flags).bit_length(), *halves)


_NEWLINE = decision(b"\n")


class Planes:
    def __init__(self, block: bytes) -> None:
        self._block = block
        self.everywhere = (1 << len(block)) - 1
        self._planes = [(plane ^ self.everywhere, plane) for plane in _transpose(block)]
        self._streams: dict[Decision | tuple[Decision, int], int] = {}
        self.newlines = self._decide(_NEWLINE)

    def stream(self, members: Decision, ahead: int = 0) -> int:
        """The positions at which the byte that is `ahead` places on is one of `members`."""
        if (members, ahead) not in self._streams:
            if len(self._streams) * len(self._block) > _CACHED_BITS:
                self._streams.clear()
            stream = self._decide(members)
            self._streams[members, ahead] = stream >> ahead if ahead else stream
        return self._streams[members, ahead]

    def _decide(self, test: Decision) -> int:
        stream = self._streams.get(test)
        if stream is None:
            stream = 0
            for plane, rest in zip(self._planes[test.bit], (test.clear, test.is_set)):
                if rest:
                    part = plane if rest is True else plane & self._decide(rest)
                    stream = stream | part if stream else part
            self._streams[test] = stream
        return stream

    def marked_lines(self, markers: int, line_count: int) -> bytes:
        """For each line in turn, 1 if it holds a marker, else 0."""
        ends = through(self.newlines ^ self.everywhere, markers) & self.newlines
        size = len(self._block) // 8 + 1
        # Give each marked end a neighbouring bit. Unless two ends share a byte, the bytes that are
        # not zero then stand for the lines.
        beside = ends >> 1 & _repeated(b"\x7f", size) | ends << 1 & _repeated(b"\xfe", size)
        marks = (self.newlines | beside).to_bytes(size, "little").translate(_SEVERAL_BITS, b"\0")
        if len(marks) == line_count:
            return marks
        bits = (ends << 1).to_bytes(size, "little")
        offsets = accumulate(map(len, lines(self._block)))
        return bytes([bits[end >> 3] >> (end & 7) & 1 for end in offsets])


def through(members: int, markers: int) -> int:
    """Every position that `markers` reach by passing zero or more `members`."""
    return (((markers & members) + members) ^ members) | markers


def count_bits(stream: int) -> int:
    return stream.bit_count() if sys.version_info >= (3, 10) else bin(stream).count("1")


def _transpose(block: bytes) -> list[int]:
    """Eight streams, the first holding the lowest bit of every byte.

    Every eighth byte goes to one row. The rows then hold 8 by 8 matrices of bits, side by side,
    which three rounds of swaps transpose.
    """
    rows = [int.from_bytes(block[start::8], "little") for start in range(8)]
    for distance, pattern in (4, b"\x0f"), (2, b"\x33"), (1, b"\x55"):
        mask = _repeated(pattern, len(block) // 8 + 1)
        for low in range(8):
            if not low & distance:
                swap = ((rows[low] >> distance) ^ rows[low + distance]) & mask
                rows[low + distance] ^= swap
                rows[low] ^= swap << distance
    return rows


_masks: dict[bytes, int] = {}


def _repeated(byte: bytes, count: int) -> int:
    """At least `count` copies. Spare ones are free: an AND stops with its shorter side."""
    if _masks.get(byte, 0).bit_length() < 8 * count:
        _masks[byte] = int.from_bytes(byte * (count + 1), "little")
    return _masks[byte]
