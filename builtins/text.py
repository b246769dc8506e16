"""`text`: any text file as plain UTF-8 lines."""

from __future__ import annotations

from ..shared.arguments import Arguments, Settings
from ..shared.run.files import Patterns
from ..shared.run.intake import Block, Intake, Origin
from ..shared.run.stage import Stage, Worker
from ..shared.text.clean import Cleaning
from ..shared.text.decode import check_name
from ..shared.text.intake import TextIntake

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.writer import Emit

HELP = """\
usage: text [--encoding NAME] [--] [FILE...]

Print any text file as plain UTF-8 lines, ready for match. No FILE, or -, is
stdin. Each input is judged by its content, and a clean one comes out unchanged.

  unpacked   gzip, bzip2, xz, lzma and zstd
  decoded    UTF-16 and UTF-32; a line that is not UTF-8 as Windows-1252
  line ends  CRLF and CR become LF; so does NUL, where nothing else ends a line
  dropped    byte-order marks, NULs, colour codes, spaces at the end of a line
  replaced   no-break spaces by spaces; accents are composed (NFC)

  --encoding NAME  of an input without a byte-order mark: cp1251, gbk, ...

Exit status: 0 a line was printed, 1 none was, 2 error.

Examples:
  text 'app.log*' | match 'ERROR|FATAL'
  text --encoding cp1251 old.txt
"""
OPTIONS = {b"--encoding": "NAME"}


class Text(Stage):
    def __init__(self, encoding: str) -> None:
        self._encoding = encoding

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        self._cleaning = Cleaning(self.engines, self._encoding, trims=True)

    def intake(self, origin: Origin) -> Intake:
        return TextIntake(origin, self._cleaning)

    def worker(self) -> Worker:
        return _Passer()


class _Passer(Worker):
    """The intake has done all the work."""

    def feed(self, block: Block, emit: Emit) -> None:
        emit(block.lines)


def build(arguments: list[bytes]) -> list[Stage]:
    given = Arguments(arguments, OPTIONS)
    if encoding := given.text(b"--encoding"):
        check_name(encoding)
    stage = Text(encoding)
    stage.arguments = given.options
    stage.files = Patterns(given.operands)
    return [stage]
