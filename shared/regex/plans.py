"""The ways worth trying to select a tree's lines from a block. None of them counts steps.

Needles alone decide when they are exact. Otherwise they narrow the block for the bit streams,
which can also do the whole job.
"""

from __future__ import annotations

from ..race import narrowed
from .bitstream import bitstream
from .chains import NEWLINE, chains_of, fold
from .needles import (
    Literal,
    Needle,
    exact_pivots,
    holding,
    literals,
    pivots,
    search_each_line,
    single_bytes,
)
from .simplify import simplify
from .tree import EMPTY, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..race import Plan
    from .chains import Chain

MOST_CHAINS = 12  # Each takes a pass over the block; bit streams do better with more.
_PASS_BYTES = 2000  # One hit costs about as much as passing over this many bytes.
_DENSE_BYTES = 150  # A literal that is found more often than this is in nearly every line.


class Planner:
    def __init__(self, tree: Node, fallback: Plan) -> None:
        self._tree = simplify(tree)
        self._general = bitstream(self._tree, fallback)

        # Alternatives spelled out give exact needles; left as gaps, they give fewer.
        self._spelled_out = chains_of(self._tree, MOST_CHAINS)
        self._views: list[tuple[bytes | None, list[Chain]]] = [(None, self._spelled_out)]
        if len(self._spelled_out) > 1:
            self._views.append((None, chains_of(self._tree, 1)))
        for _, chains in list(self._views):
            if any(isinstance(link, bytes) and len(link) > 1 for each in chains for link in each):
                self._views.append(fold(chains))

    def __call__(self, sample: bytes) -> list[Plan]:
        if self._tree is EMPTY:
            return [bytes]  # every line
        plans = {}
        for table, chains in self._views:
            view = _View(NEWLINE + sample.translate(table))
            for kind in single_bytes, literals, pivots, exact_pivots:
                needles, exact = view.cover([list(kind(chain)) for chain in chains])
                if not needles or (not exact and view.is_crowded(needles)):
                    continue
                plan = holding(needles, table)
                key = table, *(needle.text for needle in needles)
                plans[key] = plan if exact else narrowed(plan, self._general)
                if exact and not table and len(needles) == 1 and view.is_rare(needles[0]):
                    return list(plans.values())  # Nothing else could repay importing `re`.
        each_line = (search_each_line(chains, table) for table, chains in self._views)
        return [*plans.values(), *filter(None, each_line), self._general]


class _View:
    """The sample, as needles see it."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._counts: dict[bytes, int] = {}

    def cover(self, options: list[list[Needle]]) -> tuple[list[Needle], bool]:
        """Few, rare needles that include an option of every chain, and whether all are exact."""
        if not all(options):
            return [], False
        texts = [needle.text for needles in options for needle in needles]
        one_pass = len(self._text) / _PASS_BYTES

        def cost(needle: Needle) -> tuple[bool, float]:
            shared_cost = (self._count(needle) + one_pass) / texts.count(needle.text)
            return needle.text not in chosen, shared_cost

        chosen: dict[bytes, Needle] = {}
        exact = True
        for needles in options:
            best = min(needles, key=cost)
            chosen[best.text] = best
            exact &= best.exact
        return list(chosen.values()), exact

    def is_rare(self, needle: Needle) -> bool:
        return self._count(needle) * _PASS_BYTES < len(self._text)

    def is_crowded(self, needles: list[Needle]) -> bool:
        hits = sum(self._count(needle) for needle in needles if isinstance(needle, Literal))
        return hits * _DENSE_BYTES > len(self._text)

    def _count(self, needle: Needle) -> int:
        if needle.key not in self._counts:
            self._counts[needle.key] = self._text.count(needle.key)
        return self._counts[needle.key]
