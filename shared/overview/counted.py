"""The few fixed questions of an overview, which each thread answers for the blocks that it gets."""

from __future__ import annotations

from ..answers.conditions import AS_DECIMALS, Compare
from ..answers.group import Group
from ..answers.grouping import MAX, MIN, Question, Range, Statistic
from ..answers.select import Select
from ..logs.levels import LEVELS
from ..run.intake import Block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..arguments import Settings

ERROR = LEVELS.index("ERROR") + 1  # as a rank
_MOST_BYTES = 1 << 20  # of groups, before they are handed in


class Columns:
    """Where rows have what is counted."""

    def __init__(self, instant: int, interval: int, rank: int, pattern: int) -> None:
        self.instant = instant
        self.interval = interval
        self.rank = rank
        self.pattern = pattern


class Counted:
    """The records by interval and level, by pattern, and the errors by pattern."""

    def __init__(self, columns: Columns, settings: Settings) -> None:
        times = [Statistic(MIN, columns.instant), Statistic(MAX, columns.instant)]
        self.by_time = Counts([columns.interval, columns.rank], times, settings)
        self.by_pattern = Counts([columns.pattern], [], settings)
        self.errors_by_pattern = Counts([columns.pattern], [], settings)
        select = Select()
        select.tree = Compare(columns.rank, ">=", b"%d" % ERROR, AS_DECIMALS)
        select.begin(settings, is_last=False)
        self._error_finder = select.worker()

    def count(self, block: Block) -> None:
        self.by_time.count(block)
        self.by_pattern.count(block)
        errors = bytearray()
        self._error_finder.feed(block, errors.extend)
        self.errors_by_pattern.count(Block(errors, block.origin, block.engine))

    def is_full(self) -> bool:
        """Say whether it is time to hand the groups in. The kernel's count for all the threads."""
        return max(self.by_time.group.memory(), self.by_pattern.group.memory()) > _MOST_BYTES


class Counts:
    """The groups of one question."""

    def __init__(self, by: list[int], statistics: list[Statistic], settings: Settings) -> None:
        self.group = Group(Question([Range(field, field) for field in by], statistics))
        self.group.question.sort = "count"
        self.group.begin(settings, is_last=False)
        self._worker = self.group.worker()

    def count(self, block: Block) -> None:
        own = Block(block.lines, block.origin, block.engine)
        self._worker.prepare(own)
        self._worker.feed(own, lambda _: None)

    def keep_only(self, most: int) -> None:
        """Give no more than so many of the largest groups. It must be said before any block."""
        self.group.question.top = most

    def rows(self) -> list[list[bytes]]:
        """Give the values of each row of the answer. No more can be counted then."""
        rows = bytearray()
        self.group.finish(rows.extend)
        return [row.split(b"\t") for row in bytes(rows).split(b"\n")[:-1]]
