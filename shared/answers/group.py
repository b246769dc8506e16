"""Groups as a stage. The kernel counts a block before its turn, and Python the rest in order."""

from __future__ import annotations

import os

from .. import dc_lr
from ..errors import Error, InputError
from ..run import machine
from ..run.engines import NATIVE, SMALL_INPUT, kernel
from ..run.intake import Block, Intake, Origin
from ..run.query import LineIntake
from ..run.stage import OrderedWorker, Stage
from ..tsv import emit_in_pieces
from .grouping import Question
from .groups import Groups

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..arguments import Settings
    from ..kernel import Converted, Job
    from ..writer import Data, Emit


class Group(Stage):
    """Emits a row for each group, once the input has ended."""

    repeats = False  # whether it emits them whenever the input has been caught up with, too
    advice_on_numbers = ""  # what to do about a value that is no plain decimal

    def __init__(self, question: Question) -> None:
        self.set_question(question)
        self._jobs: list[Job] = []
        self._seed = os.urandom(16)  # which all threads' tables share, so that they can be merged
        self._first_lines: bytearray | None = bytearray()  # while only those have been counted
        self._origin: Origin | None = None
        self._lines_before = 0  # in that input
        self._has_rows = False

    def set_question(self, question: Question) -> None:
        """Ask another question, which may be done until the first block."""
        self.question = question
        self._groups = Groups(question)

    def has_rows(self) -> bool:
        return self._has_rows

    def memory(self) -> int:
        """Give the bytes that Python's groups take, with all those in the kernel."""
        in_kernel: int = kernel().loops.memory() if self._jobs else 0
        return self._groups.bytes + in_kernel

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._memory_limit = machine.memory_to_keep()

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> OrderedWorker:
        return _Counter(self)

    def succeeded(self, emitted: bool) -> bool:
        return self._has_rows

    def new_job(self) -> Job | None:
        """Give a thread its own table in the kernel, if the kernel can answer the question."""
        from . import native_groups as native

        if not (plan := native.plan(self.question, self._memory_limit, self._seed)):
            return None
        self._jobs.append(job := kernel().job(plan))
        return job

    def has_job(self, job: Job | None) -> bool:
        return job in self._jobs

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

    def catch_up(self, emit: Emit) -> None:
        if self.repeats and self._has_rows:
            self._first_lines = None
            self._report(emit, is_last=False)

    def finish(self, emit: Emit) -> None:
        self._report(emit, is_last=True)

    def _report(self, emit: Emit, is_last: bool) -> None:
        """Emit the groups. The kernel can do that only once, so before the end Python does."""
        if self._jobs:
            from . import native_groups as native

            try:
                ending = native.Ending(native.merged(self._jobs), self._groups, self._check_memory)
                if is_last and (self.question.by or not self._groups.by_key):
                    ending.report(emit)
                    return
                ending.export()
            except MemoryError:
                self._check_memory()
                raise
            self._jobs.clear()
        emit_in_pieces(self._merged().rows(), emit)

    def _merged(self) -> Groups:
        """Give the groups with similar patterns merged. Those that are counted stay as they are."""
        if not self.question.patterns:
            return self._groups
        from .merging import merged_keys

        return self._groups.under(merged_keys(list(self._groups.by_key), self.question.patterns))

    def _count(self, lines: Data, lines_before: int) -> int:
        """Count some lines in Python, and give their number."""
        count = 0
        for count, line in enumerate(dc_lr.lines(lines), 1):
            try:
                self._groups.add_row(line[:-1])
            except InputError as error:
                raise InputError(
                    error.what + self.advice_on_numbers, lines_before + count
                ) from None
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
            self._groups = Groups(self.question)
            for gap in self.count_in_kernel(job, lines).gaps:
                self._count(lines[gap.start : gap.end], 0)

    def _check_memory(self) -> None:
        if self.memory() > self._memory_limit:
            what = f"the groups and their values need over {self._memory_limit >> 20} MiB of memory"
            raise Error(f"{what} (select fewer rows first, or use a coarser key)") from None


class _Counter(OrderedWorker):
    def __init__(self, group: Group) -> None:
        self._group = group
        self._job: Job | None = None

    def prepare(self, block: Block) -> None:
        if block.engine == NATIVE:
            if not self._group.has_job(self._job):
                self._job = self._group.new_job()
            if self._job:
                block.prepared = self._group.count_in_kernel(self._job, block.lines)

    def feed(self, block: Block, emit: Emit) -> None:
        self._group.count_the_rest(block, self._job)
