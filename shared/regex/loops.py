"""Repeats whose body can match nothing, such as `(a|)*`.

As in Perl and Python, an optional round that consumes nothing ends the loop. That depends on which
rounds began at the present position, which a thread does not know. So the program is rewritten
with a copy of each instruction for each number of such rounds around it, and engines need no rule.
"""

from __future__ import annotations

from .program import CHAR, MATCH, SAVE, SPLIT, Program
from .tree import EMPTY, Node, Repeat, Save, concat, repeat

# Flags, which `unroll` removes: a round's start and end, and the end of the loop.
_ENTER, _LEAVE, _DONE = Save(-1), Save(-2), Save(-3)


class _Place:
    """An instruction, and how many of the rounds around it have consumed nothing yet."""

    def __init__(self, pc: int, fresh: int) -> None:
        self.pc = pc
        self.fresh = fresh
        self.key = pc, fresh


def loop(body: Node, least: int, most: int | None, lazy: bool) -> Node:
    """Make a repeat, with flags around each optional round if that can be empty."""
    if not body.nullable or body is EMPTY or least == most:
        return repeat(body, least, most, lazy)
    if isinstance(body, Repeat) and body.most is most is None and not (lazy or body.lazy):
        return body  # (a*)* is a*
    flagged = concat([_ENTER, body, _LEAVE])
    if most is None:
        fixed = max(least - 1, 0)  # An endless loop runs through its last copy.
        rounds = repeat(flagged, least - fixed, None, lazy)
    else:
        fixed = least
        rounds = repeat(flagged, 0, most - least, lazy)
    return concat([repeat(body, fixed, fixed), rounds, _DONE])


def unroll(program: Program, limit: int) -> None:
    """Rewrite `program` without flags. Give up once it has more instructions than `limit`."""
    if not any(op == SAVE and slot < 0 for op, slot, _ in program.code):
        return
    addresses = _Addresses(program)
    addresses.of(_Place(0, 0))
    match = addresses.of(_Place(program.match, 0))
    code = []
    for place in addresses.places:  # which grows meanwhile
        op, argument, following = program.code[place.pc]
        if op == SPLIT:
            argument = addresses.of(_Place(argument, place.fresh))
        if op != MATCH:
            following = addresses.of(_Place(following, place.fresh))
        code.append((op, argument, following))
        if len(code) > limit:
            break
    program.match = match
    program.code = code


class _Addresses:
    """Gives each place that is not a flag an address in the new program, as it is first met."""

    def __init__(self, program: Program) -> None:
        self.places: list[_Place] = []  # by address
        self._program = program
        self._known: dict[object, int] = {}

    def of(self, place: _Place) -> int:
        passed = []
        while place.key not in self._known:
            following = _past_flag(self._program, place)
            if following.key == place.key:
                self._known[place.key] = len(self.places)
                self.places.append(place)
            passed.append(place.key)
            place = following
        address = self._known[place.key]
        self._known.update(dict.fromkeys(passed, address))
        return address


def _past_flag(program: Program, place: _Place) -> _Place:
    """Move past one flag, or stay where there is none."""
    op, slot, following = program.code[place.pc]
    if op == CHAR:
        return _Place(place.pc, 0)
    if op != SAVE or slot >= 0:
        return place
    if slot == _ENTER.slot:
        return _Place(following, place.fresh + 1)
    if slot == _LEAVE.slot and place.fresh:
        return _Place(_way_out(program, following), place.fresh - 1)
    return _Place(following, place.fresh)


def _way_out(program: Program, pc: int) -> int:
    """Find the end of the loop. After a round comes that, or a choice of that and another round."""
    op, first, second = program.code[pc]
    ways = (first, second) if op == SPLIT else (pc,)
    return next(way for way in ways if program.code[way][:2] == (SAVE, _DONE.slot))
