"""`rows`: any table or log as TAB-separated rows."""

from __future__ import annotations

from ..shared.arguments import Arguments, Settings
from ..shared.errors import UsageError, encode
from ..shared.run.files import Patterns
from ..shared.run.intake import Intake, Origin
from ..shared.run.stage import Stage, Worker
from ..shared.tables import columns
from ..shared.tables.columns import Options
from ..shared.tables.intake import TableIntake
from ..shared.tables.readers import FORMATS
from ..shared.tables.table import TableWorker
from ..shared.text.clean import Cleaning
from ..shared.text.decode import as_utf8, check_name
from ..shared.text.hidden import without_hidden

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.writer import Emit

HELP = """\
usage: rows [--columns LIST] [--header] [OPTION...] [--] [FILE...]

Print any table or log as TAB-separated rows, ready for filter and tally.

  --columns LIST  positions, ranges and names, as in 1,3-5,7-,name,req.status
                  COLUMN:HOW converts: number, bytes, ms, time, minute, hour,
                  day, or N for units of N decimal places (9.5 under :2 is 950)
  --header        leave out the header and any title, as a name in LIST does
  --lenient       make a value empty if it cannot be converted
  --each PATH     in JSON, read the members of the array at PATH

If a guess is wrong:
  --format separated|drawn|aligned|json|logfmt|access|log
  --separator C|tab|space   --quote C|none    --encoding NAME
  --decimal-mark .|,        --dates dmy|mdy

Exit status: 0 a row was printed, 1 none was, 2 error. No FILE, or -, is stdin.

Examples:
  rows --columns customer,total:2 export.csv | filter '$2 > 10000'
  rows --columns time:minute,status access.log | tally --by 1,2
  rows --columns req.status,msg app.jsonl | filter '$1 >= 500'
  df -h | rows --columns 'avail:bytes,mounted on' | filter '$1 < 1000000000'
"""

OPTIONS = {
    b"--header": "",
    b"--lenient": "",
    b"--columns": "LIST",
    b"--format": "|".join(FORMATS),
    b"--separator": "C|tab|space",
    b"--quote": "C|none",
    b"--each": "PATH",
    b"--decimal-mark": ".|,",
    b"--dates": "dmy|mdy",
    b"--encoding": "NAME",
}
_HABITS = {
    **dict.fromkeys([b"-F", b"-d"], "write --separator"),
    **dict.fromkeys([b"-f", b"-c"], "write --columns"),
}
_SEPARATORS = {"tab": "\t", r"\t": "\t", "space": " "}


class Rows(Stage):
    def __init__(self, options: Options, encoding: str) -> None:
        self._options = options
        self._encoding = encoding

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._cleaning = Cleaning(self.engines, self._encoding, trims=False)

    def intake(self, origin: Origin) -> Intake:
        return TableIntake(origin, self._cleaning, self._options)

    def worker(self) -> Worker:
        return TableWorker()

    def finish(self, emit: Emit) -> None:
        """Refuse an item such as `3-2`, if there has been no table that could have it as a name."""
        for item in self._options.items:
            if not self._options.has_met_table and (mistake := item.mistake()):
                raise mistake


def build(arguments: list[bytes]) -> list[Stage]:
    given = Arguments(arguments, OPTIONS, _HABITS)
    if encoding := given.text(b"--encoding"):
        check_name(encoding)
    stage = Rows(_options(given), encoding)
    stage.arguments = given.options
    stage.files = Patterns(given.operands)
    return [stage]


def _options(given: Arguments) -> Options:
    listed = given.text(b"--columns")
    options = Options(columns.parse(_plain(listed)) if listed else [])
    options.header |= b"--header" in given.flags
    options.lenient = b"--lenient" in given.flags
    options.format = given.choice(b"--format")
    options.decimal_mark = given.choice(b"--decimal-mark")
    options.dates = given.choice(b"--dates")
    options.each = _plain(given.text(b"--each")).removeprefix(".").removesuffix("[]")
    options.quote = _quote(given.text(b"--quote"))
    options.separator = _separator(given.text(b"--separator"), options.quote)
    if options.each and options.format not in ("", "json"):
        raise UsageError("--each is only for --format json")
    if options.separator and (options.each or options.format not in ("", "separated")):
        raise UsageError("--separator is only for --format separated")
    if options.each:
        options.format = "json"
    return options


def _quote(given: str) -> str:
    if given == "none":
        return ""
    quote = _plain(given) or '"'
    if len(quote) > 1 or quote in " \t\n\r\\":
        raise UsageError("--quote takes none, or one character other than a space or a backslash")
    return quote


def _separator(given: str, quote: str) -> str:
    separator = _SEPARATORS.get(given.lower(), _plain(given))
    if len(separator) > 1 or (separator and separator in (quote, "\n", "\r")):
        raise UsageError("--separator takes tab, space, or one character other than a quote")
    return separator


def _plain(argument: str) -> str:
    """Clean an argument as the text is that it is compared with."""
    return without_hidden(as_utf8(encode(argument))).decode()
