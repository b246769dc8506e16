"""Values that an expression compares as text, although a person would read them otherwise."""

from __future__ import annotations

from ...shared.errors import decode, encode
from ...shared.limits import EXPRESSION
from ...shared.notes import Sample
from .evaluate import integer
from .lexer import tokenize
from .numerals import NUMERAL_BYTES, read_column
from .tree import ORDERS, Node, comparisons, fields_read

_QUOTES = "\"'"
_WRAPPING = _QUOTES + " \xa0"
_WRAPPING_BYTES = encode(_WRAPPING)
_SHOWN = 40  # characters of a value


class _Column:
    """One field of every row, and among its values those that may be misread."""

    def __init__(self, rows: list[list[bytes]], field: int) -> None:
        self.field = field
        self.cells = [row[field - 1] if len(row) >= field else b"" for row in rows]
        values = [value for value in set(self.cells) if not value.lstrip(b"-").isdigit()]
        self.wrapped = {value for value in values if value != value.strip(_WRAPPING_BYTES)}
        numerals = [value for value in values if not value.strip(NUMERAL_BYTES)]
        plain, self._changes = read_column([decode(v) for v in numerals if integer(v) is None])
        self.numbers = {encode(value) for value in plain}
        self.has_decimals = any(integer(encode(value)) is None for value in plain.values())

    def why(self, value: bytes, rival: bytes, rival_is_number: bool) -> str:
        if value in self.numbers and (rival_is_number or integer(rival) is not None):
            return "not an integer, so it compares as text"
        if value != rival and decode(value).strip(_WRAPPING) == decode(rival):
            around = decode(value).replace(decode(rival), "", 1)
            kinds = {"quotes" if char in _QUOTES else "spaces" for char in around}
            return f"and its {' and '.join(sorted(kinds))} count"
        return ""

    def edits(self, value: bytes) -> list[str]:
        """Statements of awk that make plain the values like `value`."""
        if value in self.numbers:
            changes = {
                f"[{old}]" if old in "$." else old: new for old, new in self._changes.items()
            }
        else:
            chars = "|".join(char for char in _WRAPPING if encode(char) in b"".join(self.wrapped))
            changes = {f"^({chars})+|({chars})+$": ""}
        return [f'gsub(/{old}/, "{new}", ${self.field})' for old, new in changes.items()]


def check_values(sample: Sample, tree: Node, source: bytes) -> None:
    found = _misread_columns(sample, tree)
    if not found:
        return
    cause = next(iter(found.values()))[0]
    edits = [edit for column, (_, value) in found.items() for edit in column.edits(value)]
    stages = [_awk(f"{{{'; '.join(edits)}}} 1", r"-v OFS='\t' ")] if edits else []
    if any(column.has_decimals and value in column.numbers for column, (_, value) in found.items()):
        cause += "; decimals need awk in place of filter"
        stages.append(_awk(_in_awk(source)))
    sample.found(cause, " | ".join(stages))


def _misread_columns(sample: Sample, tree: Node) -> dict[_Column, tuple[str, bytes]]:
    """For each, a description of its first misread value, and that value."""
    fields = fields_read(tree)
    rows = [line.split(b"\t", fields[-1]) for line in sample.data.removesuffix(b"\n").split(b"\n")]
    if not (sample.whole or sample.data.endswith(b"\n")):
        rows[-1].pop()  # The sample ends in the middle of it.
    columns = {field: _Column(rows, field) for field in fields}
    found = {}
    for node in comparisons(tree):
        for side, other in (node.left, node.right), (node.right, node.left):
            if isinstance(side, int) and columns[side] not in found:
                rival = other if isinstance(other, bytes) else columns[other]
                if first := _first_misread(columns[side], rival, ordering=node.op[0] in "<>"):
                    found[columns[side]] = first
    return found


def _first_misread(
    own: _Column, other: _Column | bytes, ordering: bool
) -> tuple[str, bytes] | None:
    suspects = own.numbers | own.wrapped
    rivals = [other] * len(own.cells) if isinstance(other, bytes) else other.cells
    numbers = other.numbers if ordering and isinstance(other, _Column) else set()
    for line, (value, rival) in enumerate(zip(own.cells, rivals) if suspects else (), 1):
        if value in suspects and (why := own.why(value, rival, rival in numbers)):
            return f"${own.field} in line {line} is '{decode(value)[:_SHOWN]}', {why}", value
    return None


def _awk(program: str, options: str = "") -> str:
    quoted = program.replace("'", r"'\''")
    return rf"awk -F'\t' {options}'{quoted}'"


def _in_awk(source: bytes) -> str:
    """In awk, `!` binds tighter than a comparison, and a quoted integer is text."""
    tokens = tokenize(source, EXPRESSION)[:-1]
    words = [decode(source[token.byte - 1 : token.end]) for token in tokens]
    for at, token in enumerate(tokens):
        if isinstance(token.value, bytes) and integer(token.value) is not None:
            words[at] = decode(token.value)
        if at > 2 and tokens[at - 1].kind in ORDERS and tokens[at - 3].kind == "!":
            words[at - 2], words[at] = f"({words[at - 2]}", f"{words[at]})"
    return " ".join(words)
