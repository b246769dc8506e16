"""The one runner, which joins the sources, a list of stages and the writer.

Whatever goes wrong is raised as a StageError.
"""

from __future__ import annotations

import time

from .. import dc_lr
from ..errors import InputError, StageError, UnreadableError
from ..names import size_of
from ..writer import Writer, close_stdout
from .engines import NATIVE
from .intake import Intake
from .lane import NO_STEP, Failure, Lane
from .source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..arguments import Settings
    from .intake import Block, Origin
    from .link import Chain, Link
    from .source import FileSource
    from .threads import Supply

LARGE_FILE = 8 << 20  # From here on, several cores repay their start.
READ_BYTES = 512 << 10
_FIRST_READ_BYTES = 64 << 10  # To clear a larger buffer would be felt on a small input.
SHARED_READ_BYTES = 1 << 20  # Threads wait for each other at each step, so their reads are larger.
_PACKING_RATIO = 8  # of a usual log
_TEAM_SECONDS = 0.25  # Threads share a stream this long at a time, so none is stuck in a read.


class Listener:
    """Follows a run, and says on stderr whatever does not end it."""

    def examine(self, link: Link) -> None:
        """Hear that a stage's present input has its whole sample."""

    def end_input(self, link: Link) -> None:
        """Hear that a stage's present input is through."""

    def tell(self, links: list[Link]) -> None:
        """Say what is known of these stages, since the run has ended or may never end."""

    def forgives(self, error: StageError) -> bool:
        """Report an input that cannot be read and say yes, if the run is to go on with the next."""
        return False


