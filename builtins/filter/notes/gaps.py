"""Missing values, such as `NA`, that get a row selected because they are ordered as text."""

from __future__ import annotations

from ....shared.answers.conditions import GREATER, LESS
from ....shared.answers.evaluate import order
from ....shared.answers.jumps import Jump, jumps
from ....shared.errors import decode, encode
from ....shared.notes.sample import Sample
from ....shared.notes.table_forms import table_of
from ....shared.tables.values.numerals import is_null
from .query import NODE_COST, ROW_COST, Expression, Place, is_integer


def first_gap(sample: Sample, query: Expression) -> Place | None:
    """Find a missing value for which its row is selected. Line 1 may be a header."""
    table = table_of(sample, query)
    sample.spend(ROW_COST * len(table.rows) * len(query.fields))
    first_lines: dict[tuple[str, ...], int] = {}
    for row, values in zip(table.rows, zip(*map(table.values, query.fields))):
        if row.line > 1:
            first_lines.setdefault(values, row.line)
    ordered = {use.field for use in query.uses if use.is_ordered}
    steps = jumps(query.tree)
    for values, line in first_lines.items():
        by_field = dict(zip(query.fields, values))
        if any(is_null(by_field[field]) for field in ordered):
            sample.spend(NODE_COST * len(steps))
            if field := _deciding_gap(steps, by_field):
                return Place(field, line, by_field[field], "0")
    return None


def _deciding_gap(steps: list[Jump], values: dict[int, str]) -> int:
    """Give a field whose missing value gets a row selected, as a number there might not, or 0."""
    taken = 0  # the step that the row really comes to next
    possible = {0}  # those that it could come to, with numbers in its gaps
    gap = 0
    for at, step in enumerate(steps):
        left = values[step.field]
        right = values[step.other] if isinstance(step.other, int) else decode(step.other)
        target = step.targets[order(encode(left), encode(right))]
        if at == taken:
            taken = target
        if at in possible:
            missing = _ordered_gap(step, left, right)
            possible.update(step.targets if missing else [target])
            gap = gap or missing
    selected, rejected = len(steps), len(steps) + 1
    return gap if taken == selected and rejected in possible else 0


def _ordered_gap(step: Jump, left: str, right: str) -> int:
    """Give the field whose missing value a step orders against an integer, or 0."""
    if step.targets[LESS] == step.targets[GREATER]:
        return 0
    if isinstance(step.other, int) and is_null(right) and is_integer(left):
        return step.other
    return step.field if is_null(left) and is_integer(right) else 0
