"""Values such as `degraded`, `NA` or nothing, which get a row selected by their order as text."""

from __future__ import annotations

from ....shared.answers.conditions import GREATER, LESS
from ....shared.answers.evaluate import order
from ....shared.answers.jumps import Jump, jumps
from ....shared.errors import decode, encode
from ....shared.notes.sample import Sample
from ....shared.notes.table_forms import table_of
from .query import NODE_COST, ROW_COST, Expression, Place, is_against_string, is_integer


def first_deciding_text(sample: Sample, query: Expression) -> Place | None:
    """Find a text that selects its row by its order against an integer. Line 1 may be a header."""
    table = table_of(sample, query)
    sample.spend(ROW_COST * len(table.rows) * len(query.fields))
    header_line = table.rows[0].line if table.has_header else 1
    first_lines: dict[tuple[str, ...], int] = {}
    for row, values in zip(table.rows, zip(*map(table.values, query.fields))):
        if row.line > header_line:
            first_lines.setdefault(values, row.line)
    ordered = {use.field for use in query.uses if use.is_ordered and not is_against_string(use)}
    steps = jumps(query.tree)
    for values, line in first_lines.items():
        by_field = dict(zip(query.fields, values))
        if not all(is_integer(by_field[field]) for field in ordered):
            sample.spend(NODE_COST * len(steps))
            if field := _deciding_field(steps, by_field):
                return Place(field, line, by_field[field], "0")
    return None


def _deciding_field(steps: list[Jump], values: dict[int, str]) -> int:
    """Give a field whose text gets a row selected, as a number there might not, or 0."""
    taken = 0  # the step that the row really comes to next
    possible = {0}  # those that it could come to, with numbers in place of its texts
    deciding = 0
    for at, step in enumerate(steps):
        left = values[step.field]
        right = values[step.other] if isinstance(step.other, int) else decode(step.other)
        target = step.targets[order(encode(left), encode(right))]
        if at == taken:
            taken = target
        if at in possible:
            field = _field_of_text(step, left, right)
            possible.update(step.targets if field else [target])
            deciding = deciding or field
    selected, rejected = len(steps), len(steps) + 1
    return deciding if taken == selected and rejected in possible else 0


def _field_of_text(step: Jump, left: str, right: str) -> int:
    """Give the field whose text a step orders against an integer, or 0."""
    if step.targets[LESS] == step.targets[GREATER] or is_integer(left) == is_integer(right):
        return 0
    if is_integer(right):
        return step.field
    return step.other if isinstance(step.other, int) else 0
