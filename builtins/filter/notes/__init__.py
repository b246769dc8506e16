"""Which forms of input bear on an expression. A clean sample gets no further than this file."""

from __future__ import annotations

from ..evaluate import integer
from ..tree import Node, fields_read, pairs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ....shared.notes import Sample

_WRAPPED = b'\t"', b'\n"', b"\t ", b"\n ", b" \t", b" \n"
_LONGEST_NULL = len("NULL")


def inspect(sample: Sample, tree: Node, source: bytes) -> None:
    read = fields_read(tree)
    if not sample.is_plain():
        from ....shared.notes import text_forms

        def at_end(lines: bytes) -> bool:
            rows = (text.rpartition(b"\n")[2] for text in lines.split(b"\r\n")[:-1])
            return any(row.count(b"\t") + 1 in read for row in rows)

        # Trailing spaces pad a value, which is a matter for `rows`.
        text_forms.inspect(sample, source, at_start=1 in read, at_end=at_end, spaces=False)
    another = bool(read) and _may_be_another_table(sample.data)
    if another or _has_odd_values(sample.data, tree):
        from . import values, view

        table = view.as_split(sample)
        if another:
            from . import tables

            table = tables.inspect(sample, tree, table)
        values.inspect(sample, tree, source, table)
        if sample.adapter == "rows":
            sample.options += table.options()
            # `rows` will double each backslash in a value, so the literals must too.
            sample.corrected = (sample.corrected or source).replace(b"\\\\", b"\\" * 4)


def _may_be_another_table(data: bytes) -> bool:
    framed = b"\n%s\n" % data
    if data.count(b"\t") < max(data.count(b"\n"), 1) and any(sign in data for sign in b",;|{ "):
        return True
    return (b'"' in data or b" " in data) and any(each in framed for each in _WRAPPED)


def _has_odd_values(data: bytes, tree: Node) -> bool:
    """Whether what could be a number, a date or a missing value may be compared as text."""
    fields = set()
    for field, other, ordered in pairs(tree):
        if isinstance(other, int) or integer(other) is not None:
            fields.add(field)
        elif ordered and _has_digit(other):
            if not _is_year_first(other):
                return True
            fields.add(field)
    lines = data.removesuffix(b"\n").split(b"\n") if fields else []
    rows = [line.split(b"\t", max(fields)) for line in lines]
    for field in fields:
        first, *others = (row[field - 1] if len(row) >= field else b"" for row in rows)
        for value in {*others, *[first] * _has_digit(first)}:
            plain = value.removeprefix(b"-").isdigit() or _is_year_first(value)
            if not plain and (len(value) <= _LONGEST_NULL or _has_digit(value)):
                return True
    return False


def _has_digit(value: bytes) -> bool:
    return not value.isascii() or value.translate(None, b"0123456789") != value


def _is_year_first(value: bytes) -> bool:
    return value[:4].isdigit() and value[4:5] == b"-"
