"""Repeats whose body can match nothing, such as `(a|)*`.

As in Perl and Python, an optional round that consumes nothing ends the loop. That depends on which
rounds began at the present position, which a thread does not know. So the program is rewritten
with a copy of each instruction for each number of such rounds around it, and engines need no rule.
"""

from __future__ import annotations

from ...shared.regex.program import CHAR, MATCH, SAVE, SPLIT, Program
from ...shared.regex.tree import EMPTY, Node, Repeat, Save, concat, repeat

# Markers, which `unroll` removes: a round's start and end, and the end of the loop.
_ENTER, _LEAVE, _DONE = Save(-1), Save(-2), Save(-3)


def loop(body: Node, least: int, most: int | None, lazy: bool) -> Node:
    if not body.nullable or body is EMPTY or least == most:
        return repeat(body, least, most, lazy)
    if isinstance(body, Repeat) and body.most is most is None and not (lazy or body.lazy):
        return body  # (a*)* is a*
    fixed = least if most else max(least - 1, 0)  # An endless loop runs through its last copy.
    rounds = repeat(concat([_ENTER, body, _LEAVE]), least - fixed, most and most - fixed, lazy)
    return concat([repeat(body, fixed, fixed), rounds, _DONE])


def unroll(program: Program, limit: int) -> None:
    """Rewrite `program` without markers. Gives up past `limit`."""
    if not any(op == SAVE and slot < 0 for op, slot, _ in program.code):
        return
    places: list[tuple[int, int]] = []
    addresses: dict[tuple[int, int], int] = {}

    def address(pc: int, fresh: int) -> int:
        passed = [(pc, fresh)]
        while (place := passed[-1]) not in addresses:
            passed.append(_settle(program, *place))
            if passed[-1] == place:
                addresses[place] = len(places)
                places.append(place)
        addresses.update(dict.fromkeys(passed, addresses[place]))
        return addresses[place]

    address(0, 0)
    address(program.match, 0)
    code = []
    for pc, fresh in places:  # which grows meanwhile
        op, argument, following = program.code[pc]
        argument = address(argument, fresh) if op == SPLIT else argument
        code.append((op, argument, 0 if op == MATCH else address(following, fresh)))
        if len(code) > limit:
            break
    program.match, program.code = address(program.match, 0), code


def _settle(program: Program, pc: int, fresh: int) -> tuple[int, int]:
    """Move past one marker. `fresh` counts the rounds around `pc` that have consumed nothing."""
    op, slot, following = program.code[pc]
    if op != SAVE or slot >= 0:
        return pc, 0 if op == CHAR else fresh
    if slot == _LEAVE.slot and fresh:
        return _way_out(program, following), fresh - 1
    return following, fresh + (slot == _ENTER.slot)


def _way_out(program: Program, pc: int) -> int:
    """After a round comes the choice between another and the end, or only the end."""
    op, first, second = program.code[pc]
    ways = (first, second) if op == SPLIT else (pc,)
    return next(way for way in ways if program.code[way][:2] == (SAVE, _DONE.slot))
