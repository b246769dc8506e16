"""Look for a pattern in one column of each row, and add what was found as more columns."""

from __future__ import annotations

from collections import deque

from ..dc_lr import lines
from ..limits import Meter
from ..regex.captures import FIRST_GROUP_SLOT, Pattern
from ..regex.ere import LIMITS
from ..regex.merge import merged
from ..regex.program import Program
from ..regex.tree import SKIP, concat
from ..run.engines import NATIVE, REFERENCE, kernel
from ..run.intake import Block, Intake, Origin
from ..run.query import LineIntake
from ..run.stage import Stage, Worker
from ..tsv import escape, unescape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Plan
    from ..run.query import Selector
    from ..writer import Emit


class Derive(Stage):
    """Passes on each row in whose `field` some line matches, with the first such line's groups.

    With `keeps_all`, the other rows pass too, and a last column has 1 or 0.
    """

    def __init__(self, pattern: Pattern, keeps_all: bool) -> None:
        self.field = 1
        self.pattern = pattern
        self.keeps_all = keeps_all
        self._plans: dict[tuple[int, bool], bytes] = {}

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        return _Deriver(self)

    def groups_in(self, texts: list[str]) -> list[list[str]]:
        """Give the groups' values in those of some texts that match, as a sample."""
        rows = "".join(f"{escape(text)}\n" for text in texts).encode()
        trial = Derive(self.pattern, keeps_all=False)
        found = bytearray()
        block = Block(rows, Origin(b"-", ""), self.engines.choose(len(rows)))
        trial.worker().feed(block, found.extend)
        return [[unescape(x).decode() for x in row[:-1].split(b"\t")[1:]] for row in lines(found)]

    def plan(self, block: Block) -> bytes:
        from ..kernel import DERIVE, pack

        key = self.field, block.is_ascii
        if key not in self._plans:
            self._plans[key] = pack(DERIVE, self._for_kernel(block.is_ascii, block.spread_bytes()))
        return self._plans[key]

    def _for_kernel(self, is_ascii: bool, sample: bytes) -> Plan:
        from ..regex import native

        tree, group_count = self.pattern.tree(is_ascii), len(self.pattern.names)
        program = Program(merged(tree))
        plan: Plan = {
            "sieve": native.sieve(tree, program, LIMITS, sample, text=not is_ascii),
            "automaton": native.automaton(program, LIMITS, text=not is_ascii),
            "field": self.field,
            "keeps_all": self.keeps_all,
            "group_count": group_count,
        }
        if group_count:
            capturing, slots = self.pattern.capturing(is_ascii), FIRST_GROUP_SLOT + 2 * group_count
            plan["captures"] = native.tagged(
                capturing, LIMITS, not is_ascii, slots, first=True, starts=1
            )
        return plan


class _Deriver(Worker):
    """Runs a pattern for one thread, with engines of its own, since each keeps a cache."""

    def __init__(self, derive: Derive) -> None:
        self._derive = derive
        self._selectors: dict[tuple[str, bool], Selector] = {}

    def feed(self, block: Block, emit: Emit) -> None:
        rows = block.lines
        block.is_ascii = (bytes(rows) if isinstance(rows, memoryview) else rows).isascii()
        key = block.engine, block.is_ascii
        if key not in self._selectors:
            make = self._in_kernel if block.engine == NATIVE else self._in_python
            self._selectors[key] = make(block)
        self._selectors[key](block, emit)

    def _in_kernel(self, first: Block) -> Selector:
        job = kernel().job(self._derive.plan(first))

        def select(block: Block, emit: Emit) -> None:
            if not job.select(block.lines, b"", 0, emit):
                raise MemoryError  # since there is no limit to break

        return select

    def _in_python(self, first: Block) -> Selector:
        derive = self._derive
        finder = _Finder(derive.pattern, first.is_ascii, first.engine == REFERENCE)
        nothing = [b""] * len(derive.pattern.names)

        def select(block: Block, emit: Emit) -> None:
            rows = bytes(block.lines).split(b"\n")[:-1]
            values = [unescape(row.split(b"\t", derive.field)[derive.field - 1]) for row in rows]
            matches = finder.groups_by_index(values)
            for at in range(len(rows)) if derive.keeps_all else matches:
                mark = [b"%d" % (at in matches)] if derive.keeps_all else []
                emit(b"\t".join([rows[at], *matches.get(at, nothing), *mark]) + b"\n")

        return select


class _Finder:
    def __init__(self, pattern: Pattern, is_ascii: bool, reference: bool) -> None:
        from ..regex.sieve import Sieve
        from ..regex.tagged import Tagged

        tree = pattern.tree(is_ascii)
        program = Program(concat([SKIP, merged(tree)]))
        self._sieve = Sieve(tree, program, LIMITS, text=True, reference=reference)
        self._group_count = len(pattern.names)
        if pattern.names:
            program = pattern.capturing(is_ascii)
        self._engine = Tagged(program, first=True, reference=reference)

    def groups_by_index(self, values: list[bytes]) -> dict[int, list[bytes]]:
        """Give the escaped groups of each value that has a line that matches."""
        owners = [at for at, value in enumerate(values) for _ in range(value.count(b"\n") + 1)]
        found: dict[int, list[bytes]] = {}
        for number, line in self._sieve.kept(b"\n".join([*values, b""])):
            owner = owners[number - 1]
            if owner not in found and (groups := self._groups(line[:-1].decode())) is not None:
                found[owner] = groups
        return found

    def _groups(self, text: str) -> list[bytes] | None:
        trails = self._engine.matches(text, 0, Meter(LIMITS))
        if not self._group_count:
            return [] if next(trails, None) else None
        if not (best := deque(trails, 1)):  # Each beats those before it.
            return None
        places = best[0].positions()
        slots = range(FIRST_GROUP_SLOT, FIRST_GROUP_SLOT + 2 * self._group_count, 2)
        groups = [text[places.get(slot, 0) : places.get(slot + 1, 0)] for slot in slots]
        return [escape(group).encode() for group in groups]
