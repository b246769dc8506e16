"""`rows`: any table or log as TAB-separated rows."""

from __future__ import annotations

from ..shared.arguments import Arguments, Settings
from ..shared.logs.by_name import reader_for
from ..shared.run.files import Patterns
from ..shared.run.intake import Intake, Origin
from ..shared.run.stage import Stage, Worker
from ..shared.tables import columns
from ..shared.tables.columns import Options
from ..shared.tables.converter import TIMES, Converter, Habits, Output
from ..shared.tables.intake import TableIntake
from ..shared.tables.table import Table, TableWorker
from ..shared.text.clean import Cleaning
from . import reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.tables.readers.reader import Reader
    from ..shared.tables.start import Start
    from ..shared.writer import Emit

HELP = """\
usage: rows [--columns LIST] [--header] [OPTION...] [--] [FILE...]

Print any table or log as TAB-separated rows, ready for filter and tally.

  --columns LIST  positions, ranges and names, as in 1,3-5,7-,name,req.status
                  COLUMN:HOW converts: number, bytes, ms, milli, time, minute,
                  hour, day, or N for N decimal places (9.5 under :2 is 950)
  --header        leave out the header and any title, as a name in LIST does
  --lenient       make a value empty if it cannot be converted
  --each PATH     in JSON, read the members of the array at PATH

If a guess is wrong:
  --format separated|drawn|aligned|json|logfmt|access|log
  --separator C|tab|space   --quote C|none    --encoding NAME
  --decimal-mark .|,        --dates dmy|mdy|ymd

Exit status: 0 a row was printed, 1 none was, 2 error. No FILE, or -, is stdin.

Examples:
  rows --columns customer,total:2 export.csv | filter '$2 > 10000'
  rows --columns time:minute,status access.log | tally --by 1,2
  rows --columns req.status,msg app.jsonl | filter '$1 >= 500'
  df -h | rows --columns 'avail:bytes,mounted on' | filter '$1 < 1000000000'
"""

OPTIONS = {
    b"--columns": "LIST",
    **reading.OPTIONS,
}
_HABITS = {
    **dict.fromkeys([b"-F", b"-d"], "write --separator"),
    **dict.fromkeys([b"-f", b"-c"], "write --columns"),
}


class Rows(Stage):
    def __init__(self, options: Options) -> None:
        self._options = options
        self._has_met_table = False

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._cleaning = Cleaning(self.engines, self._options.encoding, trims=False)

    def intake(self, origin: Origin) -> Intake:
        return TableIntake(origin, self._cleaning, self._options, self._table)

    def worker(self) -> Worker:
        return TableWorker()

    def finish(self, emit: Emit) -> None:
        """Refuse an item such as `3-2`, if there has been no table that could have it as a name."""
        for item in self._options.items:
            if not self._has_met_table and (mistake := item.mistake()):
                raise mistake

    def _table(self, start: Start) -> Table:
        reader = reader_for(start)
        reader.begin()
        self._has_met_table = True
        return Table(reader, _converter(reader))


def _converter(reader: Reader) -> Converter:
    hows = [column.how for column in reader.columns]
    sample = reader.preview_records() if any(hows) else []
    times = [at for at, how in enumerate(hows) if how in TIMES]
    amounts = [at for at, how in enumerate(hows) if how and how not in TIMES]
    habits = Habits(reader.start, reader.separator)
    habits.times = lambda: [record.values[at] for at in times for record in sample]
    habits.amounts = lambda: [record.values[at] for record in sample for at in amounts]
    outputs = [Output(at, habits.conversion(how) if how else None) for at, how in enumerate(hows)]
    return Converter(outputs, habits, reader.options.lenient)


def build(arguments: list[bytes]) -> list[Stage]:
    given = Arguments(arguments, OPTIONS, _HABITS)
    listed = given.text(b"--columns")
    stage = Rows(reading.options_of(given, columns.parse(reading.plain(listed)) if listed else []))
    stage.arguments = given.options
    stage.files = Patterns(given.operands)
    return [stage]
