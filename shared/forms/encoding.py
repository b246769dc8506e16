"""Encodings: the one that a file marks, shows or is said to have, and the guess for other lines."""

from __future__ import annotations

import codecs

from ..errors import InputError, UsageError
from ..limits import SAMPLE_BYTES
from . import peek, rejoined

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import Pieces

MARK = codecs.BOM_UTF8
# UTF-32 comes first, since its marks and text are also valid UTF-16.
_WIDE_MARKS = {
    "UTF-32LE": codecs.BOM_UTF32_LE,
    "UTF-32BE": codecs.BOM_UTF32_BE,
    "UTF-16LE": codecs.BOM_UTF16_LE,
    "UTF-16BE": codecs.BOM_UTF16_BE,
}
_MARKS = (MARK, *_WIDE_MARKS.values())
# An invalid byte becomes a character that UTF-8 refuses, which shows how much was good.
_SPOIL = "dcbox.spoil"
codecs.register_error(_SPOIL, lambda error: ("\ud800", error.end))


def check_name(name: str) -> None:
    try:
        b"\n\0\0\0".decode(name, _SPOIL)
    except (LookupError, ValueError):
        what = f"this Python has no text encoding '{name}'"
        raise UsageError(f"{what} (names look like cp1251, latin-1 or utf-16)") from None


def decoded(pieces: Pieces, name: str) -> Pieces:
    """As UTF-8, if a mark, `name` or the look of wide text gives an encoding. A mark is kept."""
    head, rest = peek(pieces, _shows_encoding)
    if head.startswith(MARK):
        name = ""
    elif head.startswith(_MARKS) or not name:
        name = wide_encoding(head)
    elif (width := codecs.lookup(name).name.upper()) in ("UTF-16", "UTF-32"):
        name = width + ("BE" if wide_encoding(head) == f"{width}BE" else "LE")
    return _transcoded(rejoined(head, rest), name) if name else rejoined(head, rest)


def _shows_encoding(head: bytearray) -> bool:
    if head.startswith(_MARKS):
        return len(head) >= 4
    # Wide text has a NUL by its first line's end, unless that line is empty.
    narrow = b"\0" not in head and (b"\n" in head or b"\r" in head) and len(head) > 1
    return len(head) >= SAMPLE_BYTES or narrow


def _transcoded(pieces: Pieces, name: str) -> Pieces:
    decoder = codecs.getincrementaldecoder(name)(_SPOIL)
    for piece in pieces:
        yield from _good_part(decoder.decode(piece), name) if piece else [piece]
    yield from _good_part(decoder.decode(b"", True), name)


def _good_part(text: str, name: str) -> Pieces:
    try:
        yield from filter(None, [text.encode()])
    except UnicodeEncodeError as error:
        yield from filter(None, [text[: error.start].encode()])
        raise InputError(f"not valid {name} (--encoding names another)") from None


def wide_encoding(head: bytes) -> str:
    """Which UTF-16 or UTF-32 this is the start of, or nothing."""
    head = head[:SAMPLE_BYTES]
    for name, mark in _WIDE_MARKS.items():
        if head.startswith(mark):
            return name
    return next((name for name in _WIDE_MARKS if b"\0" in head and _is_wide(head, name)), "")


def _is_wide(data: bytes, name: str) -> bool:
    """Any bytes decode as wide characters, but seldom with line ends in step and few controls."""
    text = data.decode(name, "replace")
    ends = text.count("\n") + text.count("\r")
    broken = sum(map(text.count, "\0\1\2\3\4\5\6\ufffd"))
    if len(text) < (2 if ends else 4) or 8 * broken > len(text):
        return False
    # ASCII read as wide falls among the Asian scripts, so those count only if it is not that.
    if 4 * sum(char < "\u0900" for char in text) >= 3 * len(text):
        return 2 * ends >= data.count(b"\n")
    nuls = ends * "\n".encode(name).count(0)
    return 0 < nuls <= data.count(0) and not is_utf8(data, False)


def is_utf8(data: bytes, whole: bool = True) -> bool:
    """Unless `data` is whole, it may end inside a character."""
    try:
        return data.isascii() or codecs.utf_8_decode(data, "strict", whole)[1] >= 0
    except UnicodeError:
        return False


def as_utf8(block: bytes) -> tuple[bytes, int]:
    """Lines that are not UTF-8 are read as Windows-1252. Also the first one's number, or 0."""
    if is_utf8(block):
        return block, 0
    # The five bytes that it leaves undefined stand for themselves, as they do on Windows.
    table = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
    lines = block.split(b"\n")
    invalid = [at for at, line in enumerate(lines) if not is_utf8(line)]
    for at in invalid:
        lines[at] = codecs.charmap_decode(lines[at], "strict", table)[0].encode()  # type: ignore[arg-type, unused-ignore]
    return b"\n".join(lines), invalid[0] + 1
