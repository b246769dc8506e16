"""The start of an input as checks see it, and the budget that they draw on.

Work is counted in units of about a nanosecond, and is paid for before it is done. No clock is
read, so the same run always gives the same note.
"""

from __future__ import annotations

from ..errors import Error
from ..limits import SAMPLE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, Optional, TypeVar

    from ..findings import Finding
    from ..writer import Data

    Check = Callable[["Sample"], Optional[Finding]]
    Subject = TypeVar("Subject")
    View = TypeVar("View")

RUN_BUDGET = 18_000_000  # Importing the checks takes about as long again.
_RESERVE = 4_000_000  # With only this much left, samples are glimpses, which still show a packing.
_GLIMPSE_BYTES = 512
_INPUT_COST, _BYTE_COST = 25_000, 4  # of the checks that pay nothing themselves
_OUTPUT_COST = 4  # a byte
_TRIAL_COST = 10_000
_MOST_OUTPUT = 256 << 10  # of a trial, which is cut short there
# The bytes that start Latin letters up to U+02FF, Cyrillic letters, and most of Chinese.
_PLAIN_STARTS = [*range(0xC3, 0xCC), 0xD0, 0xD1, *range(0xE4, 0xEA)]
_PLAIN = bytes([*b"\t\n", *range(0x20, 0x7F), *range(0x80, 0xC0), *_PLAIN_STARTS])


class SpentError(Exception):
    """The budget does not cover the next piece of work."""


class _EnoughOutputError(Error):
    pass


class Budget:
    def __init__(self) -> None:
        self.left = RUN_BUDGET


class Trial:
    """The query that a check may try on some lines."""

    def cost(self, lines: bytes) -> int:
        raise NotImplementedError

    def run(self, lines: bytes, emit: Callable[[Data], object]) -> None:
        raise NotImplementedError


class Sample:
    """The start of an input, `data`, which is all of it if `is_whole`."""

    def __init__(self, head: Data, is_live: bool, budget: Budget, trial: Trial) -> None:
        size = SAMPLE_BYTES if budget.left > _RESERVE else _GLIMPSE_BYTES
        data = bytes(head[: size + 1])
        self.is_whole = len(data) <= size and not is_live
        # The byte after the sample only tells whether a last CR is half of a CRLF.
        self.data = data if data.endswith(b"\r\n") else data[:size]
        budget.left -= _INPUT_COST + _BYTE_COST * len(data)
        self._trial = trial
        self._budget = budget
        self._views: dict[object, Any] = {}

    def spend(self, cost: int) -> None:
        if cost > self._budget.left:
            raise SpentError
        self._budget.left -= cost

    def view(self, make: Callable[..., View], *arguments: object) -> View:
        """Give what `make` makes of the sample. It is called once, however many checks ask."""
        if make not in self._views:
            self._views[make] = make(self, *arguments)
        view: View = self._views[make]
        return view

    def is_plain(self) -> bool:
        """Say whether it has only printable ASCII and letters that no cleaning changes."""
        return self.view(_is_plain)

    def output(self, lines: bytes) -> bytes:
        """Give the start of the query's output on some lines."""
        self.spend(_TRIAL_COST + self._trial.cost(lines))
        output = bytearray()

        def gather(piece: Data) -> None:
            self.spend(_OUTPUT_COST * len(piece))
            output.extend(piece[:_MOST_OUTPUT])
            if len(output) >= _MOST_OUTPUT:
                raise _EnoughOutputError

        try:
            if lines:
                self._trial.run(lines, gather)
        except Error:  # A line broke a limit, or there is enough to compare.
            pass
        return bytes(output)


def bound(
    checks: Iterable[Callable[[Sample, Subject], Finding | None]], query: Subject
) -> list[Check]:
    """Give checks their query."""

    def bind(check: Callable[[Sample, Subject], Finding | None]) -> Check:
        return lambda sample: check(sample, query)

    return list(map(bind, checks))


def _is_plain(sample: Sample) -> bool:
    data = sample.data
    if data.translate(None, _PLAIN) or b" \n" in data or data.endswith(b" "):
        return False
    return data.isascii() or "\ufffd" not in data.decode("utf-8", "replace")
