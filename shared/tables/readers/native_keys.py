"""The names that are looked for among the keys of a record, as the tables that keys.h reads."""

from __future__ import annotations

from ...kernel import OVERREAD, halves

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernel import Words

MOST_NAMES, LONGEST_NAME = 64, 63  # as in keys.h


def keys_plan(names: list[str], asked: set[str]) -> list[Words]:
    """Plan the names. Only for those that were `asked` for can a key beyond ASCII be doubted."""
    spelled = [name.encode() for name in names]
    doubtable = sum(1 << at for at, name in enumerate(names) if name in asked)
    settings = [*halves(doubtable), "".join(names).isascii()]
    return [settings, list(map(len, spelled)), b"".join(spelled) + OVERREAD]
