"""A reader for each format of table, and which of them fit an input best."""

from __future__ import annotations

from ...errors import InputError
from .reader import SURE, Reader
from .separators import NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..start import Start

# The module that reads each format. Of two that fit equally, the first is the likelier.
TABLES = {"json": "json_document", "drawn": "drawn", "separated": "separated", "aligned": "aligned"}
# A start that holds none of these is not in that format, so its reader need not even be loaded.
_CLUES = {
    "json": ["{", "["],
    "drawn": [*"|│┃║─━═", "--", "==", ":-", "-:"],
    "aligned": ["  ", "\n "],
}


class AmbiguousError(InputError):
    def __init__(self, separators: list[str]) -> None:
        names = " and ".join(f"'{each}' ({NAMES[each]})" for each in separators)
        super().__init__(f"{names} fit equally well (choose with --separator)")
        self.separators = separators


def table_reader(name: str, start: Start) -> Reader:
    reader: Reader = start.view(__import__(TABLES[name], globals(), level=1).READER)
    return reader


def best_tables(start: Start) -> list[Reader]:
    """Give the readers that fit best, with no regard for names."""
    found = []
    for name in TABLES:
        if has_clue(start, name):
            found.append(table_reader(name, start))
            if found[-1].fit == SURE:
                return found[-1:]
    best = max(reader.fit for reader in found)
    return [reader for reader in found if reader.fit == best]


def has_clue(start: Start, name: str) -> bool:
    text = f"\n{start.text}"
    return name not in _CLUES or any(clue in text for clue in _CLUES[name])


def refuse_rivals(best: list[Reader]) -> None:
    """Raise an error if several separators fit equally well."""
    separators = [separator for reader in best for separator in reader.rival_separators()]
    if len(separators) > 1:
        raise AmbiguousError(separators)


def has_rivals(best: list[Reader]) -> bool:
    return len([separator for reader in best for separator in reader.rival_separators()]) > 1
