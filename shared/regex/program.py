"""The NFA program, and the compiler that lays a tree out as one.

An instruction is (op, argument, next):

    CHAR   chars  next   consume a symbol that is in `chars`
    SPLIT  first  next   go both ways, preferring `first`
    SAVE   slot   next   record the position
    BEGIN  -      next   go on only at the start of the subject
    END    -      next   go on only at its end
    WORD   cases  next   go on only if the symbols around are, or are not, in the set `word`
    MATCH  -      -      the only one, at address `match`

Execution starts at address 0. A node's size is known beforehand, so it is written straight to its
final addresses and no jump needs patching.
"""

from __future__ import annotations

from . import tree
from .tree import Boundary, Chars, Concat, Either, Node, Repeat, Save

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Instruction = tuple[str, Any, int]

OPS = "CHAR", "SPLIT", "SAVE", "BEGIN", "END", "WORD", "MATCH"
CHAR, SPLIT, SAVE, BEGIN, END, WORD, MATCH = OPS


class Program:
    def __init__(self, root: Node) -> None:
        self.match = root.size
        self.word = Chars([])
        self.code: list[Instruction] = [(MATCH, None, 0)] * (root.size + 1)
        self._todo: list[tuple[Node, int, int]] = []
        self._place(root, 0, self.match)
        while self._todo:
            self._write(*self._todo.pop())
        self.anchored = self.code[0][0] == BEGIN

    def sets(self) -> list[Chars]:
        """List the sets that symbols are tested against. None is there twice."""
        tested = [chars for op, chars, _ in self.code if op == CHAR]
        return list(dict.fromkeys([self.word, *tested]))

    def free_instructions(self) -> set[int]:
        """Give those of SAVE and SKIP, which only keep the books and so cost no step."""
        skips = [pc for pc, (_, argument, _) in enumerate(self.code) if argument is tree.SKIP.body]
        saves = [pc for pc, (op, _, _) in enumerate(self.code) if op == SAVE]
        return {*saves, *skips, *(self.code[pc][2] for pc in skips)}

    def _place(self, node: Node, at: int, then: int) -> int:
        """Have `node` written from `at`, leading to `then`. Returns the address that enters it."""
        if not node.size:
            return then
        self._todo.append((node, at, then))
        return at

    def _write(self, node: Node, at: int, then: int) -> None:
        if isinstance(node, Chars):
            self.code[at] = (CHAR, node, then)
        elif isinstance(node, Concat):
            self._concat(node, at, then)
        elif isinstance(node, Either):
            self._either(node, at, then)
        elif isinstance(node, Repeat):
            self._repeat(node, at, then)
        elif isinstance(node, Save):
            self.code[at] = (SAVE, node.slot, then)
        elif isinstance(node, Boundary):
            self.code[at] = (WORD, node.allowed, then)
            self.word = node.word
        else:
            self.code[at] = (BEGIN if node is tree.BEGIN else END, None, then)

    def _concat(self, node: Concat, at: int, then: int) -> None:
        at += node.size
        for child in reversed(node.children):
            at -= child.size
            then = self._place(child, at, then)

    def _either(self, node: Either, at: int, then: int) -> None:
        last = node.children[-1]
        at += node.size - last.size
        others = self._place(last, at, then)
        for child in reversed(node.children[:-1]):
            at -= child.size + 1
            self.code[at] = (SPLIT, self._place(child, at + 1, then), others)
            others = at

    def _repeat(self, node: Repeat, at: int, then: int) -> None:
        body, end = node.body, at + node.size
        for _ in range(node.least):
            following = at + body.size
            self._place(body, at, following if following < end else then)
            at = following
        if node.most is None and node.least:
            self._choice(node, at, at - body.size, then)  # back into the last copy
            return
        while at < end:
            following = at + 1 + body.size
            after = following if following < end else then
            if node.most is None:
                after = at  # round again
            self._choice(node, at, self._place(body, at + 1, after), then)
            at = following

    def _choice(self, node: Repeat, at: int, body: int, then: int) -> None:
        """Write the split between one more copy, which starts at `body`, and leaving."""
        self.code[at] = (SPLIT, then, body) if node.lazy else (SPLIT, body, then)
