"""The groups of a question: which columns they are made from, and the fields that they have."""

from __future__ import annotations

from ...shared.answers import grouping
from ...shared.answers.group import Group
from ...shared.answers.grouping import DISTINCT, MEAN, PERCENTILE, SUM, Range, Statistic
from ...shared.answers.kinds import LEVEL, TIME
from ...shared.answers.schema import (
    AS_AMOUNT,
    AS_INSTANT,
    AS_NUMBER,
    AS_WRITTEN,
    BY_KIND,
    Column,
    Schema,
)
from ...shared.errors import UsageError
from .question import SHARE, TIME_ITEM, Measure, Question
from .scopes import Groups, IntervalKey, KeyField, Records, Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.answers.schema import Field


class Grouping:
    """Plans the `stage`. `shares` has the column of 0 and 100 for each share."""

    def __init__(self, question: Question, records: Records, shares: dict[Measure, Column]) -> None:
        self.stage = Group(grouping.Question([], []))
        self.schema = Schema()
        self.groups = Groups()
        self._question = question
        self._records = records
        self._shares = shares
        self._keys = self.schema.new_part()
        self._results = self.schema.new_part()

    def name_fields(self) -> None:
        """Make the fields of the groups, once."""
        if self.groups.results:
            return
        self.groups.keys = [
            KeyField(x, self._keys) for x in self._records.fields(self._question.by)
        ]
        if self._question.every:
            key = IntervalKey(self._records.field(TIME_ITEM), self._question.every, self._keys)
            self.groups.keys.insert(0, key)
        for each in self.groups.keys:
            each.column()
            each.source(AS_WRITTEN)
        self.groups.results = [Result("count", self._results)]
        self.groups.results += map(self._result, self._question.measures)

    def settle(self, top: int | None) -> None:
        """Ask the question, with each key that has been needed. Only `top` groups are given."""
        keys = [(x.field, x.reading) for x in self._keys.columns if isinstance(x.field, KeyField)]
        by = _ranges([key.source(reading).position() for key, reading in keys])
        question = grouping.Question(by, list(map(self._statistic, self._question.measures)))
        question.top = top
        question.sort = "" if self._question.shown_measure_count else "count"
        question.patterns = [
            at for at, (key, how) in enumerate(keys) if key.is_pattern and how == AS_WRITTEN
        ]
        self.stage.set_question(question)

    def shown_results(self) -> list[Result]:
        """Give the count, and the statistics that were asked for."""
        return self.groups.results[: 1 + self._question.shown_measure_count]

    def results_of_nothing(self) -> list[bytes]:
        """Give the count and the statistics of a group that has no records."""
        return [b"0", *(b"0" if x.kind == DISTINCT else b"" for x in self._question.measures)]

    def hidden_results(self) -> list[Result]:
        """Give the first and the last time, which only --new-since needs."""
        return self.groups.results[len(self.shown_results()) :]

    def ranking_result(self) -> Result:
        """Give the first statistic, or else the count."""
        count, *statistics = self.shown_results()
        return statistics[0] if statistics else count

    def _result(self, measure: Measure) -> Result:
        keeps_kind = measure.kind not in (SHARE, DISTINCT)
        field = self._records.field(measure.item) if keeps_kind else None
        result = Result(measure.heading, self._results, field)
        if measure.kind == SHARE:
            result.is_share = True
        else:
            result.names.append(measure.item.text)
        result.names += measure.heading.partition("(")[0], measure.item.name
        return result

    def _statistic(self, measure: Measure) -> Statistic:
        if measure.kind == SHARE:
            return Statistic(MEAN, self._shares[measure].position())
        field = self._records.field(measure.item)
        reading = AS_WRITTEN if measure.kind == DISTINCT else _reading(measure, field)
        if measure.kind != DISTINCT:
            field.check_later(lambda: _reading(measure, field))
        statistic = Statistic(measure.kind, field.column(reading).position())
        if measure.kind == PERCENTILE:
            statistic.set_percent(measure.percent)
        return statistic


def _reading(measure: Measure, field: Field) -> str:
    """Give the way to read a field for a statistic, unless that would mean nothing."""
    name = field.heading
    if field.profile().has_only_m() and measure.kind in (SUM, MEAN):
        advice = f"write {name}:milli for thousandths, or {name}:ms for minutes"
        raise UsageError(f"the only unit of {name} is m ({advice})")
    if field.kind() in (TIME, LEVEL) and measure.kind in (SUM, MEAN):
        advice = "write --min, --max or --percentile"
        raise UsageError(f"{name} is a {field.kind()}, which has no {measure.kind} ({advice})")
    reading = AS_INSTANT if field.is_cut() else field.reading_by_kind()
    return {AS_WRITTEN: AS_NUMBER, BY_KIND: AS_AMOUNT}.get(reading, reading)


def _ranges(positions: list[int]) -> list[Range]:
    """Join positions that follow each other, since the kernel need not copy such a key."""
    ranges: list[Range] = []
    for position in positions:
        if ranges and ranges[-1].last == position - 1:
            ranges[-1].last = position
        else:
            ranges.append(Range(position, position))
    return ranges
