"""Encodings: the one that a byte-order mark (BOM), a look or the user gives, or else a guess."""

from __future__ import annotations

import codecs

from ..errors import InputError, UsageError, decode, encode
from ..limits import SAMPLE_BYTES
from .steps import Sniffer, Step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..dc_lr import Piece
    from ..run.intake import Block, Intake

BOM = codecs.BOM_UTF8
# UTF-32 comes first, since its BOMs and text are also valid UTF-16.
_WIDE_BOMS = {
    "UTF-32LE": codecs.BOM_UTF32_LE,
    "UTF-32BE": codecs.BOM_UTF32_BE,
    "UTF-16LE": codecs.BOM_UTF16_LE,
    "UTF-16BE": codecs.BOM_UTF16_BE,
}
_BOMS = (BOM, *_WIDE_BOMS.values())
# An invalid byte becomes a character that UTF-8 refuses, which shows how much was good.
_SPOIL = "dcbox.spoil"
codecs.register_error(_SPOIL, lambda error: ("\ud800", error.end))
_windows_1252: list[str] = []  # its table, once that has been needed


def check_name(name: str) -> None:
    try:
        b"\n\0\0\0".decode(name, _SPOIL)
    except (LookupError, ValueError):
        what = f"this Python has no text encoding '{name}'"
        raise UsageError(f"{what} (names look like cp1251, latin-1 or utf-16)") from None


class Decoder(Sniffer):
    """Passes an input on as UTF-8, if a BOM, `name` or the look of wide text gives an encoding."""

    def __init__(self, name: str, following: Intake) -> None:
        super().__init__()
        self._name = name
        self._following = following

    def shows_form(self, head: bytes) -> bool:
        if head.startswith(_BOMS):
            return len(head) >= 4
        # Wide text has a NUL by its first line's end, unless that line is empty.
        return b"\0" not in head and (b"\n" in head or b"\r" in head) and len(head) > 1

    def choose(self, head: bytes) -> Intake:
        name = self._name
        if head.startswith(BOM):
            name = ""
        elif head.startswith(_BOMS) or not name:
            name = wide_encoding(head)
        elif (width := codecs.lookup(name).name.upper()) in ("UTF-16", "UTF-32"):
            name = width + ("BE" if wide_encoding(head) == f"{width}BE" else "LE")
        return _Transcoder(name, self._following) if name else self._following


class _Transcoder(Step):
    def __init__(self, name: str, following: Intake) -> None:
        super().__init__(following)
        self._name = name
        self._decoder = codecs.getincrementaldecoder(name)(_SPOIL)

    def take(self, piece: Piece) -> Iterator[Block]:
        return self._pass_good_part(self._decoder.decode(bytes(piece.view())))

    def end(self) -> Iterator[Block]:
        yield from self._pass_good_part(self._decoder.decode(b"", True))
        yield from self.following.end()

    def _pass_good_part(self, text: str) -> Iterator[Block]:
        try:
            data = text.encode()
        except UnicodeEncodeError as error:
            yield from self.pass_on(text[: error.start].encode())
            raise InputError(f"not valid {self._name} (--encoding names another)") from None
        yield from self.pass_on(data)


def wide_encoding(head: bytes) -> str:
    """Name the UTF-16 or UTF-32 that this is the start of, if it is."""
    head = head[:SAMPLE_BYTES]
    for name, bom in _WIDE_BOMS.items():
        if head.startswith(bom):
            return name
    return next((name for name in _WIDE_BOMS if b"\0" in head and _is_wide(head, name)), "")


def _is_wide(data: bytes, name: str) -> bool:
    """Say whether it reads as `name` with line ends in step and few controls, as few bytes do."""
    text = data.decode(name, "replace")
    ends = text.count("\n") + text.count("\r")
    broken = sum(map(text.count, "\0\1\2\3\4\5\6\ufffd"))
    if len(text) < (2 if ends else 4) or 8 * broken > len(text):
        return False
    # ASCII read as wide falls among the Asian scripts, so those count only if it is not that.
    if 4 * sum(char < "\u0900" for char in text) >= 3 * len(text):
        return 2 * ends >= data.count(b"\n")
    nuls = ends * "\n".encode(name).count(0)
    are_in_step = 4 * ends >= data.count(b"\n")  # Some of those bytes are halves of characters.
    return are_in_step and 0 < nuls <= data.count(0) and not is_utf8(data, False)


def is_utf8(data: bytes, whole: bool = True) -> bool:
    """Say whether `data` is valid. Unless it is `whole`, it may end inside a character."""
    try:
        if not data.isascii():
            codecs.utf_8_decode(data, "strict", whole)
    except UnicodeError:
        return False
    return True


def as_utf8(block: bytes) -> bytes:
    """Read the lines that are not UTF-8 as Windows-1252."""
    if is_utf8(block):
        return block
    return b"\n".join([line if is_utf8(line) else _guessed(line) for line in block.split(b"\n")])


def first_guessed_line(block: bytes) -> int:
    """Give the number of the first line that `as_utf8` reads as Windows-1252, or 0."""
    if is_utf8(block):
        return 0
    lines = enumerate(block.split(b"\n"), 1)
    return next((number for number, line in lines if not is_utf8(_with_escapes(line))), 0)


def _guessed(line: bytes) -> bytes:
    if b"\x9b" in line and is_utf8(line := _with_escapes(line)):
        return line
    if not _windows_1252:
        # The five bytes that it leaves undefined stand for themselves, as they do on Windows.
        chars = (bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
        _windows_1252.append("".join(chars))
    text, _ = codecs.charmap_decode(line, "strict", _windows_1252[0])  # type: ignore[arg-type, unused-ignore]
    return text.encode()


def _with_escapes(line: bytes) -> bytes:
    """Spell out the 8-bit starts of control sequences.

    In Windows-1252 that byte is an angle quote, which comes in pairs and seldom before digits.
    """
    import re

    text = decode(line)
    if "\udc8b" in text or not re.search("\udc9b[0-9?;]+[A-Za-z]", text):
        return line
    return encode(text.replace("\udc9b", "\x1b["))
