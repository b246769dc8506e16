"""Notes on input that is probably not in the form that the user thinks.

Each check that finds a form also repairs the sample as its remedy would, so the next check sees
what the user would see next, and one note gives the whole remedy.
"""

from __future__ import annotations

import codecs

from .dc_lr import HEAD_BYTES

MARK = codecs.BOM_UTF8
_ZIP = b"PK\3\4"
_WORKBOOK = (b"xl/workbook", b"xl/worksheets/", b"xl/_rels/", b"xl/theme/", b"xl/styles")
_COMPRESSORS = {
    "gzip": (b"\x1f\x8b\x08",),
    "bzip2": tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)),
    "xz": (b"\xfd7zXZ\0",),
    "zstd": (b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"),  # pzstd starts with a skippable frame
}
# UTF-32 comes first, since its marks and text are also valid UTF-16.
_WIDE_MARKS = {
    "UTF-32LE": codecs.BOM_UTF32_LE,
    "UTF-32BE": codecs.BOM_UTF32_BE,
    "UTF-16LE": codecs.BOM_UTF16_LE,
    "UTF-16BE": codecs.BOM_UTF16_BE,
}


class Sample:
    """The start of one input, and what has been found in it. It checks what bears on any query."""

    def __init__(self, head: bytes, selected: bool) -> None:
        self.whole = len(head) <= HEAD_BYTES
        # The byte after the sample only tells whether a last CR is half of a CRLF.
        self.data = head if head.endswith(b"\r\n") else head[:HEAD_BYTES]
        self.selected = selected  # whether the input gave any output
        self.causes: list[str] = []
        self._stages: list[str] = []
        self._check_packing()
        self._check_width()
        if b"\n" not in self.data and b"\r" in self.data:
            cause = "lines end in CR alone, so they are read as one"
            self.found(cause, r"tr '\r' '\n'", self.data.replace(b"\r", b"\n"))

    def found(self, cause: str, stage: str = "", repaired: bytes = b"") -> None:
        """Record a cause, and the pipeline stage that would leave the data as `repaired`."""
        self.causes.append(cause)
        self._stages += filter(None, [stage])
        self.data = repaired

    def note(self, label: str) -> str:
        remedy = f"; pipe it through: {' | '.join(self._stages)}" if self._stages else ""
        return f"{label}: {'; '.join(self.causes)}{remedy}" if self.causes else ""

    def found_mark(self) -> None:
        self.found("a byte-order mark is part of line 1", "tail -c +4", self.data[len(MARK) :])

    def found_crlf(self) -> None:
        cause = "lines end in CRLF, and the CR is part of the line"
        self.found(cause, r"tr -d '\r'", self.data.replace(b"\r", b""))

    def check_encoding(self, query: bytes) -> None:
        if query.isascii() or not _is_utf8(query, True) or _is_utf8(self.data, self.whole):
            return
        valid = self.data.decode("utf-8", "ignore").encode()
        if sum(byte > 0x7F for byte in valid) >= len(self.data) - len(valid):
            self.found("some bytes are not valid UTF-8", "iconv -c -f UTF-8 -t UTF-8", valid)
        else:
            cause = "the query is UTF-8 and the input is not (WINDOWS-1252 is a guess)"
            stage = "iconv -f WINDOWS-1252 -t UTF-8"
            self.found(cause, stage, self.data.decode("latin-1").encode())

    def _check_packing(self) -> None:
        for name, magic in _COMPRESSORS.items():
            if self.data.startswith(magic):
                self.found(f"compressed with {name}", f"{name} -dc")
        if self.data.startswith(_ZIP) and any(part in self.data for part in _WORKBOOK):
            self.found("an xlsx workbook (save the sheet as TAB-separated text)")
        if self.data.startswith(_ZIP):
            self.found("a zip archive (unzip -p prints what it holds)")

    def _check_width(self) -> None:
        if b"\0" not in self.data and (b"\n" in self.data or self.data.isascii()):
            return  # A wide newline holds a NUL.
        for name, mark in _WIDE_MARKS.items():
            marked = self.data.startswith(mark)
            text = self.data.removeprefix(mark).decode(name, "replace")
            if marked or _is_wide(self.data, text):
                stage = f"iconv -f {name[:-2] if marked else name} -t UTF-8"
                self.found(f"encoded as {name[:-2]}", stage, text.encode())
                return


def _is_utf8(data: bytes, whole: bool) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data, whole)
    except UnicodeError:
        return False
    return True


def _is_wide(data: bytes, text: str) -> bool:
    """Any bytes decode as wide characters, but seldom with newlines in step and few controls."""
    newlines = text.count("\n")
    broken = sum(map(text.count, "\0\1\2\3\4\5\6\ufffd"))
    if len(text) < (2 if newlines else 4) or 2 * newlines < data.count(b"\n"):
        return False
    if 8 * broken > len(text) or b"\0" not in data:
        return False
    # ASCII read as wide falls among the Asian scripts, so those count only if it is not that.
    alphabetic = sum(char < "\u0900" for char in text)
    return 4 * alphabetic >= 3 * len(text) or (newlines > 1 and not _is_utf8(data, False))
