"""Any text file as blocks of plain UTF-8 lines: what `text` and `rows` both do first."""

from __future__ import annotations

from ..dc_lr import Lines, count_lines, too_long
from ..errors import InputError
from ..limits import LINE_BYTES
from .encoding import as_utf8, decoded
from .hidden import without_hidden, without_nuls
from .packing import unpacked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import Pieces, Remarks

_GUESSED = (
    "line {} is not UTF-8, so such lines were read as Windows-1252 (--encoding names another)"
)


def plain_lines(reads: Pieces, encoding: str, remarks: Remarks) -> Pieces:
    """`encoding` may be empty. An error comes after all the lines before it, and names its own."""
    pieces, done = decoded(unpacked(reads), encoding), 0
    try:
        for block in _whole_lines(_with_newlines(_without_holes(pieces))):
            block, guessed = as_utf8(block)
            if guessed and "encoding" not in remarks:
                remarks["encoding"] = _GUESSED.format(done + guessed)
            done += count_lines(block)
            yield without_hidden(block)
    except InputError as error:
        raise InputError(error.what, done + 1) from None


def _without_holes(pieces: Pieces) -> Pieces:
    """A log that was truncated in place starts with NULs. They count as a line but are not held."""
    dropped = 0
    for piece in pieces:
        kept = without_nuls(piece)
        dropped = 0 if b"\n" in kept or b"\r" in kept else dropped + len(piece) - len(kept)
        if dropped > LINE_BYTES:
            raise too_long()
        if kept or not piece:
            yield kept


def _with_newlines(pieces: Pieces) -> Pieces:
    """A CR ends its line at once. It is also carried over, in case it was the start of a CRLF."""
    carried = b""
    for piece in pieces:
        data = carried + piece
        ending = next(each for each in (b"\r\r", b"\r", b"") if data.endswith(each))
        plain = _newlines(data.removesuffix(ending)) + b"\n" * bool(ending)
        plain, carried = plain[bool(carried) :], ending
        if plain or not piece:
            yield plain
    if carried == b"\r\r":
        yield b"\n"


def _newlines(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    plain = data.replace(b"\r", b"")
    if len(data) - len(plain) == data.count(b"\r\n"):
        return plain
    parts = [part.replace(b"\r\n", b"\n") for part in data.split(b"\r\r\n")]
    return b"\n".join(parts).replace(b"\r", b"\n")


def _whole_lines(pieces: Pieces) -> Pieces:
    lines = Lines()
    for piece in pieces:
        if (block := bytes(lines.cut(piece, 0, len(piece)))) or not piece:
            yield block
    last = bytes(lines.rest())
    if len(without_hidden(last)) > 1:  # A lone mark or colour code makes no line.
        yield last
