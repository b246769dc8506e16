"""Extended regexes with named groups, which choose as Perl's do: leftmost, and then greedy."""

from __future__ import annotations

from ..errors import PatternError
from .ere import Ere, Symbols
from .loops import loop, unroll
from .merge import merged
from .parser import DIGITS, LETTERS, Group
from .program import Program
from .tree import EMPTY, SKIP, Node, Repeat, Save, concat, like, rebuild

END_SLOT, FIRST_GROUP_SLOT = 1, 2  # as in derive.h
_MOST_GROUPS = 30
_MOST_WITH_GROUPS = 16_384  # instructions, each of which may hold a place for every group


class Pattern:
    """A pattern, which ignores letter case unless it has a capital. `names` has its groups'."""

    def __init__(self, source: str) -> None:
        self._source = source
        parser = _Named(source, Symbols(is_ascii=True, ignores_case=False))
        parser.pattern()
        self.names = parser.names
        self._ignores_case = parser.asks_for_any_case or not parser.has_capital()
        if self.names:
            self.capturing(is_ascii=True)  # so that one that is too large is refused at once

    def tree(self, is_ascii: bool) -> Node:
        """Give what a line must hold to match, with no regard for groups."""

        def without_saves(node: Node, children: list[Node]) -> Node:
            return EMPTY if isinstance(node, Save) else like(node, children)

        return rebuild(self._parsed(is_ascii), without_saves)

    def capturing(self, is_ascii: bool) -> Program:
        """Compile what saves the start and the end of each group, and last of all END_SLOT."""

        def with_flags(node: Node, children: list[Node]) -> Node:
            if isinstance(node, Repeat):
                return loop(children[0], node.least, node.most, node.lazy)
            return like(node, children)

        tree = concat([SKIP, rebuild(self._parsed(is_ascii), with_flags), Save(END_SLOT)])
        if tree.size < _MOST_WITH_GROUPS:
            program = Program(merged(tree, ordered=True))
            unroll(program, _MOST_WITH_GROUPS)
            if len(program.code) <= _MOST_WITH_GROUPS:
                return program
        raise PatternError(f"a pattern with groups needs over {_MOST_WITH_GROUPS} instructions", 1)

    def _parsed(self, is_ascii: bool) -> Node:
        parser = _Named(self._source, Symbols(is_ascii, self._ignores_case))
        return parser.fitting(parser.pattern(), 0)


class _NamedGroup(Group):
    def __init__(self, start: int, slot: int) -> None:
        super().__init__(start)
        self.slot = slot


class _Named(Ere):
    def __init__(self, source: str, symbols: Symbols) -> None:
        super().__init__(source, symbols)
        self.names: list[str] = []
        self.asks_for_any_case = self.skip("(?i)")
        self._outside_text: set[int] = set()  # the places of escapes and of names

    def has_capital(self) -> bool:
        places = (at for at, char in enumerate(self.source) if char.isupper())
        return not self._outside_text.issuperset(places)

    def escaped(self, start: int) -> str:
        self._outside_text.add(self.at)
        return super().escaped(start)

    def open_group(self, start: int) -> Group:
        group = super().open_group(start)
        if self.skip("?:") or not self.peek().startswith("?"):
            return group
        if not (self.skip("?<") or self.skip("?P<")):
            raise self.error("after (? comes <name> or a colon, and (?i) only at the start", start)
        name = self.take_while(f"{LETTERS}{DIGITS}_.-")
        if not (name[:1].isalpha() or name[:1] == "_") or not self.skip(">"):
            raise self.error("a group's name is a word, as in (?<user>\\S+)", start)
        if name.lower() in map(str.lower, self.names):
            raise self.error(f"two groups are named '{name}'", start)
        if len(self.names) == _MOST_GROUPS:
            raise self.error(f"more than {_MOST_GROUPS} named groups", start)
        self._outside_text.update(range(start, self.at))
        self.names.append(name)
        return _NamedGroup(start, FIRST_GROUP_SLOT + 2 * (len(self.names) - 1))

    def close_group(self, group: Group, inside: Node) -> Node:
        if isinstance(group, _NamedGroup):
            return concat([Save(group.slot), inside, Save(group.slot + 1)])
        return inside

    def quantify(self, body: Node, char: str, start: int) -> Node:
        node = super().quantify(body, char, start)
        if self.skip("?") and isinstance(node, Repeat) and node is not body:
            node.lazy = True
        return node
