"""The last stage of a question: which columns it prints, and how their values are spelled."""

from __future__ import annotations

import os

from ...shared.answers.forms import Csv, Form, Json, Lines, Shown
from ...shared.answers.kinds import DURATION, LEVEL, SIZE, TIME
from ...shared.answers.printing import Draw, Print, Printer
from ...shared.limits import UNLIMITED
from ...shared.writer import STDOUT
from .question import CSV, JSON, LINES, TABLE, Question
from .scopes import IntervalKey, Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.answers.read import Read
    from ...shared.answers.schema import Column, Field


class Output:
    """Plans the `stage`. What it prints is worked out at the first row, when most is known."""

    def __init__(
        self, question: Question, read: Read, has_several_logs: bool, is_watched: bool
    ) -> None:
        self.fields: list[Field] = []
        self.run_mark: Column | None = None
        self._question = question
        self._read = read
        self._has_several_logs = has_several_logs
        self.stage = self._new_stage(is_watched)
        self.stage.has_heading = question.has_heading

    def show(self, fields: list[Field]) -> None:
        self.fields = fields
        for field in fields:
            field.column()
            if self._question.form in (TABLE, JSON) and not isinstance(field, Result):
                field.profile()  # while the sample is still there to be read

    def fields_of_lines(self) -> list[Field]:
        """Give the whole line, and then what may name its source."""
        read = self._read
        labels: list[Field] = [read.file_name] if self._has_several_logs else []
        if read.has_sources(self._has_several_logs):
            labels.insert(0, read.source)
        return [read.line, *labels]

    def _new_stage(self, is_watched: bool) -> Printer:
        if self._question.form != TABLE:
            printer = Print()
            printer.new_form = self._form
            return printer
        drawer = Draw()
        if is_watched and self._question.is_grouped:
            from ...shared.answers.redraw import Redraw

            drawer = Redraw()
        drawer.new_drawer = self._drawer
        if self._question.wants_chart:
            drawer.measured_bytes = UNLIMITED
        return drawer

    def _form(self) -> Form:
        name = self._question.form
        shown = list(map(self._shown, self.fields))
        if name != LINES:
            return {CSV: Csv, JSON: Json}.get(name, Form)(shown)
        first = self._read.first
        header = first.reader.heading() if first else ""
        label = first.file_name() if first and self._has_several_logs else ""
        form = Lines(shown, [header, label] if header else [])
        form.run_mark = self.run_mark.position() if self.run_mark else 0
        return form

    def _drawer(self) -> Callable[[bytes], bytes]:
        from ...shared.answers.aligned import Aligned
        from ...shared.answers.chart import screen_width

        is_last = self.stage.is_last
        has_colour = is_last and os.isatty(STDOUT) and not os.environ.get("NO_COLOR")
        shown = list(map(self._shown, self.fields))
        aligned = Aligned(shown, self._question.has_heading, has_colour)
        aligned.run_mark = self.run_mark.position() if self.run_mark else 0
        if not self._question.wants_chart:
            return aligned.drawn
        results = [at for at, field in enumerate(self.fields) if isinstance(field, Result)]
        amounts = [at for at in results[1:] if shown[at].is_number]
        barred = shown[amounts[0] if amounts else results[0]]
        return lambda rows: aligned.charted(rows, results[0], barred, screen_width(is_last))

    def _shown(self, field: Field) -> Shown:
        form, zones = self._question.form, self._read.zones
        shown = Shown(field.column().position(), field.heading)
        if form in (TABLE, JSON):
            shown.is_number = _is_number(field, form)
        is_time = field.has_fixed_kind(TIME)
        if isinstance(field, Result):
            shown.spell = self._speller(field)
            is_time = field.kind() == TIME
        if isinstance(field, IntervalKey):
            shown.spell = self._time_speller()
        if is_time and form == TABLE and zones.is_stated:
            shown.heading += f" ({zones.shown.name})"
        return shown

    def _speller(self, result: Result) -> Callable[[str], str] | None:
        kind = result.kind()
        if kind == TIME:
            return self._time_speller(result.of.how if result.of and result.of.is_cut() else "time")
        if kind == LEVEL:
            from ...shared.logs.levels import LEVELS

            return lambda rank: LEVELS[int(rank) - 1]
        if self._question.form != TABLE:
            return None
        from ...shared.answers.aligned import handy_duration, handy_size

        if result.unit:
            return lambda number: number + result.unit
        return {DURATION: handy_duration, SIZE: handy_size}.get(kind)

    def _time_speller(self, how: str = "time") -> Callable[[str], str]:
        from ...shared.tables.values.moments import LENGTHS, spelled_instant

        zones, length = self._read.zones, LENGTHS[how] or None
        return lambda seconds: spelled_instant(seconds, zones, zones.shows_offset())[:length]


def _is_number(field: Field, form: str) -> bool:
    """Say whether a field has amounts. In JSON, one that no sample has shown is taken to."""
    profile = field.profile()
    is_unknown = not (profile.count or profile.kind())
    return bool(profile.kind_of_amounts()) or (is_unknown and form == JSON)
