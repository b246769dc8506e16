"""The query that selects the lines that hold a pattern, in any dialect of bytes."""

from __future__ import annotations

from . import pattern_notes
from .limits import Limits
from .notes import Sample
from .query import Block, Query
from .regex.dfa import Dfa
from .regex.merge import merged
from .regex.nfa import Nfa
from .regex.program import Program
from .regex.sieve import Sieve
from .regex.tree import Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .kernel import Table
    from .query import Emit, Select


class Search(Query):
    def __init__(self, source: bytes, tree: Node, limits: Limits) -> None:
        self._source, self._tree, self.limits = source, tree, limits
        self._program = Program(merged(tree))

    def in_python(self, reference: bool) -> Select:
        matches = (Nfa if reference else Dfa)(self._program, self.limits).matches
        sieve = Sieve(self._tree, self._program, self.limits, text=False, reference=reference)

        def select(block: Block, emit: Emit) -> None:
            for _, line in sieve.kept(block.lines):
                if matches(line):
                    emit(block.prefix + line)

        return select

    def for_kernel(self, sample: bytes) -> list[Table]:
        from .kernel import LINES
        from .regex.native import automaton, sieve

        needles = sieve(self._tree, self._program, self.limits, sample, text=False)
        return [[LINES], *needles, *automaton(self._program, self.limits, text=False)]

    def inspect(self, sample: Sample) -> None:
        pattern_notes.inspect(sample, self._tree, self._source)
