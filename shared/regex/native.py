"""Programs and needles as the tables that the kernel reads. Its headers give the layouts."""

from __future__ import annotations

from ..kernel import NO_SIEVE, words
from ..limits import Limits
from .dfa import class_starts
from .needles import Needles
from .program import BEGIN, CHAR, END, MATCH, SAVE, SPLIT, Program
from .tree import SYMBOLS, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Words
    from .needles import Needle

CACHE_CELLS = 1 << 20  # of two bytes
CACHE_WORDS = 1 << 19
_MOST_RECORDS = 16_416  # No power of two, or all columns would share lines of the CPU's cache.
_FEWEST_RECORDS = 8
_OPCODES = {op: code for code, op in enumerate([CHAR, SPLIT, SAVE, BEGIN, END, MATCH])}
_CHUNK, _BUCKETS, _TOGETHER = 64, 8, 3  # as in sieve.h
_MARKS = 8  # as in tagged.h


def sieve(tree: Node, program: Program, limits: Limits, sample: bytes, text: bool) -> list[Words]:
    needles = Needles(tree, sample, text=text)
    longest = min(limits.safe_length(len(program.code)) - _CHUNK, 1 << 30)
    found = needles.found if longest >= 0 else []
    if not found:
        return NO_SIEVE

    def hits(offset: int) -> float:
        return sum(needles.share(each[offset]) if offset < len(each) else 1 for each in found)

    offsets = sorted(range(max(map(len, found))), key=hits)
    offsets += offsets[:1] * (-len(offsets) % _TOGETHER)
    exact = needles.exact and len(found) <= _BUCKETS and all(map(_fits_nibbles, found))
    return [[longest, exact], b"".join(_probe(found, offset) for offset in offsets)]


def _probe(needles: list[Needle], offset: int) -> bytes:
    """With more needles than buckets, neighbours share one, which lets more lines through."""
    low, high = bytearray(16), bytearray(16)
    for index, needle in enumerate(needles):
        bit = 1 << index * _BUCKETS // len(needles)
        for byte in needle[offset] if offset < len(needle) else range(0, 256, 17):
            low[byte & 15] |= bit
            high[byte >> 4] |= bit
    return words([offset]) + low + high


def _fits_nibbles(needle: Needle) -> bool:
    return all(
        len({b & 15 for b in each}) * len({b >> 4 for b in each}) == len(each) for each in needle
    )


def automaton(program: Program, limits: Limits, text: bool, slots: int = 0) -> list[Words]:
    free = program.free_instructions()
    code: list[int] = []
    ranges: list[int] = []
    for pc, (op, argument, following) in enumerate(program.code):
        where = len(ranges) if op == CHAR else argument or 0
        code += _OPCODES[op] | (pc not in free) << 16, where, following
        if op == CHAR:
            ranges += *(edge for pair in argument.ranges for edge in pair), 0xFFFFFFFF
    classes = sorted({*class_starts(program, SYMBOLS if text else 256), 10, 11})
    records = max(min(CACHE_CELLS // len(classes), _MOST_RECORDS), _FEWEST_RECORDS)
    longest_record = 4 + len(program.code) * (2 + slots)
    settings = [*divmod(limits.steps, 1 << 32), min(limits.states, len(program.code))]
    return [[*settings, records, CACHE_WORDS, longest_record], code, ranges, classes]


def tagged(
    program: Program, limits: Limits, text: bool, slots: int, *, first: bool, starts: int
) -> list[Words]:
    """A thread saves into at most `slots` slots in a row, and there are `starts` ways to start."""
    width = max(1 << (slots - 1).bit_length(), _MARKS)
    return [*automaton(program, limits, text, slots), [width, first, text, starts]]
