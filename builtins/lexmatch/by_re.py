"""First-match arms run by Python's `re`, when that is proved to be linear.

A backtracker's work at one position is bounded by the number of paths through the program that
reach it. `_is_linear` follows all paths on all texts, and passes an arm only if that number never
goes above a constant. Any other arm stays with the tagged engine.
"""

from __future__ import annotations

import re
from operator import methodcaller

from ...shared.regex.dfa import class_starts
from ...shared.regex.nfa import close
from ...shared.regex.program import CHAR, MATCH, SPLIT, Program
from ...shared.regex.tree import (
    BEGIN,
    SHALLOW,
    SYMBOLS,
    Chars,
    Concat,
    Either,
    Node,
    Repeat,
    Save,
    concat,
    parts,
    repeat,
)
from .arm import FINISH, ORIGIN, Arm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Row = tuple[str, ...]
    Extractor = Callable[[list[str]], list[Row]]  # from targets to the rows of those that match
    Find = Callable[[str], "re.Match[str] | None"]

_MOST_PATHS = 32
_MOST_INSTRUCTIONS = 1000
_MOST_WORK = 500_000  # for the proof itself


def extractor(arms: list[Arm]) -> Extractor | None:
    trees = [_as_re_tries_it(arm) for arm in arms]
    if any(tree.depth > SHALLOW or tree.size > _MOST_INSTRUCTIONS for tree in trees):
        return None
    if not all(_is_linear(Program(tree)) for tree in trees):
        return None
    compiled = [(str(number), *_compile(arm)) for number, arm in enumerate(arms, 1)]

    def one_arm(targets: list[str]) -> list[Row]:
        _, find, pick = compiled[0]
        return list(map(pick, filter(None, map(find, targets))))

    def several_arms(targets: list[str]) -> list[Row]:
        rows = []
        for target in targets:
            for number, find, pick in compiled:
                if match := find(target):
                    rows.append((number, *pick(match)))
                    break
        return rows

    return one_arm if len(arms) == 1 else several_arms


def _leading_run(arm: Arm) -> Chars | None:
    """The `x` of an arm that searches for `x+...` or `x*...`.

    Its first match never starts just after an `x`, since one would start at that `x` too. Not
    trying there keeps `re` from reading a run again from each of its characters.
    """
    first = next((part for part in parts(arm.regex) if not isinstance(part, Save)), None)
    if arm.skips and isinstance(first, Repeat) and first.most is None:
        return first.body if isinstance(first.body, Chars) else None
    return None


def _as_re_tries_it(arm: Arm) -> Node:
    if not (run := _leading_run(arm)):
        return arm.tree()
    past_a_run = concat([repeat(run, 0, None), run.negated()])
    return concat([repeat(past_a_run, 0, None, lazy=True), arm.saved()])


def _is_linear(program: Program) -> bool:
    """A state lists the paths that are alive, preferred first, by the address each has reached."""
    entries = {0, *(following for op, _, following in program.code if op == CHAR)}
    if not all(_has_one_way_to_each(program, entry) for entry in entries):
        return False
    ways = {entry: _ways(program, entry, at_start=False) for entry in entries}
    symbols = class_starts(program, SYMBOLS)
    todo, work = [_ways(program, 0, at_start=True)], 0
    seen: set[tuple[int, ...]] = set()
    while todo:
        paths = todo.pop()
        if program.match in paths:  # A backtracker stops there, and never tries the later ones.
            paths = paths[: paths.index(program.match)]
        work += len(symbols) * len(paths)
        if work > _MOST_WORK:
            return False
        steps = [program.code[pc][1:] for pc in paths]
        for state in {tuple(to for chars, to in steps if each in chars) for each in symbols} - seen:
            if len(state) > _MOST_PATHS:
                return False
            seen.add(state)
            todo.append([pc for entry in state for pc in ways[entry]])
    return True


def _has_one_way_to_each(program: Program, entry: int) -> bool:
    """Whether the closure is a tree. Else it hides paths, as that of `(a?|b?)` or `(a*)*` does."""
    entered = close(program, [entry], True, True)
    ways_out = {CHAR: 0, MATCH: 0, SPLIT: 2}
    return sum(ways_out.get(program.code[pc][0], 1) for pc in entered) == len(entered) - 1


def _ways(program: Program, entry: int, at_start: bool) -> list[int]:
    entered = close(program, [entry], at_start, False)
    return [pc for pc in entered if program.code[pc][0] in (CHAR, MATCH)]


def _compile(arm: Arm) -> tuple[Find, Callable[[re.Match[str]], Row]]:
    """A function that matches a target, and one that picks the columns from the result."""
    columns = arm.columns(with_rest=True)
    firsts = [first for first, _ in columns]
    source = _spell(arm.saved(), {slot for slot in firsts if slot % 2 == 0})
    if run := _leading_run(arm):
        source = f"(?<!{_spell_set(run)}){source}"
    if ORIGIN in firsts:
        source = f"(?P<s{ORIGIN}>.*?){source}"
    if columns[-1][1] == FINISH:
        source += f"(?P<s{firsts[-1]}>.*)"
    pattern = re.compile(source, re.DOTALL)
    find = pattern.search if arm.skips and ORIGIN not in firsts else pattern.match
    groups = [pattern.groupindex[f"s{first}"] for first in firsts]
    return find, re.Match.groups if groups == sorted(groups) else methodcaller("group", *groups)


def _spell(node: Node, groups: set[int]) -> str:
    """`groups` holds the opening slot of each pair that is wanted."""
    inner = [_spell(child, groups) for child in node.children]
    if isinstance(node, Chars):
        return _spell_set(node)
    if isinstance(node, Concat):
        return "".join(inner)
    if isinstance(node, Either):
        return f"(?:{'|'.join(inner)})"
    if isinstance(node, Repeat):
        return f"(?:{inner[0]}){{{node.least},{node.most or ''}}}{'?' * node.lazy}"
    if isinstance(node, Save):
        return f"(?P<s{node.slot}>" if node.slot in groups else ")" * (node.slot - 1 in groups)
    return r"\A" if node is BEGIN else r"\Z"


def _spell_set(chars: Chars) -> str:
    negated = SYMBOLS - 1 in chars  # `re` takes long to compile a wide range.
    ranges = (chars.negated() if negated else chars).ranges
    if not ranges:
        return "." if negated else "(?!)"
    members = (rf"\U{a:08x}" if a == b else rf"\U{a:08x}-\U{b:08x}" for a, b in ranges)
    return f"[{'^' * negated}{''.join(members)}]"
