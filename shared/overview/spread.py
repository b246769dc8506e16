"""A sample of rows from all over an input whose length is not known."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..writer import Data

_MOST_ROWS = 2048
_MOST_BYTES = 2 << 20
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

    def take(self, lines: Data) -> None:
        rows = bytes(lines).split(b"\n")[:-1]
        first = number = self._count
        self._count += len(rows)
        while number < self._count:
            chosen = _chosen(number >> self._power, self._power)
            run_end = ((number >> self._power) + 1) << self._power
            if number <= chosen < self._count:
                self._keep(chosen, rows[chosen - first])
            number = run_end

    def _keep(self, number: int, row: bytes) -> None:
        self._rows[number] = row
        self._bytes += len(row)
        while len(self._rows) > _MOST_ROWS or (self._bytes > _MOST_BYTES and len(self._rows) > 2):
            power = self._power = self._power + 1
            self._rows = {x: y for x, y in self._rows.items() if _chosen(x >> power, power) == x}
            self._bytes = sum(map(len, self._rows.values()))


def _chosen(run: int, power: int) -> int:
    """Give the number of the row that stands for a run, which is that for one of its halves."""
    for step in range(power, 0, -1):
        mixed = (run + step) * _MIXER >> 32
        run = 2 * run + (mixed * mixed >> 24 & 1)
    return run
