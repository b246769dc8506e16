"""The forms that plain text lacks. Each is noted only if it bears on the query."""

from __future__ import annotations

from ..dc_lr import Piece, lines
from ..errors import InputError, decode
from ..findings import AS_TEXT, NO_REMEDY, Finding, Remedy
from ..packing import packing
from ..text import hidden
from ..text.decode import BOM, as_utf8, is_utf8, wide_encoding
from ..text.line_ends import with_newlines
from ..text.unpack import unpacked_start
from .sample import Sample, bound

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .sample import Check

    Step = Callable[[bytes], bytes]

_HIDDEN: dict[str, Step] = {
    "it holds NUL bytes": hidden.without_nuls,
    "it holds terminal escape codes": hidden.without_escapes,
    "it holds no-break spaces": hidden.with_plain_spaces,
    "its accents are characters of their own": hidden.composed,
}
_BYTE_COST, _ESCAPE_COST, _WIDE_BYTE_COST = 10, 400, 40  # of cleaning
_START_BYTES = 4096  # that are decoded to find a wide encoding, or cleaned and tried at once


class TextQuery:
    """What the checks here need to know of a query."""

    compares_selection = True  # whether its output shows which lines it selects

    def words(self, sample: Sample) -> bytes:
        """Give the text that the query names. What it names is never a surprise to it."""
        return b""

    def trips_on_bom(self, sample: Sample) -> bool:
        raise NotImplementedError

    def trips_on_cr(self, sample: Sample, lines: bytes) -> bool:
        """Say whether the CRs matter, in `lines` of which some end in CRLF."""
        raise NotImplementedError

    def trips_on_trailing_spaces(self, sample: Sample) -> bool:
        return False


class Unpacked:
    """The sample's bytes, or the start of what they unpack to."""

    def __init__(self, sample: Sample) -> None:
        self.data = sample.data
        self.is_whole = sample.is_whole
        self.finding: Finding | None = None
        if name := packing(sample.data):
            try:
                self.data = unpacked_start(Piece(sample.data), _START_BYTES)
                self.is_whole = self.is_whole and len(self.data) < _START_BYTES
                self.finding = Finding(f"compressed with {name}", Remedy(AS_TEXT))
            except InputError as error:
                self.data = b""
                self.finding = Finding(error.what, Remedy(NO_REMEDY))
        self.wide = wide_encoding(self.data[:_START_BYTES])
        ends_in_cr = self.data.endswith(b"\r") and not self.is_whole  # half of a CRLF, perhaps
        inner = self.data[:-1] if ends_in_cr else self.data
        self.has_cr_alone = not self.wide and inner.count(b"\r") > 2 * inner.count(b"\n")
        # Whether the query gets the input's lines at all.
        self.is_lines = not (self.finding or self.wide or self.has_cr_alone)


def checks(query: TextQuery) -> list[Check]:
    return bound([_packed, _wide, _cr_alone, _nul_ends, _bom, _crlf, _hidden, _not_utf8], query)


def plain_text(sample: Sample) -> str:
    """Give the sample as the remedies of this file would leave it. Its last line may be cut."""
    found = sample.view(Unpacked)
    if sample.is_plain():
        return decode(found.data)
    data = found.data[: 4 * _START_BYTES]
    sample.spend(_cleaning_cost(data))
    if found.wide:
        data = data.decode(found.wide, "replace").encode()
    text = decode(hidden.without_hidden(as_utf8(with_newlines(data))))
    is_cut = len(found.data) > 4 * _START_BYTES or not found.is_whole
    return text[: text.rfind("\n") + 1 or None] if is_cut else text


def small_blocks(data: bytes, size: int) -> Iterator[bytes]:
    """Cut lines into blocks, each of which ends at the first newline after `size` bytes."""
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + size) + 1 or len(data)
        yield data[start:end]
        start = end


def _cleaning_cost(data: bytes) -> int:
    byte_cost = _BYTE_COST if data.isascii() else _WIDE_BYTE_COST
    return byte_cost * len(data) + _ESCAPE_COST * data.count(b"\x1b")


def _packed(sample: Sample, query: TextQuery) -> Finding | None:
    found = sample.view(Unpacked).finding
    if found and not is_utf8(query.words(sample)):
        advice = "once it is unpacked, write the query in UTF-8"
        return Finding(f"{found.cause}; {advice}", found.remedy)
    return found


