"""An expression respelled for columns that `rows` has turned into integers."""

from __future__ import annotations

from ....shared.limits import EXPRESSION
from ..evaluate import integer
from ..lexer import tokenize
from ..tree import ORDERS, Compare, Node, Not

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..tree import Operand


def rewritten(
    source: bytes, tree: Node, fields: set[int], literal: Callable[[bytes], bytes], guard: bool
) -> bytes:
    """Each literal that meets one of `fields` goes through `literal`.

    With `guard`, a row is not selected for ordering an empty field against a number, as in SQL.
    """
    tokens = tokenize(source, EXPRESSION)
    operators = [at for at, token in enumerate(tokens) if token.kind in ORDERS]
    pieces: list[bytes] = []
    done = 0
    for at, (node, wanted) in zip(operators, _with_polarity(tree)):
        if not fields & {node.left, node.right}:
            continue
        left, right = (literal(x) if isinstance(x, bytes) else x for x in (node.left, node.right))
        text = b"%s %s %s" % (_spelled(left), node.op.encode(), _spelled(right))
        if guard and node.op[0] in "<>":
            text = _guarded(text, Compare(left, node.op, right), fields, wanted)
        pieces += source[done : tokens[at - 1].byte - 1], text
        done = tokens[at + 1].end
    return b"".join([*pieces, source[done:]])


def _with_polarity(tree: Node) -> Iterator[tuple[Compare, bool]]:
    """Each comparison in written order, with the result of it that helps to select a row."""
    stack = [(tree, True)]
    while stack:
        node, wanted = stack.pop()
        if isinstance(node, Compare):
            yield node, wanted
        stack += ((child, wanted != isinstance(node, Not)) for child in reversed(node.children))


def _guarded(text: bytes, node: Compare, fields: set[int], wanted: bool) -> bytes:
    """An empty field is less than any number, so only some comparisons need a guard."""
    sides = (node.left, node.right, -1), (node.right, node.left, 1)
    risky = [
        side
        for side, other, result in sides
        if side in fields and _is_number(other) and (result in ORDERS[node.op]) == wanted
    ]
    form = b'%s != "" && ' if wanted else b'%s == "" || '
    return b"(%s%s)" % (b"".join(form % _spelled(side) for side in risky), text) if risky else text


def _is_number(operand: Operand) -> bool:
    return isinstance(operand, int) or integer(operand) is not None


def _spelled(operand: Operand) -> bytes:
    if isinstance(operand, int):
        return b"$%d" % operand
    if operand.removeprefix(b"-").isdigit():
        return operand
    return b'"%s"' % operand.replace(b"\\", b"\\\\").replace(b'"', b'\\"')
