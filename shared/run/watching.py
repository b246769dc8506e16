"""A run that answers before its input has ended: that of a live stream, or of followed files."""

from __future__ import annotations

import time

from ..errors import Error, InterruptError
from .lane import NO_STEP, Failure
from .runner import Runner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..arguments import Settings
    from .intake import Block
    from .link import Chain, Link
    from .runner import Listener
    from .source import FileSource


class WatchingRunner(Runner):
    def __init__(self, chain: Chain, settings: Settings, listener: Listener) -> None:
        super().__init__(chain, settings, listener)
        self._watched = chain.watched()
        watch = self._watched[0].stage.watch
        assert watch
        self._watch = watch
        self._files = self._first.stage.files
        self._is_following = False  # or else reading what was there at the start

    def conclude(self) -> None:
        super().conclude()
        if self._watch.is_interrupted():
            raise InterruptError

    def _read_inputs(self) -> None:
        super()._read_inputs()
        self._is_following = True
        while self._files.goes_on() and self._has_demand():
            self._tick(is_live=True)
            self._watch.sleep()
            is_last_round = self._watch.is_interrupted()
            self._read_news()
            if is_last_round:
                break
        for source in self._files.resting():
            self._first.source = source
            self._carry_all(self._first, source.give_up)

    def _has_demand(self) -> bool:
        return not self._chain.is_stopped and self._first in self._chain.needed()

    def _read_news(self) -> None:
        for source in self._awoken():
            self._first.source = source
            self._drain(source)
            self._listener.end_input(self._first)
        now = time.monotonic()
        for source in self._files.resting():
            if 0 < source.deadline <= now:
                self._first.source = source
                self._carry_all(self._first, source.meet_deadline)

    def _awoken(self) -> Iterator[FileSource]:
        try:
            yield from self._files.awoken(self._first.stage.intake)
        except (Error, OSError) as error:
            raise Failure(self._first, NO_STEP, error, in_intake=False) from None

    def _carry(self, block: Block) -> None:
        super()._carry(block)
        self._watch.hear(len(block.lines))
        if self._is_following:
            self._tick(is_live=True)

    def _carry_all(self, link: Link, blocks: Callable[[], Iterator[Block]]) -> None:
        super()._carry_all(link, blocks)
        if link is self._first:
            self._watch.hear(0)

    def _may_have_news(self, block: Block | None) -> bool:
        return True

    def _share(self, source: FileSource) -> None:
        self._watch.hear(self._bytes_alone)
        super()._share(source)

    def _attend_to_live_stages(self) -> None:
        super()._attend_to_live_stages()
        self._tick(self._first.source.is_live)
        self._chain.watch_deadline = self._watch.next_tick
        self._chain.is_stopped = self._watch.is_interrupted()
        if self._chain.is_stopped:
            self._carry_all(self._first, self._first.source.give_up)

    def _tick(self, is_live: bool) -> None:
        if time.monotonic() < self._watch.next_tick:
            return
        try:
            self._watch.tick(self._catch_up if is_live else None)
        except Error as error:
            raise Failure(self._chain.last, NO_STEP, error, in_intake=False) from None

    def _catch_up(self) -> None:
        self._listener.tell(self._chain.links)
        for link in self._chain.links[1:]:
            if link in self._chain.needed():
                self._carry_all(link, link.source.meet_deadline)
                if link in self._watched:
                    self._lanes[0].carry_output(link, link.stage.catch_up)
