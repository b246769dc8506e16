"""The one shortcut of the Python engines: skip the lines that hold no needle.

It applies to lines that cannot break a limit, by their length or their weight. `re` gets a few
needles and no repeat, so it cannot backtrack further than a needle is long.
"""

from __future__ import annotations

from ..dc_lr import lines
from ..limits import Limits
from .program import Program
from .tree import Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..writer import Data
    from .needles import Needle

SMALL_BLOCK = 16 << 10  # Less would not repay importing `re`.
_MOST_NEEDLES = 8


class Sieve:
    """Skips lines for `program`, which matches only those that hold `tree`, unless `reference`."""

    def __init__(
        self, tree: Node, program: Program, limits: Limits, *, text: bool, reference: bool
    ) -> None:
        self._tree = tree
        self._program = program
        self._text = text
        self._most_weight = limits.steps - len(program.code)
        self._weights: list[int] = []
        self._longest = -1 if reference else limits.safe_length(len(program.code))
        self._search: Callable[[bytes], object] | None = None

    def kept(self, block: Data) -> Iterator[tuple[int, bytes]]:
        """Give each line that may match, with its number in the block, from 1."""
        if not self._search and len(block) >= SMALL_BLOCK and self._longest >= 0:
            self._search = self._compile(bytes(block[:SMALL_BLOCK]))
        search, longest = self._search or len, self._longest
        numbered = enumerate(lines(block), 1)
        return (
            (number, line)
            for number, line in numbered
            if search(line) or (len(line) > longest and self._is_heavy(line))
        )

    def _is_heavy(self, line: bytes) -> bool:
        from .weights import weights

        self._weights = self._weights or weights(self._program, self._needles.share, self._text)
        return sum(map(self._weights.__getitem__, line)) > self._most_weight

    def _compile(self, sample: bytes) -> Callable[[bytes], object]:
        import re

        from .needles import Needles

        self._needles = Needles(self._tree, sample, text=self._text)
        found = self._needles.found
        if not 0 < len(found) <= _MOST_NEEDLES:
            return len
        return re.compile(b"|".join(map(_spelled, found))).search


def _spelled(needle: Needle) -> bytes:
    sets = [b"[%s]" % b"".join(b"\\x%02x" % byte for byte in members) for members in needle]
    if needle[0] == b"\n":
        sets[0] = b"^"
    return b"".join(sets) if all(needle) else b"(?!)"
