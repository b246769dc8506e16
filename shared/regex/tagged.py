"""The engine for positions: Thompson's simulation, with threads that remember where they saved.

Threads stay in order of preference, and one that reaches an instruction second is dropped, so the
result is what a backtracker would find, in O(program x text). What a symbol does to a list of
threads is cached, as in the DFA; the reference runs with that cache off.

Steps are counted as `match` counts them. SAVE and SKIP only keep the books, so they are free.
"""

from __future__ import annotations

from bisect import bisect
from itertools import takewhile

from ..limits import Meter
from .dfa import CACHE_CELLS, class_starts
from .nfa import advance, close
from .program import SAVE, Program
from .tree import ANY, SYMBOLS, Chars, Repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from re import Pattern
    from typing import Any, Optional

    from .nfa import Route

    Marks = Any  # None, or (earlier marks, the slots last saved, the position they hold)
    # The cost; the route to MATCH, if any; where each next thread comes from, unless each just
    # carries on; the next state, unless no thread is left.
    Edge = tuple[int, Optional[Route], Optional[list[Route]], Optional["_State"]]

_SKIPPED = Chars(ANY.ranges)
SKIP = Repeat(_SKIPPED, 0, None, lazy=True)  # what comes before a match that may start anywhere
_END = ""  # in place of a symbol
_IDLE_STEPS = 4000  # Fewer would not repay compiling a pattern.
_CELLS_A_THREAD = 12
_CELLS_AN_EDGE = 32


class _State:
    __slots__ = ("at_start", "edges", "idled", "run", "threads")

    def __init__(self, threads: tuple[int, ...], at_start: bool = False) -> None:
        self.threads, self.at_start = threads, at_start
        self.edges: dict[str | int, Edge] = {}  # by symbol, and by the number of its class
        self.idled = 0
        self.run: Pattern[str] | None = None


class Tagged:
    """With `first`, a match drops the threads that are less preferred. Otherwise all run on."""

    def __init__(self, program: Program, *, first: bool, reference: bool) -> None:
        self._program, self._first, self._reference = program, first, reference
        self._class_starts = class_starts(program, SYMBOLS)
        skips = [pc for pc, (_, argument, _) in enumerate(program.code) if argument is _SKIPPED]
        saves = [pc for pc, (op, _, _) in enumerate(program.code) if op == SAVE]
        self._free = {*saves, *skips, *(program.code[pc][2] for pc in skips)}
        self._start = _State((0,), at_start=True)
        self._states: dict[tuple[int, ...], _State] = {}
        self._cells = 0

    def matches(self, text: str, start: int, meter: Meter) -> Iterator[Marks]:
        """The marks of the preferred match from `start` to each position that has one, in turn."""
        state, left = self._start, meter.left
        marks: list[Marks] = [None]
        position = start
        while True:
            try:
                cost, accept, moves, following = state.edges[text[position]]
            except LookupError:
                symbol = text[position : position + 1]
                cost, accept, moves, following = self._edge(state, symbol, meter)
            left -= cost
            if accept:
                yield marks[accept[0]], accept[1], position
            if following is None or left < 0:
                break
            if moves:
                marks = [(marks[n], slots, position) if slots else marks[n] for n, slots in moves]
            elif following is state and not accept:
                last = self._end_of_run(state, text, position, meter)
                left -= cost * (last - position)
                position = last
            state = following
            position += 1
        meter.spend(meter.left - left)

    def _end_of_run(self, state: _State, text: str, position: int, meter: Meter) -> int:
        """The last of the symbols from `position` on that leave `state` as it is, if that is known.

        A state that idles often gets a pattern for them: one repeated class, which is linear.
        """
        if state.run:
            return state.run.match(text, position + 1).end() - 1  # type: ignore[union-attr]
        state.idled += 1
        if state.idled > _IDLE_STEPS + len(self._class_starts):
            import re

            from .spell import spell_chars

            ends = [*self._class_starts[1:], SYMBOLS]
            idle = Chars(
                (first, end - 1)
                for first, end in zip(self._class_starts, ends)
                if self._edge(state, chr(first), meter)[1:] == (None, None, state)
            )
            state.run = re.compile(f"{spell_chars(idle)}*", re.DOTALL)
        return position

    def _edge(self, state: _State, symbol: str, meter: Meter) -> Edge:
        if self._reference:
            return self._step(state, symbol, meter)
        if self._cells > CACHE_CELLS:
            self._reset()
        kind = symbol and bisect(self._class_starts, ord(symbol))
        edge = state.edges.get(kind) or self._step(state, symbol, meter)
        self._cells += _CELLS_AN_EDGE * (symbol not in state.edges)
        state.edges[symbol] = state.edges[kind] = edge
        return edge

    def _step(self, state: _State, symbol: str, meter: Meter) -> Edge:
        program = self._program
        entered = close(program, state.threads, state.at_start, symbol == _END)
        cost = max(len(entered.keys() - self._free), 1)
        meter.admit(cost)
        accept = entered.get(program.match)
        if accept and self._first:
            entered = dict(takewhile(lambda item: item[0] != program.match, entered.items()))
        threads = advance(program, entered, ord(symbol)) if symbol else {}
        moves = list(threads.values())
        unchanged = all(route == (index, ()) for index, route in enumerate(moves))
        return cost, accept, None if unchanged else moves, self._state(tuple(threads))

    def _state(self, threads: tuple[int, ...]) -> _State | None:
        if not threads:
            return None
        self._cells += _CELLS_A_THREAD * len(threads) + _CELLS_AN_EDGE
        state = _State(threads)
        return state if self._reference else self._states.setdefault(threads, state)

    def _reset(self) -> None:
        for state in self._start, *self._states.values():
            state.edges.clear()
        self._states = {}
        self._cells = 0


def positions(marks: Marks) -> dict[int, int]:
    """Each slot's position, the last saved first."""
    found = {}
    while marks:
        marks, slots, position = marks
        for slot in reversed(slots):
            found[slot] = position
    return found
