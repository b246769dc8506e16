"""What is asked of groups: the key, the statistics, and which rows to give in what order."""

from __future__ import annotations

from .. import decimals

SUM, MIN, MAX, MEAN, PERCENTILE, DISTINCT = KINDS = "sum min max mean percentile distinct".split()
TO_THE_END = 0


class Range:
    """The fields from `first` to `last`, which may be TO_THE_END."""

    def __init__(self, first: int, last: int) -> None:
        self.first = first
        self.last = last

    def fields(self) -> range:
        """Give the fields that it has in every row."""
        return range(self.first, (self.last or self.first) + 1)


class Statistic:
    """One column of the answer. A percentile lies `share` ÷ `whole` of the way up the values."""

    def __init__(self, kind: str, field: int, label: str = "") -> None:
        self.kind = kind
        self.field = field
        self.label = label
        self.share = self.whole = 1
        self.store = 0  # the index of what a group keeps for it

    def set_percent(self, percent: str) -> bool:
        """Place a percentile, and say whether that is a number over 0 and at most 100."""
        number = decimals.parse(percent.encode("ascii", "replace"))
        if not number:
            return False
        self.share = number.units
        self.whole = 100 * 10**number.places
        return 0 < self.share <= self.whole


class Store:
    """What each group keeps of one field. A mean needs a sum, and all percentiles share theirs."""

    def __init__(self, kind: str, field: int) -> None:
        self.kind = kind
        self.field = field


class Question:
    def __init__(self, by: list[Range], statistics: list[Statistic]) -> None:
        self.by = by
        self.statistics = statistics
        self.sort = ""  # by the first statistic, or else the count
        self.patterns: list[int] = []  # the indexes of the key's fields that are to be merged
        self.top: int | None = None
        indexes: dict[tuple[str, int], int] = {}
        for each in statistics:
            kind = SUM if each.kind == MEAN else each.kind
            each.store = indexes.setdefault((kind, each.field), len(indexes))
        self.stores = [Store(kind, field) for kind, field in indexes]
        named = {field for each in by for field in each.fields()}
        self.fields = sorted(named | {store.field for store in self.stores})

    def sort_column(self) -> int | None:
        """Give the index, among the count and the statistics, of what orders the rows."""
        if self.sort == "key":
            return None
        return 1 if self.statistics and not self.sort else 0
