"""All the arms as one program, which one pass over a target decides."""

from __future__ import annotations

from collections import deque

from ...shared.errors import PatternError
from ...shared.limits import Limits, Meter
from ...shared.regex.program import Program
from ...shared.regex.tagged import Tagged, positions
from ...shared.regex.tree import BEGIN, Chars, either, walk
from .arm import FINISH, ORIGIN, Arm, ArmParser
from .loops import unroll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    Found = tuple[int, Arm, dict[int, int]]  # the arm's number, the arm, each slot's position


class Machine:
    """Targets are `str`. Without `text`, each character of one stands for a byte."""

    def __init__(
        self,
        sources: Sequence[str | bytes],
        limits: Limits,
        *,
        text: bool,
        longest: bool,
        reference: bool = False,
    ) -> None:
        self.arms = _parse(sources, text, longest, limits)
        self._limits, self._first, self._reference = limits, not longest, reference
        self.program, self.unrolled = _compile(self.arms, limits)
        self._engines = {1: Tagged(self.program, first=not longest, reference=reference)}
        self._by_last_slot = {arm.slot + 1: (n, arm) for n, arm in enumerate(self.arms, 1)}

    def match(self, target: str, start: int, meter: Meter, latest: int = 1) -> Found | None:
        """`latest` is the highest number of an arm that has won so far in a scan."""
        engine = self._engines.get(latest) or self._engine_after(latest)
        best = deque(engine.matches(target, start, meter), 1)  # Each beats those before it.
        last = self.arms[-1]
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

    def _engine_after(self, winner: int) -> Tagged:
        """An earlier arm that searches has been through all the rest in vain, so it is left out.

        Otherwise it would do that again for each match. Only a `^` could give it a new chance.
        """
        failed = [
            arm for arm in self.arms[: winner - 1] if arm.skips and BEGIN not in walk(arm.regex)
        ]
        self._engines[winner] = self._engines[1]
        if failed:
            program, _ = _compile([arm for arm in self.arms if arm not in failed], self._limits)
            self._engines[winner] = Tagged(program, first=self._first, reference=self._reference)
        return self._engines[winner]


def _compile(arms: list[Arm], limits: Limits) -> tuple[Program, bool]:
    tree = either([arm.tree() for arm in arms if not arm.catches_all] or [Chars([])])
    if tree.size < limits.size:
        program = Program(tree)
        unrolled = unroll(program, limits.size)
        if len(program.code) <= limits.size:
            return program, unrolled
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
