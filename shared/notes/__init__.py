"""The one note of a run, on input or a query that is probably not what the user thinks.

A check is a plain function from a sample and a query to a finding, or to nothing. Each stage says
which checks are worth making, and those that a clean sample does not need are never imported.
All checks of a run share one budget. The findings on one input make up the note.
"""

from __future__ import annotations

# The kinds of remedy. Each includes those before it.
AS_TEXT, AS_TABLE, AS_GREP, NO_REMEDY = range(1, 5)


class Remedy:
    """How the input should be read instead. The query itself is never rewritten."""

    def __init__(self, kind: int, options: dict[str, str] | None = None) -> None:
        self.kind = kind
        self.options = options or {}
        self.conversions: dict[int, str] = {}  # by field
        self.names: dict[int, str] = {}  # by field, for a table that has no positions
        self.pattern = b""  # for AS_GREP
        self.advice: list[str] = []  # on what else to change in the command

    def add(self, other: Remedy) -> None:
        self.kind = max(self.kind, other.kind)
        self.options.update(other.options)
        self.conversions.update(other.conversions)
        self.names.update(other.names)
        self.pattern = self.pattern or other.pattern
        self.advice += other.advice


class Finding:
    def __init__(self, cause: str, remedy: Remedy | None = None) -> None:
        self.cause = cause
        self.remedy = remedy


class Outcome:
    """What a stage has seen, and what came of it."""

    def __init__(self) -> None:
        self.has_output = False
        self.absent = bytes(range(256))  # the bytes that no sample holds

    def casts_doubt_on(self, char: str) -> bool:
        """Say whether a character of the query is unlikely to have been meant as itself."""
        return not self.has_output or any(byte in self.absent for byte in char.encode())
