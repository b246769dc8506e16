"""EXPR as a tree."""

from __future__ import annotations

from ...shared.answers.conditions import ORDERS, Compare, Node
from ...shared.answers.logic import OPERAND, ExpressionError, Tokens, parse_logic
from ...shared.limits import EXPRESSION, Limits
from .lexer import token_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    pass

_QUOTING = "if the shell ate a $N, put EXPR in single quotes"


def parse(source: bytes, limits: Limits = EXPRESSION) -> Node:
    tokens = Tokens(source, token_at, limits)
    if not source.strip():
        raise ExpressionError(f"empty expression ({_QUOTING})", 1)
    return parse_logic(tokens, _comparison, limits)


def _comparison(tokens: Tokens) -> Compare:
    left = tokens.take()
    if left.kind in ORDERS:
        raise ExpressionError(f"missing operand before '{left.kind}' ({_QUOTING})", left.byte)
    if left.kind != OPERAND:
        raise ExpressionError("missing operand: expected a comparison such as $1 == 2", left.byte)
    operator = tokens.take()
    if operator.kind not in ORDERS:
        raise ExpressionError("expected one of == != < <= > >= after an operand", operator.byte)
    right = tokens.take()
    if right.kind != OPERAND:
        raise ExpressionError(f"missing operand after '{operator.kind}' ({_QUOTING})", right.byte)
    return Compare(left.value, operator.kind, right.value)
