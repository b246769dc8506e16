"""Stages whose query is a pattern, and the one that selects the lines that hold it."""

from __future__ import annotations

from ..limits import Limits
from ..run.query import Query
from .dfa import Dfa
from .merge import merged
from .nfa import Nfa
from .parser import Parser
from .program import Program
from .sieve import Sieve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Words
    from ..notes import Finding, Outcome
    from ..notes.sample import Check, Sample
    from ..run.query import Select
    from ..run.stage import Block, Emit
    from .tree import Node

_CLUES_TO_HABITS = b"{", b"\\", b"\n", b"|^", b"(^", b"$|", b"$)"


class PatternQuery(Query):
    dialect: type[Parser]
    source: bytes
    tree: Node  # which every line with any output holds
    program: Program
    text = False  # whether symbols are characters, and not bytes
    prints_parts = False  # of lines

    def most_steps(self, lines: bytes) -> int:
        return len(lines) * len(self.program.code)

    def checks(self, sample: Sample) -> list[Check]:
        if sample.is_plain():
            return []
        from ..notes import patterns, text_forms

        query = patterns.Pattern(self.tree, self.source, self.text, self.prints_parts)
        return text_forms.checks(query)

    def habit(self, outcome: Outcome) -> Finding | None:
        clues = list(_CLUES_TO_HABITS)
        if not self.dialect.has_classes:
            clues.append(b"[")
        if "+" not in self.dialect.quantifiers:
            clues.append(b"+")
        if self.source.isascii() and not any(clue in self.source for clue in clues):
            return None
        from ..notes import habits

        return habits.find(self.source, self.dialect, outcome)


class LineQuery(PatternQuery):
    """Selects the lines that hold a pattern, in any dialect of bytes."""

    def __init__(self, dialect: type[Parser], source: bytes, limits: Limits) -> None:
        self.dialect = dialect
        self.source = source
        self.limits = limits
        self.tree = dialect(source, limits).pattern()
        self.program = Program(merged(self.tree))

    def in_python(self, reference: bool) -> Select:
        matches = (Nfa if reference else Dfa)(self.program, self.limits).matches
        sieve = Sieve(self.tree, self.program, self.limits, text=False, reference=reference)

        def select(block: Block, emit: Emit) -> None:
            prefix = self.prefix(block.origin)
            for _, line in sieve.kept(block.lines):
                if matches(line):
                    emit(prefix + line)

        return select

    def for_kernel(self, sample: bytes) -> list[Words]:
        from ..kernel import LINES
        from .native import automaton, sieve

        needles = sieve(self.tree, self.program, self.limits, sample, text=False)
        return [[LINES], *needles, *automaton(self.program, self.limits, text=False)]
