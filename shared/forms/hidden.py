"""What a line can hold without showing it. Each function gives a clean block back untouched."""

from __future__ import annotations

from ..errors import decode, encode
from .encoding import MARK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# No repeat takes an ESC, so each byte is tried from only one start.
_ESCAPES = (
    rb"\x1b(?:\[[0-?]*[ -/]*[@-~]"  # colours and cursor moves
    rb"|[]PX^_][^\x07\x1b\n]*(?:\x07|\x1b\\)"  # titles and links
    rb"|[ -/]*[0-~]|)"
)
_NO_BREAKS = [space.encode() for space in "\xa0\u2007\u202f"]
_NEVER_COMBINING = bytes(range(0xCC))  # the first bytes of all characters below U+0300
_STRETCH, _MOST_MARKS = 256, 64


def without_nuls(block: bytes) -> bytes:
    return block.translate(None, b"\0") if b"\0" in block else block


def without_escapes(block: bytes) -> bytes:
    if b"\x1b" not in block:
        return block
    import re

    return re.sub(_ESCAPES, b"", block)


def without_marks(block: bytes) -> bytes:
    """`cat` leaves one at the start of each file's first line."""
    if MARK[:1] not in block or MARK not in block:
        return block
    first, *others = block.split(MARK)
    pieces, at_start = [first], first[-1:] in b"\n"
    for piece in others:
        pieces += [piece] if at_start else [MARK, piece]
        at_start = piece.endswith(b"\n") if piece else at_start
    return b"".join(pieces)


def with_plain_spaces(block: bytes) -> bytes:
    for space in _NO_BREAKS:
        if space[:1] in block:
            block = block.replace(space, b" ")
    return block


def composed(block: bytes) -> bytes:
    if block.isascii() or not block.translate(None, _NEVER_COMBINING):
        return block
    from unicodedata import is_normalized, normalize

    text = decode(block)
    if is_normalized("NFC", text):
        return block
    return encode("".join([normalize("NFC", stretch) for stretch in _stretches(text)]))


def _stretches(text: str) -> Iterator[str]:
    """NFC sorts a run of marks in quadratic time, so it gets short stretches, cut at a letter."""
    from unicodedata import category

    start = 0
    while start < len(text):
        end = start + _STRETCH
        for char in text[end : end + _MOST_MARKS]:
            if category(char)[0] != "M" and not "\u1160" <= char <= "\u11ff":  # or Hangul's
                break
            end += 1
        yield text[start:end]
        start = end


def without_trailing_spaces(block: bytes) -> bytes:
    pieces = block.split(b" \n")
    return b"\n".join([piece.rstrip(b" ") for piece in pieces]) if len(pieces) > 1 else block


def without_hidden(block: bytes) -> bytes:
    return composed(with_plain_spaces(without_marks(without_escapes(without_nuls(block)))))
