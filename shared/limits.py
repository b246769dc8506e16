"""Every limit on a query and on the work for one line, and the accounting against them."""

from __future__ import annotations

from .errors import LimitError


class Limits:
    """A query's limits, all inclusive. Tests pass lower ones, since several cannot be reached."""

    def __init__(
        self,
        *,
        query_bytes: int = 4096,
        tokens: int = 2048,
        size: int,
        states: int = 8192,
        steps: int,
        message: str,
    ) -> None:
        self.query_bytes = query_bytes
        self.tokens = tokens
        self.size = size  # NFA instructions, or expression nodes
        self.states = states  # NFA instructions entered at one position
        self.steps = steps  # for one line
        self.message = message

    def but(self, **changes: int) -> Limits:
        return Limits(**{**vars(self), **changes})

    def safe_length(self, width: int) -> int:
        """Give the longest line that cannot break a limit at `width` steps a position, or -1."""
        return self.steps // width - 1 if width <= self.states else -1


class Meter:
    """The budget of one line, or of a text that holds several."""

    __slots__ = ("left", "limits")

    def __init__(self, limits: Limits, lines: int = 1) -> None:
        self.limits = limits
        self.left = limits.steps * lines

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise LimitError(self.limits.message)

    def admit(self, states: int) -> None:
        if states > self.limits.states:
            raise LimitError(self.limits.message)


UNLIMITED = 1 << 62
LINE_BYTES = 256 << 20
SAMPLE_BYTES = 64 << 10  # the start of an input, from which its form is judged
REGEX = Limits(size=16_384, steps=2_000_000, message="regex execution limit exceeded")
EXPRESSION = Limits(size=2048, steps=500_000, message="expression evaluation limit exceeded")
