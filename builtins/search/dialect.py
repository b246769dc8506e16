"""The patterns of `search`, as one tree."""

from __future__ import annotations

from ...shared.errors import PatternError
from ...shared.regex.ere import LIMITS, OUTSIDE, WORD_END, WORD_START, Ere, Symbols
from ...shared.regex.parser import Group
from ...shared.regex.tree import BEGIN, END, Chars, Node, concat, either


class _Ere(Ere):
    def open_group(self, start: int) -> Group:
        group = super().open_group(start)
        if self.peek(2) in ("?:", "?i", "?P", "?<"):
            advice = "give -i" if self.peek(2) == "?i" else "write a plain ("
            raise self.error(f"'({self.peek(2)}' is Perl's ({advice})", start)
        return group


def tree_of(patterns: list[str], flags: set[str], is_ascii: bool) -> Node:
    """Give what a line must hold to match any of the patterns, under -i, -F, -w and -x."""
    symbols = Symbols(is_ascii, "i" in flags)
    trees = []
    for pattern in dict.fromkeys(patterns):
        if "F" in flags:
            trees.append(concat(map(symbols.literal, pattern)))
            continue
        try:
            trees.append(_Ere(pattern, symbols).pattern())
        except PatternError as error:
            where = f"pattern {patterns.index(pattern) + 1}: " if len(patterns) > 1 else ""
            raise PatternError(where + error.what, error.byte) from None
    tree = either(trees or [Chars([])])
    if tree.size >= LIMITS.size:
        raise PatternError(f"the patterns need over {LIMITS.size} instructions", 1)
    if "x" in flags:
        return concat([BEGIN, tree, END])
    if "w" in flags:
        before, after = WORD_START | OUTSIDE, WORD_END | OUTSIDE
        return concat([symbols.boundary(before), tree, symbols.boundary(after)])
    return tree
