"""`lexmatch` on blocks of lines."""

from __future__ import annotations

from ...shared.findings import Finding
from ...shared.limits import REGEX, Limits, Meter
from ...shared.notes.subject import Outcome
from ...shared.regex.sieve import Sieve
from ...shared.regex.tree import either
from ...shared.tsv import escape
from ..patterns.query import PatternQuery
from .machine import Machine, Rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ...shared.kernel import Plan, Row
    from ...shared.run.intake import Block
    from ...shared.run.query import Selector
    from ...shared.writer import Emit


class Lexmatch(PatternQuery):
    verbatim = False
    prints_parts = True

    def __init__(
        self,
        sources: list[bytes],
        limits: Limits = REGEX,
        *,
        longest: bool = False,
        scan: bool = False,
        text: bool = True,
    ) -> None:
        self.source = b" ".join(sources)
        self.limits = limits
        self.text = text
        self._scan = scan
        self._rules = rules = Rules(sources, limits, text=text, longest=longest)
        self._columns = {arm: arm.columns(with_rest=not scan) for arm in rules.arms}
        self.tree = either([arm.anchored() for arm in rules.arms])
        self.program = rules.program

    def in_python(self, reference: bool) -> Selector:
        encoding = "utf-8" if self.text else "latin-1"
        machine = Machine(self._rules, reference)
        sieve = Sieve(self.tree, self.program, self.limits, text=self.text, reference=reference)

        def select(block: Block, emit: Emit) -> None:
            for _, line in sieve.kept(block.lines):
                target = str(memoryview(line)[:-1], encoding, "surrogateescape")
                for row in self._rows(machine, target):
                    emit("\t".join(row).encode(encoding, "surrogateescape") + b"\n")

        return select

    def _rows(self, machine: Machine, target: str) -> Iterator[list[str]]:
        meter = Meter(self.limits)
        matches = machine.scan(target, meter) if self._scan else [machine.match(target, 0, meter)]
        for found in filter(None, matches):
            values = [escape(target[found.span(slots)]) for slots in self._columns[found.arm]]
            yield [str(found.number), *values] if len(self._columns) > 1 else values

    def for_kernel(self, sample: bytes) -> bytes:
        from ...shared.kernel import CAPTURES, pack
        from ...shared.regex.native import sieve, tagged

        rules, program, text = self._rules, self._rules.program, self.text
        arms: list[Row] = []
        columns: list[int] = []
        arm_of_slot = [0, 0]
        for index, arm in enumerate(rules.arms):
            arms.append(
                {
                    "entry": rules.entries.get(arm, 0),
                    "searches": arm.searches(),
                    "slot": arm.whole.start,
                    "columns": len(columns),
                }
            )
            columns.append(len(self._columns[arm]))
            for column in self._columns[arm]:
                columns += column.start, column.end
            arm_of_slot += [index] * (arm.next_slot - arm.whole.start)
        slots = max(arm.next_slot - arm.whole.start for arm in rules.arms)
        starts = len(rules.arms)
        plan: Plan = {
            "sieve": sieve(self.tree, program, self.limits, sample, text),
            "tagged": tagged(program, self.limits, text, slots, first=rules.first, starts=starts),
            "scans": self._scan,
            "catches_all": rules.arms[-1].catches_all,
            "arms": arms,
            "columns": columns,
            "arm_of_slot": arm_of_slot,
        }
        return pack(CAPTURES, plan)

    def habit(self, outcome: Outcome) -> Finding | None:
        arm = self._rules.arms[0]
        if not (arm.catches_all and arm.variables):
            return None
        (word,) = arm.variables
        what = f"{word} is a name that takes any line, and a regex needs double quotes"
        return Finding(f'{what}, as in ".*{word}.*"')
