"""What --since, --until and --new-since plan: a selection by time."""

from __future__ import annotations

from ...shared.answers.conditions import AS_DECIMALS, Compare, join
from ...shared.answers.schema import AS_INSTANT
from ...shared.answers.window import Novelty, Window
from .question import TIME_ITEM
from .when import Clock, Span

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.answers.read import Read
    from ...shared.answers.schema import Field
    from ...shared.answers.seeking import Bounds
    from .question import Question


class Timing:
    """Plans the `stage` of a window."""

    def __init__(self, question: Question, read: Read, clock: Clock | None = None) -> None:
        self.clock = clock or Clock(read.zones, question.options.dates)
        self.stage = Window(read.zones)
        self._question = question
        self._read = read
        self._span()  # so that a mistake shows before anything is read

    def settle(self) -> None:
        position = self._read.field(TIME_ITEM, is_needed=False).column(AS_INSTANT).position()
        span = self._span()
        edges = {">=": span.since, "<": span.until}
        tests = [Compare(position, op, x.encode(), AS_DECIMALS) for op, x in edges.items() if x]
        self.stage.tree = join(True, tests)
        self.stage.about = span.spelled(self._read.zones)
        self.stage.set_columns(position, position)

    def bounds(self) -> Bounds:
        from ...shared.answers.seeking import Bounds

        self._read.learn_zone_ahead()
        span = self._span()
        return Bounds(*(float(edge) if edge else None for edge in (span.since, span.until)))

    def _span(self) -> Span:
        return self.clock.span(self._question.since, self._question.until)


class NoveltyTiming:
    """Plans the `stage` that keeps the groups which are new."""

    def __init__(self, question: Question, read: Read) -> None:
        self.stage = Novelty(read.zones)
        self._clock = Clock(read.zones, question.options.dates)
        self._text = question.new_since
        self._since()  # so that a mistake shows before anything is read

    def settle(self, first: Field, last: Field) -> None:
        """Plan it for groups that have these fields for their first and their last time."""
        self.stage.since = self._since()
        position = first.column().position()
        self.stage.tree = Compare(position, ">=", self.stage.since.encode(), AS_DECIMALS)
        self.stage.set_columns(position, last.column().position())

    def _since(self) -> str:
        return self._clock.instant(self._text, "--new-since")
