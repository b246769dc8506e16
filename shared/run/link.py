"""A stage in a run, and the chain of all of them."""

from __future__ import annotations

from ..errors import Error, InputError, StageError
from .intake import Intake, Origin
from .source import Demand, Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .stage import Stage


class Link:
    """A stage, and the source that it is on."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.source = Source(Origin(b"-", ""), Intake())  # until there is an input
        self.emitted = False  # whether the stage has had any output

    def wants_more(self) -> bool:
        return self.stage.wants(self.source.origin)

    def blame(self, error: Exception) -> StageError:
        """Put an error under the stage's name, and one about its input under the input's."""
        if isinstance(error, InputError):
            label = self.source.origin.label
            what = self.source.placed(error)
            error = Error(f"{label}: {what}" if label else what)
        return StageError(self.stage.name, error)


class Chain(Demand):
    """The links of a run, in order."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        self.links = [Link(stage) for stage in stages]
        self.first = self.links[0]
        self.last = self.links[-1]
        self.is_stopped = False  # so that no more is read
        self.team_deadline = 0.0  # at which threads stop sharing a stream
        self.watch_deadline = 0.0  # at which a watch looks up from one

    def join(self) -> None:
        """Give each later stage the output of the one before as its source."""
        for before, link in zip(self.links, self.links[1:]):
            origin = Origin(b"-", f"output of {before.stage.name}")
            link.source = Source(origin, link.stage.intake(origin))

    # These two run at each read of a pipe, where plain loops are the quickest.

    def wants_more(self) -> bool:
        for link in self.links:
            if not link.stage.wants(link.source.origin):
                return False
        return not self.is_stopped

    def deadline(self) -> float:
        earliest = self.watch_deadline
        for link in self.links:
            earliest = _earlier(earliest, link.source.deadline)
        return _earlier(earliest, self.team_deadline) if self.team_deadline else earliest

    def watched(self) -> list[Link]:
        """List those that answer before the input ends: all from the first that has a watch."""
        watches = (link.stage.watch for link in self.links)
        start = next((at for at, each in enumerate(watches) if each and each.applies()), None)
        return [] if start is None else self.links[start:]

    def needed(self) -> list[Link]:
        """List those whose work counts: none before a later stage that has had enough."""
        satisfied = [at for at, link in enumerate(self.links) if at and not link.wants_more()]
        return self.links[max(satisfied, default=0) :]


def _earlier(deadline: float, other: float) -> float:
    """Give the earlier of two, where 0 is none."""
    return other if not deadline or 0 < other < deadline else deadline
