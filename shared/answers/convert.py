"""Fields that a pattern has captured, and the stage that reads them as amounts or times."""

from __future__ import annotations

from ..run.query import LineIntake
from ..run.stage import Stage
from ..tables.columns import Item
from ..tables.converter import Converter, Habits, Output
from ..tables.cursor import Record
from ..tables.readers.reader import Loop, Reader
from ..tables.start import Start
from ..tables.table import Table, TableBlock, TableWorker
from ..tables.values.texts import Verbatim
from ..tsv import unescape
from .readings import WrittenField, conversion_of, reads_amounts, reads_times
from .schema import AS_WRITTEN, Column, Part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..kernel import Plan
    from ..run.engines import Engines
    from ..run.intake import Block, Intake, Origin
    from ..run.stage import Worker
    from ..tables.cursor import Cursor
    from ..writer import Data
    from .read import Read

_WATCHED = "watched"  # a column that is made only so that its values are looked at


class CapturedField(WrittenField):
    """A field whose text is in the column `written`. Its other columns are made in `part`."""

    def __init__(self, item: Item, part: Part, written: Column) -> None:
        super().__init__(item, part)
        self.written = written

    def watch(self, text: str) -> None:
        super().watch(text)
        self.column(_WATCHED)

    def new_column(self, reading: str) -> Column:
        if reading == AS_WRITTEN and not self.how:
            return self.written
        return super().new_column(AS_WRITTEN if reading == _WATCHED else reading)


class Convert(Stage):
    """Adds the columns of its `part` to each row."""

    def __init__(self, part: Part, read: Read) -> None:
        self._part = part
        self._read = read

    def intake(self, origin: Origin) -> Intake:
        origin.label = "--grep"  # for notes, since its rows come from all the inputs
        return _Intake(origin, self.engines, self._table)

    def worker(self) -> Worker:
        return TableWorker()

    def _table(self, origin: Origin) -> Table:
        columns = self._part.columns
        readings = [(x.field, x.reading) for x in columns if isinstance(x.field, CapturedField)]
        if self._read.first:
            origin.modified = self._read.first.reader.start.origin.modified
        reader = _Rows(Start("", 1, self._read.options, origin), self._part.columns_before())
        habits = Habits(reader.start, "", self._read.zones)
        habits.usual_mark = "."
        habits.amounts = lambda: [x for f, r in readings if reads_amounts(f, r) for x in f.sample()]
        habits.times = lambda: [x for f, r in readings if reads_times(f, r) for x in f.sample()]
        outputs = [Output(at, Verbatim()) for at in range(reader.width)]
        for field, reading in readings:
            conversion = conversion_of(field, reading, habits)
            outputs.append(Output(field.written.position() - 1, conversion, field.heading))
        return Table(reader, Converter(outputs, habits, is_lenient=True))


class _Intake(LineIntake):
    def __init__(
        self, origin: Origin, engines: Engines, new_table: Callable[[Origin], Table]
    ) -> None:
        super().__init__(origin, engines)
        self._new_table = new_table
        self._table: Table | None = None

    def take_lines(self, lines: Data) -> Iterator[Block]:
        for block in super().take_lines(lines):
            self._table = self._table or self._new_table(block.origin)
            yield TableBlock(block, self._table)


class _Rows(Reader):
    """Reads the rows of an earlier stage. Their lines are not those of any file."""

    def __init__(self, start: Start, width: int) -> None:
        super().__init__(start)
        self.width = width

    def records(self, cursor: Cursor) -> Iterator[Record]:
        for line in cursor.lines():
            values = line.split("\t")
            if "\\" in line:
                values = [unescape(value.encode()).decode() for value in values]
            yield Record(0, values)

    def plan(self) -> Loop | None:
        from ..kernel import SEPARATED

        unwatched = ["quote", "usual_separators", "width", "has_header", "watches_blanks"]
        plan: Plan = {"separator": ord("\t"), "openers": b"", **dict.fromkeys(unwatched, 0)}
        return Loop(SEPARATED, list(range(self.width)), plan)
