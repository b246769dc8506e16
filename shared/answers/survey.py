"""Where the fields of a question are in one input, and what its sample shows of them."""

from __future__ import annotations

from ..errors import encode
from ..reporter import visible
from ..tables.columns import Column, Item
from ..tables.converter import TIMES, Habits, Output
from ..tables.values.texts import Constant, Converted, WholeRecord
from ..tables.values.time_names import are_unix_times
from ..text.decode import as_utf8
from .kinds import LEVEL, TEXT, TIME, Profile
from .readings import WrittenField, conversion_of, standard_time
from .schema import AS_WRITTEN, Part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ..tables.readers.reader import Reader
    from ..tables.values.conversion import Conversion

# What a field can be, beside a value that the input has under its name.
OWN, WHOLE_LINE, FILE_NAME, LOG_NUMBER, STANDARD_TIME, STANDARD_LEVEL = range(6)
SOURCE, PATTERN, UNMASKED, ABSENT = range(6, 10)
_OF_EVERY_RECORD = {"line": WHOLE_LINE, "file": FILE_NAME}


class InputField(WrittenField):
    """A field of the inputs. With a `role`, it is that whatever they have under its name."""

    def __init__(self, item: Item, part: Part, role: int = OWN) -> None:
        super().__init__(item, part)
        self.role = role
        self.is_awaited = role == OWN  # so that it is a mistake if no record ever has it


class Place:
    """Where a field is in an input: what `role` it has, and in which `column` of the reader."""

    def __init__(self, role: int, column: Column | None = None) -> None:
        self.role = role
        self.column = column
        self.key = (column.at, column.name, column.date_step) if column else None


