"""Comparisons joined by not, and and or, as a tree. Each dialect has its own tokens and comparison.

Open parentheses live on an explicit stack, so any nesting works.
"""

from __future__ import annotations

from ..errors import QueryError
from .conditions import ORDERS, Node, Not, join

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..limits import Limits
    from .conditions import Operand

OPERAND, END = "operand", "end"
SPACE = b" \t\n\r\v\f"


class ExpressionError(QueryError):
    phase = "expression parse"


class Token:
    """A token, whose `kind` is OPERAND, END or an operator's own text. `byte` counts from 1."""

    def __init__(self, kind: str, start: int, end: int, value: Operand = b"") -> None:
        self.kind = kind
        self.byte = start + 1
        self.end = end
        self.value = value


class Tokens:
    """All the tokens of a source, each as `token_at` reads it, and a place among them."""

    def __init__(
        self, source: bytes, token_at: Callable[[bytes, int], Token], limits: Limits
    ) -> None:
        if len(source) > limits.query_bytes:
            what = f"expression longer than {limits.query_bytes} bytes"
            raise ExpressionError(what, limits.query_bytes + 1)
        self.all: list[Token] = []
        at = _past_space(source, 0)
        while at < len(source):
            if len(self.all) == limits.tokens:
                raise ExpressionError(f"more than {limits.tokens} tokens", at + 1)
            self.all.append(token_at(source, at))
            at = _past_space(source, self.all[-1].end)
        self.all.append(Token(END, at, at))
        self._at = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.all[min(self._at + ahead, len(self.all) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self._at += 1
        return token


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


def parse_logic(tokens: Tokens, comparison: Callable[[Tokens], Node], limits: Limits) -> Node:
    groups = [_Group(1)]
    while (token := _term(tokens, comparison, groups)).kind != END:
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


def _term(tokens: Tokens, comparison: Callable[[Tokens], Node], groups: list[_Group]) -> Token:
    """Read a comparison with the `!`, `(` and `)` around it, and return the token after them."""
    while tokens.peek().kind in ("!", "("):
        token = tokens.take()
        if token.kind == "!":
            groups[-1].negations += 1
        else:
            groups.append(_Group(token.byte))
    groups[-1].add(comparison(tokens))
    while (token := tokens.take()).kind == ")":
        if len(groups) == 1:
            raise ExpressionError("unmatched ')'", token.byte)
        inner = groups.pop().close()
        groups[-1].add(inner)
    return token


def _past_space(source: bytes, at: int) -> int:
    return len(source) - len(source[at:].lstrip(SPACE))
