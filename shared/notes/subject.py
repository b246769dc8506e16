"""A stage that the checks examine."""

from __future__ import annotations

from ..run.stage import Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..findings import Finding
    from .sample import Check, Sample


class Outcome:
    """What a stage has seen, and what came of it."""

    def __init__(self) -> None:
        self.has_output = False
        self.absent = bytes(range(256))  # the bytes that no sample holds

    def casts_doubt_on(self, char: str) -> bool:
        """Say whether a character of the query is unlikely to have been meant as itself."""
        return not self.has_output or any(byte in self.absent for byte in char.encode())


class Subject(Stage):
    """A stage that reads bytes as they are, so that the form of an input can mislead it."""

    def checks(self, sample: Sample) -> Sequence[Check]:
        """Give the checks that are worth making on the start of an input."""
        return ()

    def most_steps(self, lines: bytes) -> int:
        """Give a bound on the steps that a check's trial on these lines can take."""
        raise NotImplementedError

    def habit(self, outcome: Outcome) -> Finding | None:
        """Find something in the query itself that probably does not mean what it was meant to."""
        return None
