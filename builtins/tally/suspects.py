"""A quick look at a plain sample, so that a clean one never loads the checks."""

from __future__ import annotations

from ...shared.answers.grouping import Question
from ...shared.notes import dates, splitting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Sample

MOST_FIELDS = 16  # that are examined


def fields_read(question: Question) -> list[int]:
    """List the fields whose values matter. A key of whole lines does not depend on any."""
    if not question.stores and [(each.first, each.last) for each in question.by] == [(1, 0)]:
        return []
    return question.fields[:MOST_FIELDS]


def may_mislead(sample: Sample, question: Question) -> bool:
    if not sample.is_plain():
        return True
    if not (fields := fields_read(question)):
        return False
    if splitting.may_be_another_table(sample, fields):
        return True
    for values in splitting.columns(sample, fields):
        sample.spend(200 * len(values))
        if any(map(splitting.is_wrapped, set(values))):
            return True
        kinds = (dates.kind(value.decode("latin-1")) for value in values[:3])
        if question.sort == "key" and dates.OTHER in kinds:
            return True
    return False
