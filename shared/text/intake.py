"""All the steps as one intake, which is what `text`, `rows` and `search` do first."""

from __future__ import annotations

from ..errors import InputError
from ..findings import PASSED_OVER, Finding
from ..run.intake import Block, Cutter, Intake, Origin
from .clean import Cleaner, Cleaning
from .decode import Decoder
from .line_ends import LineEnds
from .unpack import RefusedError, Unpacker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..dc_lr import Piece


class TextIntake(Intake):
    """Makes blocks of plain lines, which know their line numbers. The last may be empty."""

    def __init__(self, origin: Origin, cleaning: Cleaning, last: Cleaner | None = None) -> None:
        self._cleaner = last or Cleaner(origin, cleaning)
        decoder = Decoder(cleaning.encoding, LineEnds(self._cleaner))
        self._first = Unpacker(decoder, self._note, cleaning.engines)
        self._origin = origin
        self._has_failed = False

    def take(self, piece: Piece) -> Iterator[Block]:
        return self._with_line_in_errors(lambda: self._first.take(piece))

    def bare_cutter(self) -> Cutter | None:
        return self._first.bare_cutter()

    def pause(self) -> Iterator[Block]:
        return iter(()) if self._has_failed else self._with_line_in_errors(self._first.pause)

    def end(self) -> Iterator[Block]:
        return self._with_line_in_errors(self._first.end)

    def close(self) -> None:
        self._first.close()

    def _note(self, cause: str) -> None:
        self._origin.findings["trailing"] = Finding(cause, rank=PASSED_OVER)

    def _with_line_in_errors(self, blocks: Callable[[], Iterator[Block]]) -> Iterator[Block]:
        """Let an error come after all the lines before it, and name its own."""
        try:
            yield from blocks()
        except RefusedError:
            self._has_failed = True
            raise
        except InputError as error:
            if not self._has_failed:
                self._has_failed = True
                yield from self._with_line_in_errors(self._first.pause)
            raise InputError(error.what, self._cleaner.line_count + 1) from None
