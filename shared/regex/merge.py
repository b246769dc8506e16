"""Merge alternatives that begin alike: `abc|abd` becomes `ab(c|d)`.

A list of words then costs steps for its first letters, not for each word. No line takes more steps
than before: k branches with one start save 2(k - 1) where they are entered, and pay k - 1 after it.
"""

from __future__ import annotations

from .tree import Chars, Either, Node, concat, either, like, parts, rebuild, walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Branch = Sequence[Node]

_MOST_DEPTH = 128  # Each level needs a longer branch, so 4,096 bytes allow only about 90.


def merged(tree: Node, ordered: bool = False) -> Node:
    """Merge all the alternatives of a tree.

    With `ordered`, preference is kept too: a branch passes only those that begin otherwise.
    """

    def make(node: Node, children: list[Node]) -> Node:
        if isinstance(node, Either):
            return _merge([parts(child) for child in children], ordered)
        return like(node, children)

    return rebuild(tree, make) if any(isinstance(node, Either) for node in walk(tree)) else tree


def _merge(branches: list[Branch], ordered: bool, depth: int = 0) -> Node:
    if depth > _MOST_DEPTH:
        return either(list(map(concat, branches)))
    groups: list[list[Branch]] = []
    joinable: dict[object, list[Branch]] = {}
    for branch in branches:
        start = _start(branch, 0)
        if start not in joinable:
            if ordered:
                joinable = {key: old for key, old in joinable.items() if _apart(old[0], branch)}
            groups.append([])
            if start is not None:
                joinable[start] = groups[-1]
        joinable.get(start, groups[-1]).append(branch)
    return either([_join(group, ordered, depth) for group in groups])


def _join(group: list[Branch], ordered: bool, depth: int) -> Node:
    if len(group) == 1:
        return concat(group[0])
    shared = 1
    while len(starts := {_start(each, shared) for each in group}) == 1 and None not in starts:
        shared += 1
    endings = _merge([each[shared:] for each in group], ordered, depth + 1)
    return concat([*group[0][:shared], endings])


def _start(branch: Branch, at: int) -> tuple[tuple[int, int], ...] | None:
    """Give the ranges of the set at a place in a branch, if a set is there."""
    node = branch[at] if at < len(branch) else None
    return tuple(node.ranges) if isinstance(node, Chars) else None


def _apart(one: Branch, other: Branch) -> bool:
    """Say whether no symbol can start both branches."""
    these, those = _start(one, 0) or (), _start(other, 0)
    return those is not None and all(b < c or d < a for a, b in these for c, d in those)
