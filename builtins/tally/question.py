"""What `tally` is asked: the key, the statistics, and which rows to print in what order."""

from __future__ import annotations

from ...shared.arguments import Arguments
from ...shared.errors import UsageError, decode, quoted
from ...shared.limits import LINE_BYTES
from . import decimals

SUM, MIN, MAX, MEAN, PERCENTILE, DISTINCT = KINDS = "sum min max mean percentile distinct".split()
TO_THE_END = 0
_MOST_FIELDS = 16_384  # of a key
_LAST_FIELD = LINE_BYTES + 2  # No line has this field, so it stands for every later one too.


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

    def __init__(self, kind: str, field: int, label: str) -> None:
        self.kind = kind
        self.field = field
        self.label = label
        self.share = self.whole = 1
        self.store = 0  # the index of what a group keeps for it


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
        self.top: int | None = None
        self.wants_chart = False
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


def parse(given: Arguments) -> Question:
    listed = given.text(b"--by")
    by = [_range(item.strip(" ")) for item in listed.split(",")] if listed else []
    if sum(len(each.fields()) for each in by) > _MOST_FIELDS:
        raise UsageError(f"--by gives more than {_MOST_FIELDS} fields")
    statistics = [
        _statistic(decode(option[2:]), decode(value))
        for option, value in given.pairs
        if decode(option[2:]) in KINDS
    ]
    question = Question(by, statistics)
    question.sort = given.choice(b"--sort")
    question.wants_chart = b"--chart" in given.flags
    if top := given.text(b"--top"):
        question.top = _positive(top, 1 << 62)
        if not question.top:
            raise UsageError(f"--top takes a positive integer, not {quoted(top)}")
    return question


def _range(item: str) -> Range:
    start, dash, end = item.partition("-")
    first, last = _positive(start, _LAST_FIELD), _positive(end or start, _LAST_FIELD)
    if not 0 < first <= last:
        raise UsageError(f"--by: {quoted(item)} is no field or range ({_advice(item, '1,3-5')})")
    return Range(first, TO_THE_END if dash and not end else last)


def _statistic(kind: str, text: str) -> Statistic:
    position, colon, percent = text.partition(":") if kind == PERCENTILE else (text, "", "")
    field = _positive(position, _LAST_FIELD)
    if not field:
        raise UsageError(f"--{kind}: {quoted(position)} is no field ({_advice(position, '2')})")
    name = f"p{percent}" if colon else kind
    statistic = Statistic(kind, field, f"{name} ${field}")
    if kind == PERCENTILE:
        number = decimals.parse(percent.encode("ascii", "replace"))
        if not (number and 0 < number.units <= 100 * 10**number.places):
            what = f"--percentile takes N:P with 0 < P <= 100, as in 2:95, not {quoted(text)}"
            raise UsageError(what)
        statistic.share = number.units
        statistic.whole = 100 * 10**number.places
    return statistic


def _positive(text: str, most: int) -> int:
    """Read a number that counts from 1, or give 0."""
    return min(int(text.lstrip("0")[:20] or 0), most) if text.isascii() and text.isdigit() else 0


def _advice(text: str, example: str) -> str:
    if text[:1].isalpha():
        return "fields have only numbers here; dcbox rows --columns picks them by name"
    return f"fields count from 1, as in {example}"