class Survey:
    def __init__(self, reader: Reader, time_field: str, fields: Iterable[InputField]) -> None:
        self.reader = reader
        self.time_field = time_field
        self._fields = fields  # which may grow
        self._places: dict[InputField, Place] = {}
        self._values: dict[object, list[str]] = {}  # by the key of a place
        self._lines: list[str] | None = None

    def place(self, field: InputField) -> Place:
        if field not in self._places:
            self._places[field] = self._find(field)
        return self._places[field]

    def has(self, field: InputField) -> bool:
        """Say whether the start of the input shows a field."""
        place = self.place(field)
        if not place.column or not self.reader.is_log:
            return place.role != ABSENT
        return self.reader.has_all([Item.named(place.column.name)])

    def inform(self, field: InputField) -> None:
        """Let a field learn its kind here, if no earlier input has had it."""
        place = self.place(field)
        if field.how or place.role == ABSENT:
            return
        if field.role == OWN and place.role in (OWN, WHOLE_LINE):
            field.learn_from(lambda: self.values(field))
            field.check_again()
        elif not field.has_sample():
            field.is_pattern = place.role == PATTERN
            field.fix_kind({STANDARD_TIME: TIME, STANDARD_LEVEL: LEVEL}.get(place.role, TEXT))

    def values(self, field: InputField) -> list[str]:
        """Give a field's values in the sample. One reading serves all the fields so far."""
        place = self.place(field)
        if not place.column:
            return self.lines() if place.role == WHOLE_LINE else []
        if place.key not in self._values:
            self._read([place, *map(self.place, list(self._fields))])
        return self._values[place.key]

    def lines(self) -> list[str]:
        """Give the whole text of each record in the sample."""
        if self._lines is None:
            self._read(list(map(self.place, list(self._fields))))
        return self._lines or []

    def file_name(self) -> str:
        return visible(as_utf8(encode(self.reader.start.origin.label)).decode())

    def pick(self, places: Iterable[Place]) -> list[object]:
        """Have the reader read these places, and give the keys of its values."""
        columns = {place.key: place.column for place in places if place.column}
        if not columns:
            names = ["time"] if self.reader.is_log else self.reader.shown_names() or [""]
            columns = {None: self.reader.locate(names[0]) or Column(0, "")}
        self.reader.pick(list(columns.values()))
        return list(columns)

    def output(self, field: InputField, reading: str, keys: list[object], habits: Habits) -> Output:
        place = self.place(field)
        source = keys.index(place.key) if place.column else 0
        output = Output(source, self._conversion(field, reading, habits), field.spelled())
        output.is_inherited = place.role == STANDARD_TIME and self.reader.is_log
        return output

    def _conversion(self, field: InputField, reading: str, habits: Habits) -> Conversion | None:
        place, origin = self.place(field), self.reader.start.origin
        if place.column:
            if reading == AS_WRITTEN and place.role == STANDARD_TIME and not field.how:
                return standard_time(habits)
            if reading == AS_WRITTEN and place.role == STANDARD_LEVEL:
                from ..logs.levels import Level

                return Level(as_rank=False)
            return conversion_of(field, reading, habits)
        if place.role == ABSENT:
            return Constant("")
        if place.role == LOG_NUMBER:
            return Constant(str(origin.log_number))
        text = WholeRecord() if place.role == WHOLE_LINE else Constant(self.file_name())
        conversion = conversion_of(field, reading, habits)
        return (
            Converted(text, conversion)
            if conversion and (reading != AS_WRITTEN or field.how)
            else text
        )

    def _read(self, places: list[Place]) -> None:
        keys = self.pick(place for place in places if place.key not in self._values)
        self.reader.keeps_text = True
        records = self.reader.preview_records()
        self._lines = [record.text for record in records]
        for at, key in enumerate(keys):
            self._values[key] = [record.values[at] for record in records]

    def _find(self, field: InputField) -> Place:
        reader, name = self.reader, field.name.casefold()
        if field.role == SOURCE:
            return _place(SOURCE, reader.source_column())
        if field.role == UNMASKED:
            return _place(UNMASKED, reader.unmasked_column() or reader.locate("pattern"))
        if field.role != OWN:
            return Place(field.role)
        if name == "time" and (self.time_field or reader.is_log):
            column = reader.locate(self.time_field or name)
            return _place(STANDARD_TIME, column and reader.with_date(column))
        if name == "level" and reader.is_log:
            return _place(STANDARD_LEVEL, reader.locate(name))
        if name == "pattern" and reader.unmasked_column():
            return _place(PATTERN, reader.locate(name))
        if name in _OF_EVERY_RECORD and not self._shows(name):
            return Place(_OF_EVERY_RECORD[name])
        return self._find_own(field)

    def _find_own(self, field: InputField) -> Place:
        """Find a field under its name. A table's time may be elsewhere, or in two columns."""
        reader, name = self.reader, field.name.casefold()
        column = reader.locate(field.name)
        if name == "time" and not column:
            return _place(STANDARD_TIME, self._first_column_of_times())
        if column and field.how in TIMES:
            return _place(OWN, reader.with_date(column))
        if column and name == "time" and not field.how and reader.with_date(column).date_step:
            return _place(STANDARD_TIME, reader.with_date(column))
        return _place(OWN, column)

    def _shows(self, name: str) -> bool:
        return (
            self.reader.has_all([Item.named(name)])
            if self.reader.is_log
            else bool(self.reader.locate(name))
        )

    def _first_column_of_times(self) -> Column | None:
        places = {name: Place(OWN, self.reader.locate(name)) for name in self.reader.shown_names()}
        self._read(list(places.values()))
        for name, place in places.items():
            values = self._values.get(place.key, [])
            if Profile(name, values).kind() == TIME or are_unix_times(name, values):
                return self._clock_of(place, places.values()) or place.column
        return None

    def _clock_of(self, dates: Place, places: Iterable[Place]) -> Column | None:
        """Find the column of clocks that belongs to one of dates, if there is one."""
        columns = (self.reader.with_date(place.column) for place in places if place.column)
        at = dates.column and dates.column.at
        return next((x for x in columns if x.date_step and x.at + x.date_step == at), None)


def _place(role: int, column: Column | None) -> Place:
    return Place(role, column) if column else Place(ABSENT)
