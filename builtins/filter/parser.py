"""Tokens as a tree. Open parentheses live on an explicit stack, so any nesting works."""

from __future__ import annotations

from ...shared.answers.conditions import ORDERS, Compare, Node, Not, join
from ...shared.limits import EXPRESSION, Limits
from .lexer import END, OPERAND, ExpressionError, Token, tokenize

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_QUOTING = "if the shell ate a $N, put EXPR in single quotes"


class _Group:
    """An open parenthesis, or the whole expression."""

    def __init__(self, byte: int) -> None:
        self.byte = byte
        self.negations = 0  # waiting for their operand
        self._alternatives: list[Node] = []
        self._terms: list[Node] = []

    def add(self, node: Node) -> None:
        for _ in range(self.negations):
            node = Not(node)
        self.negations = 0
        self._terms.append(node)

    def end_alternative(self) -> None:
        self._alternatives.append(join(True, self._terms))
        self._terms = []

    def close(self) -> Node:
        self.end_alternative()
        return join(False, self._alternatives)


def parse(source: bytes, limits: Limits = EXPRESSION) -> Node:
    tokens = iter(tokenize(source, limits))
    if not source.strip():
        raise ExpressionError(f"empty expression ({_QUOTING})", 1)
    groups = [_Group(1)]
    while (token := _term(tokens, groups)).kind != END:
        if token.kind == "||":
            groups[-1].end_alternative()
        elif token.kind in ORDERS:
            raise ExpressionError("comparisons do not chain (join them with &&)", token.byte)
        elif token.kind != "&&":
            raise ExpressionError("expected && or || after a comparison", token.byte)
    if len(groups) > 1:
        raise ExpressionError("unclosed '('", groups[-1].byte)
    tree = groups[0].close()
    if tree.size > limits.size:
        raise ExpressionError(f"more than {limits.size} nodes", 1)
    return tree


def _term(tokens: Iterator[Token], groups: list[_Group]) -> Token:
    """Read a comparison with the `!`, `(` and `)` around it, and return the token after them."""
    while (token := next(tokens)).kind in ("!", "("):
        if token.kind == "!":
            groups[-1].negations += 1
        else:
            groups.append(_Group(token.byte))
    groups[-1].add(_comparison(token, tokens))
    while (token := next(tokens)).kind == ")":
        if len(groups) == 1:
            raise ExpressionError("unmatched ')'", token.byte)
        inner = groups.pop().close()
        groups[-1].add(inner)
    return token


def _comparison(left: Token, tokens: Iterator[Token]) -> Compare:
    if left.kind in ORDERS:
        raise ExpressionError(f"missing operand before '{left.kind}' ({_QUOTING})", left.byte)
    if left.kind != OPERAND:
        raise ExpressionError("missing operand: expected a comparison such as $1 == 2", left.byte)
    operator = next(tokens)
    if operator.kind not in ORDERS:
        raise ExpressionError("expected one of == != < <= > >= after an operand", operator.byte)
    right = next(tokens)
    if right.kind != OPERAND:
        raise ExpressionError(f"missing operand after '{operator.kind}' ({_QUOTING})", right.byte)
    return Compare(left.value, operator.kind, right.value)
