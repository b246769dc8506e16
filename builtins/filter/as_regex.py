"""An expression as one pattern for `re`, which then selects rows without leaving C.

It applies when every comparison is of an early field with a short literal.

It is linear although `re` backtracks. An attempt starts only at a newline and stops in the padding
after its row. Alternatives that could both succeed sit in a look-ahead, which is never re-entered.
No repeat holds another, and what follows a repeat cannot match what it gives back.
"""

from __future__ import annotations

import re

from ...shared.regex.spell import spell_set
from .evaluate import integer, order
from .tree import ORDERS, Compare, Junction, Node, comparisons, fields_read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.race import Plan

# Beyond these, compiling and padding cost more than they save.
_LONGEST_TEXT = 24
_LONGEST_INTEGER = 7
_MOST_NODES = 64
_LAST_FIELD = 32
_IN_FIELD = bytes(byte for byte in range(256) if byte not in b"\t\n")
_SKIP = b"[^\t]*\t"
_END = b"[\t\n]"
_NEVER = b"(?!)"


def as_regex(tree: Node) -> Plan | None:
    if tree.size > _MOST_NODES or not all(map(_is_simple, comparisons(tree))):
        return None
    # TABs after each newline give a short row its missing fields, empty. They also let a field be
    # skipped by looking for one byte, which `re` does much faster than for either of two.
    lead = b"\n" + b"\t" * fields_read(tree)[-1]
    # No comparison matches at the end of the text, so the last newline starts no row.
    findall = re.compile(b"%s(?=%s)(.*)" % (lead, _spell(tree, 1))).findall

    def plan(block: bytes) -> bytes:
        rows = findall((b"\n" + block).replace(b"\n", lead))
        return b"\n".join([*rows, b""])

    return plan


def _is_simple(node: Compare) -> bool:
    if not (isinstance(node.left, int) and isinstance(node.right, bytes)):
        return False
    longest = _LONGEST_TEXT if integer(node.right) is None else _LONGEST_INTEGER
    return node.left <= _LAST_FIELD and len(node.right) <= longest


def _spell(node: Node, at: int) -> bytes:
    """A pattern that matches from the start of field `at` if `node` holds."""
    first = fields_read(node)[0]
    skip = _SKIP * (first - at)
    if isinstance(node, Junction):
        *others, last = parts = [_spell(child, first) for child in node.children]
        if node.conjunction:
            return skip + b"".join(b"(?=%s)" % part for part in others) + last
        return skip + _either(parts)
    assert isinstance(node, Compare) and isinstance(node.right, bytes)
    return skip + _Comparison(node.op, node.right).after(b"")


class _Comparison:
    """Spells a comparison as a decision on each byte in turn, by asking `order` about examples."""

    def __init__(self, op: str, literal: bytes) -> None:
        self._orders, self._literal, self._number = ORDERS[op], literal, integer(literal)

    def after(self, prefix: bytes) -> bytes:
        """The pattern for the rest of a field that starts with `prefix`."""
        on_literal = self._literal.startswith(prefix)
        if self._number is None or integer(prefix + b"0") is None:
            return self._branch(prefix) if on_literal else b"" if self._holds(prefix) else _NEVER
        sign, digits = integer(prefix) or (None, b"")
        if sign == 0 and not on_literal:
            return b"0*" + self._branch(prefix, without=b"0")
        if (
            on_literal
            or not sign
            or (sign == self._number[0] and self._number[1].startswith(digits))
        ):
            return self._branch(prefix)
        return self._by_length(prefix, len(self._number[1]) - len(digits))

    def _branch(self, prefix: bytes, without: bytes = b"") -> bytes:
        """One alternative for each set of next bytes that have the same pattern after them."""
        expected = self._literal[len(prefix) : len(prefix) + 1]
        notable = set(expected + (b"+-0123456789" if self._number else b"")) - set(b"\t\n")
        others = _IN_FIELD.translate(None, bytes(notable))
        below = bytes(byte for byte in others if bytes([byte]) < expected)
        groups = [bytes([byte]) for byte in sorted(notable - set(without))]
        by_rest = {b"": b"\t\n"} if self._holds(prefix) else {}
        for group in filter(None, [*groups, below, others[len(below) :]]):
            rest = self.after(prefix + group[:1])
            by_rest[rest] = by_rest.get(rest, b"") + group
        by_rest.pop(_NEVER, None)
        return _either([spell_set(bytes(sorted(each))) + rest for rest, each in by_rest.items()])

    def _by_length(self, prefix: bytes, left: int) -> bytes:
        """When all that still matters is whether digits follow, and how many beside `left`."""
        as_text = self._holds(prefix + b"x")
        counts = [n for n in range(max(left, 0) + 2) if self._holds(prefix + b"0" * n) != as_text]
        if not counts:
            return b"" if as_text else _NEVER
        spare = counts[-1] - counts[0]
        more = b"[0-9]*" if counts[-1] > left else b"[0-9]{0,%d}" % spare if spare else b""
        digits = b"[0-9]" * counts[0] + more + _END
        return b"(?!%s)" % digits if as_text else digits

    def _holds(self, value: bytes) -> bool:
        return order(value, self._literal) in self._orders


def _either(branches: list[bytes]) -> bytes:
    if len(branches) > 1:
        return b"(?:%s)" % b"|".join(branches)
    return branches[0] if branches else _NEVER
