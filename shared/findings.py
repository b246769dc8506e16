"""What a reader or a check has found that the user should know. The notes word and rank it."""

from __future__ import annotations

# The ranks of findings, the gravest first.
WRONG_ANSWER, PASSED_OVER, UNKNOWN_NAME, HARMLESS = range(4)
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
    def __init__(self, cause: str, remedy: Remedy | None = None, rank: int = WRONG_ANSWER) -> None:
        self.cause = cause
        self.remedy = remedy
        self.rank = rank
