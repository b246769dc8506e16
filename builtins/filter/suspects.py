"""A quick look at a plain sample, so that a clean one never loads the checks."""

from __future__ import annotations

from ...shared.answers.conditions import Node, Use, fields_read, uses
from ...shared.answers.evaluate import is_integer
from ...shared.notes import splitting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.notes.sample import Sample

_LONGEST_NULL = len("NULL")
_NODE_COST, _VALUE_COST = 1000, 700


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
    numeric = {use.field for use in all_uses if _is_numeric(use) or _is_ordered_text(use)}
    # In a time, this byte is a T or a space.
    before_hours = {use.other[10:11] for use in all_uses if isinstance(use.other, bytes)} - {b""}
    for field, (first, *others) in zip(fields, splitting.columns(sample, fields)):
        values = set(others)
        sample.spend(_VALUE_COST * len(values))
        if splitting.is_wrapped(first) or any(map(splitting.is_wrapped, values)):
            return True
        if _has_digit(first):  # or else it may be a header
            values.add(first)
        if field in numeric and any(_is_odd(value, before_hours) for value in values):
            return True
    return False


def _is_numeric(use: Use) -> bool:
    return isinstance(use.other, int) or is_integer(use.other)


def _is_ordered_text(use: Use) -> bool:
    """Say whether a field is ordered against a string that could be a number or a date."""
    if isinstance(use.other, int) or is_integer(use.other):
        return False
    return use.is_ordered and _has_digit(use.other)


def _is_odd(value: bytes, before_hours: set[bytes]) -> bool:
    """Say whether what could be a number, a date or a missing value will compare as other text."""
    if value.removeprefix(b"-").isdigit():
        return False
    if _is_year_first(value):
        return bool(value[10:11] and before_hours - {value[10:11]})
    return len(value) <= _LONGEST_NULL or _has_digit(value)


def _has_digit(value: bytes) -> bool:
    return not value.isascii() or value.translate(None, b"0123456789") != value


def _is_year_first(value: object) -> bool:
    return isinstance(value, bytes) and value[:4].isdigit() and value[4:5] == b"-"
