"""What a line can hold without showing it. Each function gives a clean block back untouched."""

from __future__ import annotations

from ..errors import decode, encode
from .decode import BOM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# No repeat takes an ESC, so each byte is tried from only one start.
_ESCAPES = (
    rb"\x1b(?:\[[0-?]*[ -/]*[@-~]"  # colours and cursor moves
    rb"|[]PX^_k][^\x07\x1b\n]*(?:\x07|\x1b\\)"  # titles and links
    rb"|[ -/]*[0-~]|)"
)
_EIGHT_BIT_START = "\x9b".encode()  # for ESC [
_SHIFTS = b"\x0e\x0f"  # to and from the terminal's other character set
_ESCAPE_STRETCH = 64 << 10  # `re` takes many times the room of the text that it works on.
_NO_BREAKS = [space.encode() for space in "\xa0\u2007\u202f"]
_NEVER_COMBINING = bytes(range(0xCC))  # the first bytes of all characters below U+0300
_STRETCH, _MOST_ACCENTS = 256, 64
# Characters beyond ASCII that nothing here changes, and that never join the character before them.
INERT = """
a1-2ff 386-386 388-482 48a-58f 5d0-5f4 60c-60f 61b-64a 660-66f 671-6d5 904-939 93d-94c e01-e37
e40-e47 10a0-10ff 1e00-1eff 2002-2006 2008-202e 2030-20cf 2100-2125 2127-2129 212c-2328 232b-2adb
2add-2bff 3000-3029 3030-3098 309b-a66e ac00-d7a3 e000-f8ff fe00-fe0f ff00-ffff 1f000-1faff
"""
INERT_BELOW = 0x20000


def inert_bits() -> bytes:
    """Give a bit for each code point below INERT_BELOW, for the kernel."""
    bits = 0
    for span in INERT.split():
        first, last = (int(edge, 16) for edge in span.split("-"))
        bits |= (2 << last) - (1 << first)
    return bits.to_bytes(INERT_BELOW // 8, "little")


def without_nuls(block: bytes) -> bytes:
    return block.translate(None, b"\0") if b"\0" in block else block


def without_escapes(block: bytes) -> bytes:
    if any(shift in block for shift in _SHIFTS):
        block = block.translate(None, _SHIFTS)
    if _EIGHT_BIT_START[-1] in block:
        block = block.replace(_EIGHT_BIT_START, b"\x1b[")
    if b"\x1b" not in block:
        return block
    import re

    return b"".join([re.sub(_ESCAPES, b"", stretch) for stretch in _escape_stretches(block)])


def _escape_stretches(block: bytes) -> Iterator[bytes]:
    """Cut a block before an ESC that starts a sequence, as any does that has no backslash next."""
    start = 0
    while start < len(block):
        end = block.find(b"\x1b", start + _ESCAPE_STRETCH)
        if end > 0 and block.startswith(b"\x1b\\", end):
            end += 2
        elif end < 0:
            end = len(block)
        yield block[start:end]
        start = end


def without_boms(block: bytes) -> bytes:
    """Drop the byte-order marks at the start of lines, where `cat` leaves one for each file."""
    if BOM[:1] not in block or BOM not in block:
        return block
    first, *others = block.split(BOM)
    pieces = [first]
    at_start = not first or first.endswith(b"\n")
    for piece in others:
        if not at_start:
            pieces.append(BOM)
        if piece:
            pieces.append(piece)
            at_start = piece.endswith(b"\n")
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
    """Cut text into short stretches at a letter, since NFC sorts accents in quadratic time."""
    from unicodedata import category

    start = 0
    while start < len(text):
        end = start + _STRETCH
        for char in text[end : end + _MOST_ACCENTS]:
            if category(char)[0] != "M" and not "\u1160" <= char <= "\u11ff":  # or Hangul's
                break
            end += 1
        yield text[start:end]
        start = end


def without_trailing_spaces(block: bytes) -> bytes:
    pieces = block.split(b" \n")
    return b"\n".join([piece.rstrip(b" ") for piece in pieces]) if len(pieces) > 1 else block


def without_hidden(block: bytes) -> bytes:
    return composed(with_plain_spaces(without_boms(without_escapes(without_nuls(block)))))


def clean_text(text: str) -> str:
    """Clean a text in which escapes may have stood for what the lines were rid of."""
    if text.isprintable() and (text.isascii() or max(text) < "\u0300"):
        return text
    whole = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace").encode()
    clean = composed(with_plain_spaces(without_escapes(without_nuls(whole))))
    return clean.decode().lstrip("\ufeff")


def clean_value(text: str) -> str:
    return clean_text(text).strip(" ")
