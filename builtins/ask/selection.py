"""The first half of a question's stages: Read, Window, Derive and Select, or fewer."""

from __future__ import annotations

from ...shared.answers.schema import Column, Field, Schema
from ...shared.errors import UsageError
from ...shared.tables.columns import Item
from .question import TIME_ITEM, Question
from .scopes import Capture, Records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ...shared.answers.seeking import Seeking
    from ...shared.regex.captures import Pattern
    from ...shared.run.stage import Stage
    from .inputs import Inputs
    from .syntax import Condition, Test
    from .timing import Timing
    from .when import Clock

    Scope = Callable[[Item], Field]

_MARKS = 0, 1


class Selection:
    """The stages that read records and select among them.

    Each `_add` method adds stages, and to `_steps` what settles them. That may be done again.
    """

    def __init__(self, question: Question, inputs: Inputs, clock: Clock | None = None) -> None:
        self.stages: list[Stage] = []
        self._question = question
        self._inputs = inputs
        self._steps: list[Callable[[], None]] = []
        self._schema = Schema()
        self._flags: list[Column] = []  # of the patterns that a record must match, for context
        self._run_mark: Column | None = None
        self._timing: Timing | None = None
        self._read = inputs.new_read(self._schema.new_part())
        self._read.settle = self._settle
        self.stages.append(self._read)
        self._records = Records(self._read)
        self._scope: Scope = self._records.field
        if question.since or question.until:
            self._add_window(clock)
        for pattern in question.greps:
            self._add_grep(pattern)
        self._add_converting()
        self._add_selecting()

    def _settle(self) -> None:
        for step in self._steps:
            step()

    def _add_window(self, clock: Clock | None) -> None:
        from .timing import Timing

        self._timing = Timing(self._question, self._read, clock)
        self._add(self._timing.stage, self._timing.settle)
        self._need_times("--since" if self._question.since else "--until")

    def _use_times(self) -> None:
        self._read.times.field = self._read.field(TIME_ITEM, is_needed=False)

    def _need_times(self, option: str) -> None:
        self._use_times()
        self._read.times.needed_by = self._read.times.needed_by or option

    def _watch_or_show_progress(self, last: Stage) -> None:
        if self._inputs.may_be_watched():
            self._read.watch = self._inputs.new_watch(last)
        else:
            self._read.progress = self._inputs.new_progress()

    def _seek_window(self) -> Seeking:
        """Have the inputs passed over as far as they lie outside the window, if there is one."""
        from ...shared.answers.seeking import Seeking

        self._inputs.logs.narrowing = seeking = Seeking(self._read)
        if self._timing:
            seeking.bounds = self._timing.bounds
            self._timing.stage.known_times = seeking.known_times
        return seeking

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

        self._run_mark = self._add_mark(question.where, _MARKS, self._flags)
        context = Context(question.before, question.after)

        def settle() -> None:
            context.log_field = self._read.log_number.column().position()

        self._add(context, settle)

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
        matches |= {
            test: self._add_fit(test) for x in conditions for test in x.tests if test.may_fit()
        }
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

    def _add_fit(self, test: Test) -> Column:
        """Add a column that says whether one of a test's texts fits a record or a group."""
        from ...shared.answers.derive import Derive
        from ...shared.regex.starred import Starred

        derive, scope = Derive(Starred(test.texts()), keeps_all=True), self._scope

        def settle() -> None:
            field = scope(Item("pattern"))
            if field.is_pattern and scope == self._records.field:
                field = self._read.unmasked
            derive.field = field.column().position()

        self._add(derive, settle)
        return self._schema.new_part().new_column()

    def _add(self, stage: Stage, settle: Callable[[], None]) -> None:
        self.stages.append(stage)
        self._steps.append(settle)