class Runner:
    def __init__(self, chain: Chain, settings: Settings, listener: Listener) -> None:
        self.has_had_error = False
        self._chain = chain
        self._first = chain.first
        self._listener = listener
        self._most_threads = settings.jobs
        self._out = Writer()
        self._lanes = [Lane(chain.links, self._out)]
        self._has_all_lanes = False
        self._buffer = dc_lr.new_buffer(min(_FIRST_READ_BYTES, READ_BYTES))
        self._shared_buffers: list[bytearray] = []
        self._bytes_alone = 0  # that one thread has taken from the first stage's intake

    def run(self) -> None:
        try:
            self._read_inputs()
            self._finish_stages()
        except Failure as failure:
            raise self._salvage(failure) from None
        finally:
            for link in self._chain.links:
                link.source.close()

    def conclude(self) -> None:
        try:
            close_stdout()
        except Exception as error:
            raise self._chain.last.blame(error) from None
        if not self.has_had_error:
            self._listener.tell(self._chain.links)

    def _read_inputs(self) -> None:
        stage = self._first.stage
        for origins in stage.files.batches():
            if self._are_worth_reading_abreast(origins):
                self._read_abreast(origins)
                continue
            for origin in origins:
                if not stage.wants(origin) or self._first not in self._chain.needed():
                    return
                try:
                    self._read(origin)
                except Failure as failure:
                    self._recover(failure, origin)

    def _are_worth_reading_abreast(self, origins: list[Origin]) -> bool:
        """Say whether some files are large enough, and so even that no thread is long idle."""
        if len(origins) == 1 or self._first not in self._chain.needed():
            return False
        sizes = [size_of(origin.name) for origin in origins]
        is_even = 3 * max(sizes) <= 2 * sum(sizes)
        if not (all(sizes) and is_even and sum(sizes) >= LARGE_FILE // _PACKING_RATIO):
            return False
        return self._is_native() and len(self._all_lanes()) > 1

    def _read_abreast(self, origins: list[Origin]) -> None:
        from .abreast import Abreast

        first = self._first
        first.source.leave()
        Abreast(first, self._all_lanes(), origins).run()
        for origin in origins:
            first.source = Source(origin, Intake())
            self._listener.end_input(first)

    def _read(self, origin: Origin) -> None:
        first = self._first
        first.source.leave()
        try:
            source = first.source = first.stage.files.open(origin, first.stage.intake)
        except Exception as error:
            raise Failure(first, NO_STEP, error, in_intake=True) from None
        self._drain(source)
        self._listener.examine(first)
        self._listener.end_input(first)

    def _recover(self, failure: Failure, origin: Origin) -> None:
        """Go on after a failure that does not count or is forgiven, and raise any other."""
        first = self._first
        is_bad_input = isinstance(failure.error, (InputError, UnreadableError))
        is_of_this_input = is_bad_input and failure.link is first
        if is_of_this_input and failure.in_intake and first.source.origin is origin:
            self._carry_all(first, first.source.give_up)
        is_given_up = is_of_this_input and not first.stage.wants(origin)
        if is_given_up or failure.link not in self._chain.needed():
            return
        if not (is_of_this_input and self._listener.forgives(first.blame(failure.error))):
            raise failure
        self.has_had_error = True

    def _drain(self, source: FileSource) -> None:
        file = source.input
        if file.size >= LARGE_FILE and self._can_map(source):
            self._map(source)
            if file.size - file.offset() >= LARGE_FILE:
                self._share(source)
        elif file.size >= LARGE_FILE:
            self._share(source)
        while not source.has_ended:
            if block := self._next_block(source):
                self._carry(block)
            if file.is_stream and not source.has_ended and self._may_have_news(block):
                self._attend_to_live_stages()
            # A shell would have the stages run at once, whatever kind of input this is.
            if len(self._chain.links) > 1 and self._bytes_alone >= LARGE_FILE // 2:
                self._share(source)

    def _carry(self, block: Block) -> None:
        self._lanes[0].carry(self._first, block)
        self._bytes_alone += len(block.lines)
        if len(self._buffer) < READ_BYTES and self._bytes_alone > _FIRST_READ_BYTES // 2:
            self._buffer = dc_lr.new_buffer(READ_BYTES)

    def _next_block(self, source: FileSource) -> Block | None:
        try:
            return source.next_block(self._buffer, self._chain)
        except Exception as error:
            raise Failure(self._first, NO_STEP, error, in_intake=True) from None

    def _may_have_news(self, block: Block | None) -> bool:
        """Say whether a deadline has come, or a live stage may have a note that it lacked."""
        links = self._chain.links
        return not block or len(links) > 1 or bool(block.origin.findings)

    def _is_native(self) -> bool:
        return self._first.stage.engines.choose(LARGE_FILE) == NATIVE

    def _can_map(self, source: FileSource) -> bool:
        return self._first.stage.can_redo_blocks() and self._is_native() and source.input.can_seek()

    def _map(self, source: FileSource) -> None:
        """Take as much of a file as can be mapped, on all the threads."""
        from .mapping import Mapping, SpoiledError

        mapping = Mapping(source, self._chain)
        self._carry_all(self._first, mapping.opening)
        if not mapping.applies():
            return
        try:
            self._run_team(mapping.next_block)
        except Failure as failure:
            if not isinstance(failure.error, SpoiledError):
                raise
            mapping.go_back(failure.error)

    def _share(self, source: FileSource) -> None:
        """Let several threads read on. Only the kernel runs without the GIL, so only it gains."""
        self._bytes_alone = 0
        if source.has_ended or not self._is_native() or len(self._all_lanes()) == 1:
            return
        buffers, chain = self._shared_buffers, self._chain
        buffers += [dc_lr.new_buffer(SHARED_READ_BYTES) for _ in self._lanes[len(buffers) :]]
        chain.team_deadline = time.monotonic() + _TEAM_SECONDS
        self._run_team(lambda number: source.next_block(buffers[number], chain))
        chain.team_deadline = 0.0

    def _run_team(self, supply: Supply) -> None:
        from . import threads

        threads.Sharing(self._first, self._all_lanes(), supply).run()

    def _all_lanes(self) -> list[Lane]:
        """Give a lane for each thread that is worth using."""
        if not self._has_all_lanes:
            from . import threads

            self._has_all_lanes = True
            count = threads.worth_using(self._most_threads)
            self._lanes += [Lane(self._chain.links, self._out) for _ in range(count - 1)]
        return self._lanes

    def _attend_to_live_stages(self) -> None:
        """End the samples whose second is over, and give a note now, as the end may never come."""
        now = time.monotonic()
        for link in self._chain.links:
            if 0 < link.source.deadline <= now:
                self._carry_all(link, link.source.meet_deadline)
                self._listener.examine(link)
        if live := [link for link in self._chain.links if link.source.is_live]:
            self._listener.tell(live)

    def _finish_stages(self) -> None:
        for link in self._chain.needed():
            if link is not self._first:
                self._carry_all(link, link.source.intake.end)
                self._listener.examine(link)
                self._listener.end_input(link)
            self._lanes[0].carry_output(link, link.stage.finish)

    def _carry_all(self, link: Link, blocks: Callable[[], Iterator[Block]]) -> None:
        try:
            for block in blocks():
                self._lanes[0].carry(link, block)
        except Failure:
            raise
        except Exception as error:
            raise Failure(link, NO_STEP, error, in_intake=True) from None

    def _salvage(self, failure: Failure) -> StageError:
        """Pass on the lines that were read before a failure and are still held for a sample.

        A failure on one of those lines is the earlier one, and takes the other's place.
        """
        links = self._chain.links
        for link in links[links.index(failure.link) :]:
            if link is not failure.link or failure.in_intake:
                try:
                    self._carry_all(link, link.source.give_up)
                except Failure as earlier:
                    return self._salvage(earlier)
        return failure.link.blame(failure.error)
