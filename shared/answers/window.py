"""The records of a window of time. If there are none, a note says what times there are."""

from __future__ import annotations

from _thread import allocate_lock

from ..findings import Finding
from ..run.stage import OrderedWorker, Worker
from ..tables.values.moments import spelled_instant
from .group import Group
from .grouping import MAX, MIN, Question, Statistic
from .select import Select

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..arguments import Settings
    from ..run.intake import Block, Intake, Origin
    from ..tables.values.zones import Zones
    from ..writer import Data, Emit


class Window(Select):
    """Selects by its `tree`, and until that has held keeps the least and the greatest time."""

    def __init__(self, zones: Zones) -> None:
        self.about = ""  # the window, in a message
        self.known_times: list[str] = []  # of records that were passed over, as Unix times
        self.has_selected = False
        self.extremes = Group(Question([], []))
        self.counting = allocate_lock()  # of the extremes
        self._zones = zones

    def set_column(self, position: int) -> None:
        self.extremes.set_question(Question([], [Statistic(x, position) for x in (MIN, MAX)]))

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self.extremes.begin(settings, is_last=False)

    def intake(self, origin: Origin) -> Intake:
        self._origin = origin
        origin.label = ""
        return super().intake(origin)

    def worker(self) -> Worker:
        return _Watcher(self, super().worker())

    def finish(self, emit: Emit) -> None:
        if self.has_selected:
            return
        row = bytearray()
        self.extremes.finish(row.extend)
        if times := [*row.decode().split()[1:], *self.known_times]:
            first, last = (self._spelled(pick(times, key=float)) for pick in (min, max))
            cause = f"no record is {self.about}: the input runs from {first} to {last}"
            self._origin.findings["window"] = Finding(cause)

    def _spelled(self, seconds: str) -> str:
        return spelled_instant(seconds, self._zones, self._zones.is_stated)


class _Watcher(Worker):
    def __init__(self, window: Window, selector: Worker) -> None:
        self._window = window
        self._selector = selector
        self._counter: OrderedWorker = window.extremes.worker()  # Extremes need no order.

    def feed(self, block: Block, emit: Emit) -> None:
        window = self._window

        def pass_on(rows: Data) -> None:
            window.has_selected = window.has_selected or bool(rows)
            emit(rows)

        self._selector.feed(block, emit if window.has_selected else pass_on)
        if not window.has_selected:
            self._counter.prepare(block)
            with window.counting:
                self._counter.feed(block, emit)
