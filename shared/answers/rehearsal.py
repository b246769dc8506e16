"""A trial of a question's first stages on a stretch of a file, to count what they select."""

from __future__ import annotations

from ..arguments import Settings
from ..dc_lr import Input
from ..run.files import Files
from ..run.query import InTurn, count_lines
from ..run.source import FileSource
from ..run.start import rehearse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..run.intake import Block, Origin
    from ..run.source import NewIntake
    from ..run.stage import Stage
    from ..writer import Emit
    from .seeking import Stretch


def count_selected(stages: list[Stage], origin: Origin, stretch: Stretch, middle: int) -> int:
    """Count the rows that stages give of a stretch from `middle` on. The rest only leads in."""
    counter, findings = _Counter(), dict(origin.findings)
    stages[0].files = _Stretch(origin, stretch, middle, counter)
    settings = Settings()
    settings.jobs = 1  # so that each block has been counted before the next is read
    rehearse([*stages, counter], settings)
    origin.findings = findings
    return counter.count


class _Counter(InTurn):
    count = 0

    def take(self, block: Block, emit: Emit) -> None:
        self.count += count_lines(block)


class _Stretch(Files):
    def __init__(self, origin: Origin, stretch: Stretch, middle: int, counter: _Counter) -> None:
        super().__init__([origin.name])
        self.origin = origin
        self.stretch = stretch
        self.middle = middle
        self.counter = counter

    def origins(self) -> Iterator[Origin]:
        yield self.origin

    def open(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        return _InTwoHalves(self, new_intake)


class _InTwoHalves(FileSource):
    def __init__(self, trial: _Stretch, new_intake: NewIntake) -> None:
        super().__init__(trial.origin, new_intake, Input(trial.origin.name))
        self.input.limit(trial.stretch.start, trial.middle)
        self._trial = trial
        self._is_in_second = False

    def at_end(self) -> Iterator[Block]:
        if self._is_in_second:
            yield from super().at_end()
            return
        yield from self.intake.pause()
        self._trial.counter.count = 0
        self._is_in_second = True
        self._is_read = False
        self.input.limit(self._trial.middle, self._trial.stretch.end)
