"""The one runner, which joins the reader, a list of stages and the writer.

A single applet is a list of one. Whatever goes wrong is raised as a StageError.
"""

from __future__ import annotations

import time

from .. import dc_lr
from ..errors import StageError
from ..notes import Notes
from ..writer import Writer, close_stdout
from .engines import NATIVE
from .lane import Failure, Lane
from .link import Link
from .stage import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import TypeVar

    from ..arguments import Settings
    from ..notes import Note
    from .stage import Block, Stage

    Argument = TypeVar("Argument")
    Result = TypeVar("Result")

LARGE_FILE = 8 << 20  # From here on, several cores repay their start.
READ_BYTES = 256 << 10
SHARED_READ_BYTES = 1 << 20  # Threads wait for each other at each step, so their reads are larger.
_TEAM_SECONDS = 0.25  # Threads share a stream this long at a time, so none is stuck in a read.


def run(stages: Sequence[Stage], settings: Settings, tell: Callable[[Note], None]) -> bool:
    """Run the stages, `tell` any note, and say whether the last stage succeeded."""
    links = [Link(stage) for stage in stages]
    for link in links:
        try:
            link.stage.begin(settings, is_last=link is links[-1])
        except Exception as error:
            raise link.blame(error) from None
    _Runner(links, settings, Notes(tell, settings.notes)).run()
    return stages[-1].succeeded(links[-1].emitted)


class _Runner:
    def __init__(self, links: list[Link], settings: Settings, notes: Notes) -> None:
        self._links = links
        self._first = links[0]
        self._notes = notes
        self._most_threads = settings.jobs
        for before, link in zip(links, links[1:]):
            link.open(Origin(b"-", f"output of {before.stage.name}"))
        self._out = Writer()
        self._lanes = [Lane(links, self._out)]
        self._buffer = dc_lr.new_buffer(READ_BYTES)
        self._shared_buffers: list[bytearray] = []
        self._bytes_alone = 0  # that one thread has taken from the first stage's intake

    def run(self) -> None:
        try:
            self._read_inputs()
            self._finish_stages()
        except Failure as failure:
            raise self._salvage(failure) from None
        try:
            close_stdout()
        except Exception as error:
            raise self._links[-1].blame(error) from None
        self._notes.tell(self._links)

    def _read_inputs(self) -> None:
        for name in self._names():
            source = _Source(self._as_first_stage(dc_lr.Input, name), self._links)
            try:
                self._drain(source)
            finally:
                source.input.close()
            self._notes.examine(self._first)
            self._notes.end_input(self._first)

    def _names(self) -> Iterator[bytes]:
        stage = self._first.stage
        for name in stage.files or [b"-"]:
            if stage.expands_patterns and dc_lr.is_pattern(name):
                yield from self._as_first_stage(dc_lr.names_that_fit, name)
            else:
                yield name

    def _as_first_stage(self, function: Callable[[Argument], Result], argument: Argument) -> Result:
        try:
            return function(argument)
        except Exception as error:
            raise Failure(self._first, -1, error, in_intake=True) from None

    def _drain(self, source: _Source) -> None:
        if source.input.size >= LARGE_FILE:
            self._share(source)
        while not source.has_ended:
            if block := self._as_first_stage(source.next_block, self._buffer):
                self._lanes[0].carry(self._first, block)
                self._bytes_alone += len(block.lines)
            if source.input.is_stream and not source.has_ended:
                self._attend_to_live_stages()
            # A shell would have the stages run at once, whatever kind of input this is.
            if len(self._links) > 1 and self._bytes_alone >= LARGE_FILE // 2:
                self._share(source)

    def _share(self, source: _Source) -> None:
        """Let several threads read on. Only the kernel runs without the GIL, so only it gains."""
        self._bytes_alone = 0
        if source.has_ended or self._first.stage.engines.choose(LARGE_FILE) != NATIVE:
            return
        from . import threads

        if not self._shared_buffers:
            self._most_threads = count = threads.worth_using(self._most_threads)
            if count == 1:
                return
            self._lanes += [Lane(self._links, self._out) for _ in range(count - 1)]
            self._shared_buffers = [dc_lr.new_buffer(SHARED_READ_BYTES) for _ in range(count)]
        source.team_deadline = time.monotonic() + _TEAM_SECONDS
        threads.share(self._first, source.next_block, self._lanes, self._shared_buffers)
        source.team_deadline = 0.0

    def _attend_to_live_stages(self) -> None:
        """End the samples whose second is over, and give a note now, as the end may never come."""
        now = time.monotonic()
        for link in self._links:
            if 0 < link.deadline <= now:
                link.turn_live()
                self._carry_all(link, link.intake.pause)
                self._notes.examine(link)
        self._notes.tell([link for link in self._links if link.is_live])

    def _finish_stages(self) -> None:
        for link in self._links:
            if link is not self._first:
                self._carry_all(link, link.intake.end)
                self._notes.examine(link)
                self._notes.end_input(link)
            self._lanes[0].carry_output(link, link.stage.finish)

    def _carry_all(self, link: Link, blocks: Callable[[], Iterator[Block]]) -> None:
        try:
            for block in blocks():
                self._lanes[0].carry(link, block)
        except Failure:
            raise
        except Exception as error:
            raise Failure(link, -1, error, in_intake=True) from None

    def _salvage(self, failure: Failure) -> StageError:
        """Pass on the lines that were read before a failure and are still held for a sample.

        A failure on one of those lines is the earlier one, and takes the other's place.
        """
        for link in self._links[self._links.index(failure.link) :]:
            if link is not failure.link or failure.in_intake:
                try:
                    self._carry_all(link, link.intake.pause)
                except Failure as earlier:
                    return self._salvage(earlier)
        return failure.link.blame(failure.error)


class _Source:
    """The blocks of one of the first stage's inputs."""

    def __init__(self, source: dc_lr.Input, links: list[Link]) -> None:
        self.input = source
        self.has_ended = False
        self.team_deadline = 0.0
        self._links = links
        self._blocks: Iterator[Block] = iter(())
        self._is_read = False
        links[0].open(Origin(source.name, source.label, source.modified))

    def next_block(self, buffer: bytearray) -> Block | None:
        """Give the next block, which may lie in `buffer`, or none at the end or a deadline."""
        first = self._links[0]
        while (block := next(self._blocks, None)) is None:
            self.has_ended = self._is_read
            if self.has_ended or (self.input.is_stream and not self._input_comes_in_time()):
                return None
            piece = self.input.read(buffer)
            self._is_read = piece is None
            self._blocks = first.take(piece) if piece else first.intake.end()
        return block

    def _input_comes_in_time(self) -> bool:
        deadlines = [self.team_deadline, *(link.deadline for link in self._links)]
        if not any(deadlines):
            return True
        left = min(filter(None, deadlines)) - time.monotonic()
        return left > 0 and self.input.wait(left)
