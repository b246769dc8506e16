"""The remedy for numbers that compare as text: `rows` makes integers, and the literals follow."""

from __future__ import annotations

from ....shared.errors import decode, encode
from ....shared.forms import header
from ....shared.forms.numerals import Numeral, is_null, numeral
from ....shared.forms.scaling import Mark, Scale
from ..evaluate import integer
from ..tree import Node, pairs
from .rewrite import rewritten

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ....shared.forms import Remarks
    from ....shared.notes import Sample
    from ..tree import Operand
    from .view import View


_AMPLE_PLACES = 6  # for values beyond the sample, which may have more


def number(value: str) -> Numeral | None:
    """Unasked, an IPv4 address is not taken for one."""
    return None if value.count(".") == 3 and "," not in value else numeral(value.strip(" "))


def blank_if_null(literal: bytes) -> bytes:
    return b"" if is_null(decode(literal)) else literal


def _fields_to_scale(tree: Node, table: View) -> list[int]:
    """Those in a comparison of numbers that are not all integers, and those compared with them."""

    def values(operand: Operand) -> list[str]:
        return [value for value in {*table.cells(operand)} if number(value) or is_null(value)]

    numeric = [(a, b) for a, b, _ in pairs(tree) if any(map(number, values(b))) and values(a)]
    fields = {a for a, b in numeric if not all(integer(encode(x)) for x in values(a) + values(b))}
    while linked := {a for a, b in numeric if b in fields} - fields:
        fields |= linked
    return sorted(fields)


class Cure:
    """All the numeric fields get one scale, so that they can still be compared with each other."""

    def __init__(self, tree: Node, table: View, complete: bool) -> None:
        self._tree, self._table = tree, table
        self._fields = _fields_to_scale(tree, table)
        rows = list(zip(*map(table.cells, self._fields)))
        top = header.find(table.batch, [])
        self._has_header = not table.keys and not all(is_null(v) or number(v) for v in rows[top])
        below = top + 1 if self._has_header else 0
        self._rows = [[value.strip(" ") for value in row] for row in rows[below:]]
        self._remarks: Remarks = {}
        values = [value for row in self._rows for value in row]
        self._mark = Mark("", values, table.sign, self._remarks)
        others = (other for field, other, _ in pairs(tree) if field in self._fields)
        literals = [decode(other) for other in others if isinstance(other, bytes)]
        numerals = filter(None, map(numeral, {*values, *literals}))
        self._places = max((each.places(self._sign(each)) for each in numerals), default=0)
        if self._places and not complete:
            self._places = max(self._places, _AMPLE_PLACES)

    def prescribe(self, sample: Sample, source: bytes) -> None:
        """Raises what `rows` would raise for the sample."""
        scales = [Scale(self._places, self._mark) for _ in self._fields]
        printed = [scale.integer(value) for row in self._rows for scale, value in zip(scales, row)]
        fields, has_gaps = set(self._fields), "" in printed
        sample.corrected = rewritten(source, self._tree, fields, self._scaled, guard=has_gaps)
        sample.adapter = "rows"
        sample.options += ["--header"] * self._has_header
        self._table.scaled = dict.fromkeys(self._fields, self._places)
        if "mark" in self._remarks:
            sample.found(self._remarks["mark"], "rows", "--decimal-mark", self._mark.sign)

    def _sign(self, found: Numeral) -> str:
        return self._mark.sign if self._mark.sign in found.readings else next(iter(found.readings))

    def _scaled(self, literal: bytes) -> bytes:
        found = numeral(decode(literal))
        scaled = found and found.scaled(self._sign(found), self._places)
        return encode(scaled) if scaled else blank_if_null(literal)
