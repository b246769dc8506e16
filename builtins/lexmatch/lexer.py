"""The Python interface of `lexmatch`."""

from __future__ import annotations

from ...shared.limits import REGEX, Meter
from .machine import Machine, Rules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from .machine import Found


class Match:
    """A match of the arm numbered `arm`, from 1. Its regex took `text`, `target[start:end]`."""

    def __init__(self, target: str | bytes, found: Found, with_rest: bool) -> None:
        whole = found.span(found.arm.whole)
        self.arm = found.number
        self.start: int = whole.start
        self.end: int = whole.stop
        self.text = target[whole]
        bound = found.arm.bound(with_rest)
        self.variables = {name: target[found.span(slots)] for name, slots in bound.items()}

    def __getitem__(self, name: str) -> Any:
        return self.variables[name]

    def __repr__(self) -> str:
        return f"<Match of arm {self.arm}: {self.text!r}, {self.variables}>"


class Lexer:
    """Compiled arms. A bad one raises PatternError."""

    def __init__(self, arm: str | bytes, *more: str | bytes, longest: bool = False) -> None:
        self._sources = [arm, *more]
        self._longest = longest
        self._machines: dict[bool, Machine] = {}
        self._machine(isinstance(arm, str))

    def match(self, target: str | bytes) -> Match | None:
        text = _as_text(target)
        found = self._machine(isinstance(target, str)).match(text, 0, _meter(text))
        return Match(target, found, with_rest=True) if found else None

    def scan(self, target: str | bytes) -> Iterator[Match]:
        """Match again on each rest. It is left unbound, as copying it each time is not linear."""
        text = _as_text(target)
        matches = self._machine(isinstance(target, str)).scan(text, _meter(text))
        return (Match(target, found, with_rest=False) for found in matches)

    def _machine(self, text: bool) -> Machine:
        if text not in self._machines:
            rules = Rules(self._sources, REGEX, text=text, longest=self._longest)
            self._machines[text] = Machine(rules)
        return self._machines[text]


def _as_text(target: str | bytes) -> str:
    return target if isinstance(target, str) else str(target, "latin-1")


def _meter(text: str) -> Meter:
    return Meter(REGEX, lines=text.count("\n") + 1)
