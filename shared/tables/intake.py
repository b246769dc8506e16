"""Plain lines as the blocks of a table, once their start has shown its format."""

from __future__ import annotations

from ..dc_lr import Piece, count_lines
from ..errors import InputError
from ..limits import SAMPLE_BYTES
from ..run.engines import PYTHON
from ..run.intake import Block, Intake, Origin
from ..text.clean import Cleaner, Cleaning
from ..text.decode import as_utf8
from ..text.hidden import without_hidden
from ..text.intake import TextIntake
from .columns import Options
from .readers import table_reader
from .readers.reader import SURE
from .start import Start
from .table import Table, TableBlock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..writer import Data

_LONG_LINE = 4 * SAMPLE_BYTES
_LONGEST_HEADER = 4 << 20  # that is found without --header or a name


class Sampler(Intake):
    """Holds an input until it has its sample, and then gives the block that it has held."""

    start: Start  # once it has given that

    def __init__(self, origin: Origin, cleaning: Cleaning, options: Options) -> None:
        self._origin = origin
        self._options = options
        self._cutter = _Cutter(origin, cleaning, self._takes_cut_lines)
        self._text = TextIntake(origin, cleaning, self._cutter)
        self._held = Block(b"", origin)  # the start, from its first line that is not blank
        self._is_paused = False
        self._has_tried_cutting = False

    def take(self, piece: Piece) -> Iterator[Block]:
        return self._pass_on(self._text.take(piece))

    def end(self) -> Iterator[Block]:
        return self._pass_on(self._text.end())

    def close(self) -> None:
        self._text.close()

    def _pass_on(self, blocks: Iterator[Block]) -> Iterator[Block]:
        for block in blocks:
            yield from self._take_block(block)

    def _take_block(self, block: Block) -> Iterator[Block]:
        self._hold(block)
        is_due = self._is_paused or block.is_last or len(self._held.lines) >= SAMPLE_BYTES
        if is_due and self._held.lines:
            yield from self._open()

    def _open(self) -> Iterator[Block]:
        assert isinstance(self._held.lines, bytearray)
        self.start = self._start_of(self._held, self._held.lines)
        yield self._held

    def _hold(self, block: Block) -> None:
        held = self._held
        if not held.lines:
            blank = _blank_start(block.lines)
            held.lines = bytearray(memoryview(block.lines)[len(blank) :])
            held.lines_before = block.lines_before + count_lines(blank)
        else:
            held.lines += block.lines  # type: ignore[operator]
        held.engine = block.engine
        held.is_last = block.is_last

    def _start_of(self, held: Block, lines: bytearray) -> Start:
        """Make the sample of the lines that begin in the first bytes."""
        last = lines.rfind(b"\n", 0, SAMPLE_BYTES - 1) + 1
        end = lines.find(b"\n", SAMPLE_BYTES - 1) + 1 or len(lines)
        if end - last > _LONG_LINE and lines[end - 1] == ord("\n"):
            from .abridge import abridged

            is_wanted_header = self._options.header and not last
            may_lose_values = end - last > _LONGEST_HEADER and not is_wanted_header
            text = lines[:last] + abridged(lines, last, end - 1, may_lose_values) + b"\n"
        else:
            text = lines[:end]
        start = Start(text.decode(), held.lines_before + 1, self._options, self._origin)
        start.is_whole = held.is_last and end == len(lines)
        return start

    def _takes_cut_lines(self, partial: bytearray) -> bool:
        """Say whether the reader, which may still have to be chosen, takes a long line in parts."""
        if self._has_tried_cutting or self._options.format not in ("", "json"):
            return False
        self._has_tried_cutting = True
        whole_characters = partial[: partial.rfind(b",", 0, 2 * SAMPLE_BYTES) + 1]
        plain = without_hidden(as_utf8(bytes(whole_characters)))
        text = (bytes(self._held.lines) + plain).decode()
        reader = table_reader("json", Start(text, 1, self._options, self._origin))
        return reader.takes_cut_lines and reader.fit == SURE


