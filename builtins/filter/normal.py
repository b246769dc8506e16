"""The form of an expression that the fast plans take. It recurses: for shallow trees only.

There is no `!`, and a comparison of a field with a literal has the field on the left.
"""

from __future__ import annotations

from .tree import ORDERS, Compare, Junction, Node, Not

_OPERATORS = {frozenset(orders): op for op, orders in ORDERS.items()}


def normal(node: Node, negate: bool = False) -> Node:
    while isinstance(node, Not):
        node, negate = node.children[0], not negate
    if not isinstance(node, Compare):
        assert isinstance(node, Junction)
        return Junction(
            node.conjunction != negate, [normal(each, negate) for each in node.children]
        )
    orders = frozenset({-1, 0, 1}.difference(ORDERS[node.op]) if negate else ORDERS[node.op])
    if isinstance(node.left, bytes):
        return Compare(node.right, _OPERATORS[frozenset(-order for order in orders)], node.left)
    return Compare(node.left, _OPERATORS[orders], node.right)
