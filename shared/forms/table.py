"""Plain lines as TAB-separated rows: what `rows` does after the steps of `text`."""

from __future__ import annotations

from itertools import chain

from ..dc_lr import count_lines
from ..errors import InputError, listed
from ..limits import SAMPLE_BYTES
from . import PAUSE, header, peek
from .columns import Column, Picker
from .layout import JSON, Layout, declared, recognise
from .records import as_tsv, lines_of
from .separated import NO_SEPARATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import Pieces, Remarks
    from .records import Blocks


class Options:
    def __init__(
        self, columns: list[Column], header: bool = False, separator: str = "", mark: str = ""
    ) -> None:
        self.columns, self.separator, self.mark = columns, separator, mark
        self.names = [column.name for column in columns if column.name]
        self.header = header or bool(self.names)


def converted(plain: Pieces, options: Options, remarks: Remarks) -> Pieces:
    layout, sample, blocks = open_table(plain, options)
    if layout.sign == JSON:
        return _from_json(sample, blocks, options, remarks)
    return _from_table(layout, blocks, options, remarks)


def open_table(plain: Pieces, options: Options) -> tuple[Layout, list[str], Blocks]:
    """The layout, the lines of the sample, and all the blocks. The sample is the first."""
    blocks = _blocks(plain)
    first, block = next(blocks, (1, ""))
    line, _, below = block.partition("\n")
    if separator := declared(line):
        first, block = first + 1, below
    sample = lines_of(block)
    shown = [line[:SAMPLE_BYTES] for line in sample]
    layout = recognise(shown, options.separator or separator, named=bool(options.names))
    return layout, sample, chain([(first, block)], blocks)


def _blocks(plain: Pieces) -> Blocks:
    """However the reads fall, the first has the lines that begin in the sample."""
    number, head, plain = _past_blank_lines(plain)
    if len(head) < SAMPLE_BYTES:
        more, plain = peek(plain, lambda more: len(head) + len(more) >= SAMPLE_BYTES)
        head += more
    end = head.find(b"\n", SAMPLE_BYTES - 1) + 1 or len(head)
    for block in filter(None, chain([head[:end], head[end:]], plain)):
        yield number, block.decode()
        number += count_lines(block)


def _past_blank_lines(plain: Pieces) -> tuple[int, bytes, Pieces]:
    """The number of the first other line, the piece from there on, and what follows."""
    number, paused = 1, False
    for piece in plain:
        paused = paused or not piece
        if text := piece.lstrip(b" \n"):
            start = piece.rfind(b"\n", 0, -len(text)) + 1
            number += count_lines(piece[:start])
            return number, piece[start:], chain([PAUSE] * paused, plain)
        number += count_lines(piece)
    return number, b"", plain


def _from_table(layout: Layout, blocks: Blocks, options: Options, remarks: Remarks) -> Pieces:
    batches = layout.batches(blocks)
    if not (sample := next((batch for batch in batches if batch.texts), None)):
        return
    columns = options.columns
    if options.header:
        names = header.Header(sample, options.names, layout.ruled, remarks)
        columns = list(map(names.resolve, columns))
        sample, batches = names.rows_below(sample), map(names.rows_below, batches)
    if not columns:
        yield from (as_tsv(batch.texts) for batch in chain([sample], batches))
        return
    if layout.sign == NO_SEPARATOR and any(x.at and not x.onward for x in columns):
        remarks["narrow"] = "no separator was found, so there is one column (see --separator)"
    picker = Picker(columns, sample.split().rows, options.mark, layout.sign, remarks)
    for batch in chain([sample], batches):
        yield from picker.pick(batch.split(picker.reach))


def _from_json(sample: list[str], blocks: Blocks, options: Options, remarks: Remarks) -> Pieces:
    from .json_lines import Objects

    objects = Objects(remarks)
    if not options.names or len(options.names) < len(options.columns):
        keys = listed(objects.keys(sample))
        raise InputError(f"JSON Lines needs --columns with names (the first object has {keys})")
    columns = [Column("", at, column.places) for at, column in enumerate(options.columns)]
    picker = None
    for batch in objects.batches(blocks, options.names):
        picker = picker or Picker(columns, batch.rows, options.mark, JSON, remarks)
        yield from picker.pick(batch)
