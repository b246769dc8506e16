"""Needles: parts of a chain that C code finds in a whole block, and the lines that hold them.

Each search resumes at the end of the line that the last hit was in, so no byte is searched twice,
however often a needle occurs.
"""

from __future__ import annotations

from itertools import compress

from ..dc_lr import lines
from ..race import line_by_line
from .chains import NEWLINE, Run, members_of, stretches
from .spell import spell_set

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ..race import Plan
    from .chains import Chain, Link

LONGEST = 64  # links in a needle: the most work that one starting place can cost


class Needle:
    """`exact` says that it is its whole chain, so a line that holds it is a match."""

    text: bytes
    key: bytes  # the literal at which the search stops to look closer
    exact: bool
    anchored: bool  # whether it starts with the newline before the line

    def line_ends(self, block: bytes) -> list[int]:
        """The offset of the newline of each line that holds the needle."""
        raise NotImplementedError


class Literal(Needle):
    def __init__(self, text: bytes, exact: bool = False) -> None:
        self.text, self.exact = text[:LONGEST], exact and len(text) <= LONGEST
        self.key = self.text
        self.anchored = text.startswith(NEWLINE)

    def line_ends(self, block: bytes) -> list[int]:
        find, text, lead = block.find, self.text, int(self.anchored)
        ends = []
        at = find(text)
        while at >= 0:
            end = find(10, at + lead)
            ends.append(end)
            at = find(text, end + 1 - lead)
        return ends


class Pivoted(Needle):
    """Sets and runs around one byte, the pivot, which is all that `re` can scan for quickly.

    This is linear although `re` backtracks. It has no alternatives, and each run is fenced (see
    `_is_fenced`), so only one attempt enters a given run of the text, and giving bytes back fails
    at once. A byte is therefore read at most twice for each link.
    """

    def __init__(self, behind: list[bytes], ahead: Chain, exact: bool) -> None:
        """The pivot is the last of `behind`."""
        self.key, self.exact = behind[-1], exact
        self.anchored = behind[0] == NEWLINE
        self._past_end = int(self.key == NEWLINE and not ahead)
        look_behind = b"(?<=%s)" % _spell(behind) if len(behind) > 1 else b""
        if ahead[-1:] == [NEWLINE]:
            rest = _spell(ahead[:-1]) + b"(?=\n)"
        else:
            rest = b"" if self._past_end else _spell(ahead) + b".*"
        self.text = _spell([self.key]) + look_behind + rest

    def line_ends(self, block: bytes) -> list[int]:
        import re

        past_end = self._past_end
        return [hit.end() - past_end for hit in re.finditer(self.text, block)]


def single_bytes(chain: Chain) -> Iterator[Needle]:
    """One byte is found by memchr, many times faster than any longer literal."""
    for link in dict.fromkeys(chain):
        if isinstance(link, bytes) and len(link) == 1 and link != NEWLINE:
            yield Literal(link, exact=len(chain) == 1)


def literals(chain: Chain) -> Iterator[Needle]:
    for sets, _ in stretches(chain):
        text = b""
        for members in [*sets, b""]:
            if len(members) == 1:
                text += members
                continue
            if text not in (b"", NEWLINE):
                yield Literal(text, exact=len(text) == len(sets) == len(chain))
            text = b""


def pivots(chain: Chain) -> Iterator[Needle]:
    for sets, stop in stretches(chain):
        if len(sets) > LONGEST:
            continue  # Literals serve these.
        end = _reach(chain, stop)
        exact = sets == chain[:stop] and end == len(chain)
        for index, members in enumerate(sets):
            # A later copy of a byte in the same stretch would stop the search just as often.
            if len(members) == 1 and members not in sets[:index] and len(sets) + end - stop > 1:
                yield Pivoted(sets[: index + 1], [*sets[index + 1 :], *chain[stop:end]], exact)


def exact_pivots(chain: Chain) -> Iterator[Needle]:
    return (needle for needle in pivots(chain) if needle.exact)


def _reach(chain: Chain, start: int) -> int:
    """Where the links that are safe for `re` end, from `start` on."""
    for index in range(start, len(chain)):
        safe = isinstance(chain[index], bytes) or _is_fenced(chain, index)
        if not safe or (index - start >= LONGEST and isinstance(chain[index - 1], bytes)):
            return index
    return len(chain)


def _is_fenced(chain: Chain, index: int) -> bool:
    """Whether this is a run, `x*` or `x+`, whose neighbours share no byte with it."""
    run = chain[index]
    if not isinstance(run, Run):
        return False
    before = next((link for link in reversed(chain[:index]) if link != run.members), None)
    after = chain[index + 1] if index + 1 < len(chain) else None
    members = set(run.members)
    return all(isinstance(link, bytes) and members.isdisjoint(link) for link in (before, after))


def _spell(links: Sequence[Link]) -> bytes:
    return b"".join(spell_set(members_of(link)) + b"*" * isinstance(link, Run) for link in links)


def holding(needles: Sequence[Needle], table: bytes | None = None) -> Plan:
    """The plan that selects the lines that hold any needle, once translated by `table`."""
    prefix = NEWLINE * any(needle.anchored for needle in needles)

    def plan(block: bytes) -> bytes:
        block = prefix + block
        view = _translated(block, table)
        found = [needle.line_ends(view) for needle in needles]
        ends = found[0] if len(found) == 1 else sorted(set().union(*found))
        rfind = block.rfind
        return b"".join([block[rfind(10, 0, end) + 1 : end + 1] for end in ends])

    return plan


def search_each_line(chains: list[Chain], table: bytes | None) -> Plan | None:
    """One `re` search a line, which wins when most lines match. Linear as `Pivoted` is."""
    if not all(0 < len(chain) <= LONGEST and _reach(chain, 0) == len(chain) for chain in chains):
        return None
    import re

    branches = [b"^" + _spell(each[1:]) if each[0] == NEWLINE else _spell(each) for each in chains]
    pattern = re.compile(b"|".join(branches))
    test = pattern.match if all(chain[0] == NEWLINE for chain in chains) else pattern.search
    if not table:
        return line_by_line(test)
    return lambda block: b"".join(
        compress(lines(block), map(test, lines(_translated(block, table))))
    )


def _translated(block: bytes, table: bytes | None) -> bytes:
    # A bytearray is translated in about half the time, and serves everywhere that this goes.
    return bytearray(block).translate(table) if table else block  # type: ignore[return-value]
