"""All the arms as one program, which one pass over a target decides."""

from __future__ import annotations

from collections import deque

from ...shared.errors import PatternError
from ...shared.limits import Limits, Meter
from ...shared.regex.merge import merged
from ...shared.regex.program import SPLIT, Program
from ...shared.regex.tagged import Tagged, positions
from ...shared.regex.tree import Chars, either
from .arm import FINISH, ORIGIN, Arm, ArmParser
from .loops import unroll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    Found = tuple[int, Arm, dict[int, int]]  # the arm's number, the arm, each slot's position


class Rules:
    """The compiled arms. Without `text`, each character of a target stands for a byte."""

    def __init__(
        self, sources: Sequence[str | bytes], limits: Limits, *, text: bool, longest: bool
    ) -> None:
        self.arms, self.first = _parse(sources, text, longest, limits), not longest
        tried = [arm for arm in self.arms if not arm.catches_all]
        self.program = _compile(tried, limits)
        self.entries: dict[Arm, int] = {}  # each arm's first instruction
        pc = 0
        for arm in tried:
            _, self.entries[arm], pc = (SPLIT, pc, 0) if arm is tried[-1] else self.program.code[pc]

    def threads_after(self, winner: int) -> tuple[int, ...]:
        """An earlier arm that searches has been through all the rest in vain, so it is left out.

        Otherwise a scan would have it do that again for each match.
        """
        arms = enumerate(self.entries.items(), 1)
        return tuple(pc for number, (arm, pc) in arms if number >= winner or not arm.searches())


class Machine:
    def __init__(self, rules: Rules, reference: bool = False) -> None:
        self._rules = rules
        self._engine = Tagged(rules.program, first=rules.first, reference=reference)
        self._threads: dict[int, tuple[int, ...]] = {}
        self._by_last_slot = {arm.slot + 1: (n, arm) for n, arm in enumerate(rules.arms, 1)}

    def match(self, target: str, start: int, meter: Meter, latest: int = 1) -> Found | None:
        """`latest` is the highest number of an arm that has won so far in a scan."""
        if latest not in self._threads:
            self._threads[latest] = self._rules.threads_after(latest)
        matches = self._engine.matches(target, start, meter, self._threads[latest])
        best = deque(matches, 1)  # Each beats those before it.
        last = self._rules.arms[-1]
        if best:
            found = positions(best[0])
        elif last.catches_all:
            found = {last.slot + 1: len(target), last.slot: start}
        else:
            return None
        number, arm = self._by_last_slot[next(iter(found))]
        found[ORIGIN], found[FINISH] = start, len(target)
        return number, arm, found

    def scan(self, target: str, meter: Meter) -> Iterator[Found]:
        start, latest = 0, 1
        while match := self.match(target, start, meter, latest):
            yield match
            number, arm, found = match
            if found[arm.slot + 1] in (start, len(target)):
                break
            start, latest = found[arm.slot + 1], max(latest, number)


def _compile(arms: list[Arm], limits: Limits) -> Program:
    tree = either([arm.tree() for arm in arms] or [Chars([])])
    if tree.size < limits.size:
        program = Program(merged(tree, ordered=True))
        unroll(program, limits.size)
        if len(program.code) <= limits.size:
            return program
    raise PatternError(f"pattern needs over {limits.size} instructions", 1)


def _parse(sources: Sequence[str | bytes], text: bool, longest: bool, limits: Limits) -> list[Arm]:
    arms: list[Arm] = []
    for number, source in enumerate(sources, 1):
        try:
            arm = ArmParser(source, text, longest, limits).arm(arms[-1].next_slot if arms else 2)
            if arm.catches_all and number < len(sources):
                raise PatternError("a catch-all must be the last arm", 1)
        except PatternError as error:
            where = f"arm {number}: " if len(sources) > 1 else ""
            raise type(error)(where + error.what, error.byte) from None
        arms.append(arm)
    return arms
