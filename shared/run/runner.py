"""The one runner, which joins the reader, a list of stages and the writer.

A single applet is a list of one. Whatever goes wrong is raised as a StageError.
"""

from __future__ import annotations

import time

from .. import dc_lr
from ..errors import InputError, StageError, UnreadableError
from ..notes.keeper import Notes
from ..writer import Writer, close_stdout
from .engines import NATIVE
from .inputs import Source, inputs_of
from .lane import Failure, Lane
from .link import Link
from .stage import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import TypeVar

    from ..arguments import Settings
    from ..notes.keeper import Note
    from .stage import Block, Stage

    Argument = TypeVar("Argument")
    Result = TypeVar("Result")

LARGE_FILE = 8 << 20  # From here on, several cores repay their start.
READ_BYTES = 512 << 10
SHARED_READ_BYTES = 2 << 20  # Threads wait for each other at each step, so their reads are larger.
_TEAM_SECONDS = 0.25  # Threads share a stream this long at a time, so none is stuck in a read.


def run(stages: Sequence[Stage], settings: Settings, listener: Listener) -> int:
    """Run the stages, and give the exit status."""
    links = [Link(stage) for stage in stages]
    for link in links:
        try:
            link.stage.begin(settings, is_last=link is links[-1])
        except Exception as error:
            raise link.blame(error) from None
    runner = _Runner(links, settings, listener)
    try:
        runner.run()
    finally:
        for link in links:
            link.intake.close()
    if runner.has_had_error and not stages[-1].overlooks_errors():
        return 2
    return 0 if stages[-1].succeeded(links[-1].emitted) else 1


class Listener:
    """Hears of all that goes to stderr without ending the run."""

    outlives_bad_input = False  # whether a stage that asks to may do so

    def note(self, note: Note) -> None:
        raise NotImplementedError

    def error(self, error: StageError) -> None:
        raise NotImplementedError


class _Runner:
    def __init__(self, links: list[Link], settings: Settings, listener: Listener) -> None:
        self.has_had_error = False
        self._links = links
        self._first = links[0]
        self._listener = listener
        self._notes = Notes(listener.note, settings.notes)
        self._most_threads = settings.jobs
        for before, link in zip(links, links[1:]):
            link.open(Origin(b"-", f"output of {before.stage.name}"))
        self._first.origin = Origin(b"-", "")  # until there is an input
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
        if not self.has_had_error:
            self._notes.tell(self._links)

    def _read_inputs(self) -> None:
        for origin in inputs_of(self._first.stage):
            if self._first.stage.needs_no_more or self._satisfied():
                return
            try:
                self._read(origin)
            except Failure as failure:
                self._outlive(failure, origin)

    def _read(self, origin: Origin) -> None:
        source = self._as_first_stage(lambda each: Source(each, self._links), origin)
        try:
            self._drain(source)
        finally:
            source.input.close()
        self._notes.examine(self._first)
        self._notes.end_input(self._first)

    def _satisfied(self) -> Link | None:
        """Give the last of the later stages that needs no more. Those before it may stop."""
        satisfied = [link for link in self._links[1:] if link.origin.is_abandoned]
        return satisfied[-1] if satisfied else None

    def _outlive(self, failure: Failure, origin: Origin) -> None:
        """Raise a failure, unless nothing needed what has failed, or the stage goes on anyway."""
        is_first = failure.link is self._first
        is_of_input = is_first and isinstance(failure.error, (InputError, UnreadableError))
        if is_of_input and failure.in_intake and self._first.origin is origin:
            self._carry_all(self._first, self._first.give_up)
        satisfied = self._satisfied()
        if satisfied and self._links.index(failure.link) < self._links.index(satisfied):
            return
        if is_of_input and origin.is_abandoned:
            return
        goes_on = self._first.stage.outlives_bad_input and self._listener.outlives_bad_input
        if not (is_of_input and goes_on):
            raise failure
        self.has_had_error = True
        self._listener.error(self._first.blame(failure.error))

    def _as_first_stage(self, function: Callable[[Argument], Result], argument: Argument) -> Result:
        """Call a function, and blame any error on the first stage's intake."""
        try:
            return function(argument)
        except Exception as error:
            raise Failure(self._first, -1, error, in_intake=True) from None

    def _drain(self, source: Source) -> None:
        if source.input.size >= LARGE_FILE:
            self._share(source)
        while not source.has_ended:
            if block := self._as_first_stage(source.next_block, self._buffer):
                self._lanes[0].carry(self._first, block)
                self._bytes_alone += len(block.lines)
            if source.input.is_stream and not source.has_ended:
                self._attend_to_live_stages(source)
            # A shell would have the stages run at once, whatever kind of input this is.
            if len(self._links) > 1 and self._bytes_alone >= LARGE_FILE // 2:
                self._share(source)

    def _share(self, source: Source) -> None:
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
            # Each stage and each step of `text` may hold a copy of a block, so theirs are smaller.
            is_light = len(self._links) == 1 and source.is_in_parts()
            size = SHARED_READ_BYTES if is_light else SHARED_READ_BYTES // 2
            self._shared_buffers = [dc_lr.new_buffer(size) for _ in range(count)]
        source.team_deadline = time.monotonic() + _TEAM_SECONDS
        threads.share(self._first, source, self._lanes, self._shared_buffers)
        source.team_deadline = 0.0

    def _attend_to_live_stages(self, source: Source) -> None:
        """End the samples whose second is over, and give a note now, as the end may never come."""
        now = time.monotonic()
        for link in self._links:
            if 0 < link.deadline <= now:
                if link is self._first and source.input.wait(0):
                    link.postpone_quiet()
                self._carry_all(link, link.meet_deadline)
                self._notes.examine(link)
        for link in self._links:
            if link.is_live:
                self._notes.tell([link])

    def _finish_stages(self) -> None:
        start = self._links.index(self._satisfied() or self._first)
        for link in self._links[start:]:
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
                    self._carry_all(link, link.give_up)
                except Failure as earlier:
                    return self._salvage(earlier)
        return failure.link.blame(failure.error)