class TableIntake(Sampler):
    """Has `new_table` say by the sample how an input is read, and gives that table's blocks."""

    def __init__(
        self,
        origin: Origin,
        cleaning: Cleaning,
        options: Options,
        new_table: Callable[[Start], Table],
    ) -> None:
        super().__init__(origin, cleaning, options)
        self._new_table = new_table
        self._table: Table | None = None
        self._formless_bytes = 0  # of a live stream, which is judged again while it shows no form
        self._lines_at_pause = 0

    def pause(self) -> Iterator[Block]:
        self._is_paused = True
        yield from self._pass_on(self._text.pause())
        if self._held.lines:
            yield from self._open()
        if self._table and self._table.carry and self._lines_at_pause:
            block = TableBlock(self._cutter.block(b""), self._table)
            block.stale_until = self._lines_at_pause
            yield block
        self._lines_at_pause = self._cutter.line_count

    def quiet(self) -> Iterator[Block]:
        if self._table and self.awaits_quiet:
            block = TableBlock(self._cutter.block(b""), self._table)
            block.is_complete = block.is_paused = True
            yield block

    def _take_block(self, block: Block) -> Iterator[Block]:
        return iter([TableBlock(block, self._table)]) if self._table else super()._take_block(block)

    def _open(self) -> Iterator[Block]:
        """Choose the reader, and give what was held: its top for Python, and then the rest."""
        held, self._held = self._held, Block(b"", self._origin)
        lines = held.lines
        assert isinstance(lines, bytearray)
        start = self._origin.sample or self._start_of(held, lines)
        may_wait = self._is_paused and not held.is_last and len(lines) < SAMPLE_BYTES
        try:
            table = self._new_table(start)
        except InputError:
            if not (may_wait and _is_formless(start)):
                raise
            self._held = held  # No name can be found in it so far, so none of it would be printed.
            return
        self._formless_bytes += len(lines)
        may_show_more = may_wait and self._formless_bytes < SAMPLE_BYTES
        is_provisional = may_show_more and table.reader.is_formless()
        self._table = None if is_provisional else table
        self.awaits_quiet = table.reader.waits_for_next_record
        held.is_last = held.is_last or is_provisional
        yield from _top_and_rest(held, lines, table)

    def _takes_cut_lines(self, partial: bytearray) -> bool:
        if self._table:
            return self._table.reader.takes_cut_lines
        return super()._takes_cut_lines(partial)


def _top_and_rest(held: Block, lines: bytearray, table: Table) -> Iterator[Block]:
    """Cut the first block in two: the lines that Python has to see, and the others."""
    top = count = 0
    while top < len(lines) and count < table.top_lines:
        end = lines.index(b"\n", top) + 1
        if end - top > _LONG_LINE and count >= table.reader.top_lines:
            break  # Python would take several times its size, and need not see it.
        top = end
        count += 1
    if top:
        block = Block(memoryview(lines)[:top], held.origin, PYTHON, held.lines_before)
        yield TableBlock(block, table)
    held.lines = memoryview(lines)[top:]
    held.lines_before += count
    yield TableBlock(held, table)


def _blank_start(lines: Data) -> bytes:
    """Give the blank lines that a block starts with."""
    if lines[:1] not in (b" ", b"\n"):
        return b""
    text = bytes(lines)
    first_filled = len(text) - len(text.lstrip(b" \n"))
    return text[: text.rfind(b"\n", 0, first_filled) + 1]


def _is_formless(start: Start) -> bool:
    """Say whether some lines are only text, with no sign of a table or a body."""
    return not any(sign in start.text for sign in ("\t", ",", ";", "|", "=", "{", "  "))


class _Cutter(Cleaner):
    """Passes a long line on in parts, each cut after a comma, if `may_cut` says so of its start."""

    def __init__(
        self, origin: Origin, cleaning: Cleaning, may_cut: Callable[[bytearray], bool]
    ) -> None:
        super().__init__(origin, cleaning)
        self._may_cut = may_cut

    def take(self, piece: Piece) -> Iterator[Block]:
        yield from super().take(piece)
        partial = self.lines.partial
        if len(partial) > _LONG_LINE and self._may_cut(partial):
            new = max(len(partial) - len(piece.view()), SAMPLE_BYTES)
            if end := partial.rfind(b",", new) + 1:
                block = self.block(partial[:end] + b"\n")
                block.lines = memoryview(block.lines)[:-1]
                self.line_count -= 1
                del partial[:end]
                yield block
