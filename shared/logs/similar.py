"""Merge patterns that differ only in a word that takes many values.

The result depends on the set of patterns alone. They are compared by hashing, once for each of a
bounded number of words and in a bounded number of rounds, so the time is linear.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from itertools import compress

from . import masks
from .outcomes import is_outcome

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    Parts = tuple[str, ...]  # of a pattern: joints, with a word between each two

# How many values a word has to take, if it is: a user's name; after `=`; any other; or more often
# fixed, as a first word, a verb and a part of a path are.
_FOR_USERS, _FOR_PAIRS, _MANY, _VERY_MANY = 2, 3, 4, 12
_LEAST_CONTEXT = 3  # fixed words, for a `*` to take in any word that stands in its place
_ROUNDS = 4
_MOST_WORDS = 100  # after which the rest of a pattern is not looked into
_PLAIN = f"[^{re.escape(masks.SEPARATORS)}:/.]+"
_THREAD = r"^\[(?:[^][]|\[[^][]*\])*\]"  # A first bracket is one word, whatever it holds.
_FIRST_BRACKET = re.compile(_THREAD)
_WORD = re.compile(rf"({_THREAD}|{_PLAIN}(?:\.{_PLAIN})*(?:\(\*\))?)")
_BEFORE_USER = re.compile(r"(?:user(?:name)?=|(?:for|by|from|as) user )['\"]?$", re.IGNORECASE)


def merged(patterns: Iterable[str]) -> dict[str, str]:
    """Give for each pattern the one that it is merged into, which may be itself."""
    result = {pattern: pattern for pattern in patterns}
    remaining = set(result)
    fresh = remaining
    for _ in range(_ROUNDS):
        families = _families(_candidates(list(remaining), fresh))
        changes = {old: new for each in families for old, new in _changes(each)}
        if not changes:
            break
        fresh = set(changes.values())
        remaining = remaining.difference(changes) | fresh
        result = {pattern: changes.get(now, now) for pattern, now in result.items()}
    return result


def _candidates(patterns: list[str], fresh: set[str]) -> set[str]:
    """Find quickly those that may differ from a `fresh` one in one word, and those fresh ones.

    Two such patterns have the same odd words or the same even ones, or differ in a first bracket.
    """
    found: set[str] = set()
    for key in _odd_words, _even_words, _after_thread:
        keys = list(map(key, patterns))
        shared = {each for each, count in Counter(keys).items() if count > 1}
        if len(fresh) < len(patterns):
            shared.intersection_update(map(key, fresh))
        found.update(compress(patterns, map(shared.__contains__, keys)))
    return found


def _odd_words(pattern: str) -> str:
    return " ".join(pattern.split(" ")[::2])


def _even_words(pattern: str) -> str:
    return " ".join(pattern.split(" ")[1::2])


def _after_thread(pattern: str) -> str:
    thread = _FIRST_BRACKET.match(pattern)
    return pattern[thread.end() :] if thread else pattern.removeprefix("*")


def _families(patterns: set[str]) -> Iterator[list[Parts]]:
    """Give the patterns that have the same joints, where there are several."""
    by_joints: dict[Parts, list[Parts]] = defaultdict(list)
    for pattern in patterns:
        parts = tuple(_WORD.split(pattern, _MOST_WORDS))
        by_joints[parts[::2]].append(parts)
    return (family for family in by_joints.values() if len(family) > 1)


def _changes(family: list[Parts]) -> Iterator[tuple[str, str]]:
    """Merge at each word in turn, and give each pattern that has changed with its new text."""
    steps: list[dict[Parts, Parts]] = []
    remaining = set(family)
    for at in range(1, len(family[0]), 2):
        if step := _merged_at(remaining, at):
            steps.append(step)
            remaining.difference_update(step)
            remaining.update(step.values())
    texts: dict[Parts, str] = {}
    for parts in family if steps else ():
        now = parts
        for step in steps:
            now = step.get(now, now)
        if now != parts:
            if now not in texts:
                texts[now] = masks.joined("".join(now))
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
            values = _values([parts[at] for parts in members], _Place(masked, at))
            step.update((parts, masked) for parts in members if parts[at] in values)
    return step


class _Place:
    """The surroundings of the word `at` some index of a pattern."""

    def __init__(self, parts: Parts, at: int) -> None:
        self._parts = parts
        self._at = at
        self._joint = parts[at - 1]

    def fixed_count(self) -> int:
        words = self._parts[1::2]
        return len(words) - words.count("*")

    def is_first(self) -> bool:
        """Say whether the word starts a sentence, where it tends to say what has happened."""
        return self._joint.endswith("|") or all(x == "*" for x in self._parts[1 : self._at : 2])

    def is_in_path(self) -> bool:
        return self._joint.endswith("/")

    def is_root_of_path(self) -> bool:
        return self._joint == " /"

    def values_needed(self) -> int:
        if _BEFORE_USER.search("".join(self._parts[max(self._at - 4, 0) : self._at])):
            return _FOR_USERS
        return _FOR_PAIRS if "=" in self._joint else _MANY


def _values(words: list[str], place: _Place) -> set[str]:
    """Choose the values among the words that otherwise equal patterns have at one place."""
    if place.is_root_of_path() or not place.fixed_count():
        return set()
    values = {word for word in words if word != "*" and not is_outcome(word)}
    if len(values) >= _VERY_MANY:
        return values
    if place.is_in_path():
        return set()
    values = {word for word in values if not _is_like_a_verb(word)}
    has_star = "*" in words
    has_context = place.fixed_count() >= _LEAST_CONTEXT
    is_enough = len(values) + has_star >= place.values_needed() or (has_star and has_context)
    if is_enough and not place.is_first():
        return values
    names = {word for word in values if not word.isalpha()}
    is_of_pool = has_context and len(names) > 1 and any(x[0] == "[" and "*" in x for x in names)
    return names if has_star or is_of_pool or len(names) >= _MANY else set()


def _is_like_a_verb(word: str) -> bool:
    return len(word) > 4 and word.lower().endswith(("ed", "ing"))
