"""`lexmatch` on blocks of lines. This is where an engine is chosen."""

from __future__ import annotations

from ...shared import pattern_notes, pump
from ...shared.dc_lr import by_length, lines
from ...shared.limits import REGEX, Limits, Meter
from ...shared.notes import Sample
from ...shared.race import LONGEST_LINE, SMALL_INPUT
from ...shared.regex.search import longest_safe
from ...shared.regex.sieve import Sieve, in_utf8
from ...shared.regex.tree import either
from ...shared.rows import escape, table
from .arm import leads
from .machine import Machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .by_re import Extractor, Row


class Lexmatch(pump.Query):
    verbatim = False

    def __init__(
        self,
        sources: list[bytes],
        reference: bool = False,
        limits: Limits = REGEX,
        *,
        longest: bool = False,
        scan: bool = False,
        text: bool = True,
    ) -> None:
        self._sources, self._limits, self._scan, self._text = sources, limits, scan, text
        self._codec = ("utf-8" if text else "latin-1"), "surrogateescape"
        machine = Machine(sources, limits, text=text, longest=longest, reference=reference)
        self._machine = machine
        self._leads = leads(machine.arms)
        self._columns = {arm: arm.columns(with_rest=not scan) for arm in machine.arms}
        self._tree = either([arm.anchored() for arm in machine.arms])
        tree = in_utf8(self._tree) if text else self._tree
        self._sieve = Sieve(tree, machine.program, limits, reference, faithful=not machine.unrolled)
        self._extractor: Extractor | None = None
        self._re_untried = not (longest or reference)
        # `re` counts no steps. A scan may take a pass from each position of a line.
        safe = longest_safe(machine.program, limits)
        self._longest_for_re = int((safe + 1) ** 0.5) - 1 if scan else safe
        self._seen = 0

    def select(self, block: bytes, emit: pump.Emit) -> None:
        for _, candidates in self._sieve.sift(block):
            for part, short in by_length(candidates, self._longest_for_re):
                if short and (extract := self._by_re(len(part))):
                    targets = part.decode(*self._codec).split("\n")[:-1]
                    emit(table(extract(targets)).encode(*self._codec))
                    continue
                for line in lines(part):
                    self._emit_rows(str(memoryview(line)[:-1], *self._codec), emit)

    def _by_re(self, size: int) -> Extractor | None:
        """The quicker way, if it applies, once enough candidates have come to repay loading it."""
        self._seen += size
        if self._re_untried and self._seen > SMALL_INPUT:
            from .by_re import extractor

            self._extractor = extractor(self._machine.arms, self._scan, self._rows)
            self._re_untried = False
        return self._extractor

    def _rows(self, target: str) -> Iterator[Row]:
        for lead, spans in self._matches(target):
            yield (*lead, *[target[start:end] for start, end in spans])

    def _matches(self, target: str) -> Iterator[tuple[Row, list[tuple[int, int]]]]:
        """For each row: the arm's number if it is shown, and where the other values are."""
        machine, meter = self._machine, Meter(self._limits)
        matches = machine.scan(target, meter) if self._scan else [machine.match(target, 0, meter)]
        for _, arm, found in filter(None, matches):
            spans = [(found[first], found[last]) for first, last in self._columns[arm]]
            yield self._leads[arm], spans

    def _emit_rows(self, target: str, emit: pump.Emit) -> None:
        """Each row is out before the next can fail, and a huge value is never copied whole."""
        for lead, spans in self._matches(target):
            row = "\t".join([*lead, ""])
            for start, end in spans:
                while end - start > LONGEST_LINE:
                    emit((row + escape(target[start : start + LONGEST_LINE])).encode(*self._codec))
                    row, start = "", start + LONGEST_LINE
                row += escape(target[start:end]) + "\t"
            emit((row[:-1] + "\n").encode(*self._codec))

    def inspect(self, sample: Sample) -> None:
        pattern_notes.inspect(sample, self._tree, b" ".join(self._sources), self._text)
