"""The last stage of an overview, which looks at every row and then emits one page."""

from __future__ import annotations

from ..answers.redraw import Screen
from ..run.query import LineIntake
from ..run.stage import OrderedWorker, Stage
from .census import Counted
from .spread import Spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..answers.schema import Field
    from ..arguments import Settings
    from ..run.intake import Block, Intake, Origin
    from ..run.stage import Worker
    from ..writer import Emit
    from .census import Census, Columns


class Look(Stage):
    """Fills its `census` and its `spread`. What has no default is set before the first block."""

    census: Census
    columns: Columns
    time: Field  # whose intervals are kept as long as those of the census

    def __init__(self, page: Callable[[], bytes]) -> None:
        self.spread = Spread()
        self._page = page
        self._screen = Screen()

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self.settings = settings

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        return _Looker(self)

    def catch_up(self, emit: Emit) -> None:
        if self.spread.rows():
            emit(self._screen.showing(self._page(), self.is_last, is_final=False))

    def finish(self, emit: Emit) -> None:
        emit(self._screen.showing(self._page(), self.is_last, is_final=True))

    def succeeded(self, emitted: bool) -> bool:
        return self.census.count > 0


class _Looker(OrderedWorker):
    def __init__(self, look: Look) -> None:
        self._look = look

    def prepare(self, block: Block) -> None:
        block.prepared = Counted(block, self._look.columns, self._look.settings)

    def feed(self, block: Block, emit: Emit) -> None:
        look = self._look
        look.census.add(block.prepared)
        look.time.interval = look.census.intervals.length
        look.spread.take(block.lines)
