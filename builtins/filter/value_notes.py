"""Values that an expression compares as text, although a person would read them otherwise."""

from __future__ import annotations

from ...shared.errors import decode, encode
from ...shared.notes import Sample
from .evaluate import integer
from .tree import Node, comparisons, fields_read

_QUOTES = "\"'"
_WRAPPING = _QUOTES + " \xa0"
_LOOKALIKES = {"\u2212": "-", **{chr(0xFF10 + n): str(n) for n in range(10)}}  # full-width digits
_ORNAMENTS = _WRAPPING + "\u202f\u2019_$€£¥%"  # what people put in and around a number
_WRAPPING_BYTES = encode(_WRAPPING)
_NUMBER_BYTES = encode(f"0123456789+-.,eE{''.join(_LOOKALIKES)}{_ORNAMENTS}")
_SHOWN = 40  # characters of a value


class _Column:
    """One field of every row, and among its values those that may be misread."""

    def __init__(self, rows: list[list[bytes]], field: int) -> None:
        self.field = field
        self.cells = [row[field - 1] if len(row) >= field else b"" for row in rows]
        values = [value for value in dict.fromkeys(self.cells) if not value.lstrip(b"-").isdigit()]
        self.wrapped = {value for value in values if value != value.strip(_WRAPPING_BYTES)}
        numeric = (value for value in values if not value.strip(_NUMBER_BYTES))
        self.numbers = {value: plain for value in numeric if (plain := _as_number(value))}

    def why(self, value: bytes, rival: bytes, rival_is_number: bool) -> str:
        if value in self.numbers and (rival_is_number or integer(rival) is not None):
            decimals = any(integer(encode(plain)) is None for plain, _ in self.numbers.values())
            advice = r" (awk -F'\t' compares decimals)" if decimals else ""
            return f"not an integer, so it compares as text{advice}"
        if value != rival and decode(value).strip(_WRAPPING) == decode(rival):
            around = decode(value).replace(decode(rival), "", 1)
            kinds = {"quotes" if char in _QUOTES else "spaces" for char in around}
            return f"and its {' and '.join(sorted(kinds))} count"
        return ""

    def edits(self, value: bytes) -> list[str]:
        """Statements of awk that make plain the values like `value`."""
        if value not in self.numbers:
            chars = "|".join(char for char in _WRAPPING if encode(char) in b"".join(self.wrapped))
            return [f'gsub(/^({chars})+|({chars})+$/, "", ${self.field})']
        changes = {old: new for _, each in self.numbers.values() for old, new in each.items()}
        ordered = sorted(changes.items(), key=lambda change: change[::-1])  # deletions first
        patterns = [(f"[{old}]" if old in "$." else old, new) for old, new in ordered]
        return [f'gsub(/{old}/, "{new}", ${self.field})' for old, new in patterns]


def check_values(sample: Sample, tree: Node) -> None:
    fields = fields_read(tree)
    rows = [line.split(b"\t", fields[-1]) for line in sample.lines()]
    columns = {field: _Column(rows, field) for field in fields}
    causes: dict[int, str] = {}
    edits: list[str] = []
    for node in comparisons(tree):
        for side, other in (node.left, node.right), (node.right, node.left):
            if isinstance(side, bytes) or side in causes:
                continue
            rival = other if isinstance(other, bytes) else columns[other]
            if found := _first_misread(columns[side], rival, ordering=node.op[0] in "<>"):
                causes[side] = found[0]
                edits += columns[side].edits(found[1])
    if causes:
        program = f"{{{'; '.join(edits)}}} 1".replace("'", r"'\''")
        stage = rf"awk -F'\t' -v OFS='\t' '{program}'" if edits else ""
        sample.found(next(iter(causes.values())), stage)


def _first_misread(
    own: _Column, other: _Column | bytes, ordering: bool
) -> tuple[str, bytes] | None:
    if not (own.numbers or own.wrapped):
        return None
    rivals = [other] * len(own.cells) if isinstance(other, bytes) else other.cells
    numbers = other.numbers if ordering and isinstance(other, _Column) else {}
    for line, (value, rival) in enumerate(zip(own.cells, rivals), 1):
        suspect = value in own.numbers or value in own.wrapped
        if suspect and (why := own.why(value, rival, rival in numbers)):
            return f"${own.field} in line {line} is '{decode(value)[:_SHOWN]}', {why}", value
    return None


def _as_number(value: bytes) -> tuple[str, dict[str, str]] | None:
    """For a number that is no integer: its plain form, and the changes that give that."""
    text = decode(value)
    changes = {char: "" for char in _ORNAMENTS if char in text}
    changes.update({char: plain for char, plain in _LOOKALIKES.items() if char in text})
    bare = text.translate(str.maketrans(changes))
    if is_grouped(bare, ",."):
        changes[","] = ""
    elif is_grouped(bare, ".,") and bare.count(".") + bare.count(",") > 1:
        changes["."] = ""
    if "," in bare:
        changes.setdefault(",", ".")
    plain = text.translate(str.maketrans(changes))
    try:
        float(plain)
    except ValueError:
        return None
    return (plain, changes) if integer(value) is None else None


def is_grouped(text: str, signs: str) -> bool:
    """Whether this is a number in thousands. `signs` is the group sign, then the decimal one."""
    first, *groups = text.lstrip("+-").partition(signs[1])[0].split(signs[0])
    lengths = {len(group) for group in groups}
    return 0 < len(first) <= 3 and lengths == {3} and "".join([first, *groups]).isdigit()
