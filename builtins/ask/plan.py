"""A question as a list of stages: those that select, and then Group, Order and Print, or fewer.

Which stages there are follows from the options alone. What each one does follows from the first
sample too, so Read has the plan settled once it has that.
"""

from __future__ import annotations

from ...shared.answers.schema import AS_WRITTEN, BY_KIND, Field
from ...shared.limits import UNLIMITED
from .inputs import Inputs
from .output import Output
from .question import LINES, TIME_ITEM, Question
from .selection import Selection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.answers.order import Key
    from ...shared.answers.seeking import Stretch
    from ...shared.run.intake import Origin
    from .grouping import Grouping

_SHARE_MARKS = 0, 100
_NOT_ALL_IN_ORDER = (
    "standard input is live, so later records are printed as they come "
    "(to wait for its end, send the answer through cat)"
)


class Plan(Selection):
    def __init__(self, question: Question) -> None:
        inputs = Inputs(question)
        super().__init__(question, inputs)
        self._grouping: Grouping | None = None
        self._has_several_logs = inputs.has_several_logs()
        self._is_watched = inputs.may_be_watched()
        self._output = Output(question, self._read, self._has_several_logs, self._is_watched)
        self._output.run_mark = self._run_mark
        if question.is_grouped:
            self._add_grouping()
        self._add_ordering()
        self._add(self._output.stage, lambda: self._output.show(self._fields_shown()))
        self._watch_or_show_progress(self._output.stage)
        if self._has_several_logs and self._may_interleave():
            self._read.times.interleaves = True
            self._use_times()
        if not question.reads_whole and (self._timing or self._is_tail_of_records()):
            self._plan_seeking()

    def _settle(self) -> None:
        question = self._question
        if self._grouping:
            self._grouping.name_fields()
        super()._settle()
        if self._grouping:
            self._grouping.settle(question.top if self._is_top_of_groups() else None)

    def _add_grouping(self) -> None:
        from .grouping import Grouping

        question = self._question
        measures = question.measures
        shares = {x: self._add_mark([x.condition], _SHARE_MARKS) for x in measures if x.condition}
        self._grouping = grouping = Grouping(question, self._records, shares)
        grouping.stage.repeats = self._is_watched
        # Captures are converted by the habits of their first values, which have to stay the same.
        self._inputs.logs.needs_order = self._is_watched or bool(self._records.converted)
        self.stages.append(grouping.stage)
        self._schema = grouping.schema
        self._scope = grouping.groups.field
        self._output.stage.has_records = grouping.stage.has_rows
        if question.new_since:
            self._add_novelty(grouping)
        if question.every:
            self._add_intervals(grouping)
        if question.having:
            self._add_select(question.having)

    def _add_novelty(self, grouping: Grouping) -> None:
        from .timing import NoveltyTiming

        timing = NoveltyTiming(self._question, self._read)
        self._add(timing.stage, lambda: timing.settle(*grouping.hidden_results()))
        self._need_times("--new-since")

    def _add_intervals(self, grouping: Grouping) -> None:
        from ...shared.answers.periods import Fill
        from ...shared.tables.values.intervals import Intervals

        if TIME_ITEM.name not in self._records.captures:
            self._need_times("--every")
        self._add_order(lambda: _keys_of(grouping.groups.keys[0], is_descending=False))
        if self._question.by:
            return
        fill = Fill(grouping.results_of_nothing())

        def settle() -> None:
            fill.intervals = Intervals(self._question.every, self._read.zones.shown)

        self._add(fill, settle)

    def _add_ordering(self) -> None:
        question = self._question
        if question.top and question.every and question.by:
            from ...shared.answers.periods import FirstOfEach

            self._add_order(lambda: _keys_of(self._scope(TIME_ITEM), False) + self._sort_keys())
            self.stages.append(FirstOfEach(question.top))
        elif not self._is_top_of_groups() and (question.sort or question.wanted() != UNLIMITED):
            self._add_order(self._sort_keys, question.wanted(), question.tail is not None)

    def _add_order(
        self, keys: Callable[[], list[Key]], wanted: int = UNLIMITED, keeps_last: bool = False
    ) -> None:
        from ...shared.answers.order import Order

        question = self._question
        order = Order(wanted, keeps_last)
        order.is_of_groups = question.is_grouped
        if (question.sort or keeps_last) and not (question.is_grouped or question.follows):
            order.caveat = _NOT_ALL_IN_ORDER

        def settle() -> None:
            order.keys = keys()

        self._add(order, settle)

    def _sort_keys(self) -> list[Key]:
        question = self._question
        if question.sort:
            return [
                x for y in question.sort for x in _keys_of(self._scope(y.item), y.is_descending)
            ]
        if self._grouping and question.top:
            return _keys_of(self._grouping.ranking_result(), is_descending=True)
        if self._has_several_logs and self._is_end_of_records() and self._read.is_log():
            return _keys_of(self._read.field(TIME_ITEM, is_needed=False), is_descending=False)
        return []

    def _is_top_of_groups(self) -> bool:
        """Say whether the stage that groups can keep the greatest by itself."""
        question = self._question
        is_narrowed = question.having or question.new_since
        return bool(question.top) and not (is_narrowed or question.sort or question.every)

    def _is_end_of_records(self) -> bool:
        question = self._question
        has_end = question.head is not None or question.tail is not None
        return has_end and not (question.is_grouped or question.has_context)

    def _is_tail_of_records(self) -> bool:
        question = self._question
        is_in_order = not question.sort or question.is_by_time()
        return question.tail is not None and self._is_end_of_records() and is_in_order

    def _may_interleave(self) -> bool:
        question = self._question
        is_sorted = any(key.item.name.casefold() == TIME_ITEM.name for key in question.sort)
        return (
            is_sorted or bool(question.every) or (self._is_end_of_records() and not question.sort)
        )

    def _plan_seeking(self) -> None:
        from ...shared.answers.seeking import Tail

        seeking = self._seek_window()
        if self._is_tail_of_records():
            seeking.tail = Tail(self._question.wanted(), self._count_selected)
            seeking.tail.is_by_time = self._has_several_logs or bool(self._question.sort)

    def _count_selected(self, origin: Origin, stretch: Stretch, middle: int) -> int:
        from ...shared.answers.rehearsal import count_selected

        if self._timing or self._question.where:
            self._read.learn_zone_ahead()
        clock = self._timing.clock if self._timing else None
        stages = Selection(self._question, self._inputs, clock).stages
        return count_selected(stages, origin, stretch, middle)

    def _fields_shown(self) -> list[Field]:
        if self._grouping:
            return [*self._grouping.groups.keys, *self._grouping.shown_results()]
        if self._question.form == LINES:
            return self._output.fields_of_lines()
        return self._records.fields(self._question.show) or self._records.all_fields()


def _keys_of(field: Field, is_descending: bool) -> list[Key]:
    """Give the columns that order a field. If its kind is still unknown, text has the second."""
    from ...shared.answers.order import Key

    reading = field.reading_by_kind()
    is_decimal = reading != AS_WRITTEN or field.is_decimal()
    keys = [Key(field.column(reading).position(), is_decimal, is_descending)]
    if reading == BY_KIND and not field.is_decimal():
        keys.append(Key(field.column().position(), False, is_descending))
    return keys
