"""`tally` as a stage. The kernel counts a block before its turn, and Python the rest in order."""

from __future__ import annotations

import os

from ...shared import dc_lr
from ...shared.errors import Error, InputError
from ...shared.run import machine
from ...shared.run.engines import NATIVE, SMALL_INPUT, kernel
from ...shared.run.query import LineIntake
from ...shared.run.stage import Block, Intake, Origin, Stage, Worker
from .groups import Groups
from .question import Question

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ...shared.arguments import Settings
    from ...shared.kernel import Converted, Job
    from ...shared.notes.sample import Check, Sample
    from ...shared.run.stage import Emit
    from ...shared.writer import Data

MOST_MEMORY = 2 << 30
_PIECE_BYTES = 128 << 10


class Tally(Stage):
    expands_patterns = True
    in_order = True

    def __init__(self, question: Question) -> None:
        self._question = question
        self._groups = Groups(question)
        self._jobs: list[Job] = []
        self._seed = os.urandom(16)  # which all threads' tables share, so that they can be merged
        self._first_lines: bytearray | None = bytearray()  # while only those have been counted
        self._origin: Origin | None = None
        self._lines_before = 0  # in that input
        self._has_rows = False

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._memory_limit = min(MOST_MEMORY, (machine.memory_limit() or 2 * MOST_MEMORY) // 2)

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        return _Counter(self)

    def succeeded(self, emitted: bool) -> bool:
        return self._has_rows

    def checks(self, sample: Sample) -> list[Check]:
        from . import suspects

        if not suspects.may_mislead(sample, self._question):
            return []
        from .notes import checks

        return checks(self._question)

    def new_job(self) -> Job | None:
        """Give a thread its own table in the kernel, if the kernel can answer the question."""
        from . import native

        if not (plan := native.plan(self._question, self._memory_limit, self._seed)):
            return None
        self._jobs.append(job := kernel().job(plan))
        return job

    def count_in_kernel(self, job: Job, lines: Data) -> Converted:
        try:
            return job.convert(lines)
        except MemoryError:
            self._check_memory()
            raise

    def count_the_rest(self, block: Block, job: Job | None) -> None:
        """Count what the kernel has left of a block, which is all of it if there is no `job`."""
        self._has_rows = True
        if block.origin is not self._origin:
            self._origin = block.origin
            self._lines_before = 0
        if job and block.prepared:
            self._hand_first_lines_to(job)
            for gap in block.prepared.gaps:
                lines = memoryview(block.lines)[gap.start : gap.end]
                self._count(lines, self._lines_before + gap.lines_before)
            self._lines_before += block.prepared.line_count
        else:
            self._lines_before += self._count(block.lines, self._lines_before)
            self._keep_if_first(block.lines)
        self._check_memory()

    def finish(self, emit: Emit) -> None:
        if not self._question.wants_chart:
            self._answer(emit)
            return
        from .chart import chart

        answer = bytearray()
        self._answer(answer.extend)
        _emit_in_pieces(chart(bytes(answer), self._question, self.is_last), emit)

    def _answer(self, emit: Emit) -> None:
        if self._jobs:
            from . import native

            try:
                job = native.merged(self._jobs)
                if not self._groups.by_key:
                    native.report(job, emit)
                    return
                native.export(job, self._question, self._groups, self._check_memory)
            except MemoryError:
                self._check_memory()
                raise
        _emit_in_pieces(self._groups.rows(), emit)

    def _count(self, lines: Data, lines_before: int) -> int:
        """Count some lines in Python, and give their number."""
        count = 0
        for count, line in enumerate(dc_lr.lines(lines), 1):
            try:
                self._groups.add_row(line[:-1])
            except InputError as error:
                raise InputError(error.what, lines_before + count) from None
        return count

    def _keep_if_first(self, lines: Data) -> None:
        """Keep the lines that Python has counted, as long as they are too few for the kernel."""
        if self._first_lines is None or len(self._first_lines) + len(lines) > SMALL_INPUT:
            self._first_lines = None
        else:
            self._first_lines += lines

    def _hand_first_lines_to(self, job: Job) -> None:
        """Count anew what came before the kernel was worth loading, so that it has all groups."""
        lines, self._first_lines = self._first_lines, None
        if lines:
            self._groups = Groups(self._question)
            for gap in self.count_in_kernel(job, lines).gaps:
                self._count(lines[gap.start : gap.end], 0)

    def _check_memory(self) -> None:
        in_kernel = kernel().loops.memory() if self._jobs else 0
        if self._groups.bytes + in_kernel > self._memory_limit:
            what = f"the groups and their values need over {self._memory_limit >> 20} MiB of memory"
            raise Error(f"{what} (select fewer rows first, or use a coarser key)") from None


class _Counter(Worker):
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._job: Job | None = None

    def prepare(self, block: Block) -> None:
        if block.engine == NATIVE:
            self._job = self._job or self._tally.new_job()
            if self._job:
                block.prepared = self._tally.count_in_kernel(self._job, block.lines)

    def feed(self, block: Block, emit: Emit) -> None:
        self._tally.count_the_rest(block, self._job)


def _emit_in_pieces(rows: Iterable[bytes], emit: Emit) -> None:
    piece = bytearray()
    for row in rows:
        piece += row
        if len(piece) >= _PIECE_BYTES:
            emit(piece)
            piece = bytearray()
    emit(piece)
