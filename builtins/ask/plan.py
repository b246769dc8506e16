"""A question as a list of stages: Read, Derive, Select, Group, Order and Print, or fewer.

Which stages there are follows from the options alone. What each one does follows from the first
sample too, so Read has the plan settled once it has that.
"""

from __future__ import annotations

from ...shared.answers.read import Read
from ...shared.answers.schema import AS_WRITTEN, BY_KIND, Column, Field, Schema
from ...shared.errors import UsageError
from ...shared.limits import UNLIMITED
from ...shared.run.rotations import Logs
from ...shared.tables.columns import Item
from ...shared.tables.values.zones import Zones
from .output import Output
from .question import LINES, TABLE, Question
from .scopes import Capture, Records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ...shared.answers.order import Key
    from ...shared.regex.captures import Pattern
    from ...shared.run.stage import Stage
    from .grouping import Grouping
    from .syntax import Condition, Test

    Scope = Callable[[Item], Field]

_MARKS, _SHARE_MARKS = (0, 1), (0, 100)


class Plan:
    """Each `_add` method adds stages, and to `_steps` what settles them. That may be done again."""

    def __init__(self, question: Question) -> None:
        self.stages: list[Stage] = []
        self._question = question
        self._steps: list[Callable[[], None]] = []
        self._schema = Schema()
        self._flags: list[Column] = []  # of the patterns that a record must match, for context
        self._grouping: Grouping | None = None
        self._add_reading()
        self._records = Records(self._read)
        self._scope: Scope = self._records.field
        self._output = Output(question, self._read, self._has_several_logs)
        for pattern in question.greps:
            self._add_grep(pattern)
        self._add_converting()
        self._add_selecting()
        if question.is_grouped:
            self._add_grouping()
        self._add_ordering()
        self._add_printing()

    def _settle(self) -> None:
        if self._grouping:
            self._grouping.name_fields()
        for step in self._steps:
            step()
        if self._grouping:
            is_final = not (self._question.having or self._question.sort)
            self._grouping.settle(self._question.top if is_final else None)

    def _add_reading(self) -> None:
        question, zones = self._question, Zones()
        zones.is_in_heading = question.form == TABLE
        read = self._read = Read(question.options, self._schema.new_part(), zones)
        read.time_field = question.time_field
        read.settle = self._settle
        read.arguments = question.given.options
        read.files = logs = Logs(question.given.operands)
        self._has_several_logs = len(logs.logs) > 1
        self.stages.append(read)

    def _add_grep(self, pattern: Pattern) -> None:
        from ...shared.answers.derive import Derive

        derive, part = Derive(pattern, self._question.has_context), self._schema.new_part()
        for index, name in enumerate(pattern.names):
            if name.casefold() in self._records.captures:
                raise UsageError(f"two patterns have a group named '{name}'")
            self._records.captures[name.casefold()] = Capture(derive, index, part.new_column())
        if derive.keeps_all:
            self._flags.append(part.new_column())

        def settle() -> None:
            derive.field = self._read.line.column().position()

        self._add(derive, settle)

    def _add_converting(self) -> None:
        """Add what reads captured fields as amounts or times, if any of them may be so read."""
        names = (item.name.casefold() for item in self._question.items_read_by_value())
        if any(name in self._records.captures for name in names):
            from ...shared.answers.convert import Convert

            self._records.converted = self._schema.new_part()
            self.stages.append(Convert(self._records.converted, self._read))

    def _add_selecting(self) -> None:
        question = self._question
        if not question.has_context or not (question.where or self._flags):
            if question.where:
                self._add_select(question.where)
            return
        from ...shared.answers.context import Context

        self._output.run_mark = self._add_mark(question.where, _MARKS, self._flags)
        context = Context(question.before, question.after)

        def settle() -> None:
            context.log_field = self._read.log_number.column().position()

        self._add(context, settle)

    def _add_grouping(self) -> None:
        from .grouping import Grouping

        question = self._question
        measures = question.measures
        shares = {x: self._add_mark([x.condition], _SHARE_MARKS) for x in measures if x.condition}
        self._grouping = grouping = Grouping(question, self._records, shares)
        self.stages.append(grouping.stage)
        self._schema = grouping.schema
        self._scope = grouping.groups.field
        self._output.stage.has_records = grouping.stage.has_rows
        if question.having:
            self._add_select(question.having)

    def _add_ordering(self) -> None:
        question = self._question
        is_top_of_groups = question.top and not (question.having or question.sort)
        if is_top_of_groups or (not question.sort and question.wanted() == UNLIMITED):
            return
        from ...shared.answers.order import Order

        order = Order(question.wanted(), keeps_last=question.tail is not None)

        def settle() -> None:
            order.keys = []
            for key in question.sort:
                order.keys += _keys_of(self._scope(key.item), key.is_descending)
            if not order.keys and self._is_timeline():
                order.keys = _keys_of(self._read.field(Item("time"), is_needed=False), False)

        self._add(order, settle)

    def _is_timeline(self) -> bool:
        """Say whether an end of the answer is one of several logs, and so goes by time."""
        are_records = not (self._question.is_grouped or self._question.has_context)
        return are_records and self._has_several_logs and self._read.is_log()

    def _add_printing(self) -> None:
        self._add(self._output.stage, lambda: self._output.show(self._fields_shown()))

    def _fields_shown(self) -> list[Field]:
        if self._grouping:
            return [*self._grouping.groups.keys, *self._grouping.groups.results]
        if self._question.form == LINES:
            return self._output.fields_of_lines()
        return self._records.fields(self._question.show) or self._records.all_fields()

    def _add_mark(
        self, conditions: list[Condition], marks: tuple[int, int], flags: Sequence[Column] = ()
    ) -> Column:
        """Add a column that says by one of two marks whether some conditions hold."""
        self._add_select(conditions, marks, flags)
        return self._schema.new_part().new_column()

    def _add_select(
        self, conditions: list[Condition], marks: tuple[int, ...] = (), flags: Sequence[Column] = ()
    ) -> None:
        from ...shared.answers.conditions import join
        from ...shared.answers.select import Select
        from .meaning import Interpreter, is_set

        matches = {test: self._add_match(test) for x in conditions for test in x.matches()}
        interpreter = Interpreter(self._scope, matches, self._read.zones, self._read.options.dates)
        select = Select()
        select.marks = marks

        def settle() -> None:
            for condition in conditions:
                for test in condition.tests:
                    test.children = [interpreter.meaning(test)]
            select.tree = join(True, [*map(is_set, flags), *(each.tree for each in conditions)])

        self._add(select, settle)

    def _add_match(self, test: Test) -> Column:
        """Add a column that says whether a test's pattern matches."""
        from ...shared.answers.derive import Derive

        assert test.pattern
        derive, scope = Derive(test.pattern, keeps_all=True), self._scope

        def settle() -> None:
            derive.field = scope(Item(test.left.text)).column().position()

        self._add(derive, settle)
        return self._schema.new_part().new_column()

    def _add(self, stage: Stage, settle: Callable[[], None]) -> None:
        self.stages.append(stage)
        self._steps.append(settle)


def _keys_of(field: Field, is_descending: bool) -> list[Key]:
    """Give the columns that order a field. If its kind is still unknown, text has the second."""
    from ...shared.answers.order import Key

    reading = field.reading_by_kind()
    is_decimal = reading != AS_WRITTEN or field.is_decimal()
    keys = [Key(field.column(reading).position(), is_decimal, is_descending)]
    if reading == BY_KIND and not field.is_decimal():
        keys.append(Key(field.column().position(), False, is_descending))
    return keys
