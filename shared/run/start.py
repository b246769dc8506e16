"""The start of a run: its stages are begun, and given to the runner that they need."""

from __future__ import annotations

from .link import Chain
from .runner import Listener, Runner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..arguments import Settings
    from .stage import Stage


def run(stages: Sequence[Stage], settings: Settings, listener: Listener) -> int:
    """Run the stages, and give the exit status."""
    chain = _begun(stages, settings)
    runner = _runner_for(chain)(chain, settings, listener)
    runner.run()
    runner.conclude()
    if runner.has_had_error and not stages[-1].overlooks_errors():
        return 2
    return 0 if stages[-1].succeeded(chain.last.emitted) else 1


def rehearse(stages: Sequence[Stage], settings: Settings) -> None:
    """Run stages for what the last one learns. It must emit nothing, and no note is given."""
    Runner(_begun(stages, settings), settings, Listener()).run()


def _begun(stages: Sequence[Stage], settings: Settings) -> Chain:
    chain = Chain(stages)
    for link in chain.links:
        try:
            link.stage.begin(settings, is_last=link is chain.last)
        except Exception as error:
            raise link.blame(error) from None
    chain.join()
    return chain


def _runner_for(chain: Chain) -> type[Runner]:
    if not chain.watched():
        return Runner
    from .watching import WatchingRunner

    return WatchingRunner
