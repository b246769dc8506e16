"""Stages whose query is a pattern, and the one that selects the lines that hold it."""

from __future__ import annotations

from ...shared.limits import Limits
from ...shared.notes.subject import Subject
from ...shared.regex.dfa import Dfa
from ...shared.regex.merge import merged
from ...shared.regex.nfa import Nfa
from ...shared.regex.parser import Parser
from ...shared.regex.program import Program
from ...shared.regex.sieve import Sieve
from ...shared.run.query import Query

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.findings import Finding
    from ...shared.notes.sample import Check, Sample
    from ...shared.notes.subject import Outcome
    from ...shared.regex.tree import Node
    from ...shared.run.intake import Block
    from ...shared.run.query import Selector
    from ...shared.writer import Emit

_CLUES_TO_HABITS = b"{", b"\\", b"\n", b"|^", b"(^", b"$|", b"$)"


class PatternQuery(Query, Subject):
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
        from ...shared.notes import patterns, text_forms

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
        from . import habits

        return habits.find(self.source, self.dialect, outcome)


class LineQuery(PatternQuery):
    """Selects the lines that hold a pattern, in any dialect of bytes."""

    def __init__(self, dialect: type[Parser], source: bytes, limits: Limits) -> None:
        self.dialect = dialect
        self.source = source
        self.limits = limits
        self.tree = dialect(source, limits).pattern()
        self.program = Program(merged(self.tree))

    def in_python(self, reference: bool) -> Selector:
        matches = (Nfa if reference else Dfa)(self.program, self.limits).matches
        sieve = Sieve(self.tree, self.program, self.limits, text=False, reference=reference)

        def select(block: Block, emit: Emit) -> None:
            prefix = self.prefix(block.origin)
            for _, line in sieve.kept(block.lines):
                if matches(line):
                    emit(prefix + line)

        return select

    def for_kernel(self, sample: bytes) -> bytes:
        from ...shared.kernel import LINES, pack
        from ...shared.regex import native

        sieve = native.sieve(self.tree, self.program, self.limits, sample, text=False)
        automaton = native.automaton(self.program, self.limits, text=False)
        return pack(LINES, {"sieve": sieve, "automaton": automaton})
