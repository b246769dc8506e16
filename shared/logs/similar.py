"""Merge patterns that differ only in a word that takes many values.

The result depends on the set of patterns alone. They are compared by hashing, once for each of a
bounded number of words and in a bounded number of rounds, so the time is linear.
"""

from __future__ import annotations

import re
from collections import defaultdict

from . import masks
from .outcomes import is_outcome

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    Parts = tuple[str, ...]  # of a pattern: its words, with the gap between each two

_MANY = 4  # values, for a word to vary
_VERY_MANY = 12  # for one that is more often fixed: a first word, a verb, or a part of a path
_ROUNDS = 4
_MOST_GAPS = 100  # after which the rest of a pattern is not looked into
_GAP = re.compile(f"([{re.escape(masks.SEPARATORS)}:/]+|[.!?]$)")


def merged(patterns: Iterable[str]) -> dict[str, str]:
    """Give for each pattern the one that it is merged into, which may be itself."""
    result = {pattern: pattern for pattern in patterns}
    for _ in range(_ROUNDS):
        families = _families(set(result.values()))
        changes = {old: new for each in families for old, new in _changes(each)}
        if not changes:
            break
        result = {pattern: changes.get(now, now) for pattern, now in result.items()}
    return result


def _families(patterns: set[str]) -> Iterator[list[Parts]]:
    """Give the patterns that have the same gaps, where there are several."""
    by_gaps: dict[Parts, list[Parts]] = defaultdict(list)
    for pattern in patterns:
        parts = tuple(_GAP.split(pattern, _MOST_GAPS))
        by_gaps[parts[1::2]].append(parts)
    return (family for family in by_gaps.values() if len(family) > 1)


def _changes(family: list[Parts]) -> Iterator[tuple[str, str]]:
    """Merge at each word in turn, and give each pattern that has changed with its new text."""
    steps: list[dict[Parts, Parts]] = []
    remaining = set(family)
    for at in range(0, min(len(family[0]), 2 * _MOST_GAPS), 2):
        if step := _merged_at(remaining, at):
            steps.append(step)
            remaining.difference_update(step)
            remaining.update(step.values())
    texts = {parts: masks.joined("".join(parts)) for parts in remaining} if steps else {}
    for parts in family if steps else ():
        now = parts
        for step in steps:
            now = step.get(now, now)
        if now != parts:
            yield "".join(parts), texts[now]


def _merged_at(family: set[Parts], at: int) -> dict[Parts, Parts]:
    """Give the patterns whose word at one place is to be masked, and what they become."""
    if len({parts[at] for parts in family}) < 2:
        return {}
    alike: dict[Parts, list[Parts]] = defaultdict(list)
    for parts in family:
        alike[parts[:at] + parts[at + 1 :]].append(parts)
    step: dict[Parts, Parts] = {}
    for rest, members in alike.items():
        if len(members) > 1:
            masked = (*rest[:at], "*", *rest[at:])
            values = _values([parts[at] for parts in members], masked, at)
            step.update((parts, masked) for parts in members if parts[at] in values)
    return step


def _values(words: list[str], masked: Parts, at: int) -> set[str]:
    """Choose the values among the words that otherwise equal patterns have at one place."""
    fixed_count = len([word for word in masked[::2] if word not in ("", "*")])
    values = {word for word in words if word not in ("", "*") and not is_outcome(word)}
    before = masked[at - 1] if at else ""
    if not fixed_count or (at == 2 and before == " /"):
        return set()
    if len(values) >= _VERY_MANY:
        return values
    if before.endswith("/"):
        return set()
    values = {word for word in values if not _is_like_a_verb(word)}
    has_star = "*" in words
    if at and len(values) + has_star >= _MANY:
        return values
    if at and has_star and fixed_count > 2:
        return values
    names = {word for word in values if not word.isalpha()}
    return names if has_star or len(names) >= _MANY else set()


def _is_like_a_verb(word: str) -> bool:
    return len(word) > 4 and word.lower().endswith(("ed", "ing"))
