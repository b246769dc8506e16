"""A sample of rows from all over an input whose length is not known."""

from __future__ import annotations

from ..run.intake import Block
from ..run.query import count_lines

_MOST_ROWS = 2048
_MOST_BYTES = 2 << 20
_FEW_ROWS = 8  # that are passed one by one
_MIXER = 0x9E3779B97F4A7C15


class Spread:
    """Keeps one row of each run of 2^n, and lets n grow with the input.

    Its place in the run varies, so that no period in the input shows through. It depends on the
    numbers of the rows alone, so the sample is the same however they come.
    """

    def __init__(self) -> None:
        self._rows: dict[int, bytes] = {}  # by their numbers
        self._count = 0  # of all rows
        self._power = 0
        self._bytes = 0

    def rows(self) -> list[bytes]:
        return list(self._rows.values())

    def is_whole(self) -> bool:
        return not self._power

    def take(self, block: Block) -> None:
        rows = _Rows(block)
        first = number = self._count
        self._count += rows.count
        while number < self._count:
            chosen = _chosen(number >> self._power, self._power)
            run_end = ((number >> self._power) + 1) << self._power
            if number <= chosen < self._count:
                self._keep(chosen, rows.later_one(chosen - first))
            number = run_end

    def _keep(self, number: int, row: bytes) -> None:
        self._rows[number] = row
        self._bytes += len(row)
        while len(self._rows) > _MOST_ROWS or (self._bytes > _MOST_BYTES and len(self._rows) > 2):
            self._power += 1
            self._rows = {x: y for x, y in self._rows.items() if _stays(x, self._power)}
            self._bytes = sum(map(len, self._rows.values()))


class _Rows:
    """Finds a few rows of a block by their indexes, which is quicker than to split it."""

    def __init__(self, block: Block) -> None:
        self.count = count_lines(block)
        self._block = block
        self._text = bytes(block.lines)
        self._index = self._start = 0  # of the next row

    def later_one(self, index: int) -> bytes:
        """Give a row that comes after all those given so far."""
        self._leap_towards(index)
        for _ in range(index - self._index):
            self._start = self._text.index(b"\n", self._start) + 1
        self._index = index
        return self._text[self._start : self._text.index(b"\n", self._start)]

    def _leap_towards(self, index: int) -> None:
        """Pass most of the way at once, as long as the rows are of about their mean size."""
        block, text = self._block, self._text
        while (distance := index - self._index) > _FEW_ROWS:
            likely_bytes = (distance - _FEW_ROWS // 2) * len(text) // self.count
            reach = self._start + likely_bytes * 15 // 16  # a little short, so as not to overshoot
            end = max(text.rfind(b"\n", self._start, reach) + 1, self._start)
            passed = count_lines(Block(text[self._start : end], block.origin, block.engine))
            if not 0 < passed <= distance:
                return
            self._index += passed
            self._start = end


def _stays(number: int, power: int) -> bool:
    """Say whether a row is in the chosen half of its run."""
    half = number >> (power - 1)
    return half == _chosen_half(number >> power, power)


def _chosen(run: int, power: int) -> int:
    """Give the number of the row that stands for a run, which is that for one of its halves."""
    for step in range(power, 0, -1):
        run = _chosen_half(run, step)
    return run


def _chosen_half(run: int, power: int) -> int:
    """Give the number of one of a run's halves, among the runs of that size."""
    mixed = (run + power) * _MIXER >> 32
    return 2 * run + (mixed * mixed >> 24 & 1)
