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

    from .nfa import Route

_END = ""  # in place of a symbol
_CELLS_A_THREAD = 12
_CELLS_AN_EDGE = 32


class Trail:
    """What a thread has saved: `position` into each of `slots`, and before that, `earlier`."""

    __slots__ = ("earlier", "position", "slots")

    def __init__(self, earlier: Trail | None, slots: tuple[int, ...], position: int) -> None:
        self.earlier = earlier
        self.slots = slots
        self.position = position

    def positions(self) -> dict[int, int]:
        """Give each slot's latest position, the last saved first."""
        found: dict[int, int] = {}
        trail: Trail | None = self
        while trail:
            for slot in reversed(trail.slots):
                found.setdefault(slot, trail.position)
            trail = trail.earlier
        return found


class _Edge:
    """What one symbol does to a list of threads."""

    __slots__ = ("accept", "cost", "following", "moves")

    def __init__(self, cost: int, accept: Route | None, following: _State | None) -> None:
        self.cost = cost
        self.accept = accept  # the route to MATCH, if there is one
        self.following = following  # unless no thread is left
        self.moves: list[Route] = []  # where each next thread comes from, unless all just carry on


class _State:
    __slots__ = ("after_word", "at_start", "edges", "threads")

    def __init__(self, threads: tuple[int, ...], at_start: bool, after_word: bool) -> None:
        self.threads = threads
        self.at_start = at_start
        self.after_word = after_word
        self.edges: dict[str | int, _Edge] = {}  # by symbol, and by the number of its class


class Tagged:
    """With `first`, a match drops the threads that are less preferred. Otherwise all run on."""

    def __init__(self, program: Program, *, first: bool, reference: bool) -> None:
        self._program = program
        self._first = first
        self._reference = reference
        self._class_starts = class_starts(program, SYMBOLS)
        self._free = program.free_instructions()
        self._starts: dict[tuple[int, ...], _State] = {}
        self._states: dict[tuple[tuple[int, ...], bool], _State] = {}
        self._cells = 0

    def matches(
        self, text: str, start: int, meter: Meter, threads: tuple[int, ...] = (0,)
    ) -> Iterator[Trail]:
        """Give the trail of the preferred match from `start` to each position that has one."""
        if threads not in self._starts:
            self._starts[threads] = _State(threads, at_start=True, after_word=False)
        state = self._starts[threads]
        left = meter.left
        trails: list[Trail | None] = [None] * len(threads)
        position = start
        while True:
            try:
                edge = state.edges[text[position]]
            except LookupError:
                edge = self._edge(state, text[position : position + 1], meter)
            left -= edge.cost
            if edge.accept:
                yield Trail(trails[edge.accept.thread], edge.accept.slots, position)
            if edge.following is None or left < 0:
                break
            if edge.moves:
                trails = _moved(trails, edge.moves, position)
            state = edge.following
            position += 1
        meter.spend(meter.left - left)

    def _edge(self, state: _State, symbol: str, meter: Meter) -> _Edge:
        if self._reference:
            return self._step(state, symbol, meter)
        if self._cells > CACHE_CELLS:
            self._reset()
        kind = _END if symbol == _END else bisect(self._class_starts, ord(symbol))
        edge = state.edges.get(kind) or self._step(state, symbol, meter)
        if symbol not in state.edges:
            self._cells += _CELLS_AN_EDGE
        state.edges[symbol] = state.edges[kind] = edge
        return edge

    def _step(self, state: _State, symbol: str, meter: Meter) -> _Edge:
        program = self._program
        is_word = symbol != _END and ord(symbol) in program.word
        sides = around(state.after_word, is_word)
        entered = close(program, state.threads, state.at_start, symbol == _END, sides)
        cost = max(len(entered.keys() - self._free), 1)
        meter.admit(cost)
        accept = entered.get(program.match)
        if accept and self._first:
            preferred = takewhile(lambda pc: pc != program.match, entered)
            entered = {pc: entered[pc] for pc in preferred}
        threads = {} if symbol == _END else advance(program, entered, ord(symbol))
        edge = _Edge(cost, accept, self._state(tuple(threads), is_word))
        if any(route.thread != at or route.slots for at, route in enumerate(threads.values())):
            edge.moves = list(threads.values())
        return edge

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


def _moved(trails: list[Trail | None], moves: list[Route], position: int) -> list[Trail | None]:
    """Give each next thread the trail of the one that it comes from, with what it has saved."""
    return [
        Trail(trails[move.thread], move.slots, position) if move.slots else trails[move.thread]
        for move in moves
    ]


def longest_matches(backwards: Tagged, text: str, meter: Meter) -> Iterator[range]:
    """Give the longest match at each start, but for empty ones.

    The engine has the pattern turned round, after a SKIP and a SAVE. Of two threads that meet, the
    one that started earlier goes on, and in the text as written its match ends later. Any error is
    raised before the first match is given.
    """
    ends = [0] * len(text)  # by start
    for trail in backwards.matches(text[::-1], 0, meter):
        if trail.earlier and not trail.slots:  # or else it has only just saved, and is empty
            ends[len(text) - trail.position] = len(text) - trail.earlier.position
    starts = compress(count(), ends)
    return map(range, starts, filter(None, ends))
