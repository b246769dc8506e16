"""The formats that a file may be packed in, which are told by its first bytes."""

from __future__ import annotations

from .limits import SAMPLE_BYTES

_ZIP = b"PK\3\4"
_MAGIC = {
    b"\x1f\x8b": "gzip",
    **{b"BZh%d%s" % (n, at): "bzip2" for n in range(1, 10) for at in (b"1AY&SY", b"\x17rE8P\x90")},
    b"\xfd7zXZ\0": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    **{b"%c\x2a\x4d\x18" % (0x50 + n): "zstd" for n in range(16)},  # frames that are skipped
    b"\x04\x22\x4d\x18": "lz4",
    b"\x02\x21\x4c\x18": "lz4",
    b"\x1f\x9d": ".Z",
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": "xls",
    _ZIP: "zip",
}
_LZMA_HEADER_BYTES = 14
_IN_A_WORKBOOK = {b"xl/workbook": "xlsx", b"xl/worksheets/": "xlsx", b"xl/_rels/": "xlsx"}
_IN_A_WORKBOOK |= {b"xl/theme/": "xlsx", b"xl/styles": "xlsx", b"opendocument.spreadsheet": "ods"}


def packing(head: bytes) -> str:
    """Name the format that an input with this start is packed in, if any."""
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        return "tar"
    name = next((name for magic, name in _MAGIC.items() if head.startswith(magic)), "")
    if name == "zip":
        return next((kind for part, kind in _IN_A_WORKBOOK.items() if part in head), name)
    return name or ("lzma" if _is_lzma(head) else "")


def _is_lzma(head: bytes) -> bool:
    """Say whether the header is one that lzma writes. The format has no magic number."""
    if len(head) < _LZMA_HEADER_BYTES or head[0] >= 9 * 5 * 5 or head[13]:
        return False
    window, size = int.from_bytes(head[1:5], "little"), int.from_bytes(head[5:13], "little")
    is_round = window >= 4096 and f"{window:b}".rstrip("0") in ("1", "11")
    return is_round and (size == (1 << 64) - 1 or (head[0] == 0x5D and size < 1 << 38))


def shows_packing(head: bytes) -> bool:
    """Say whether enough of an input has come to tell."""
    if head.startswith(_ZIP):
        return len(head) >= SAMPLE_BYTES
    if len(head) < _LZMA_HEADER_BYTES and head[1:2] in b"\0" and b"\n" not in head:
        return False
    return not any(magic.startswith(head) and magic != head for magic in _MAGIC)
