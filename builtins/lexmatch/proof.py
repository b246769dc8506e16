"""A proof that a backtracker runs a program in linear time.

Its work at one position is bounded by the number of paths through the program that reach there.
The proof follows all paths on all texts, and succeeds only if that number stays below a constant.
"""

from __future__ import annotations

from ...shared.regex.dfa import class_starts
from ...shared.regex.nfa import close
from ...shared.regex.program import CHAR, MATCH, SPLIT, Program
from ...shared.regex.tree import SYMBOLS

_MOST_PATHS = 32
_MOST_INSTRUCTIONS = 1000
_MOST_WORK = 500_000  # for the proof itself


def is_linear(program: Program) -> bool:
    """A state lists the paths that are alive, preferred first, by the address each has reached."""
    if len(program.code) > _MOST_INSTRUCTIONS:
        return False
    entries = {0, *(following for op, _, following in program.code if op == CHAR)}
    if not all(_has_one_way_to_each(program, entry) for entry in entries):
        return False
    ways = {entry: _ways(program, entry, at_start=False) for entry in entries}
    symbols = class_starts(program, SYMBOLS)
    todo, work = [_ways(program, 0, at_start=True)], 0
    seen: set[tuple[int, ...]] = set()
    while todo:
        paths = todo.pop()
        if program.match in paths:  # A backtracker stops there, and never tries the later ones.
            paths = paths[: paths.index(program.match)]
        work += len(symbols) * len(paths)
        if work > _MOST_WORK:
            return False
        steps = [program.code[pc][1:] for pc in paths]
        for state in {tuple(to for chars, to in steps if each in chars) for each in symbols} - seen:
            if len(state) > _MOST_PATHS:
                return False
            seen.add(state)
            todo.append([pc for entry in state for pc in ways[entry]])
    return True


def _has_one_way_to_each(program: Program, entry: int) -> bool:
    """Whether the closure is a tree. Else it hides paths, as that of `(a?|b?)` or `(a*)*` does."""
    entered = close(program, [entry], True, True)
    ways_out = {CHAR: 0, MATCH: 0, SPLIT: 2}
    return sum(ways_out.get(program.code[pc][0], 1) for pc in entered) == len(entered) - 1


def _ways(program: Program, entry: int, at_start: bool) -> list[int]:
    entered = close(program, [entry], at_start, False)
    return [pc for pc in entered if program.code[pc][0] in (CHAR, MATCH)]
