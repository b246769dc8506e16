"""The groups in the kernel: one table for each thread, merged at the end.

It takes rows whose numbers are under 2^63 and have at most 27 places, and hands back the others.
Python then finishes only the groups of those. A row costs one look-up for its key and one for each
distinct value. The hash is seeded afresh for each run, so no input can be made to collide.
"""

from __future__ import annotations

from ..kernel import (
    ALL_GROUPS,
    OVERREAD,
    SOME_GROUPS,
    TALLY,
    THE_ANSWER,
    THE_KEYS,
    Job,
    pack,
)
from .grouping import KINDS, Question
from .groups import Groups

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..kernel import Plan
    from ..writer import Data, Emit

# As in tally.h.
_MOST_FIELDS, _MOST_STORES = 1024, 64
_FINEST_PERCENTILE = 10**9
_BY_KEY = _ALL_ROWS = 0xFFFFFFFF


def plan(question: Question, memory_limit: int, seed: bytes) -> bytes:
    """Plan the kernel's work, unless the question is beyond it."""
    reach = max(question.fields, default=0)
    if reach > _MOST_FIELDS or len(question.stores) > _MOST_STORES:
        return b""
    if any(each.whole > _FINEST_PERCENTILE for each in question.statistics):
        return b""
    column = question.sort_column()
    statistics = [
        {"kind": KINDS.index(x.kind), "store": x.store, "share": x.share, "whole": x.whole}
        for x in question.statistics
    ]
    entries: Plan = {
        "reach": reach,
        "sort_column": _BY_KEY if column is None else column,
        "top": min(question.top or _ALL_ROWS, _ALL_ROWS),
        "memory_limit": memory_limit,
        "seeds": seed,
        "by": [{"first": each.first, "last": each.last} for each in question.by],
        "stores": [{"kind": KINDS.index(x.kind), "field": x.field} for x in question.stores],
        "statistics": statistics,
    }
    return pack(TALLY, entries)


def merged(jobs: list[Job]) -> Job:
    """Move all the groups into the first job's table."""
    first = jobs[0]
    while len(jobs) > 1:
        first.loops.merge(first.handle, jobs.pop().handle)
    return first


class Ending:
    """Brings together the groups of the kernel's `job`, and those of Python."""

    def __init__(self, job: Job, groups: Groups, check_memory: Callable[[], None]) -> None:
        self._job = job
        self._groups = groups
        self._question = groups.question
        self._check_memory = check_memory

    def export(self) -> None:
        """Add all the kernel's groups to Python's."""
        self._job.report(ALL_GROUPS, self._absorb)

    def report(self, emit: Emit) -> None:
        """Emit the answer. Python finishes the groups that it has a part of."""
        if self._question.patterns:
            self._merge_patterns()
        finished = b""
        if keys := self._groups.by_key:
            self._job.report(SOME_GROUPS, self._absorb, b"\n".join([*keys, b""]))
            finished = b"".join(self._groups.rows())
        self._job.report(THE_ANSWER, emit, finished)

    def _absorb(self, piece: Data) -> None:
        """Add groups, each a line with its count and key, and one with those of each store."""
        groups = self._groups
        lines = iter(bytes(piece).split(b"\n")[:-1])
        for line in lines:
            count, _, key = line.partition(b"\t")
            group = groups.group(key)
            group.count += int(count)
            for store, cell in zip(self._question.stores, group.cells):
                count, *values = next(lines).split(b"\t")
                cell.count += int(count)
                for value in values:
                    groups.add_value(store.kind, cell, value, store.field)
        self._check_memory()

    def _merge_patterns(self) -> None:
        """Make one group of similar patterns. Only their keys pass through Python."""
        from .merging import merged_keys

        job, lines = self._job, bytearray()
        job.report(THE_KEYS, lines.extend)
        keys = bytes(lines).split(b"\n")[:-1]
        new_keys = merged_keys([*keys, *self._groups.by_key], self._question.patterns)
        self._groups = self._groups.under(new_keys[len(keys) :])
        del new_keys[len(keys) :]
        if new_keys != keys:
            self._job = Job(job.loops, job.plan)
            job.loops.merge(self._job.handle, job.handle, b"\n".join([*new_keys, OVERREAD]))
