"""Rows of values, as each kind of table gives them."""

from __future__ import annotations

from itertools import chain, compress, repeat

from ..tsv import escape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    Row = list[str]
    Blocks = Iterator[tuple[int, str]]  # whole lines, with the number of the first

# Plain text holds neither, so they can stand between values and rows until those are escaped.
JOINT, _ROW_END = "\0", "\x1b"
_TO_TSV = bytes.maketrans(f"{JOINT}{_ROW_END}".encode(), b"\t\n")


class Batch:
    """Rows, and the line where each starts."""

    def __init__(self, lines: Sequence[int], rows: list[Row]) -> None:
        self.lines, self.rows = lines, rows


class Joined:
    """A batch in which each row is one string, since most values need never be cut out."""

    def __init__(self, lines: Sequence[int], texts: list[str]) -> None:
        self.lines, self.texts = lines, texts

    def split(self, most: int = -1) -> Batch:
        """After the first `most` values of a row, the others stay joined."""
        return Batch(self.lines, [text.split(JOINT, most) for text in self.texts])

    def only(self, kept: list[bool] | list[str]) -> Joined:
        if all(kept):
            return self
        return Joined(list(compress(self.lines, kept)), list(compress(self.texts, kept)))


def tidy(lines: Sequence[int], texts: list[str]) -> Joined:
    """With values trimmed, and without blank rows."""
    values = JOINT.join(["", *texts, ""])
    if " " in values and (f" {JOINT}" in values or f"{JOINT} " in values):
        texts = [JOINT.join([each.strip(" ") for each in text.split(JOINT)]) for text in texts]
    return Joined(lines, texts).only(list(map(str.strip, texts, repeat(JOINT))))


def lines_of(block: str) -> list[str]:
    return block.split("\n")[:-1]


def as_tsv(texts: Iterable[str]) -> bytes:
    return escape(_ROW_END.join(chain(texts, [""]))).encode().translate(_TO_TSV)
