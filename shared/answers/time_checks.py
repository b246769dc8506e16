"""What the times of each input mean for a question: there may be none, or they may have no zone."""

from __future__ import annotations

from ..errors import InputError, quoted
from ..findings import HARMLESS, PASSED_OVER, Finding

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..run.intake import Origin
    from ..tables.values.times import Moment
    from ..tables.values.zones import Zones
    from .survey import InputField, Survey

_TRIED_VALUES = 50


class TimeChecks:
    """Checks `field` in each input, once that is set."""

    def __init__(self, zones: Zones) -> None:
        self.field: InputField | None = None
        self.needed_by = ""  # the option that cannot do without times
        self.interleaves = False  # whether the records of all logs are put in order of time
        self._zones = zones
        self._has_met_times = False
        self._by_having_zone: dict[bool, Origin] = {}  # the first input with one, and without

    def check(self, survey: Survey) -> None:
        if not self.field:
            return
        origin = survey.reader.start.origin
        values = survey.values(self.field)
        moment = first_moment(survey, values)
        if self.interleaves and not self.needed_by and "" in values:
            cause = "some records have no time, so they come after all others"
            advice = "--where time leaves them out"
            origin.findings["timeless"] = Finding(f"{cause} ({advice})", rank=HARMLESS)
        if moment:
            self._has_met_times = True
            self._check_zone(origin, has_zone=moment.offset is not None)
        elif self.needed_by and (values or not survey.place(self.field).column):
            self._refuse(survey, self.field, values)

    def _refuse(self, survey: Survey, field: InputField, values: list[str]) -> None:
        origin = survey.reader.start.origin
        shown = next(filter(None, values), "")
        what = f"{quoted(shown)} is no time with a date" if shown else "it shows no times"
        if survey.time_field and not survey.has(field):
            what = f"it has no field {quoted(survey.time_field)}"
        cause = f"{what}, and {self.needed_by} needs times (name their field with --time)"
        if origin.is_last and not self._has_met_times:
            raise InputError(cause)
        origin.findings["no times"] = Finding(cause, rank=PASSED_OVER)

    def _check_zone(self, origin: Origin, has_zone: bool) -> None:
        if has_zone in self._by_having_zone or not self.interleaves or self._zones.is_given:
            return
        self._by_having_zone[has_zone] = origin
        if len(self._by_having_zone) == 2:
            whose = f"the times of {self._by_having_zone[False].label}" if has_zone else "its times"
            what = (
                f"{whose} have no zone, and are put among the others as {self._zones.assumed.name}"
            )
            origin.findings["zone"] = Finding(f"{what} times (--zone says otherwise)")


def first_moment(survey: Survey, values: list[str]) -> Moment | None:
    """Read the first of an input's values that is a time, if any of a few is."""
    from ..tables.values.conversion import UnreadableValueError
    from ..tables.values.times import Calendar

    start = survey.reader.start
    filled = list(filter(None, values))
    calendar = Calendar(start.options.dates, filled, start.origin.modified)
    for value in filled[:: len(filled) // _TRIED_VALUES + 1]:
        try:
            return calendar.read(value)
        except UnreadableValueError:
            continue
    return None
