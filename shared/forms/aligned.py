"""Columns aligned with spaces, as `ps`, `df` and `docker ps` print them."""

from __future__ import annotations

import re

from .drawn import is_decoration

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .records import Row

    Span = tuple[int, int]

_WORD = re.compile("[^ ]+")
_GAP = re.compile("  +")
_SPACES = re.compile(" +")
_MOST_TITLES = 8
_MOST_LINES, _WIDEST = 1000, 1024  # how much is searched for gutters
_INK = bytes(byte != 0x20 for byte in range(256))


class Aligned:
    """`cuts` are places where each line of the sample has a space, one between any two columns."""

    def __init__(self, width: int, cuts: list[int] | None = None) -> None:
        self.width, self._cuts = width, cuts or []
        self.titles: list[str] = []

    def split(self, line: str) -> Row:
        if is_decoration(line):
            return []
        if line in self.titles or self.width == 1:
            return [line]
        text = line.strip(" ")
        if len(values := _GAP.split(text, self.width)) == self.width:
            return values
        if self._cuts and all(line[cut : cut + 1] in " " for cut in self._cuts):
            return [line[a:b] for a, b in zip([0, *self._cuts], [*self._cuts, len(line)])]
        return _SPACES.split(text, self.width - 1)  # A wide value has pushed the others along.


def recognise(sample: list[str]) -> Aligned | None:
    """Single spaces alone prove nothing. A title spoils the gutters, or has a blank line below."""
    kept = [line.rstrip(" ") for line in sample[:_MOST_LINES] if not is_decoration(line)]
    lines = list(filter(None, kept))
    padded = next((at for at, line in enumerate(lines) if "  " in f" {line}"), None)
    if padded is None:
        return None
    widths = [len(_cells(lines[at:])) for at in range(min(padded, _MOST_TITLES) + 1)]
    starts = [at for at, width in enumerate(widths[:-1]) if width >= max(widths[at + 1], 2)]
    starts += [padded, *(sum(map(bool, kept[:at])) for at, line in enumerate(kept) if not line)]
    for start in dict.fromkeys(at for at in starts if at <= min(_MOST_TITLES, len(lines) - 1)):
        rows = lines[start:]
        if found := _columns(rows) or (len(rows) > 2 and _columns(rows[:-1])):  # or has a footer
            found.titles = lines[:start]
            return found
    return None


def _words(line: str) -> int:
    return len(_WORD.findall(line))


def _columns(rows: list[str]) -> Aligned | None:
    """The first row's words name columns, but a name may have several, and a value may too."""
    rows = [_with_last_name_joined(rows), *rows[1:]]
    words, cells = _spans(rows[0]), _cells(rows)
    by_place = Aligned(len(cells), [start - 1 for start, _ in cells[1:]])
    if len(rows) > 1 and len(cells) == len(words) > 1:
        return by_place
    counts, gaps = set(map(_words, rows)), {len(_GAP.split(row.strip(" "))) for row in rows}
    if len(rows) > 1 and min(counts) >= len(words) > 1 and _word_for_word(rows, words, counts):
        return Aligned(len(words))
    cramped = any("  " in row[start:end].strip(" ") for row in rows for start, end in cells[:-1])
    if len(cells) > 1 and not cramped:
        return by_place
    # Characters of double width upset the places, but not the gaps.
    return Aligned(min(gaps)) if len(gaps) == 1 and min(gaps) > 1 else None


def _with_last_name_joined(rows: list[str]) -> str:
    """`Mounted on` is one name, even if some value has a space in the same place."""
    short = min(map(_words, rows)) < _words(rows[0])
    return re.sub("( [A-Z][a-z]+) ([a-z]+)$", r"\1_\2", rows[0]) if short else rows[0]


def _spans(line: str) -> list[Span]:
    return [word.span() for word in _WORD.finditer(line, 0, _WIDEST)]


def _cells(rows: list[str]) -> list[Span]:
    """The stretches between gutters. One that lacks a name or values joins a close neighbour."""
    ink = _ink(rows[1:])

    def is_column(start: int, end: int) -> bool:
        return bool(rows[0][start:end].strip()) and 1 in ink[start:end]

    cells: list[Span] = []
    for start, end in (each.span() for each in re.finditer(b"\1+", _ink(rows))):
        close = cells and start == cells[-1][1] + 1
        loose = close and not (is_column(*cells[-1]) and is_column(start, end))
        if loose or (cells and start >= len(rows[0])):
            start = cells.pop()[0]
        cells.append((start, end))
    return cells


def _ink(rows: list[str]) -> bytes:
    """For each place, 1 if any row has something there, and else 0."""
    stacked = 0
    for row in rows:
        ink = row[:_WIDEST].encode("ascii", "replace").translate(_INK)
        stacked |= int.from_bytes(ink, "little")
    return stacked.to_bytes(_WIDEST, "little")


def _word_for_word(rows: list[str], words: list[Span], counts: set[int]) -> bool:
    """Whether all rows have as many words, or most have one under each of the first row's."""

    def fits(row: str) -> bool:
        return all(a < d and c < b for (a, b), (c, d) in zip(words, _spans(row)))

    return len(counts) == 1 or 2 * sum(map(fits, rows[1:])) >= len(rows) - 1
