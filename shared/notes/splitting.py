"""A sample split at its TABs, as stages that read fields split it. A clean one needs no more."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .sample import Sample

_LINE_COST, _ROW_COST, _BYTE_COST = 60, 500, 6
_FIRST_LINES, _MOST_LINES = 500, 2000
_ALL_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"0" * 9)


def telling_lines(sample: Sample, data: bytes) -> dict[int, bytes]:
    """Give lines by their numbers: the first ones, then each that differs in more than digits."""
    data = data.removesuffix(b"\n")
    sample.spend(_BYTE_COST * len(data) + _LINE_COST * data.count(b"\n"))
    lines = data.split(b"\n")
    shapes = data.translate(_ALL_DIGITS_ALIKE).split(b"\n")
    first_of_shape = dict(zip(reversed(shapes), reversed(range(len(shapes)))))
    first_lines = range(min(len(lines), _FIRST_LINES))
    places = sorted({*first_lines, *first_of_shape.values()})[:_MOST_LINES]
    sample.spend(_ROW_COST * len(places))
    return {at + 1: lines[at] for at in places}


def columns(sample: Sample, fields: list[int]) -> list[list[bytes]]:
    """Give the values of each of some fields, which are in ascending order."""
    lines = telling_lines(sample, sample.data).values()
    sample.spend(_LINE_COST * len(lines) * len(fields))
    rows = [line.split(b"\t", fields[-1]) for line in lines]
    return [[row[at - 1] if len(row) >= at else b"" for row in rows] for at in fields]


def may_be_another_table(sample: Sample, fields: list[int]) -> bool:
    """Say whether lines lack a TAB that `fields` may need, or quotes hold a TAB or newline."""
    data = sample.data
    sample.spend(2 * len(data))
    lacks_tabs = data.count(b"\t") < max(data.count(b"\n"), 1)
    if lacks_tabs and (fields != [1] or any(each in data for each in b",;|{ :")):
        return True
    sample.spend(50 * data.count(b'"'))
    inside = b"".join(data.split(b'"')[1:-1:2])
    return b"\t" in inside or b"\n" in inside


def is_wrapped(value: bytes) -> bool:
    return value.startswith((b'"', b" ")) or value.endswith(b" ")
