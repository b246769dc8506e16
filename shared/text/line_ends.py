"""What ends a line: LF, CRLF, CR CR LF, a lone CR, and NUL in an input that has none of those."""

from __future__ import annotations

from ..dc_lr import Piece, too_long
from ..limits import LINE_BYTES
from .hidden import without_nuls
from .steps import Sniffer, Step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..run.intake import Block, Cutter, Intake


class LineEnds(Sniffer):
    def __init__(self, following: Intake) -> None:
        super().__init__()
        self._following = _Returns(following)

    def shows_form(self, head: bytes) -> bool:
        return b"\n" in head or b"\r" in head

    def choose(self, head: bytes) -> Intake:
        if b"\0" in head.strip(b"\0") and not self.shows_form(head):
            return _Nuls(self._following)
        return self._following


class _Nuls(Step):
    def take(self, piece: Piece) -> Iterator[Block]:
        return self.pass_on(bytes(piece.view()).replace(b"\0", b"\n"))


class _Returns(Step):
    """Makes sure that no CR or NUL waits for a newline. Those that have one after them may stay.

    A CR ends its line at once. It is also carried over, in case it was the start of a CRLF.
    """

    def __init__(self, following: Intake) -> None:
        super().__init__(following)
        self._carried = b""
        self._dropped = 0  # NULs since the last line end

    def take(self, piece: Piece) -> Iterator[Block]:
        last_end = piece.data.rfind(b"\n", piece.start, piece.stop)
        tail = Piece(piece.data, last_end, piece.stop)
        if self._carried or last_end < 0 or tail.holds(ord("\r")) or tail.holds(0):
            return self.pass_on(self._with_newlines(self._without_holes(bytes(piece.view()))))
        self._dropped = 0
        return self.following.take(piece)

    def bare_cutter(self) -> Cutter | None:
        return None if self._carried else self.following.bare_cutter()

    def end(self) -> Iterator[Block]:
        if self._carried == b"\r\r":
            yield from self.pass_on(b"\n")
        yield from self.following.end()

    def _without_holes(self, data: bytes) -> bytes:
        """Drop NULs, with which a log starts if it was truncated in place. They count as a line."""
        kept = without_nuls(data)
        self._dropped += len(data) - len(kept)
        if b"\n" in kept or b"\r" in kept:
            self._dropped = 0
        if self._dropped > LINE_BYTES:
            raise too_long()
        return kept

    def _with_newlines(self, data: bytes) -> bytes:
        was_ended = bool(self._carried)
        data = self._carried + data
        self._carried = next(each for each in (b"\r\r", b"\r", b"") if data.endswith(each))
        plain = with_newlines(data.removesuffix(self._carried))
        if self._carried:
            plain += b"\n"
        return plain[1:] if was_ended else plain


def with_newlines(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    plain = data.replace(b"\r", b"")
    if len(data) - len(plain) == data.count(b"\r\n"):
        return plain
    parts = [part.replace(b"\r\n", b"\n") for part in data.split(b"\r\r\n")]
    return b"\n".join(parts).replace(b"\r", b"\n")
