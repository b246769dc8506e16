"""The groups in the kernel: one table for each thread, merged at the end.

It takes rows whose numbers have at most 18 digits on each side of the point, and hands back the
others. A row costs one look-up for its key and one for each distinct value. The hash is seeded
afresh for each run, so no input can be made to collide.
"""

from __future__ import annotations

from ..kernel import TALLY, Job, halves, pack
from .grouping import KINDS, Question
from .groups import Groups

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..writer import Emit

# As in tally.h.
_MOST_FIELDS, _MOST_STORES = 1024, 64
_FINEST_PERCENTILE = 10**9
_THE_ANSWER, _THE_STATE, _THE_KEYS = range(3)  # as in kernel.h
_OVERREAD = bytes(128)
_BY_KEY = 0xFFFFFFFF


def plan(question: Question, memory_limit: int, seed: bytes) -> bytes:
    """Plan the kernel's work, unless the question is beyond it."""
    reach = max(question.fields, default=0)
    if reach > _MOST_FIELDS or len(question.stores) > _MOST_STORES:
        return b""
    if any(each.whole > _FINEST_PERCENTILE for each in question.statistics):
        return b""
    column, top = question.sort_column(), min(question.top or _BY_KEY, _BY_KEY)
    settings = [reach, _BY_KEY if column is None else column, top, *halves(memory_limit)]
    by = [edge for each in question.by for edge in (each.first, each.last)]
    stores = [word for x in question.stores for word in (KINDS.index(x.kind), x.field)]
    statistics: list[int] = []
    for each in question.statistics:
        statistics += KINDS.index(each.kind), each.store, each.share, each.whole
    return pack([[TALLY], settings, seed, by, stores, statistics])


def merged(jobs: list[Job]) -> Job:
    """Move all the groups into the first job's table."""
    first = jobs[0]
    while len(jobs) > 1:
        first.loops.merge(first.handle, jobs.pop().handle)
    return first


def report(job: Job, question: Question, emit: Emit) -> None:
    job = _with_merged_patterns(job, question.patterns) if question.patterns else job
    job.loops.report(job.handle, _THE_ANSWER, emit)


def export(job: Job, question: Question, groups: Groups, check_memory: Callable[[], None]) -> None:
    """Add the kernel's groups to Python's.

    Each comes as a line with its count and key, then one for each store with its count and values.
    """

    def absorb(piece: bytes | bytearray) -> None:
        lines = iter(bytes(piece).split(b"\n")[:-1])
        for line in lines:
            count, _, key = line.partition(b"\t")
            group = groups.group(key)
            group.count += int(count)
            for store, cell in zip(question.stores, group.cells):
                count, *values = next(lines).split(b"\t")
                cell.count += int(count)
                for value in values:
                    groups.add_value(store.kind, cell, value, store.field)
        check_memory()

    job.loops.report(job.handle, _THE_STATE, absorb)


def _with_merged_patterns(job: Job, indexes: list[int]) -> Job:
    """Give a table in which similar patterns are one group. Only the keys pass through Python."""
    from .merging import merged_keys

    lines = bytearray()
    job.loops.report(job.handle, _THE_KEYS, lines.extend)
    keys = bytes(lines).split(b"\n")[:-1]
    if (new_keys := merged_keys(keys, indexes)) == keys:
        return job
    target = Job(job.loops, job.plan)
    job.loops.merge(target.handle, job.handle, b"\n".join([*new_keys, _OVERREAD]))
    return target
