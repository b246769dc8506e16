"""The reference engine: Thompson's simulation, which defines every result and every step count.

A step is one instruction entered at one position. Each position's closure is completed and paid
for before it is checked for a match. The other engines cache `close` and `advance`.
"""

from __future__ import annotations

from ..limits import Limits, Meter
from .program import BEGIN, CHAR, END, SAVE, SPLIT, WORD, Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class Route:
    """How an instruction was reached: from the thread with the index `thread`, past some SAVEs."""

    __slots__ = ("slots", "thread")

    def __init__(self, thread: int, slots: tuple[int, ...] = ()) -> None:
        self.thread = thread
        self.slots = slots


def close(
    program: Program, threads: Sequence[int], at_start: bool, at_end: bool, around: int = 0
) -> dict[int, Route]:
    """Give each instruction that `threads` enter without consuming, once, most preferred first."""
    code = program.code
    entered: dict[int, Route] = {}
    passes = {BEGIN: at_start, END: at_end}
    stack = [(pc, Route(index)) for index, pc in enumerate(threads)]
    stack.reverse()
    while stack:
        pc, route = stack.pop()
        if pc in entered:
            continue
        entered[pc] = route
        op, argument, following = code[pc]
        if op == CHAR:
            continue
        if op == SPLIT:
            stack += (following, route), (argument, route)
        elif op == SAVE:
            stack.append((following, Route(route.thread, (*route.slots, argument))))
        elif passes.get(op) or (op == WORD and argument & around):
            stack.append((following, route))
    return entered


def advance(program: Program, entered: dict[int, Route], symbol: int) -> dict[int, Route]:
    """Give the threads that are left once `symbol` is consumed, each once, most preferred first."""
    code = program.code
    threads: dict[int, Route] = {}
    for pc, route in entered.items():
        op, chars, following = code[pc]
        if op == CHAR and symbol in chars:
            threads.setdefault(following, route)
    return threads


def restart(program: Program) -> list[int]:
    """Give the threads that a search adds at each later position, to try all offsets at once."""
    return [] if program.anchored else [0]


class Nfa:
    def __init__(self, program: Program, limits: Limits) -> None:
        self._program = program
        self._limits = limits

    def matches(self, line: bytes) -> bool:
        """Say whether the pattern occurs in `line`, whose newline is not part of the subject."""
        program, meter, end = self._program, Meter(self._limits), len(line) - 1
        threads = [0]
        for position, byte in enumerate(line):
            entered = close(program, threads, position == 0, position == end)
            meter.admit(len(entered))
            meter.spend(len(entered))
            if program.match in entered:
                return True
            threads = [*advance(program, entered, byte), *restart(program)]
            if not threads:
                break
        return False
