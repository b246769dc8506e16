"""Which forms of input bear on an expression: its marks, line ends and separators."""

from __future__ import annotations

from ...shared.notes import MARK, Sample
from .tree import Node, fields_read
from .value_notes import check_values, is_grouped

_SEPARATORS = {b";": "semicolons", b"|": "bars", b",": "commas", b" ": "spaces"}
_BY_SPACES = r"awk -v OFS='\t' '{$1 = $1} 1'"
_BY_CSV = (
    "python3 -c 'import csv, sys; "
    r"""[print(*row, sep="\t") for row in csv.reader(sys.stdin, delimiter="%s")]'"""
)


def inspect(sample: Sample, tree: Node, source: bytes) -> None:
    read = set(fields_read(tree))
    if not read:
        return
    if sample.data.startswith(MARK) and 1 in read and MARK not in source:
        sample.found_mark()
    sample.check_encoding(source)
    if b"\t" not in sample.data and (separator := _separator(sample, max(read) > 1)):
        _found_separator(sample, separator)
    if b"\r" in sample.data and b"\r" not in source:
        ended = (row for row in sample.data.split(b"\n")[:-1] if row.endswith(b"\r"))
        if any(row.count(b"\t") + 1 in read for row in ended):
            sample.found_crlf()
    check_values(sample, tree)


def _separator(sample: Sample, reads_past_first: bool) -> bytes:
    """What seems to separate the fields of rows that hold no TAB, if that matters."""
    if not reads_past_first and (sample.selected or sample.causes):
        return b""
    rows = [row for row in map(bytes.strip, sample.lines()) if row]
    if not reads_past_first and all(is_grouped(row.decode("latin-1"), ",.") for row in rows):
        return b""
    counts = {each: sum(each in row for row in rows) for each in _SEPARATORS}
    found = [each for each in counts if counts[each] >= (1 if reads_past_first else len(rows))]
    # Text holds spaces and commas by chance, so an earlier sign wins once most rows have it.
    return max(found, key=lambda each: min(counts[each], len(rows) // 2 + 1), default=b"")


def _found_separator(sample: Sample, separator: bytes) -> None:
    cause = f"no TAB, so each row is one field ({_SEPARATORS[separator]} do not separate fields)"
    repaired = sample.data.replace(separator, b"\t")
    if separator == b" ":
        rows = (filter(None, row.split(b"\t")) for row in repaired.split(b"\n"))
        sample.found(cause, _BY_SPACES, b"\n".join(map(b"\t".join, rows)))
    elif b'"' in sample.data:  # A quoted value may hold the separator, so this takes a parser.
        sample.found(cause, _BY_CSV % separator.decode())
    else:
        sample.found(cause, rf"tr '{separator.decode()}' '\t'", repaired)
