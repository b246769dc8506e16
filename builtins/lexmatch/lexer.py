"""The Python interface of `lexmatch`."""

from __future__ import annotations

from ...shared.limits import REGEX, Meter
from .arm import FINISH
from .machine import Machine, Rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from .machine import Found


class Match:
    """`arm` counts from 1. `text` is `target[start:end]`, the part that the regex matched."""

    def __init__(self, target: str | bytes, match: Found, with_rest: bool) -> None:
        self.arm, arm, found = match
        self.start, self.end = found[arm.slot], found[arm.slot + 1]
        self.text = target[self.start : self.end]
        self.variables = {
            name: target[found[first] : found[last]]
            for name, (first, last) in arm.variables.items()
            if with_rest or last != FINISH
        }

    def __getitem__(self, name: str) -> Any:
        return self.variables[name]

    def __repr__(self) -> str:
        return f"<Match of arm {self.arm}: {self.text!r}, {self.variables}>"


class Lexer:
    """Compiled arms. A bad one raises PatternError."""

    def __init__(self, arm: str | bytes, *more: str | bytes, longest: bool = False) -> None:
        self._sources, self._longest = [arm, *more], longest
        self._machines: dict[bool, Machine] = {}
        self._machine(isinstance(arm, str))

    def match(self, target: str | bytes) -> Match | None:
        machine, text, meter = self._prepare(target)
        found = machine.match(text, 0, meter)
        return Match(target, found, with_rest=True) if found else None

    def scan(self, target: str | bytes) -> Iterator[Match]:
        """Match again on each rest. It is left unbound, as copying it each time is not linear."""
        machine, text, meter = self._prepare(target)
        return (Match(target, found, with_rest=False) for found in machine.scan(text, meter))

    def _prepare(self, target: str | bytes) -> tuple[Machine, str, Meter]:
        text = target if isinstance(target, str) else str(target, "latin-1")
        return self._machine(isinstance(target, str)), text, Meter(REGEX, text.count("\n") + 1)

    def _machine(self, text: bool) -> Machine:
        if text not in self._machines:
            rules = Rules(self._sources, REGEX, text=text, longest=self._longest)
            self._machines[text] = Machine(rules)
        return self._machines[text]
