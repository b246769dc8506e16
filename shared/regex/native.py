"""Programs and needles as the tables that the kernel reads. Its headers give the layouts."""

from __future__ import annotations

from ..kernel import words
from ..limits import Limits
from .dfa import class_starts
from .needles import Needles
from .program import CHAR, OPS, Program
from .tree import SYMBOLS, Chars, Node
from .weights import weights

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Plan
    from .needles import Needle

CACHE_CELLS = 1 << 20  # of two bytes
CACHE_WORDS = 1 << 19
_MOST_RECORDS = 16_416  # No power of two, or all columns would share lines of the CPU's cache.
_FEWEST_RECORDS = 8
_OPCODES = {op: code for code, op in enumerate(OPS)}
_BUCKETS = 8  # as in sieve.h
_RARE_ENOUGH = 1 / 2000  # hits a byte, for two probes to be worth more than three
_NO_LONGEST = 1 << 30
_SAVED_AT_ONCE = 8  # as in tagged.h


def sieve(tree: Node, program: Program, limits: Limits, sample: bytes, text: bool) -> Plan:
    """Plan the search for a pattern's needles, as sieve.h reads it."""
    needles = Needles(tree, sample, text=text)
    longest = min(limits.safe_length(len(program.code)), _NO_LONGEST)
    found = needles.found if longest >= 0 else []
    if not found:
        return {}
    others = [] if needles.exact else needles.others()
    return {
        "longest": longest,
        "exact": needles.exact and len(found) <= _BUCKETS and all(map(_fits_nibbles, found)),
        "most_weight": max(limits.steps - len(program.code), 0),
        "weights": weights(program, needles.share, text) if longest < _NO_LONGEST else [],
        "needles": _probes(found, needles),
        "other_needles": _probes(others, needles) if others else {},
    }


def _probes(found: list[Needle], needles: Needles) -> Plan:
    """Plan the tests of the bytes of some needles, the most telling first."""

    def share(needle: Needle, offset: int) -> float:
        return needles.share(needle[offset]) if offset < len(needle) else 1

    offsets = sorted(range(max(map(len, found))), key=lambda at: sum(share(x, at) for x in found))
    if len(found) == 1:
        offsets = _apart(offsets, found[0], needles)
    offsets += offsets[:1] * (3 - len(offsets))
    first, second = offsets[:2]
    comparands = [_comparison(found, offset) for offset in offsets[:3]]
    return {
        "is_rare": sum(share(x, first) * share(x, second) for x in found) < _RARE_ENOUGH,
        "probes": b"".join(_probe(found, offset) for offset in offsets),
        "comparands": [word for each in comparands for word in each] if all(comparands) else [],
    }


def _apart(offsets: list[int], needle: Needle, needles: Needles) -> list[int]:
    """Choose a second probe away from the first if it is nearly as rare, as neighbours agree."""
    first, *others = offsets

    def merit(offset: int) -> float:
        return needles.share(needle[offset]) * (4 if abs(offset - first) == 1 else 1)

    return [first, *sorted(others, key=merit)]


def _comparison(needles: list[Needle], offset: int) -> list[int]:
    """Give the bit to ignore and the byte to compare, if a lone needle's set is that simple."""
    if len(needles) > 1 or len(members := needles[0][offset]) not in (1, 2):
        return []
    differing = members[0] ^ members[-1]
    is_one_bit_at_most = differing & (differing - 1) == 0
    return [differing, members[-1]] if is_one_bit_at_most else []


def _probe(needles: list[Needle], offset: int) -> bytes:
    """Make the tables that give, for each half of a byte, the needles that have it at `offset`.

    With more needles than buckets, neighbours share one, which lets more lines through.
    """
    low, high = bytearray(16), bytearray(16)
    for index, needle in enumerate(needles):
        bit = 1 << index * _BUCKETS // len(needles)
        for byte in needle[offset] if offset < len(needle) else range(0, 256, 17):
            low[byte & 15] |= bit
            high[byte >> 4] |= bit
    return words([offset]) + low + high


def _fits_nibbles(needle: Needle) -> bool:
    """Say whether a probe is exact: each set has every pairing of its low and high halves."""
    for members in needle:
        lows = {byte & 15 for byte in members}
        highs = {byte >> 4 for byte in members}
        if len(lows) * len(highs) != len(members):
            return False
    return True


def automaton(program: Program, limits: Limits, text: bool, slots: int = 0) -> Plan:
    """Plan a program and its cache, as automaton.h reads them."""
    free = program.free_instructions()
    ranges: list[int] = []
    places: dict[Chars, int] = {}
    for chars in program.sets():  # of which the word's is the first
        places[chars] = len(ranges)
        ranges += *(edge for pair in chars.ranges for edge in pair), 0xFFFFFFFF
    code: list[int] = []
    for pc, (op, argument, following) in enumerate(program.code):
        cost = 0 if pc in free else 1
        operand = places[argument] if op == CHAR else argument
        code += _OPCODES[op] | cost << 16, operand or 0, following
    starts = sorted({*class_starts(program, SYMBOLS if text else 256), 10, 11})
    classes = _classes(program, starts) if len(starts) > 256 else list(range(len(starts)))
    class_count = max(classes) + 1
    return {
        "code": code,
        "ranges": ranges,
        "starts": starts,
        "classes": classes,
        "class_count": class_count,
        "utf8": text,
        "steps": limits.steps,
        "most_states": min(limits.states, len(program.code)),
        "most_ids": max(min(CACHE_CELLS // class_count, _MOST_RECORDS), _FEWEST_RECORDS),
        "most_words": CACHE_WORDS,
        "longest_record": 4 + len(program.code) * (2 + slots),
    }


def _classes(program: Program, starts: list[int]) -> list[int]:
    """Give one number to the runs that are in just the same sets, such as a script's letters."""
    index = {start: at for at, start in enumerate(starts)}
    memberships: list[list[int]] = [[] for _ in starts]
    memberships[index[10]].append(-1)  # The newline ends a subject.
    for number, ranges in enumerate({tuple(chars.ranges) for chars in program.sets()}):
        for first, last in ranges:
            for at in range(index[first], index.get(last + 1, len(starts))):
                memberships[at].append(number)
    numbers: dict[tuple[int, ...], int] = {}
    return [numbers.setdefault(tuple(each), len(numbers)) for each in memberships]


def tagged(
    program: Program, limits: Limits, text: bool, slots: int, *, first: bool, starts: int
) -> Plan:
    """Plan the engine for positions, as tagged.h reads it.

    A thread saves into at most `slots` slots in a row, and there are `starts` ways to start.
    """
    return {
        "automaton": automaton(program, limits, text, slots),
        "width": max(1 << (slots - 1).bit_length(), _SAVED_AT_ONCE),
        "first": first,
        "start_count": starts,
    }
