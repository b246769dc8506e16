"""`rows`: any table as TAB-separated rows."""

from __future__ import annotations

from ..shared import adapter
from ..shared.arguments import Arguments, Settings
from ..shared.errors import UsageError, encode
from ..shared.forms import columns
from ..shared.forms.encoding import as_utf8, check_name
from ..shared.forms.hidden import without_hidden
from ..shared.forms.table import Options, converted
from ..shared.forms.text import plain_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.forms import Pieces, Remarks
    from ..shared.pump import Outcome

HELP = """\
usage: rows [--columns LIST] [--header] [--separator S] [--decimal-mark C]
            [--encoding NAME] [--] [FILE...]

Print any table as TAB-separated rows, ready for filter: CSV, TSV, semicolons,
bars, aligned columns or JSON Lines, in any form that text reads. No FILE, or -,
is stdin. Values are unquoted and trimmed, and blank rows are dropped.

  --columns LIST    positions, ranges and names, as in 1,3-5,7-,name,req.status
                    A name finds the header, and leaves it and any title out.
                    COLUMN:N prints a number as an integer, in units of N
                    decimal places: 9.5 under :2 is 950, and NA is empty.
  --header          leave out the header and any title, without naming a column
  --separator S     one character, tab or space, if the guess is wrong
  --decimal-mark C  . or , if the numbers do not show which
  --encoding NAME   as in text

Exit status: 0 a row was printed, 1 none was, 2 error.

Examples:
  rows --columns customer,total:2 export.csv | filter '$2 > 10000'
  rows --columns req.status,msg app.jsonl | filter '$1 >= 500'
  df | rows --columns 6,5:0 --header | filter '$2 >= 90'
"""

_VALUED = {b"--columns": "LIST", b"--separator": "S", b"--decimal-mark": "C", b"--encoding": "NAME"}
_HABITS = {
    **dict.fromkeys([b"-F", b"-d"], "write --separator"),
    **dict.fromkeys([b"-f", b"-c"], "write --columns"),
}
_SEPARATORS = {"tab": "\t", r"\t": "\t", "space": " "}


def main(arguments: list[bytes], settings: Settings) -> Outcome:
    given = Arguments(arguments, flags=[b"--header"], valued=_VALUED, habits=_HABITS)
    options = _options(given)
    if encoding := given.text(b"--encoding"):
        check_name(encoding)

    def convert(reads: Pieces, remarks: Remarks) -> Pieces:
        return converted(plain_lines(reads, encoding, remarks), options, remarks)

    return adapter.run("rows", convert, given.operands, settings)


def _options(given: Arguments) -> Options:
    separator, mark = given.text(b"--separator"), given.text(b"--decimal-mark")
    separator = _SEPARATORS.get(separator.lower(), _plain(separator))
    if len(separator) > 1 or separator in ('"', "\n", "\r"):
        raise UsageError("--separator takes tab, space, or one character other than a quote")
    if mark not in ("", ".", ","):
        raise UsageError("--decimal-mark takes . or ,")
    listed = given.text(b"--columns")
    wanted = columns.parse(_plain(listed)) if listed else []
    return Options(wanted, b"--header" in given.flags, separator, mark)


def _plain(argument: str) -> str:
    """It is compared with plain text, so it is made the same."""
    return without_hidden(as_utf8(encode(argument))[0]).decode()
