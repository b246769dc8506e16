"""All the arms as one program, which one pass over a target decides."""

from __future__ import annotations

from collections import deque

from ...shared.errors import PatternError
from ...shared.limits import Limits, Meter
from ...shared.regex.loops import unroll
from ...shared.regex.merge import merged
from ...shared.regex.program import Program
from ...shared.regex.tagged import Tagged
from ...shared.regex.tree import Chars, either
from .arm import FINISH, ORIGIN, Arm, ArmParser, Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence


class Found:
    """A match of the arm that has this `number`, from 1."""

    def __init__(self, number: int, arm: Arm, positions: dict[int, int]) -> None:
        self.number = number
        self.arm = arm
        self._positions = positions  # by slot

    def span(self, slots: Slots) -> slice:
        return slice(self._positions[slots.start], self._positions[slots.end])


class Rules:
    """The compiled arms. Without `text`, each character of a target stands for a byte."""

    def __init__(
        self, sources: Sequence[str | bytes], limits: Limits, *, text: bool, longest: bool
    ) -> None:
        self.arms = _parse(sources, text, longest, limits)
        self.first = not longest
        tried = [arm for arm in self.arms if not arm.catches_all]
        self.program = _compile(tried, limits)
        self.entries = _entries(tried, self.program)

    def threads_after(self, winner: int) -> tuple[int, ...]:
        """Give the entries of the arms that can still match, once `winner` has won in a scan.

        An earlier arm that searches has been through all the rest in vain. If it were not left out,
        it would do that again for each match.
        """
        arms = enumerate(self.entries.items(), 1)
        return tuple(pc for number, (arm, pc) in arms if number >= winner or not arm.searches())


class Machine:
    def __init__(self, rules: Rules, reference: bool = False) -> None:
        self._rules = rules
        self._engine = Tagged(rules.program, first=rules.first, reference=reference)
        self._threads: dict[int, tuple[int, ...]] = {}
        self._numbers = {arm.whole.end: number for number, arm in enumerate(rules.arms, 1)}

    def match(self, target: str, start: int, meter: Meter, latest: int = 1) -> Found | None:
        """Match from `start`. In a scan, `latest` is the highest number of an arm that has won."""
        if latest not in self._threads:
            self._threads[latest] = self._rules.threads_after(latest)
        trails = self._engine.matches(target, start, meter, self._threads[latest])
        best = deque(trails, 1)  # Each beats those before it.
        last_arm = self._rules.arms[-1]
        if best:
            positions = best[0].positions()
        elif last_arm.catches_all:
            positions = {last_arm.whole.end: len(target), last_arm.whole.start: start}
        else:
            return None
        last_saved = next(iter(positions))
        number = self._numbers[last_saved]
        positions[ORIGIN] = start
        positions[FINISH] = len(target)
        return Found(number, self._rules.arms[number - 1], positions)

    def scan(self, target: str, meter: Meter) -> Iterator[Found]:
        """Match again on each rest, until that is empty or a match takes nothing."""
        start, latest = 0, 1
        while found := self.match(target, start, meter, latest):
            yield found
            end = found.span(found.arm.whole).stop
            if end in (start, len(target)):
                break
            start = end
            latest = max(latest, found.number)


def _entries(arms: list[Arm], program: Program) -> dict[Arm, int]:
    """Find each arm's first instruction. All but the last hang on a chain of SPLITs."""
    entries = {}
    pc = 0
    for arm in arms[:-1]:
        _, entries[arm], pc = program.code[pc]
    if arms:
        entries[arms[-1]] = pc
    return entries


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
        first_slot = arms[-1].next_slot if arms else FINISH + 1
        try:
            arm = ArmParser(source, text, longest, limits).arm(first_slot)
            if arm.catches_all and number < len(sources):
                raise PatternError("a catch-all must be the last arm", 1)
        except PatternError as error:
            where = f"arm {number}: " if len(sources) > 1 else ""
            raise type(error)(where + error.what, error.byte) from None
        arms.append(arm)
    return arms
