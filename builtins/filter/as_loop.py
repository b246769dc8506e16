"""An expression as one generated list comprehension, which splits only as far as it must.

It applies to any shallow expression on the first few thousand fields, and takes one split a row
and linear time for each comparison. Literals enter as variables, never as source text.
"""

from __future__ import annotations

from ...shared.dc_lr import lines
from .evaluate import integer, order
from .tree import Compare, Junction, Node, fields_read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.race import Plan
    from .tree import Operand

LAST_FIELD = 4096
_NOT_SEPARATORS = bytes(byte for byte in range(256) if byte not in b"\t\n")

# The common cases of `order`, inline. Digits padded to one length compare as text, or in reverse if
# both are negative. Text order is also right when one value starts above the digits, and when one
# starts with `-` and a non-zero and the other with a digit.
_COMPARISON = """(
    ({x} {op} {y} if len({x}) == len({y}) else {x}.zfill(len({y})) {op} {y}.zfill(len({x})))
    if {x}.isdigit() and {y}.isdigit()
    else {x} {op} {y}
    if b"-1" <= {x} < b"." and {y} >= b"0" or {x} >= b":" or {y} >= b":"
    or b"-1" <= {y} < b"." and {x} >= b"0"
    else {y}.zfill(len({x})) {op} {x}.zfill(len({y}))
    if {x}[:1] == {y}[:1] == b"-" and {x}[1:].isdigit() and {y}[1:].isdigit()
    else order({x}, {y}) {op} 0
)"""
# Against digits, an unsigned value of the same length is in text order, integer or not.
_SAME_LENGTH = '({x} {op} {y} if len({x}) == {length} and {x} >= b"0" else {otherwise})'


class Loops:
    def __init__(self, tree: Node) -> None:
        self._fields = fields_read(tree) or [1]
        self._scope: dict[str, object] = {"lines": lines, "order": order}
        self._condition = self._spell(tree)
        self._compiled: dict[str, Plan] = {}
        self._scope["padding"] = b"\t" * self._fields[-1]

    def general(self, block: bytes) -> bytes:
        """For rows of any width."""
        last = self._fields[-1]
        return self._loop(f"(row[:-1] + padding).split(b'\\t', {last})", 1, last + 1)(block)

    def for_width(self, width: int) -> list[Plan]:
        """Quicker loops that expect rows of `width` fields, and give other blocks to `general`."""
        first, last = self._fields[0], self._fields[-1]
        if last > width:
            return [self.general]
        bare = last == width  # The last field is read, so the newline must be off the row.
        split = "row.split(b'\\t')" if bare else f"row.split(b'\\t', {last})"
        plans = [self._if_it_unpacks(self._loop(split, 1, min(last + 1, width), bare))]
        if width - first < last < 2 * first and first > 2:
            split = f"row.rsplit(b'\\t', {width - first + 1})"
            plans.append(self._if_even(self._loop(split, first - 1, width, bare), width))
        return plans

    def _if_it_unpacks(self, loop: Plan) -> Plan:
        def plan(block: bytes) -> bytes:
            try:
                return loop(block)
            except ValueError:
                return self.general(block)

        return plan

    def _if_even(self, loop: Plan, width: int) -> Plan:
        """Counting fields from the right is only sound when every row has the same number."""

        def plan(block: bytes) -> bytes:
            separators = block.translate(None, _NOT_SEPARATORS)
            even = separators == (b"\t" * (width - 1) + b"\n") * (len(separators) // width)
            return loop(block) if even else self.general(block)

        return plan

    def _loop(self, split: str, first: int, last: int, bare: bool = False) -> Plan:
        """A loop in which `split` gives the pieces numbered `first` to `last`."""
        names = "".join(f"f{n}, " if n in self._fields else "_, " for n in range(first, last + 1))
        rows = "block[:-1].split(b'\\n')" if bare else "lines(block)"
        chosen = f"[row for row in {rows} for {names} in [{split}] if {self._condition}]"
        source = f"b'\\n'.join({chosen} + [b''])" if bare else f"b''.join({chosen})"
        if source not in self._compiled:
            self._compiled[source] = eval(f"lambda block: {source}", self._scope)
        return self._compiled[source]

    def _spell(self, node: Node) -> str:
        if isinstance(node, Junction):
            joint = " and " if node.conjunction else " or "
            return f"({joint.join(map(self._spell, node.children))})"
        assert isinstance(node, Compare)
        x, y = self._name(node.left), self._name(node.right)
        if isinstance(node.right, bytes) and integer(node.right) is None:
            return f"{x} {node.op} {y}"
        general = _COMPARISON.format(x=x, op=node.op, y=y)
        if isinstance(node.right, bytes) and node.right.isdigit():
            return _SAME_LENGTH.format(
                x=x, op=node.op, y=y, length=len(node.right), otherwise=general
            )
        return general

    def _name(self, operand: Operand) -> str:
        if isinstance(operand, int):
            return f"f{operand}"
        name = f"literal{len(self._scope)}"
        self._scope[name] = operand
        return name
