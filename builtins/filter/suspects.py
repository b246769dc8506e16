"""A quick look at a plain sample, so that a clean one never loads the checks."""

from __future__ import annotations

from ...shared.answers.conditions import Node, Use, fields_read, uses
from ...shared.answers.evaluate import is_integer
from ...shared.notes import splitting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Sample

_NODE_COST, _VALUE_COST = 1000, 700


class _Column:
    """The distinct values of a field. Line 1 may be a header, so it counts only with a digit."""

    def __init__(self, values: list[bytes]) -> None:
        self._first = values[0]
        self.values = set(values if _has_digit(self._first) else values[1:])
        self.texts = [value for value in self.values if not (value.isdigit() or is_integer(value))]
        self.has_integer = len(self.texts) < len(self.values)

    def is_wrapped(self) -> bool:
        return any(map(splitting.is_wrapped, [self._first, *self.texts]))


def may_mislead(sample: Sample, tree: Node) -> bool:
    """Say whether a check could find anything against a plain sample."""
    sample.spend(_NODE_COST * tree.size)
    fields = fields_read(tree)
    if not fields:
        return False
    if splitting.may_be_another_table(sample, fields):
        return True
    all_uses = uses(tree)
    if any(_is_ordered_text(use) and not _is_year_first(use.other) for use in all_uses):
        return True
    columns = dict(zip(fields, map(_Column, splitting.columns(sample, fields))))
    sample.spend(_VALUE_COST * sum(len(column.values) for column in columns.values()))
    if any(column.is_wrapped() for column in columns.values()):
        return True
    if any(_orders_text_against_integer(use, columns) for use in all_uses):
        return True
    numeric = {use.field for use in all_uses if _is_numeric(use) or _is_ordered_text(use)}
    # In a time, this byte is a T or a space.
    before_hours = {use.other[10:11] for use in all_uses if isinstance(use.other, bytes)} - {b""}
    return any(_is_odd(text, before_hours) for field in numeric for text in columns[field].texts)


def _orders_text_against_integer(use: Use, columns: dict[int, _Column]) -> bool:
    if not (use.is_ordered and columns[use.field].texts):
        return False
    return columns[use.other].has_integer if isinstance(use.other, int) else is_integer(use.other)


def _is_numeric(use: Use) -> bool:
    return isinstance(use.other, int) or is_integer(use.other)


def _is_ordered_text(use: Use) -> bool:
    """Say whether a field is ordered against a string that could be a number or a date."""
    if isinstance(use.other, int) or is_integer(use.other):
        return False
    return use.is_ordered and _has_digit(use.other)


def _is_odd(value: bytes, before_hours: set[bytes]) -> bool:
    """Say whether a text could be a number or a date that will compare as other text."""
    if _is_year_first(value):
        return bool(value[10:11] and before_hours - {value[10:11]})
    return _has_digit(value)


def _has_digit(value: bytes) -> bool:
    return not value.isascii() or value.translate(None, b"0123456789") != value


def _is_year_first(value: object) -> bool:
    return isinstance(value, bytes) and value[:4].isdigit() and value[4:5] == b"-"
