"""Selections by time. Each has a note for when the times that the input covers make it doubtful."""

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


class ByTime(Select):
    """Selects by its `tree`, and keeps the least and the greatest time while they matter."""

    def __init__(self, zones: Zones) -> None:
        self.known_times: list[str] = []  # of records that were passed over, as Unix times
        self.has_selected = False
        self.extremes = Group(Question([], []))
        self.extremes.repeats = True
        self.counting = allocate_lock()  # of the extremes
        self._zones = zones

    def set_columns(self, first: int, last: int) -> None:
        """Say where a row has its first and its last time."""
        self.extremes.set_question(Question([], [Statistic(MIN, first), Statistic(MAX, last)]))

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
        row = bytearray()
        self.extremes.catch_up(row.extend)
        times = [*row.decode().split()[1:], *self.known_times]
        if not (times and self.needs_extremes()):
            return
        if cause := self.doubt(min(times, key=float), max(times, key=float)):
            self._origin.findings["times"] = Finding(cause)

    def needs_extremes(self) -> bool:
        return True

    def doubt(self, first: str, last: str) -> str:
        """Give the cause for a note, if an input from and to these Unix times has one."""
        raise NotImplementedError

    def _spelled(self, seconds: str) -> str:
        return spelled_instant(seconds, self._zones, self._zones.is_stated)


class Window(ByTime):
    """The records of a window."""

    about = ""  # the window, in a message

    def needs_extremes(self) -> bool:
        return not self.has_selected

    def doubt(self, first: str, last: str) -> str:
        covered = f"from {self._spelled(first)} to {self._spelled(last)}"
        return f"no record is {self.about}: the input runs {covered}"


class Novelty(ByTime):
    """The groups whose first record is no earlier than `since`."""

    since = ""  # Unix time

    def catch_up(self, emit: Emit) -> None:
        self.finish(emit)

    def doubt(self, first: str, last: str) -> str:
        since = float(self.since)
        covered = f"from {self._spelled(first)} to {self._spelled(last)}"
        if float(last) < since:
            return f"no record is as late as {self._spelled(self.since)}: the input runs {covered}"
        if since - float(first) >= float(last) - since:
            return ""
        what = f"the input runs {covered}, which is less time before --new-since than after it"
        return f"{what}, so old groups may look new (add older rotations, or give a later time)"


class _Watcher(Worker):
    def __init__(self, stage: ByTime, selector: Worker) -> None:
        self._stage = stage
        self._selector = selector
        self._counter: OrderedWorker = stage.extremes.worker()  # Extremes need no order.

    def feed(self, block: Block, emit: Emit) -> None:
        stage = self._stage

        def pass_on(rows: Data) -> None:
            stage.has_selected = stage.has_selected or bool(rows)
            emit(rows)

        self._selector.feed(block, emit if stage.has_selected else pass_on)
        if stage.needs_extremes():
            self._counter.prepare(block)
            with stage.counting:
                self._counter.feed(block, emit)
