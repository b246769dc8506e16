"""The last step: whole lines, valid and with nothing hidden in them."""

from __future__ import annotations

from ..dc_lr import Lines, Piece, count_lines
from ..findings import HARMLESS, Finding
from ..run.engines import NATIVE, Engines, kernel
from ..run.intake import Block, Cutter, Origin
from . import hidden
from .decode import as_utf8, first_guessed_line
from .line_ends import with_newlines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..kernel import Job
    from ..writer import Data

_GUESSED = (
    "line {} is not UTF-8, so such lines were read as Windows-1252 (--encoding names another)"
)


class Cleaning:
    """How one stage reads all of its inputs. With `trims`, spaces at a line's end are dropped."""

    def __init__(self, engines: Engines, encoding: str, trims: bool) -> None:
        self.engines = engines
        self.encoding = encoding
        self.trims = trims
        self._job: Job | None = None

    def job(self) -> Job:
        if not self._job:
            from ..kernel import CLEAN, pack

            plan = pack(CLEAN, {"trims": self.trims, "inert": hidden.inert_bits()})
            self._job = kernel().job(plan)
        return self._job


class Cleaner(Cutter):
    """Cuts an input into clean blocks.

    The kernel passes the lines that are clean, but for a CRLF or spaces at their end.
    """

    def __init__(self, origin: Origin, cleaning: Cleaning) -> None:
        self.line_count = 0
        self.lines = Lines()
        self._origin = origin
        self._cleaning = cleaning

    def take(self, piece: Piece) -> Iterator[Block]:
        if lines := self.lines.cut(piece):
            yield self.block(lines)

    def bare_cutter(self) -> Cutter | None:
        return None if self.lines.partial else self

    def go_back(self, lines_before: int) -> None:
        self.line_count = lines_before

    def end(self) -> Iterator[Block]:
        block = self.block(self.lines.rest(), is_last=True)
        block.is_last = True
        yield block

    def block(self, lines: Data, is_last: bool = False) -> Block:
        """Clean and count some lines."""
        engine = self._cleaning.engines.choose(len(lines))
        block = Block(b"", self._origin, engine, self.line_count)
        if is_last and _shows_nothing(lines):
            return block
        self._is_ascii = True
        block.lines = self._in_kernel(lines) if engine == NATIVE else self._in_python(lines)
        block.is_ascii = self._is_ascii
        return block

    def _in_python(self, data: Data) -> bytes:
        lines = with_newlines(hidden.without_nuls(bytes(data)))
        if "encoding" not in self._origin.findings and (line := first_guessed_line(lines)):
            cause = _GUESSED.format(self.line_count + line)
            self._origin.findings["encoding"] = Finding(cause, rank=HARMLESS)
        self.line_count += count_lines(lines)
        lines = hidden.without_hidden(as_utf8(lines))
        self._is_ascii = self._is_ascii and lines.isascii()
        return hidden.without_trailing_spaces(lines) if self._cleaning.trims else lines

    def _in_kernel(self, lines: Data) -> Data:
        converted = self._cleaning.job().convert(lines)
        self._is_ascii = converted.is_ascii
        if not converted.gaps:
            self.line_count += converted.line_count
            return converted.output
        pieces: list[Data] = []
        for output, gap in converted.parts():
            self.line_count += kernel().count_lines(output)
            pieces.append(output)
            if gap:
                pieces.append(self._in_python(memoryview(lines)[gap.start : gap.end]))
        return b"".join(pieces)


def _shows_nothing(line: Data) -> bool:
    """Say whether an unterminated line is only a byte-order mark or colour codes, and so none."""
    return len(line) < 4096 and hidden.without_hidden(as_utf8(bytes(line))) in (b"", b"\n")
