"""Texts in which `*` is any run of characters, as a regex."""

from __future__ import annotations

from .captures import Pattern
from .ere import Symbols
from .tree import BEGIN, END, Node, concat, either, repeat


class Starred(Pattern):
    """Matches each line that one of some texts fits, from end to end and in its letter case."""

    def __init__(self, texts: list[str]) -> None:
        self.names = []
        self._texts = [text.replace("\t", " ") for text in texts]

    def tree(self, is_ascii: bool) -> Node:
        symbols = Symbols(is_ascii, ignores_case=False)

        def node(char: str) -> Node:
            if char == "*":
                return repeat(symbols.set_of([], negated=True), 0, None)
            return symbols.literal(char)

        return either([concat([BEGIN, *map(node, text), END]) for text in self._texts])
