"""What a reader or a check has found that the user should know. The notes word and rank it."""

from __future__ import annotations

# The ranks of findings, the gravest first.
WRONG_ANSWER, PASSED_OVER, UNKNOWN_NAME, HARMLESS = range(4)
# The ways to read an input. Each includes those before it, and the last says that none would do.
AS_IT_IS, AS_TEXT, AS_TABLE, NO_REMEDY = range(4)


class Remedy:
    """How the input, and the query, should be read instead. The query is never rewritten."""

    def __init__(self, reading: int = AS_IT_IS) -> None:
        self.reading = reading
        self.guesses_encoding = False
        self.separator = ""  # of a table, if it would not be guessed
        self.has_header = False
        self.keys: list[str] = []  # to make columns of, for a table that has no positions
        self.escapes_strings = False  # whether a table's values will differ from the query's so
        self.pattern = b""  # that is to mean what it does in grep -E
        self.condition = b""  # that is to compare by value
        self.advice: list[str] = []  # on what to change in the query

    def add(self, other: Remedy) -> None:
        """Do what another remedy does as well."""
        self.reading = max(self.reading, other.reading)
        self.guesses_encoding |= other.guesses_encoding
        self.separator = self.separator or other.separator
        self.has_header |= other.has_header
        self.keys = self.keys or other.keys
        self.escapes_strings |= other.escapes_strings
        self.pattern = self.pattern or other.pattern
        self.condition = self.condition or other.condition
        self.advice += [each for each in other.advice if each not in self.advice]


class Finding:
    def __init__(self, cause: str, remedy: Remedy | None = None, rank: int = WRONG_ANSWER) -> None:
        self.cause = cause
        self.remedy = remedy
        self.rank = rank
