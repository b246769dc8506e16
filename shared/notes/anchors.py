"""Anchors as grep has them, respelled for a dialect in which they bind the whole pattern."""

from __future__ import annotations

from ..errors import PatternError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .habits import Tokens

_MOST_BRANCHES = 512


def misplaced(tokens: Tokens) -> str:
    """The first that stands beside a bar or at the edge of a group, or nothing."""
    for pair in zip(tokens, tokens[1:]):
        if pair in (("|", "^"), ("(", "^"), ("$", "|"), ("$", ")")):
            return "^" if pair[1] == "^" else "$"
    return ""


def moved_out(tokens: Tokens) -> Tokens:
    """`^a|b$` becomes `^(a.*|.*b)$`."""
    if not misplaced(tokens):
        return tokens
    branches = [(each[:1] == ["^"], each[-1:] == ["$"], each) for each in _unfolded(tokens)]
    begin, end = (any(branch[side] for branch in branches) for side in (0, 1))
    spelled = [
        ".*" * (begin > begins) + "".join(each[begins : len(each) - ends]) + ".*" * (end > ends)
        for begins, ends, each in branches
    ]
    body = "|".join(dict.fromkeys(filter(None, spelled)))
    body = f"({body})?" if body and "" in spelled else f"({body})" if len(spelled) > 1 else body
    return ["^" * begin, body, "$" * end]


def _unfolded(tokens: Tokens) -> list[Tokens]:
    """The alternatives, multiplied out until no group holds an anchor."""
    done: list[Tokens] = []
    todo = _branches(tokens)
    for branch in todo:  # which grows meanwhile
        if len(todo) > _MOST_BRANCHES:
            raise PatternError("too long", 1)
        if not (group := _anchored_group(branch)):
            done.append(branch)
            continue
        start, end = group
        before, inner, after = branch[:start], branch[start + 1 : end], branch[end + 1 :]
        if after[:1] in (["*"], ["+"], ["?"]):
            raise PatternError("a repeated anchor", 1)
        todo += ([*before, *each, *after] for each in _branches(inner))
    return done


def _depths(tokens: Tokens) -> list[int]:
    """A parenthesis counts as outside its own group."""
    depths, depth = [], 0
    for token in tokens:
        depth -= token == ")"
        depths.append(depth)
        depth += token == "("
    return depths


def _branches(tokens: Tokens) -> list[Tokens]:
    bars = [at for at, depth in enumerate(_depths(tokens)) if not depth and tokens[at] == "|"]
    return [tokens[start + 1 : end] for start, end in zip([-1, *bars], [*bars, len(tokens)])]


def _anchored_group(tokens: Tokens) -> tuple[int, int] | None:
    edges = [at for at, depth in enumerate(_depths(tokens)) if not depth and tokens[at] in "()"]
    groups = zip(edges[::2], edges[1::2])
    return next(((a, b) for a, b in groups if misplaced(tokens[a : b + 1])), None)
