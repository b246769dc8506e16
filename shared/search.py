"""The query that selects the lines that hold a pattern, in any dialect of bytes."""

from __future__ import annotations

from .limits import Limits
from .notes import patterns
from .query import Block, Query
from .regex.dfa import Dfa
from .regex.merge import merged
from .regex.nfa import Nfa
from .regex.parser import Parser
from .regex.program import Program
from .regex.sieve import Sieve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .kernel import Table
    from .notes import Sample
    from .query import Emit, Select


class Search(Query):
    def __init__(self, applet: bytes, parser: type[Parser], source: bytes, limits: Limits) -> None:
        self.command, self.limits = [applet, source], limits
        self._parser, self._source = parser, source
        self._tree = parser(source, limits).pattern()
        self._program = Program(merged(self._tree))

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
        patterns.inspect(sample, self._tree, self._source, text=False, values=False)

    def check_habits(self, sample: Sample, suspect: Callable[[str], bool]) -> None:
        patterns.check_habits(sample, self._source, self._parser, suspect)
