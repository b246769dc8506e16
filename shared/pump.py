"""The one loop that joins the reader, an applet's query and the writer."""

from __future__ import annotations

import os

from .dc_lr import Input
from .errors import Error
from .notes import Sample
from .writer import STDOUT, Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .arguments import Settings

    Emit = Callable[[bytes | memoryview], object]
    Outcome = tuple[bool, str]  # whether there was any output, and a note or ""

LARGE_FILE = 8 << 20  # from here on, several cores repay their forks


class Query:
    """What an applet does to its input. It does no I/O itself."""

    verbatim = True  # the output is input lines, so an unterminated one stays unterminated
    # A query that numbers its rows counts lines here, and emits one row at a time, number first.
    # Otherwise a line's output depends on no other line, so any process can work it out.
    lines_read = 0

    def start(self, name: bytes) -> None:
        """Called before each input."""

    def select(self, block: bytes, emit: Emit) -> None:
        """Emit the output for a block, in order. What is emitted before an error is kept."""
        raise NotImplementedError

    def inspect(self, sample: Sample) -> None:
        """Look in the start of an input for forms that would make this query misread it."""
        raise NotImplementedError


def run(query: Query, names: list[bytes], settings: Settings) -> Outcome:
    out, note = Writer(), ""
    try:
        for name in names or [b"-"]:
            query.start(name)
            written = out.total
            with Input(name) as source:
                _refuse_own_output(source)
                if source.size >= LARGE_FILE and settings.jobs != 1:
                    from .parallel import share_out

                    share_out(source, query, out, settings.jobs)
                _drain(source, query, out)
            if settings.notes and not note:
                sample = Sample(bytes(source.head), selected=out.total > written)
                query.inspect(sample)
                note = sample.note(source.label)
    finally:
        out.flush()
    return out.total > 0, note


def _refuse_own_output(source: Input) -> None:
    if source.size and os.path.samestat(source.status, os.fstat(STDOUT)):
        raise Error(f"{source.label}: input file is also the output")


def _drain(source: Input, query: Query, out: Writer) -> None:
    def without_newline(line: bytes | memoryview) -> None:
        out.write(memoryview(line)[:-1])

    for block, terminated in source.blocks():
        query.select(block, out.write if terminated or not query.verbatim else without_newline)
        out.flush()  # the next read may block
