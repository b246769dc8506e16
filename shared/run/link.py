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
            error = Error(f"{label}: {error}" if label else str(error))
        return StageError(self.stage.name, error)


class Chain(Demand):
    """The links of a run, in order."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        self.links = [Link(stage) for stage in stages]
        self.first = self.links[0]
        self.last = self.links[-1]
        self.team_deadline = 0.0  # at which threads stop sharing a stream

    def join(self) -> None:
        """Give each later stage the output of the one before as its source."""
        for before, link in zip(self.links, self.links[1:]):
            origin = Origin(b"-", f"output of {before.stage.name}")
            link.source = Source(origin, link.stage.intake(origin))

    def wants_more(self) -> bool:
        return all(map(Link.wants_more, self.links))

    def deadline(self) -> float:
        deadlines = [self.team_deadline, *(link.source.deadline for link in self.links)]
        return min(filter(None, deadlines), default=0.0)

    def needed(self) -> list[Link]:
        """List those whose work counts: none before a later stage that has had enough."""
        satisfied = [at for at, link in enumerate(self.links) if at and not link.wants_more()]
        return self.links[max(satisfied, default=0) :]
