"""The names that are looked for among the keys of a record, as the tables that keys.h reads."""

from __future__ import annotations

from ...kernel import OVERREAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernel import Plan

MOST_NAMES, LONGEST_NAME = 64, 63  # as in keys.h


def keys_plan(names: list[str], asked: set[str]) -> Plan:
    """Plan the names. Only for those that were `asked` for can a key beyond ASCII be doubted."""
    spelled = [name.encode() for name in names]
    return {
        "names": b"".join(spelled) + OVERREAD,
        "sizes": list(map(len, spelled)),
        "doubtable": sum(1 << at for at, name in enumerate(names) if name in asked),
        "are_ascii": "".join(names).isascii(),
    }
