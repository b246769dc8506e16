"""The forms that `text` undoes, each noted only if it bears on the query."""

from __future__ import annotations

from ..dc_lr import lines
from ..errors import InputError, decode, encode
from ..forms import hidden, peek
from ..forms.encoding import MARK, is_utf8, wide_encoding
from ..forms.packing import packing, unpacked
from ..forms.text import plain_lines
from ..limits import SAMPLE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..forms import Pieces
    from . import Sample

_HIDDEN = {
    "it holds NUL bytes": hidden.without_nuls,
    "it holds terminal escape codes": hidden.without_escapes,
    "it holds no-break spaces": hidden.with_plain_spaces,
    "its accents are characters of their own": hidden.composed,
}
_CODE_PAGES = """
cp1252 cp1251 cp1250 cp1253 cp1254 cp1255 cp1256 cp1257 cp874 gbk cp932 euc-jp cp949 big5 koi8-r
iso8859-2 iso8859-15 mac-roman cp850 cp866
"""


def inspect(
    sample: Sample,
    words: bytes,
    *,
    at_start: bool,
    at_end: Callable[[bytes], bool],
    spaces: bool,
) -> None:
    """Leaves the sample as plain lines, with their trailing spaces.

    `words` is the text that the query names. The others say whether it would trip on a mark at the
    start of a line, on the CRs of some lines that end in CRLF, and on trailing spaces.
    """
    data = _unpacked(sample)
    if wide := wide_encoding(data):
        sample.found(f"encoded as {wide[:-2]}", "text")
    elif data.count(b"\r") - (data.endswith(b"\r") and not sample.whole) > 2 * data.count(b"\n"):
        sample.found("lines end in CR alone, so they are read as one", "text")
    if not sample.causes:
        if at_start and MARK not in words and b"\n" + MARK in b"\n" + data:
            sample.found("a byte-order mark is part of a line", "text")
        if b"\r\n" in data and b"\r" not in words and at_end(data[: data.rindex(b"\n") + 1]):
            sample.found("lines end in CRLF, and the CR is part of the line", "text")
        _check_hidden(sample, words, spaces)
    encoding = "" if wide else _check_encoding(sample, data, words)
    sample.data = _start_of(plain_lines(iter([data] if data else []), encoding, {}))
    if not sample.whole and not data.endswith((b"\n", b"\r")):
        sample.data = sample.data.removesuffix(b"\n")


def _start_of(pieces: Pieces) -> bytes:
    """That a sample is cut short is no fault."""
    return peek(pieces, lambda head: len(head) > SAMPLE_BYTES)[0]


def _unpacked(sample: Sample) -> bytes:
    if not (name := packing(sample.data)):
        return sample.data
    try:
        data = _start_of(unpacked(iter([sample.data])))
    except InputError as error:
        sample.found(error.what)
        sample.curable = False
        return b""
    sample.found(f"compressed with {name}", "text")
    sample.whole = sample.whole and len(data) <= SAMPLE_BYTES
    return data[:SAMPLE_BYTES]


def _check_hidden(sample: Sample, words: bytes, spaces: bool) -> None:
    """Find a line that is selected either as it is or when it is clean, but not both."""
    steps = {cause: step for cause, step in _HIDDEN.items() if step(words) == words}
    steps |= {"spaces at the end of a line count": hidden.without_trailing_spaces} if spaces else {}

    def selects(line: bytes) -> bool:
        return bool(sample.output(line))

    def clean(block: bytes) -> bytes:
        for step in steps.values():
            block = step(block)
        return block

    data = sample.data.replace(b"\r\n", b"\n") + b"\n" * sample.whole
    data = data[: data.rfind(b"\n") + 1]
    cleaned = clean(data)
    if cleaned == data or clean(sample.output(data)) == sample.output(cleaned):
        return
    for line, other in zip(lines(data), lines(cleaned)):
        if line != other and selects(line) != selects(other):
            for cause, step in steps.items():
                if line != (line := step(line)):
                    sample.found(cause, "text")
            return


def _check_encoding(sample: Sample, data: bytes, words: bytes) -> str:
    """The encoding for the remedy to name, if any."""
    if words.isascii() or not is_utf8(words) or is_utf8(data, sample.whole):
        return ""
    runs = "".join(" " if char.isascii() else char for char in decode(words)).split()
    page = _code_page(data, runs)
    cause = f"the query is UTF-8 and the input is not ({page} is a guess; --encoding names another)"
    if page == "cp1252" or any(encode(run) in data for run in runs):
        sample.found(cause.replace(page, "Windows-1252"), "text")
        return ""
    sample.found(cause, "text", "--encoding", page)
    return page


def _code_page(data: bytes, runs: list[str]) -> str:
    """The first in which the sample holds most of the query's text, or that can spell it."""

    whole = data[: data.rfind(b"\n") + 1 or None]

    def merit(page: str) -> int:
        try:
            "".join(runs).encode(page)
            text = whole.decode(page, "replace" if page == "cp1252" else "strict")
        except (LookupError, UnicodeError):
            return -1
        return sum(len(run) for run in runs if run in text)

    return max(_CODE_PAGES.split(), key=merit)