def _wide(sample: Sample, query: TextQuery) -> Finding | None:
    name = sample.view(Unpacked).wide
    return Finding(f"encoded as {name[:-2]}", Remedy(AS_TEXT)) if name else None


def _cr_alone(sample: Sample, query: TextQuery) -> Finding | None:
    if not sample.view(Unpacked).has_cr_alone:
        return None
    return Finding("lines end in CR alone, so they are read as one", Remedy(AS_TEXT))


def _nul_ends(sample: Sample, query: TextQuery) -> Finding | None:
    """Find that something is selected either as it is or with NULs as line ends, but not both."""
    start = sample.data[:_START_BYTES]
    if b"\0" not in start.strip(b"\0") or b"\n" in sample.data or b"\r" in sample.data:
        return None
    if not (sample.view(Unpacked).is_lines and query.compares_selection):
        return None
    parted = start.rstrip(b"\0").replace(b"\0", b"\n")
    if b"\0" in query.words(sample) or _selects(sample, start) == _selects(sample, parted):
        return None
    return Finding("lines end in NUL, so they are read as one", Remedy(AS_TEXT))


def _selects(sample: Sample, text: bytes) -> bool:
    return bool(sample.output(text + b"\n"))


def _bom(sample: Sample, query: TextQuery) -> Finding | None:
    if not sample.view(Unpacked).is_lines or b"\n" + BOM not in b"\n" + sample.data:
        return None
    if BOM in query.words(sample) or not query.trips_on_bom(sample):
        return None
    return Finding("a byte-order mark is part of a line", Remedy(AS_TEXT))


def _crlf(sample: Sample, query: TextQuery) -> Finding | None:
    data = sample.data
    if not sample.view(Unpacked).is_lines or b"\r\n" not in data or b"\r" in query.words(sample):
        return None
    if not query.trips_on_cr(sample, data[: data.rindex(b"\n") + 1]):
        return None
    return Finding("lines end in CRLF, and the CR is part of the line", Remedy(AS_TEXT))


def _hidden(sample: Sample, query: TextQuery) -> Finding | None:
    """Find a line that is selected either as it is or when it is clean, but not both."""
    if not (sample.view(Unpacked).is_lines and query.compares_selection):
        return None
    words = query.words(sample)
    steps = {cause: step for cause, step in _HIDDEN.items() if step(words) == words}
    sample.spend(_BYTE_COST * len(sample.data) // 2)
    data = sample.data.replace(b"\r\n", b"\n")
    if b"\n" not in data and b"\0" in data.strip(b"\0"):
        return None  # Its NULs end lines.
    data = data + b"\n" if sample.is_whole else data[: data.rfind(b"\n") + 1]
    if b" \n" in data and query.trips_on_trailing_spaces(sample):
        steps["spaces at the end of a line count"] = hidden.without_trailing_spaces
    for block in small_blocks(data, _START_BYTES):
        if line := _misjudged_line(sample, block, list(steps.values())):
            return Finding("; ".join(_causes(line, steps)), Remedy(AS_TEXT))
    return None


def _misjudged_line(sample: Sample, block: bytes, steps: list[Step]) -> bytes:
    """Give the first line of a block whose selection the steps change, or nothing."""

    def clean(data: bytes) -> bytes:
        sample.spend(_cleaning_cost(data))
        for step in steps:
            data = step(data)
        return data

    cleaned = clean(block)
    if cleaned == block or clean(sample.output(block)) == sample.output(cleaned):
        return b""
    for line, other in zip(lines(block), lines(cleaned)):
        if line != other and bool(sample.output(line)) != bool(sample.output(other)):
            return line
    return b""


def _causes(line: bytes, steps: dict[str, Step]) -> list[str]:
    """Name the steps that change a line."""
    causes = []
    for cause, step in steps.items():
        if (cleaner := step(line)) != line:
            causes.append(cause)
        line = cleaner
    return causes


def _not_utf8(sample: Sample, query: TextQuery) -> Finding | None:
    found = sample.view(Unpacked)
    sample.spend(2 * len(found.data))
    if found.wide or is_utf8(found.data, found.is_whole):
        return None
    words = query.words(sample)
    if words.isascii() or not is_utf8(words):
        return None
    remedy = Remedy(AS_TEXT)
    remedy.guesses_encoding = True
    return Finding("the query is UTF-8 and the input is not", remedy)
