"""A lazy DFA: the reference simulation with its transitions cached, and the same step counts.

It applies to any program and line. A byte costs one look-up, or on a miss what the reference pays
for it, so time is linear. The cache is emptied when it is full, so memory is bounded.
"""

from __future__ import annotations

from ..limits import Limits, Meter
from .nfa import advance, close, restart
from .program import Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    # A list, for speed: the next state for each byte class (None until known), then the fields
    # below. A state that decides the line never gains a transition, so the inner loop leaves
    # through the same test as on a miss.
    State = list[Any]

_ENDING, _THREADS, _MATCHED, _COST = -4, -3, -2, -1
CACHE_CELLS = 1_000_000  # of about 8 bytes
_STATE_CELLS = 32  # the fixed cost of a state
_CHUNK_BYTES = 4096  # how often the budget is checked, and how much of a line is copied


class Dfa:
    def __init__(self, program: Program, limits: Limits) -> None:
        self._program = program
        self._limits = limits
        self._longest_safe = limits.safe_length(len(program.code))
        self._examples = class_starts(program, 256)
        spans = zip(self._examples, [*self._examples[1:], 256])
        self._classes = b"".join(bytes([n]) * (end - start) for n, (start, end) in enumerate(spans))
        self._states: dict[tuple[int, ...], State] = {}
        self._reset()

    def matches(self, line: bytes) -> bool:
        """Say whether the pattern occurs in `line`, whose newline is not part of the subject."""
        meter, state, end = Meter(self._limits), self._start, len(line) - 1
        counting = end > self._longest_safe
        cost = len(state) + _COST  # a positive index is faster
        for offset in range(0, end, _CHUNK_BYTES):
            steps = 0
            for kind in line[offset : min(offset + _CHUNK_BYTES, end)].translate(self._classes):
                if counting:
                    steps += state[cost]
                following = state[kind]
                if following is None:
                    meter.admit(state[_COST])
                    meter.spend(steps)
                    steps = 0
                    if state[_MATCHED] or not state[_THREADS]:
                        return bool(state[_MATCHED])
                    following = self._learn(state, kind)
                state = following
            meter.spend(steps)
        return self._finish(state, meter)

    def _finish(self, state: State, meter: Meter) -> bool:
        if state[_ENDING] is None:
            entered = close(self._program, state[_THREADS], state is self._start, True)
            state[_ENDING] = (len(entered), self._program.match in entered)
        cost, matched = state[_ENDING]
        meter.admit(cost)
        meter.spend(cost)
        return bool(matched)

    def _learn(self, state: State, kind: int) -> State:
        program = self._program
        entered = close(program, state[_THREADS], state is self._start, False)
        advanced = advance(program, entered, self._examples[kind])
        threads = tuple(sorted({*advanced, *restart(program)}))
        if self._cells > CACHE_CELLS:
            self._reset()
        if threads not in self._states:
            self._states[threads] = self._new_state(threads, at_start=False)
        following = state[kind] = self._states[threads]
        return following

    def _new_state(self, threads: tuple[int, ...], at_start: bool) -> State:
        entered = close(self._program, threads, at_start, False)
        self._cells += len(self._examples) + len(threads) + _STATE_CELLS
        fields = [None, threads, self._program.match in entered, len(entered)]
        return [None] * len(self._examples) + fields

    def _reset(self) -> None:
        for state in self._states.values():
            state[:_ENDING] = [None] * len(self._examples)  # break cycles, to free them at once
        self._states = {}
        self._cells = 0
        self._start = self._new_state((0,), at_start=True)


def class_starts(program: Program, symbols: int) -> list[int]:
    """Give the first symbol of each run, below `symbols`, that no instruction tells apart."""
    starts = {0}
    for chars in program.sets():
        starts.update(edge for first, last in chars.ranges for edge in (first, last + 1))
    return sorted(start for start in starts if start < symbols)
