"""`tally` as a stage: groups, which the notes examine and which may be drawn."""

from __future__ import annotations

from ...shared.answers.group import Group
from ...shared.answers.grouping import TO_THE_END, Question
from ...shared.errors import decode
from ...shared.notes.subject import Subject
from ...shared.reporter import visible
from ...shared.tsv import emit_in_pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Check, Sample
    from ...shared.writer import Emit


class Tally(Group, Subject):
    advice_on_numbers = (
        " (dcbox rows COLUMN:number converts it, as in --columns price:number,"
        " and leaves out a header)"
    )

    def checks(self, sample: Sample) -> list[Check]:
        from ...builtins.tally import suspects

        if not suspects.may_mislead(sample, self.question):
            return []
        from ...builtins.tally.notes import checks

        return checks(self.question)


class ChartedTally(Tally):
    def finish(self, emit: Emit) -> None:
        from ...shared.answers.chart import chart, screen_width

        answer = bytearray()
        super().finish(answer.extend)
        keys = _key_headings(self.question)
        numbers = ["count", *(each.label for each in self.question.statistics)]
        rows = [_cells(line, len(keys), len(numbers)) for line in answer.split(b"\n")[:-1]]
        barred = len(keys) + min(len(numbers) - 1, 1)
        sizes = [row[barred] for row in rows]
        table = [[*keys, *numbers], *rows]
        if rows:
            emit_in_pieces(chart(table, len(keys), sizes, screen_width(self.is_last)), emit)


def _key_headings(question: Question) -> list[str]:
    """Name the columns of the key. From an open range on, all its fields share one."""
    headings: list[str] = []
    for each in question.by:
        if each.last == TO_THE_END:
            return [*headings, f"${each.first}-"]
        headings += [f"${field}" for field in each.fields()]
    return headings


def _cells(line: bytearray, key_count: int, number_count: int) -> list[str]:
    fields = decode(bytes(line)).rsplit("\t", number_count)
    keys = fields.pop(0).split("\t", key_count - 1) if key_count else []
    return [*map(visible, keys), *fields]
