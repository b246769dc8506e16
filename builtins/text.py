"""`text`: any text file as plain UTF-8 lines."""

from __future__ import annotations

from ..shared import adapter
from ..shared.arguments import Arguments, Settings
from ..shared.forms.encoding import check_name
from ..shared.forms.hidden import without_trailing_spaces
from ..shared.forms.text import plain_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.forms import Pieces, Remarks
    from ..shared.pump import Outcome

HELP = """\
usage: text [--encoding NAME] [--] [FILE...]

Print any text file as plain UTF-8 lines, ready for match. No FILE, or -, is
stdin. Each input is judged by its content, and a clean one comes out unchanged.

  unpacked   gzip; bzip2, xz and zstd where this Python has their modules
  decoded    UTF-16 and UTF-32; a line that is not UTF-8 as Windows-1252
  line ends  CRLF and CR become LF, and the last line gets one
  dropped    byte-order marks, NULs, colour codes, spaces at the end of a line
  replaced   no-break spaces by spaces; accents are composed (NFC)

  --encoding NAME  of an input without a byte-order mark: cp1251, gbk, ...

Exit status: 0 a line was printed, 1 none was, 2 error.

Examples:
  text app.log app.log.1.gz | match 'ERROR|FATAL'
  text --encoding cp1251 old.txt
"""


def main(arguments: list[bytes], settings: Settings) -> Outcome:
    given = Arguments(arguments, valued={b"--encoding": "NAME"})
    if encoding := given.text(b"--encoding"):
        check_name(encoding)

    def convert(reads: Pieces, remarks: Remarks) -> Pieces:
        return map(without_trailing_spaces, plain_lines(reads, encoding, remarks))

    return adapter.run("text", convert, given.operands, settings)
