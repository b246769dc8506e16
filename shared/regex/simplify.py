"""Rewrite a tree into a simpler one that occurs in exactly the same lines.

Where and how it matches may change, so this serves only to select lines. It recurses: for trees
no deeper than SHALLOW.
"""

from __future__ import annotations

from .tree import (
    BEGIN,
    EMPTY,
    END,
    Anchor,
    Chars,
    Concat,
    Either,
    Node,
    Repeat,
    Save,
    concat,
    either,
    parts,
    repeat,
)


def simplify(tree: Node) -> Node:
    tree = _trim(_trim(merge(tree), BEGIN), END)
    return EMPTY if isinstance(tree, Anchor) else tree


def merge(node: Node) -> Node:
    """Turn `a|b` into `[ab]`, `(a+)*` into `a*` and `aa*` into `a+`: scans do best with these."""
    if isinstance(node, Concat):
        return _join_runs(concat(map(merge, node.children)))
    if isinstance(node, Either):
        branches = [merge(child) for child in node.children]
        ranges = [pair for each in branches if isinstance(each, Chars) for pair in each.ranges]
        others = [each for each in branches if not isinstance(each, Chars)]
        return either([Chars(ranges), *others] if len(others) < len(branches) else others)
    if isinstance(node, Repeat):
        body = merge(node.body)
        if node.most is None and isinstance(body, Repeat) and body.least <= 1:
            return repeat(body.body, node.least * body.least, None)
        return repeat(body, node.least, node.most)
    return EMPTY if isinstance(node, Save) else node


def _join_runs(sequence: Node) -> Node:
    items: list[Node] = []
    for node in parts(sequence):
        while items and isinstance(node, Repeat) and _is_run_of(node, items[-1]):
            node = repeat(items.pop(), node.least + 1, None)
        items.append(node)
    return concat(items)


def _is_run_of(node: Repeat, one: Node) -> bool:
    if not (isinstance(node.body, Chars) and isinstance(one, Chars)):
        return False
    return node.most is None and node.body.ranges == one.ranges


def _trim(node: Node, side: Anchor) -> Node:
    """Drop what is optional at one side: a match that uses it holds a shorter one that does not."""
    step = 1 if side is BEGIN else -1
    if isinstance(node, Either):
        branches = [_trim(child, side) for child in node.children]
        return EMPTY if EMPTY in branches else either(branches)
    if isinstance(node, Repeat):
        if not node.least:
            return EMPTY
        others = repeat(node.body, node.least - 1, node.least - 1)
        return concat([_trim(node.body, side), others][::step])
    if not isinstance(node, Concat):
        return node
    items = list(node.children[::-step])  # the outermost is last
    while items:
        outer = items.pop()
        if outer is side and items and _is_anything(items[-1]):
            continue  # `^.*` and `.*$` ask for nothing
        if (outer := _trim(outer, side)) is not EMPTY:
            return concat([*items, outer][::-step])
    return EMPTY


def _is_anything(node: Node) -> bool:
    if not isinstance(node, Repeat) or node.most is not None:
        return False
    return isinstance(node.body, Chars) and len(node.body.line_bytes()) == 255
