"""A cheap upper bound on the steps of a line: the sum of a weight for each of its bytes.

An instruction has a gate if every way to it has consumed a byte of one set, a fixed number of
symbols before. It can then be entered only once for each byte of that set in the line. A byte's
weight is the number of instructions that have it in their gate, or that have no gate.
"""

from __future__ import annotations

from .program import CHAR, MATCH, SPLIT, Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_MOST_GATES = 4  # that are followed at once


class _Gate:
    """A byte among `members` was consumed, `distance` symbols ago."""

    def __init__(self, members: bytes, distance: int) -> None:
        self.members = members
        self.distance = distance

    def is_among(self, gates: list[_Gate]) -> bool:
        return any(x.distance == self.distance and x.members == self.members for x in gates)


def weights(program: Program, share: Callable[[bytes], float], text: bool) -> list[int]:
    """Give each byte's weight. A line's steps are at most the sum, and the program's size more."""
    gated: dict[bytes, int] = {}
    ungated = 1  # since a position costs a step even if nothing is entered
    for gates in _gates(program, share, text):
        if gates:
            rarest = gates[0].members
            gated[rarest] = gated.get(rarest, 0) + 1
        else:
            ungated += 1
    found = [ungated] * 256
    for members, count in gated.items():
        for byte in members:
            found[byte] += count
    return found


def _gates(program: Program, share: Callable[[bytes], float], text: bool) -> list[list[_Gate]]:
    """List each instruction's gates, the rarest first. One that a loop comes back to has none."""
    code = program.code
    found: list[list[_Gate] | None] = [None] * len(code)
    found[0] = []
    for pc in range(len(code)):
        for target in _targets(program, pc):
            if target <= pc:
                found[target] = []
    for pc, (op, chars, _) in enumerate(code):
        gates = found[pc] or []
        if op == CHAR:
            gates = [_Gate(gate.members, gate.distance + 1) for gate in gates]
            if not text or all(last < 0x80 for _, last in chars.ranges):
                gates.append(_Gate(chars.line_bytes(), 1))
            gates = sorted(gates, key=lambda gate: share(gate.members))[:_MOST_GATES]
        for target in _targets(program, pc):
            known = found[target]
            found[target] = gates if known is None else [x for x in known if x.is_among(gates)]
    return [gates or [] for gates in found]


def _targets(program: Program, pc: int) -> list[int]:
    op, argument, following = program.code[pc]
    if op == MATCH:
        return []
    return [argument, following] if op == SPLIT else [following]
