"""The engine for positions: Thompson's simulation, with threads that remember where they saved.

Threads stay in order of preference, and one that reaches an instruction second is dropped, so the
result is what a backtracker would find, in O(program x text). What a symbol does to a list of
threads is cached, as in the DFA; the reference runs with that cache off.

Steps are counted as `match` counts them.
"""

from __future__ import annotations

from bisect import bisect
from itertools import compress, count, takewhile

from ..limits import Meter
from .dfa import CACHE_CELLS, class_starts
from .nfa import advance, close
from .program import Program
from .tree import SYMBOLS, around

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, Optional

    from .nfa import Route

    Marks = Any  # None, or (earlier marks, the slots last saved, the position they hold)
    # The cost; the route to MATCH, if any; where each next thread comes from, unless each just
    # carries on; the next state, unless no thread is left.
    Edge = tuple[int, Optional[Route], Optional[list[Route]], Optional["_State"]]

_END = ""  # in place of a symbol
_CELLS_A_THREAD = 12
_CELLS_AN_EDGE = 32


class _State:
    __slots__ = ("after_word", "at_start", "edges", "threads")

    def __init__(self, threads: tuple[int, ...], at_start: bool, after_word: bool) -> None:
        self.threads = threads
        self.at_start = at_start
        self.after_word = after_word
        self.edges: dict[str | int, Edge] = {}  # by symbol, and by the number of its class


class Tagged:
    """With `first`, a match drops the threads that are less preferred. Otherwise all run on."""

    def __init__(self, program: Program, *, first: bool, reference: bool) -> None:
        self._program, self._first, self._reference = program, first, reference
        self._class_starts = class_starts(program, SYMBOLS)
        self._free = program.free_instructions()
        self._starts: dict[tuple[int, ...], _State] = {}
        self._states: dict[tuple[tuple[int, ...], bool], _State] = {}
        self._cells = 0

    def matches(
        self, text: str, start: int, meter: Meter, threads: tuple[int, ...] = (0,)
    ) -> Iterator[Marks]:
        """The marks of the preferred match from `start` to each position that has one, in turn."""
        if threads not in self._starts:
            self._starts[threads] = _State(threads, at_start=True, after_word=False)
        state = self._starts[threads]
        left = meter.left
        marks: list[Marks] = [None] * len(threads)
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
            state = following
            position += 1
        meter.spend(meter.left - left)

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
        is_word = symbol != _END and ord(symbol) in program.word
        sides = around(state.after_word, is_word)
        entered = close(program, state.threads, state.at_start, symbol == _END, sides)
        cost = max(len(entered.keys() - self._free), 1)
        meter.admit(cost)
        accept = entered.get(program.match)
        if accept and self._first:
            entered = dict(takewhile(lambda item: item[0] != program.match, entered.items()))
        threads = advance(program, entered, ord(symbol)) if symbol else {}
        moves = list(threads.values())
        unchanged = all(route == (index, ()) for index, route in enumerate(moves))
        return cost, accept, None if unchanged else moves, self._state(tuple(threads), is_word)

    def _state(self, threads: tuple[int, ...], after_word: bool) -> _State | None:
        if not threads:
            return None
        self._cells += _CELLS_A_THREAD * len(threads) + _CELLS_AN_EDGE
        state = _State(threads, at_start=False, after_word=after_word)
        return state if self._reference else self._states.setdefault((threads, after_word), state)

    def _reset(self) -> None:
        for state in *self._starts.values(), *self._states.values():
            state.edges.clear()
        self._states = {}
        self._cells = 0


def longest_matches(backwards: Tagged, text: str, meter: Meter) -> Iterator[tuple[int, int]]:
    """Give the start and end of the longest match at each start, but for empty ones.

    The engine has the pattern turned round, after a SKIP and a SAVE. Of two threads that meet, the
    one that started earlier goes on, and in the text as written its match ends later. Any error is
    raised before the first match is given.
    """
    ends = [0] * len(text)  # by start
    for earlier, just_saved, position in backwards.matches(text[::-1], 0, meter):
        if not just_saved:  # else the match is empty
            ends[len(text) - position] = len(text) - earlier[2]
    return zip(compress(count(), ends), filter(None, ends))


def positions(marks: Marks) -> dict[int, int]:
    """Each slot's position, the last saved first."""
    found = {}
    while marks:
        marks, slots, position = marks
        for slot in reversed(slots):
            found[slot] = position
    return found
