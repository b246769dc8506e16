"""A sample split at its TABs, as the stages that read fields split it. A clean one needs no more."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .sample import Sample

_ROW_COST, _BYTE_COST = 600, 8


def columns(sample: Sample, fields: list[int]) -> list[list[bytes]]:
    """Give the values of each of some fields, which are in ascending order."""
    data = sample.data.removesuffix(b"\n")
    sample.spend(_BYTE_COST * len(data) + _ROW_COST * data.count(b"\n") * (3 + len(fields)) // 4)
    rows = [line.split(b"\t", fields[-1]) for line in data.split(b"\n")]
    return [[row[at - 1] if len(row) >= at else b"" for row in rows] for at in fields]


def may_be_another_table(sample: Sample) -> bool:
    """Say whether most lines lack a TAB and have something else, or quotes hold a TAB or newline."""
    data = sample.data
    sample.spend(2 * len(data))
    if data.count(b"\t") < max(data.count(b"\n"), 1) and any(each in data for each in b",;|{ :"):
        return True
    sample.spend(50 * data.count(b'"'))
    inside = b"".join(data.split(b'"')[1:-1:2])
    return b"\t" in inside or b"\n" in inside


def is_wrapped(value: bytes) -> bool:
    return value.startswith((b'"', b" ")) or value.endswith(b" ")
