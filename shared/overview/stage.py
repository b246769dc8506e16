"""The last stage of an overview, which looks at every row and then emits one page."""

from __future__ import annotations

from ..answers.redraw import Screen
from ..run.query import LineIntake
from ..run.stage import OrderedWorker, Stage
from .spread import Spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..answers.schema import Field
    from ..arguments import Settings
    from ..run.intake import Block, Intake, Origin
    from ..run.stage import Worker
    from ..writer import Emit
    from .census import Census
    from .counted import Columns, Counted


class Look(Stage):
    """Fills its `census` and its `spread`. What has no default is set before the first block."""

    census: Census
    columns: Columns
    time: Field  # whose intervals are kept as long as those of the census

    def __init__(self, page: Callable[[], bytes]) -> None:
        self.spread = Spread()
        self._page = page
        self._screen = Screen()
        self._lookers: list[_Looker] = []

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self.settings = settings

    def intake(self, origin: Origin) -> Intake:
        return LineIntake(origin, self.engines)

    def worker(self) -> Worker:
        self._lookers.append(_Looker(self))
        return self._lookers[-1]

    def catch_up(self, emit: Emit) -> None:
        if self.spread.rows():
            emit(self._screen.showing(self._latest_page(), self.is_last, is_final=False))

    def finish(self, emit: Emit) -> None:
        emit(self._screen.showing(self._latest_page(), self.is_last, is_final=True))

    def succeeded(self, emitted: bool) -> bool:
        return self.census.count > 0

    def _latest_page(self) -> bytes:
        for looker in self._lookers:
            looker.hand_in()
        return self._page()


class _Looker(OrderedWorker):
    def __init__(self, look: Look) -> None:
        self._look = look
        self._counted: Counted | None = None  # that the census has yet to get

    def prepare(self, block: Block) -> None:
        look = self._look
        self._counted = self._counted or look.census.new_counted(look.columns, look.settings)
        self._counted.count(block)

    def feed(self, block: Block, emit: Emit) -> None:
        if self._counted and self._counted.is_full():
            self.hand_in()
        self._look.spread.take(block)

    def hand_in(self) -> None:
        look = self._look
        if self._counted:
            look.census.add(self._counted)
            look.time.interval = look.census.intervals.length
        self._counted = None
