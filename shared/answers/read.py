"""The first stage of a question: any table or log as rows, with the columns that it asks for."""

from __future__ import annotations

from ..errors import InputError, listed
from ..findings import UNKNOWN_NAME, Finding
from ..logs.by_content import reader_by_content
from ..run.stage import Stage
from ..tables.columns import Item, Options
from ..tables.converter import Converter, Habits
from ..tables.intake import TableIntake
from ..tables.table import Table, TableBlock, TableWorker
from ..text.clean import Cleaning
from .readings import reads_amounts, reads_times
from .schema import Part
from .survey import (
    FILE_NAME,
    LOG_NUMBER,
    OWN,
    SOURCE,
    STANDARD_TIME,
    UNMASKED,
    WHOLE_LINE,
    InputField,
    Survey,
)
from .time_checks import TimeChecks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..arguments import Settings
    from ..run.intake import Intake, Origin
    from ..run.progress import Progress
    from ..run.stage import Worker
    from ..tables.start import Start
    from ..tables.values.zones import Zones
    from ..writer import Emit
    from .glance import Glance

_NEAREST = 8  # names, that a message lists


class Read(Stage):
    """Reads the columns of its `part`. `settle` asks for those, once there is a first sample."""

    def __init__(self, options: Options, part: Part, zones: Zones) -> None:
        self.settle: Callable[[], None] = lambda: None
        self.time_field = ""  # that stands for `time`, in any format
        self.progress: Progress | None = None
        self.times = TimeChecks(zones)
        self.zone_origin: Origin | None = None  # whose first offset is the run's zone
        self.options = options
        self.zones = zones
        self.first: Survey | None = None
        self.part = part
        self._fields: dict[str, InputField] = {}
        self.line = InputField(Item("line"), part, WHOLE_LINE)
        self.file_name = InputField(Item("file"), part, FILE_NAME)
        self.source = InputField(Item("source"), part, SOURCE)
        self.unmasked = InputField(Item("pattern"), part, UNMASKED)
        self.log_number = InputField(Item("log"), part, LOG_NUMBER)
        self._last_origin: Origin | None = None  # of all, once that is being read
        self._names: dict[str, None] = {}  # that the inputs show, while some field is awaited
        self._has_met_log = False
        self._skipped: Origin | None = None
        self._glances: dict[Origin, Glance | None] = {}
        self._has_sought_zone = False

    def field(self, item: Item, is_needed: bool = True) -> InputField:
        """Give the field that an item names. A name such as `k:1` may be the input's own."""
        if item.how and self.first and self.first.reader.has_all([Item.named(item.text)]):
            item = Item.named(item.text)
        key = f"{item.name}:{item.how}"
        if key not in self._fields:
            field = self._fields[key] = InputField(item, self.part)
            field.is_awaited = is_needed
            if self.first:
                self.first.inform(field)
        return self._fields[key]

    def shown_names(self) -> list[str]:
        return self.first.reader.shown_names() if self.first else []

    def is_log(self) -> bool:
        return bool(self.first and self.first.reader.is_log)

    def has_sources(self, among_others: bool) -> bool:
        """Say whether the records are to be told apart by the sources that their wrappers name."""
        reader = self.first.reader if self.first else None
        return among_others or bool(reader and reader.has_several_sources())

    def glance(self, origin: Origin) -> Glance | None:
        """Look at a file ahead of its turn."""
        if origin not in self._glances:
            from .glance import glance_at

            self._glances[origin] = glance_at(origin, self.options, self.time_field, self.zones)
        return self._glances[origin]

    def learn_zone_ahead(self) -> None:
        """Take the run's zone from the input that gives it, before that is read."""
        if self.zones.is_stated or self._has_sought_zone or not self.zone_origin:
            return
        glance = self.glance(self.zone_origin)
        self._has_sought_zone = bool(glance)
        if glance and (offset := glance.first_offset()) is not None:
            self.zones.learn(offset)

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._cleaning = Cleaning(self.engines, self.options.encoding, trims=False)

    def intake(self, origin: Origin) -> Intake:
        intake = TableIntake(origin, self._cleaning, self.options, self._table)
        if not origin.is_below_folder:
            return intake
        from ..text.binary import SkipIfBinary

        return SkipIfBinary(origin, intake, self.options.encoding, self._skip)

    def worker(self) -> Worker:
        return _Reader(self)

    def wants(self, origin: Origin) -> bool:
        return origin is not self._skipped

    def finish(self, emit: Emit) -> None:
        if not self.first:
            self._settle()
        elif self._awaited() and not self._has_met_log:
            raise InputError(self._no_such_field("no column"))

    def review(self, survey: Survey, origin: Origin) -> None:
        """Tick off the fields that records have had, and keep the note on the others up to date."""
        if not (self._has_met_log and (awaited := self._awaited())):
            return
        for field in awaited:
            column = survey.place(field).column
            if column and column.name not in survey.reader.unseen:
                field.is_awaited = False
        if origin.is_last:
            self._last_origin = origin
        if not self._last_origin:
            return
        self._last_origin.findings.pop("unknown", None)
        if self._awaited():
            cause = self._no_such_field("no record has")
            self._last_origin.findings["unknown"] = Finding(cause, rank=UNKNOWN_NAME)

    def _skip(self, origin: Origin) -> None:
        self._skipped = origin

    def _table(self, start: Start) -> Table:
        reader = reader_by_content(start)
        survey = Survey(reader, self.time_field, self._fields.values())
        for field in self._fields.values():
            survey.inform(field)
        if not self.first:
            self.first = survey
            self._settle()
        self.times.check(survey)
        self._check_names(survey)
        return _SurveyedTable(survey, self._converter(survey))

    def _settle(self) -> None:
        """Have the question planned twice: to learn its columns and its zone, and then for good."""
        self.settle()
        if not self.part.columns:
            self.log_number.column()  # A row needs some column to be a row, and this one is cheap.
        if self.first and not self.zones.is_stated:
            self._learn_zone(self.first)
        self.settle()

    def _learn_zone(self, survey: Survey) -> None:
        times = self._sample_of_times(survey)
        if times and survey.reader.start.origin is not self.zone_origin:
            self.learn_zone_ahead()
        if times and not self._has_sought_zone:
            from ..tables.values.times import first_offset

            if (offset := first_offset(times)) is not None:
                self.zones.learn(offset)

    def _sample_of_times(self, survey: Survey) -> list[str]:
        """Give the values that are read as times, those of `time` itself first."""
        fields = [x for x, reading in self._readings() if reads_times(x, reading)]
        standard = [x for x, _ in self._readings() if survey.place(x).role == STANDARD_TIME]
        return _sample_of(survey, [*standard, *fields])

    def _readings(self) -> list[tuple[InputField, str]]:
        columns = self.part.columns
        return [(x.field, x.reading) for x in columns if isinstance(x.field, InputField)]

    def _converter(self, survey: Survey) -> Converter:
        reader, readings = survey.reader, self._readings()
        amounts = _sample_of(survey, [x for x, reading in readings if reads_amounts(x, reading)])
        times = self._sample_of_times(survey)
        habits = Habits(reader.start, reader.separator, self.zones)
        habits.amounts = lambda: amounts
        habits.usual_mark = "." if reader.is_log else ""
        habits.times = lambda: times
        places = [survey.place(field) for field, _ in readings]
        keys = list(dict.fromkeys(place.key for place in places if place.column))
        outputs = [survey.output(field, reading, [*keys], habits) for field, reading in readings]
        survey.pick(places)
        reader.keeps_text = any(place.role == WHOLE_LINE for place in places)
        return Converter(outputs, habits, is_lenient=True)

    def _check_names(self, survey: Survey) -> None:
        """Tick off the fields that an input shows, and refuse one that no table is left to have."""
        self._has_met_log = self._has_met_log or survey.reader.is_log
        for field in self._awaited():
            field.is_awaited = not survey.has(field)
        if not self._awaited():
            return
        self._names.update(dict.fromkeys(survey.reader.shown_names()))
        if survey.reader.start.origin.is_last and not self._has_met_log:
            raise InputError(self._no_such_field("no column"))

    def _awaited(self) -> list[InputField]:
        return [field for field in self._fields.values() if field.is_awaited and field.role == OWN]

    def _no_such_field(self, start: str) -> str:
        missing = list(dict.fromkeys(field.name for field in self._awaited()))
        if "time" in missing and self.time_field:
            missing[missing.index("time")] = self.time_field
        names = sorted(self._names, key=lambda name: -_likeness(name, missing[0]))
        which = "the nearest names are" if len(names) > _NEAREST else "the names are"
        return f"{start} {listed(missing)} ({which} {listed(names[:_NEAREST])})"


class _SurveyedTable(Table):
    def __init__(self, survey: Survey, converter: Converter) -> None:
        super().__init__(survey.reader, converter)
        self.survey = survey


class _Reader(TableWorker):
    def __init__(self, read: Read) -> None:
        super().__init__()
        self._read = read

    def feed(self, block: TableBlock, emit: Emit) -> None:  # type: ignore[override]
        super().feed(block, emit)
        assert isinstance(block.table, _SurveyedTable)
        self._read.review(block.table.survey, block.origin)
        if self._read.progress:
            self._read.progress.advance(len(block.lines))


def _sample_of(survey: Survey, fields: list[InputField]) -> list[str]:
    return [value for field in dict.fromkeys(fields) for value in survey.values(field)]


def _likeness(name: str, other: str) -> float:
    """Give the share of letters and of pairs of letters that two names have in common."""
    first, second = ({*x, *zip(x, x[1:])} for x in (name.casefold(), other.casefold()))
    return len(first & second) / len(first | second)
