"""First-match arms run by Python's `re`, where that is proved to be linear.

Some arms are linear from one start, but not from all of them: `(_, "<[^>]*>", _)` on `<<<<`. Those
get a constant number of starts, and a line that needs more goes to the tagged engine.
"""

from __future__ import annotations

import re
from operator import methodcaller

from ...shared.regex.nfa import close
from ...shared.regex.program import CHAR, Program
from ...shared.regex.spell import spell_chars
from ...shared.regex.tree import BEGIN, SHALLOW, Chars, Concat, Either, Node, Repeat, Save, parts
from .arm import FINISH, ORIGIN, Arm, leads
from .proof import is_linear

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    Row = tuple[str, ...]
    Extractor = Callable[[list[str]], list[Row]]  # from targets to the rows of those that match

_MOST_STARTS = 64


def extractor(
    arms: list[Arm], scan: bool, otherwise: Callable[[str], Iterable[Row]]
) -> Extractor | None:
    if not all(arm.regex.depth <= SHALLOW and is_linear(Program(arm.saved())) for arm in arms):
        return None
    compiled = [(lead, _Compiled(arm, scan)) for arm, lead in leads(arms).items()]

    def match_once(target: str, rows: list[Row]) -> str:
        """Add to `rows`, and give what is left to scan."""
        for lead, arm in compiled:
            if match := arm.find(target):
                rows.append(lead + arm.pick(match))
                return target[match.end() :] if scan and match.end() else ""
            if arm.has_more_starts and arm.has_more_starts(target):
                rows += otherwise(target)
                break
        return ""

    def extract(targets: list[str]) -> list[Row]:
        rows: list[Row] = []
        for target in targets:
            while target := match_once(target, rows):
                pass
        return rows

    return extract


class _Compiled:
    def __init__(self, arm: Arm, scan: bool) -> None:
        columns = arm.columns(with_rest=not scan)
        firsts = [first for first, _ in columns]
        source = _spell(arm.saved(), {slot for slot in firsts if slot % 2 == 0})
        if columns[-1][1] == FINISH:
            source += f"(?P<s{firsts[-1]}>.*)"
        skip = ".*?" if ORIGIN in firsts else ""  # `search` is quicker, if it need not be captured
        self.has_more_starts = None
        if arm.skips and not is_linear(Program(arm.tree())):
            gap, start = _starts(arm.regex)
            skip = f"(?:{gap}*{start}){{0,{_MOST_STARTS}}}?{gap}*?"
            self.has_more_starts = re.compile(f"(?s:{gap}*{start}){{{_MOST_STARTS + 1}}}").match
        pattern = re.compile(f"(?P<s{ORIGIN}>{skip}){source}" if skip else source, re.DOTALL)
        self.find = pattern.search if arm.skips and not skip else pattern.match
        groups = [pattern.groupindex[f"s{first}"] for first in firsts]
        self.pick: Callable[[re.Match[str]], Row] = methodcaller("group", *groups)
        if len(groups) == 1:  # `group` would give no tuple
            self.pick = lambda match: (match[groups[0]],)


def _starts(regex: Node) -> tuple[str, str]:
    """A character at which an attempt fails at once, and what to pass after any other attempt."""
    program = Program(regex)
    entered = (program.code[pc] for pc in close(program, [0], at_start=True, at_end=False))
    first = Chars(pair for op, chars, _ in entered if op == CHAR for pair in chars.ranges)
    gap, start = spell_chars(first.negated()), spell_chars(first)
    lead = next(part for part in parts(regex) if not isinstance(part, Save))
    if isinstance(lead, Repeat) and isinstance(lead.body, Chars) and lead.least and not lead.most:
        return gap, f"{start}+(?!{start})"  # If `x+...` fails at an `x`, it does at the next too.
    return gap, start


def _spell(node: Node, groups: set[int]) -> str:
    """`groups` holds the opening slot of each pair that is wanted."""
    inner = [_spell(child, groups) for child in node.children]
    if isinstance(node, Chars):
        return spell_chars(node)
    if isinstance(node, Concat):
        return "".join(inner)
    if isinstance(node, Either):
        return f"(?:{'|'.join(inner)})"
    if isinstance(node, Repeat):
        return f"(?:{inner[0]}){{{node.least},{node.most or ''}}}{'?' * node.lazy}"
    if isinstance(node, Save):
        return f"(?P<s{node.slot}>" if node.slot in groups else ")" * (node.slot - 1 in groups)
    return r"\A" if node is BEGIN else r"\Z"
