"""Choose between equivalent ways to scan by timing them on a sample of the input.

Which is fastest depends on the data, the Python version and the processor, so measuring does better
than a cost model and takes less code. All plans give the same bytes in linear time: the choice
changes nothing but speed.
"""

from __future__ import annotations

from time import perf_counter

from .dc_lr import lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Plan = Callable[[bytes], bytes]  # from a block to the lines selected from it
    Planner = Callable[[bytes], list[Plan]]  # from a sample to the plans worth trying

SMALL_INPUT = 32 << 10  # Up to here, planning costs more than it saves.
LONGEST_LINE = 1 << 20  # Plans copy their block several times, which a huge line cannot afford.
_SLICE_BYTES = 1 << 10
_SLICE_EVERY = 64 << 10
_SLICES = 64
_GROWTH = 16  # The race is rerun as the input grows, in case the data has changed.
_LONGEST_WAIT = 128 << 20


class Race:
    """A plan that runs `plain` while the input is small, then the fastest that a planner offers.

    `load` is called only then, so small inputs do not even import the planner.
    """

    def __init__(self, plain: Plan, load: Callable[[], Planner]) -> None:
        self._best = plain
        self._load = load
        self._planner: Planner | None = None
        self._slices: list[bytes] = []
        self._seen = 0
        self._next_slice = 0
        self._next_race = SMALL_INPUT

    def __call__(self, block: bytes) -> bytes:
        self._seen += len(block)
        if self._seen > self._next_race:
            self._next_race = min(self._seen * _GROWTH, self._seen + _LONGEST_WAIT)
            self._sample(block, max(len(block) // 16, _SLICE_BYTES))
            sample = b"".join(self._slices)
            self._planner = self._planner or self._load()
            self._best = fastest(self._planner(sample), sample)
        elif self._seen > self._next_slice:
            self._sample(block, _SLICE_EVERY)
        return self._best(block)

    def _sample(self, block: bytes, stride: int) -> None:
        for offset in range(0, len(block), stride):
            start = block.rfind(b"\n", 0, offset) + 1
            piece = block[start : start + _SLICE_BYTES]
            self._slices.append(piece[: piece.rfind(b"\n") + 1] or piece + b"\n")
        del self._slices[:-_SLICES]
        self._next_slice = self._seen + _SLICE_EVERY


def fastest(plans: list[Plan], sample: bytes) -> Plan:
    """Plans that come close run again, since one timing may be cold or interrupted."""
    times = dict.fromkeys(plans, float("inf"))
    for margin in (4.0, 1.5, 1.0):
        if len(times) == 1:
            break
        for plan, earlier in times.items():
            start = perf_counter()
            plan(sample)
            times[plan] = min(earlier, perf_counter() - start)
        best = min(times.values())
        times = {plan: time for plan, time in times.items() if time <= best * margin}
    return next(iter(times))


def line_by_line(test: Callable[[bytes], object]) -> Plan:
    """The plan that puts each line, with its newline, to `test`."""

    def plan(block: bytes) -> bytes:
        chosen = filter(test, lines(block))
        return b"".join(chosen)

    return plan


def narrowed(first: Plan, then: Plan) -> Plan:
    """The plan `then`, run only on the lines that `first` lets through."""

    def plan(block: bytes) -> bytes:
        candidates = first(block)
        return candidates and then(candidates)

    return plan
