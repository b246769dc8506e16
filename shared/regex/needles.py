"""Needles: short runs of byte sets, of which every line that matches holds at least one.

A tree is spelled out in every way that it can match, with a hole for whatever cannot be spelled.
The rarest run of each spelling is a needle. An anchor is the newline before or after the line.
"""

from __future__ import annotations

from ..errors import encode
from .tree import BEGIN, END, Boundary, Chars, Either, Node, Repeat, rebuild

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Union

    Needle = tuple[bytes, ...]  # the members of each set
    Spelling = tuple[Union[bytes, str], ...]

LONGEST = 16  # sets in a needle
NEWLINE = b"\n"
_HOLE, _EDGE = "hole", "edge"  # Both end a run, but nothing is lost at the edge of a line.
_UNTESTED = "untested"  # A needle does not test a word's boundary, but its run goes on.
_UNKNOWN: list[Spelling] = [(_HOLE,)]
_MOST_SPELLINGS = 64
_MOST_WIDE_MEMBERS = 3  # beyond ASCII, in a set that is spelled out
_LONGEST_SPELLING = 128
_MOST_COUNTED = 3  # of a spelling's runs, in the sample
_TOO_COMMON = 1 / 20  # hits a byte
_TOO_COMMON_FOR_OTHERS = 1 / 100


class Needles:
    """A tree's needles, unless none would help. With `exact`, a line that holds one matches."""

    def __init__(self, tree: Node, sample: bytes, *, text: bool) -> None:
        self._sample = sample
        self._shares: dict[bytes, float] = {}
        self._sightings: dict[Needle, int] = {}
        spellings = rebuild(tree, lambda node, inner: _spell(node, inner, text))
        runs = [list(_runs(spelling)) or [()] for spelling in spellings]
        self._runs = runs
        self.found = sorted(set(map(self._rarest, runs)))
        self.exact = all(len(options) == 1 for options in runs) and not any(
            _HOLE in spelling or _UNTESTED in spelling for spelling in spellings
        )
        common = sum(map(self._chance, self.found)) > _TOO_COMMON
        if () in self.found or (common and not self.exact):
            self.found, self.exact = [], False

    def others(self) -> list[Needle]:
        """List further needles, of which a line that matches holds one too, if they would help."""
        others = sorted({self._rarest(self._unused(runs)) for runs in self._runs})
        is_rare = sum(map(self._chance, others)) < _TOO_COMMON_FOR_OTHERS
        return others if is_rare and others != self.found else []

    def share(self, members: bytes) -> float:
        """Estimate how much of the input is in this set. No byte is taken to be impossible."""
        if members not in self._shares:
            count = len(self._sample) - len(self._sample.translate(None, members))
            self._shares[members] = (count + len(members)) / (len(self._sample) + 256)
        return self._shares[members]

    def _unused(self, runs: list[Needle]) -> list[Needle]:
        """Give a spelling's runs that are no needles yet, or all if it has none such."""
        return [run for run in runs if run not in self.found] or runs

    def _rarest(self, options: list[Needle]) -> Needle:
        """Choose among a spelling's runs. Some are far commoner than their bytes suggest."""
        likely = sorted(options, key=self._chance)[:_MOST_COUNTED]
        if len(likely) == 1:
            return likely[0]
        return min(likely, key=lambda needle: max(self._chance(needle), self._seen(needle)))

    def _seen(self, needle: Needle) -> float:
        """Give the share of the sample's places at which a needle starts."""
        if needle not in self._sightings:
            starts = -1  # a byte for each place, which is 1 if all sets so far fit
            for offset, members in enumerate(needle):
                fits = bytearray(256)
                for byte in members:
                    fits[byte] = 1
                starts &= int.from_bytes(self._sample[offset:].translate(fits), "little")
            self._sightings[needle] = starts.to_bytes(len(self._sample), "little").count(1)
        return self._sightings[needle] / (len(self._sample) + 1)

    def _chance(self, needle: Needle) -> float:
        chance = 1.0
        for members in needle:
            chance *= self.share(members)
        return chance


def _spell(node: Node, inner: list[list[Spelling]], text: bool) -> list[Spelling]:
    if isinstance(node, Chars):
        return _spell_set(node, text)
    if isinstance(node, Either):
        return _any_of(spelling for each in inner for spelling in each)
    if isinstance(node, Repeat):
        return _spell_repeat(node, inner[0])
    if node is BEGIN or node is END:
        return [(_EDGE, NEWLINE) if node is BEGIN else (NEWLINE, _EDGE)]
    if isinstance(node, Boundary):
        return [(_UNTESTED,)]
    return _in_sequence(inner)


def _spell_set(chars: Chars, text: bool) -> list[Spelling]:
    if not text or all(last <= 0x7F for _, last in chars.ranges):
        return [(chars.line_bytes(),)]
    wide = [range(max(first, 0x80), last + 1) for first, last in chars.ranges if last > 0x7F]
    if sum(map(len, wide)) > _MOST_WIDE_MEMBERS:
        return _UNKNOWN
    narrow = bytes(byte for byte in chars.line_bytes() if byte < 0x80)
    spelled = [encode(chr(code)) for codes in wide for code in codes]
    spellings: list[Spelling] = [tuple(bytes([byte]) for byte in each) for each in spelled]
    return [(narrow,), *spellings] if narrow else spellings


def _spell_repeat(node: Repeat, body: list[Spelling]) -> list[Spelling]:
    """Spell `x+` as x, a hole, and x again, since the runs on either side of a hole may overlap."""
    copies = [body] * min(max(node.least, 1), LONGEST)
    some = _in_sequence(copies if node.most == len(copies) else [*copies, _UNKNOWN, body])
    if node.least:
        return some
    is_broad = isinstance(node.body, Chars) and len(node.body.line_bytes()) > 128
    return _UNKNOWN if is_broad or body == _UNKNOWN else _any_of([(), *some])


def _any_of(spellings: Iterable[Spelling]) -> list[Spelling]:
    distinct = list(dict.fromkeys(spellings))
    sets = [each[0] for each in distinct if len(each) == 1 and isinstance(each[0], bytes)]
    if len(sets) == len(distinct):
        return [(bytes(sorted(set(b"".join(sets)))),)]
    return distinct if len(distinct) <= _MOST_SPELLINGS else _UNKNOWN


def _in_sequence(items: list[list[Spelling]]) -> list[Spelling]:
    spellings: list[Spelling] = [()]
    for item in items:
        endings = item if len(spellings) * len(item) <= _MOST_SPELLINGS else _UNKNOWN
        spellings = [start + ending for start in spellings for ending in endings]
        if max(map(len, spellings)) > _LONGEST_SPELLING:
            return [(*spelling[:_LONGEST_SPELLING], _HOLE) for spelling in spellings]
    return spellings


def _runs(spelling: Spelling) -> Iterator[Needle]:
    run: list[bytes] = []
    for item in (*spelling, _EDGE):
        if run and (item in (_HOLE, _EDGE) or len(run) == LONGEST):
            yield tuple(run)
            run = []
        if isinstance(item, bytes):
            run.append(item)
