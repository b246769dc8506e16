"""Compressed files, which are unpacked, and archives, which are refused. Both go by content."""

from __future__ import annotations

from ..errors import InputError
from ..limits import SAMPLE_BYTES
from . import peek, rejoined

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from . import Pieces

_ZIP = b"PK\3\4"
_MAGIC = {
    b"\x1f\x8b": "gzip",
    **{b"BZh%d%s" % (n, at): "bzip2" for n in range(1, 10) for at in (b"1AY&SY", b"\x17rE8P\x90")},
    b"\xfd7zXZ\0": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"\x50\x2a\x4d\x18": "zstd",  # a skippable frame, with which pzstd starts
    b"\x04\x22\x4d\x18": "lz4",
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": "xls",
    _ZIP: "zip",
}
_IN_A_WORKBOOK = {b"xl/workbook": "xlsx", b"xl/worksheets/": "xlsx", b"xl/_rels/": "xlsx"}
_IN_A_WORKBOOK |= {b"xl/theme/": "xlsx", b"xl/styles": "xlsx", b"opendocument.spreadsheet": "ods"}
_REFUSALS = {
    **{name: f"an {name} workbook (save the sheet as CSV)" for name in ("xlsx", "xls", "ods")},
    "zip": "a zip archive (pipe in what unzip -p prints)",
    "tar": "a tar archive (pipe in what tar -xOf prints)",
    "7z": "a 7z archive (pipe in what 7z e -so prints)",
    "lz4": "compressed with lz4 (pipe in what lz4 -dc prints)",
}
_MOST_LAYERS = 4  # A gzip file can unpack to itself.
_BITE = 32 << 10  # What is left of a bite is copied after each member, so it is kept small.
_PIECE_BYTES = 128 << 10
_XZ_MEMORY = 256 << 20  # xz -9 needs a quarter of it


def packing(head: bytes) -> str:
    """The name of the format, or nothing."""
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        return "tar"
    name = next((name for magic, name in _MAGIC.items() if head.startswith(magic)), "")
    inside = (kind for part, kind in _IN_A_WORKBOOK.items() if part in head[:SAMPLE_BYTES])
    return next(inside, name) if name == "zip" else name


def unpacked(pieces: Pieces) -> Pieces:
    for _ in range(_MOST_LAYERS + 1):
        head, rest = peek(pieces, _shows_packing)
        name, pieces = packing(head), rejoined(head, rest)
        if not name:
            return pieces
        if name in _REFUSALS:
            raise InputError(_REFUSALS[name])
        pieces = _members(name, _Member(name), pieces)
    raise InputError(f"compressed more than {_MOST_LAYERS} times over")


def _shows_packing(head: bytearray) -> bool:
    if head.startswith(_ZIP):
        return len(head) >= SAMPLE_BYTES
    return not any(magic.startswith(head) and magic != head for magic in _MAGIC)


def _members(name: str, member: _Member, pieces: Pieces) -> Pieces:
    """Several may follow each other, with zeros as padding."""
    for piece in pieces:
        if not piece:
            yield piece
        for start in range(0, len(piece), _BITE):
            data = piece[start : start + _BITE]
            while data := data if member.begun else data.lstrip(b"\0"):
                yield from member.feed(data)
                if not member.state.eof:
                    break
                data, member = member.state.unused_data, _Member(name)
    if member.begun:
        raise InputError(f"the {name} data is cut short")


class _Member:
    """One compressed stream. However much a bite holds, only a piece is in memory at a time."""

    def __init__(self, name: str) -> None:
        self.begun, self._name = False, name
        try:
            self.state, self._damage = _decompressor(name)
        except ImportError:
            what = f"compressed with {name}, for which this Python has no module"
            raise InputError(f"{what} (pipe in what {name} -dc prints)") from None

    def feed(self, data: bytes) -> Pieces:
        self.begun = True
        try:
            yield from filter(None, (self._inflate if self._name == "gzip" else self._sip)(data))
        except self._damage as error:
            reason = str(error).rpartition(": ")[2].lower()
            raise InputError(f"the {self._name} data is damaged ({reason})") from None

    def _inflate(self, data: bytes) -> Pieces:
        """A call that meets damage returns nothing, so that one is done again byte by byte."""
        while not self.state.eof:
            before = self.state.copy()
            try:
                piece = self.state.decompress(data, _PIECE_BYTES)
            except self._damage:
                yield from (before.decompress(data[at : at + 1]) for at in range(len(data)))
                raise
            yield piece
            data = self.state.unconsumed_tail
            if len(piece) < _PIECE_BYTES:
                return

    def _sip(self, data: bytes) -> Pieces:
        """These cannot go back, so each call is given little to lose."""
        piece = bytearray()
        try:
            piece += self.state.decompress(data, 1024)
            while not self.state.eof and (more := self.state.decompress(b"", 1024)):
                piece += more
                if len(piece) >= _PIECE_BYTES:
                    yield bytes(piece)
                    piece.clear()
        except self._damage:
            yield bytes(piece)
            raise
        yield bytes(piece)


def _decompressor(name: str) -> tuple[Any, type[Exception]]:
    """A fresh one, and what it raises for damage."""
    if name == "gzip":
        import zlib

        return zlib.decompressobj(16 + zlib.MAX_WBITS), zlib.error
    if name == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    if name == "xz":
        import lzma

        return lzma.LZMADecompressor(lzma.FORMAT_XZ, _XZ_MEMORY), lzma.LZMAError
    from compression import zstd  # type: ignore[import-not-found, unused-ignore]  # from 3.14

    return zstd.ZstdDecompressor(), zstd.ZstdError
