"""Ways to decide a long line without counting its steps, once it is known to stay within limits.

Counting steps on the DFA is many times slower than a block scan, and far slower again when states
keep missing its cache. These keep a long pattern about as fast on long lines as on short ones.
"""

from __future__ import annotations

from functools import cached_property

from ..limits import Limits
from ..race import LONGEST_LINE, Race
from .bitstream import Pass, TooMuchWorkError, decisions
from .chains import NEWLINE, chains_of
from .needles import Needle, literals
from .nfa import close
from .planes import Planes, count_bits
from .plans import MOST_CHAINS, Planner
from .program import CHAR, Program
from .simplify import merge, simplify
from .tree import SHALLOW, Anchor, Chars, Node, concat, either, parts

_OPENING = 16


class LongLines:
    def __init__(self, tree: Node, program: Program, limits: Limits) -> None:
        self._tree, self._limits = tree, limits
        opening, width = opening_of(program)
        self._scan_opening = Race(bytes, lambda: Planner(opening, bytes))
        self._longest_unopened = limits.safe_length(width)
        self._countable = countable = tree.depth <= SHALLOW and len(program.code) <= limits.states
        self._parts = [(part.size, merge(part)) for part in parts(tree)] if countable else []
        self._merged = concat(part for _, part in self._parts)
        self._sets = decisions(self._merged)
        self._longest_safe = limits.safe_length(len(program.code))

    def verdict(self, line: bytes) -> bool | None:
        """Whether `line` matches, or None if only counting every step can tell."""
        if len(line) > LONGEST_LINE:
            return self._by_literals(line) if len(line) - 1 <= self._longest_safe else None
        if len(line) - 1 <= self._longest_unopened and not self._scan_opening(line):
            return False
        try:
            return self._count_on_streams(line) if self._parts else None
        except TooMuchWorkError:
            return None

    @cached_property
    def _literals(self) -> list[list[Needle]]:
        """Those of each chain. Only a huge line needs them."""
        chains = chains_of(simplify(self._tree), MOST_CHAINS) if self._countable else [[]]
        return [list(literals(chain)) for chain in chains]

    def _by_literals(self, line: bytes) -> bool | None:
        """Unlike the scans, a search for a literal needs no copy of a huge line."""
        verdict: bool | None = False
        for needles in self._literals:
            texts = [(needle.text.removeprefix(NEWLINE), needle.anchored) for needle in needles]
            if all(line.startswith(text) if first else text in line for text, first in texts):
                if needles and needles[0].exact:
                    return True
                verdict = None
        return verdict

    def _count_on_streams(self, line: bytes) -> bool | None:
        """Bound the steps from above. A part that takes one byte is entered only at its markers."""
        planes = Planes(line)
        follow = Pass(planes, self._sets, self._merged).follow
        markers, steps = planes.everywhere, 1  # MATCH is entered at most once
        for size, part in self._parts:
            steps += size * (
                count_bits(markers) if isinstance(part, (Chars, Anchor)) else len(line)
            )
            if steps > self._limits.steps:
                return None
            markers = follow(part, markers)
            if not markers:
                return False
        return True


def opening_of(program: Program) -> tuple[Node, int]:
    """How every attempt starts, and the most instructions that are entered until that matches."""
    entered = close(program, [0], at_start=True, at_end=True)
    branches = []
    for first in entered:
        run: list[Node] = []
        pc = first
        while program.code[pc][0] == CHAR and len(run) < _OPENING:
            _, chars, pc = program.code[pc]
            run.append(chars)
        if run or first == program.match:
            branches.append(concat(run))
    return either(branches), len(entered) + sum(branch.size for branch in branches)
