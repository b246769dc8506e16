"""The exact figures of an overview: records by level and by time, and their patterns."""

from __future__ import annotations

from ..tables.values.intervals import DAY, HOUR, MINUTE, SECOND, Intervals, milliseconds
from .counted import ERROR, Counted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..arguments import Settings
    from ..tables.values.zones import Zone
    from .counted import Columns

# Each divides the next, so that counts by one give those by any later one.
LENGTHS = [n * SECOND for n in (1, 5, 15, 30)] + [n * MINUTE for n in (1, 5, 15, 30)]
LENGTHS += [n * HOUR for n in (1, 3, 6, 12)] + [n * DAY for n in (1, 7, 28, 364, 36400)]
MOST_INTERVALS = 120  # that a chart can have
_PATTERN_BYTES = 3 << 20  # for each of the two counts of patterns
_COMMONEST = 200  # patterns that are taken at a time, once there are too many to count exactly
_ENTRY_BYTES = 120  # about what Python takes for a pattern and its count, beside its text


class Patterns:
    """Counts of patterns. If they are too many, the rarer half are dropped."""

    def __init__(self) -> None:
        self.counts: dict[bytes, int] = {}
        self.is_exact = True  # or else each count is the least that it can be
        self._bytes = 0

    def add(self, pattern: bytes, count: int) -> None:
        if pattern not in self.counts:
            self._bytes += _ENTRY_BYTES + len(pattern)
        self.counts[pattern] = self.counts.get(pattern, 0) + count
        if self._bytes > _PATTERN_BYTES:
            self._drop_rare_ones()

    def _drop_rare_ones(self) -> None:
        kept = sorted(self.counts, key=self.counts.__getitem__)[(len(self.counts) + 1) // 2 :]
        self.counts = {pattern: self.counts[pattern] for pattern in kept}
        self._bytes = sum(_ENTRY_BYTES + len(pattern) for pattern in kept)
        self.is_exact = False


class Census:
    def __init__(self, zone: Zone) -> None:
        self.count = 0
        self.by_rank: dict[int, int] = {}  # 0 is for no level
        self.first = self.last = ""  # as Unix times
        self.patterns = Patterns()
        self.error_patterns = Patterns()
        self.intervals = Intervals(LENGTHS[0], zone)  # which grow longer with the time covered
        self._zone = zone
        self._records: dict[int, int] = {}  # by the start of their interval
        self._errors: dict[int, int] = {}

    def new_counted(self, columns: Columns, settings: Settings) -> Counted:
        counted = Counted(columns, settings)
        if not self.patterns.is_exact:
            counted.by_pattern.keep_only(_COMMONEST)
        if not self.error_patterns.is_exact:
            counted.errors_by_pattern.keep_only(_COMMONEST)
        return counted

    def add(self, counted: Counted) -> None:
        for start, rank, count, first, last in counted.by_time.rows():
            self._add_records(int(rank or 0), int(count), start.decode())
            self._cover(first.decode(), last.decode())
        for pattern, count in counted.by_pattern.rows():
            self.patterns.add(pattern, int(count))
        for pattern, count in counted.errors_by_pattern.rows():
            self.error_patterns.add(pattern, int(count))
        intervals = self.intervals_for(MOST_INTERVALS)
        if intervals.length > self.intervals.length:
            self.intervals = intervals
            self._records = _coarser(self._records, intervals)
            self._errors = _coarser(self._errors, intervals)

    def error_count(self) -> int:
        return sum(count for rank, count in self.by_rank.items() if rank >= ERROR)

    def span(self) -> int:
        """Give the time from the first record to the last, in milliseconds."""
        return milliseconds(self.last) - milliseconds(self.first) if self.first else 0

    def intervals_for(self, most: int) -> Intervals:
        """Give the shortest intervals of which no more than so many cover all records."""
        length = next((x for x in LENGTHS if self.span() // x + 2 <= most), LENGTHS[-1])
        return Intervals(length, self._zone)

    def counts_by(self, intervals: Intervals, of_errors: bool) -> list[int]:
        """Count the records, or the errors, in each interval from the first to the last."""
        counts = _coarser(self._errors if of_errors else self._records, intervals)
        starts = [intervals.start_of(milliseconds(self.first))]
        while (start := intervals.after(starts[-1])) <= milliseconds(self.last):
            starts.append(start)
        return [counts.get(start, 0) for start in starts]

    def _add_records(self, rank: int, count: int, start: str) -> None:
        self.count += count
        self.by_rank[rank] = self.by_rank.get(rank, 0) + count
        if start:
            at = milliseconds(start)
            self._records[at] = self._records.get(at, 0) + count
            if rank >= ERROR:
                self._errors[at] = self._errors.get(at, 0) + count

    def _cover(self, first: str, last: str) -> None:
        if first:
            self.first = min(self.first or first, first, key=_exactly)
            self.last = max(self.last or last, last, key=_exactly)


def _exactly(seconds: str) -> tuple[float, str]:
    """Order Unix times, whose last digits a float may lose."""
    return float(seconds), seconds


def _coarser(counts: dict[int, int], intervals: Intervals) -> dict[int, int]:
    summed: dict[int, int] = {}
    for time, count in counts.items():
        start = intervals.start_of(time)
        summed[start] = summed.get(start, 0) + count
    return summed
