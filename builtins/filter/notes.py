"""Which forms of input bear on an expression: its marks, line ends and separators."""

from __future__ import annotations

from ...shared.errors import decode
from ...shared.notes import MARK, Sample
from .numerals import read_column
from .tree import Node, fields_read
from .value_notes import check_values

_SEPARATORS = {b";": "semicolons", b"|": "bars", b",": "commas", b" ": "spaces"}
_BY_SPACES = r"awk -v OFS='\t' '{$1 = $1} 1'"
_BY_CSV = (
    r"""python3 -c 'import csv; [print("\t".join(row).replace("\n", " ")) for row in """
    """csv.reader(open(0, encoding="utf-8-sig"), delimiter="%s")]'"""
)
_ESCAPED_CRLF = b"\\r\n"


def inspect(sample: Sample, tree: Node, source: bytes) -> None:
    read = set(fields_read(tree))
    if not read:
        return
    if sample.data.startswith(MARK) and 1 in read and MARK not in source:
        sample.found_mark()
    sample.check_encoding(source)
    if b"\t" not in sample.data and (separator := _separator(sample, max(read))):
        _found_separator(sample, separator)
    if b"\r" in sample.data and b"\r" not in source and _reads_ending(sample, read, b"\r\n"):
        sample.found_crlf()
    if b"\\" in sample.data and rb"\r" not in source:
        _check_escaped_crlf(sample, read)
    check_values(sample, tree, source)


def _reads_ending(sample: Sample, read: set[int], ending: bytes) -> bool:
    """Whether a field is read that is the last of a row with this ending."""
    rows = (text.rpartition(b"\n")[2] for text in sample.data.split(ending)[:-1])
    return any(row.count(b"\t") + 1 in read for row in rows)


def _check_escaped_crlf(sample: Sample, read: set[int]) -> None:
    most_rows = 2 * sample.data.count(_ESCAPED_CRLF) > sample.data.count(b"\n")
    if most_rows and _reads_ending(sample, read, _ESCAPED_CRLF):
        cause = r"rows end in \r, which is how lexmatch writes the CR of a CRLF"
        sample.found(cause, r"sed 's/\\r$//'", sample.data.replace(_ESCAPED_CRLF, b"\n"))


def _separator(sample: Sample, last_field: int) -> bytes:
    """What seems to separate the fields of rows that hold no TAB, if that matters."""
    if last_field == 1 and (sample.selected or sample.causes):
        return b""
    *lines, last = b"x".join(sample.data.split(b'"')[::2]).split(b"\n")  # without quoted text
    rows = [row for row in map(bytes.strip, [*lines, last * (sample.whole or not lines)]) if row]
    counts = {sign: [row.count(sign) for row in rows if sign in row] for sign in _SEPARATORS}
    signs = [sign for sign in counts if counts[sign]]
    if last_field == 1:
        signs = [sign for sign in signs if len(counts[sign]) == len(rows)]
        if signs and len(read_column([*map(decode, rows)])[0]) == len(set(rows)):
            return b""  # a single column of numbers such as 1,200

    def merit(sign: bytes) -> tuple[int, int]:
        """Text holds spaces and commas by chance, so an earlier sign wins if most rows suit it."""
        most = len(rows) // 2 + 1
        wide_enough = sum(count >= last_field - 1 for count in counts[sign])
        return min(wide_enough, most), min(len(counts[sign]), most)

    return max(signs, key=merit, default=b"")


def _found_separator(sample: Sample, separator: bytes) -> None:
    cause = f"no TAB, so each row is one field ({_SEPARATORS[separator]} do not separate fields)"
    if separator == b" ":
        rows = (filter(None, row.split(b" ")) for row in sample.data.split(b"\n"))
        sample.found(cause, _BY_SPACES, b"\n".join(map(b"\t".join, rows)))
    elif b'"' in sample.data:  # A quoted value may hold the separator, so this takes a parser.
        pieces = sample.data.removeprefix(MARK).replace(b"\r", b"").split(b'"')
        pieces[::2] = [piece.replace(separator, b"\t") for piece in pieces[::2]]
        pieces[1::2] = [piece.replace(b"\n", b" ") for piece in pieces[1::2]]
        sample.found(cause, _BY_CSV % separator.decode(), b"".join(pieces))
    else:
        stage = rf"tr '{separator.decode()}' '\t'"
        sample.found(cause, stage, sample.data.replace(separator, b"\t"))
