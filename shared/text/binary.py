"""The files below a folder that are not read."""

from __future__ import annotations

from ..dc_lr import Piece
from ..errors import InputError
from ..findings import PASSED_OVER, Finding
from ..packing import packing
from ..run.engines import PYTHON, Engines
from ..run.intake import Block, Intake, Origin
from .decode import wide_encoding
from .steps import Sniffer
from .unpack import ArchiveError, Unpacker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

_UNPACKED_BYTES = 4096
_MOST_HELD = 4 << 20  # bzip2 gives nothing before the end of a block, which may be near a megabyte.


class SkipIfBinary(Sniffer):
    """Skips a file that is an archive, or has NULs between its text and is not wide text."""

    def __init__(
        self, origin: Origin, text: Intake, encoding: str, give_up: Callable[[Origin], None]
    ) -> None:
        super().__init__()
        self._origin = origin
        self._text = text
        self._encoding = encoding
        self._give_up = give_up

    def take(self, piece: Piece) -> Iterator[Block]:
        yield from super().take(piece)
        self.awaits_quiet = self._text.awaits_quiet

    def pause(self) -> Iterator[Block]:
        yield from super().pause()
        self.awaits_quiet = self._text.awaits_quiet

    def quiet(self) -> Iterator[Block]:
        return self._text.quiet()

    def shows_form(self, head: bytes) -> bool:
        return False

    def choose(self, head: bytes) -> Intake:
        return _Trial(self._chosen_for) if packing(head) else self._chosen_for(head)

    def _chosen_for(self, start: bytes | None) -> Intake:
        """Give the intake for a file with this start, once unpacked. An archive has none."""
        if start is not None and not self._is_binary(start):
            return self._text
        cause = "a binary file, which is skipped below a folder (name it to have it read)"
        self._origin.findings["binary"] = Finding(cause, rank=PASSED_OVER)
        self._give_up(self._origin)
        return _Nothing()

    def _is_binary(self, head: bytes) -> bool:
        is_wide = wide_encoding(head) or "\n".encode(self._encoding or "ascii") != b"\n"
        return b"\0" in head.lstrip(b"\0") and not is_wide


class _Trial(Intake):
    """Holds a packed file until its start is unpacked, and then hands all of it to an intake."""

    def __init__(self, choose: Callable[[bytes | None], Intake]) -> None:
        self._choose = choose
        self._chosen: Intake | None = None
        self._held = bytearray()
        self._start = _Start()
        self._unpacker = Unpacker(self._start, lambda _: None, Engines(PYTHON))
        self._is_archive = False

    def take(self, piece: Piece) -> Iterator[Block]:
        if self._chosen:
            return self._chosen.take(piece)
        self._held += piece.view()
        has_stopped = self._stops(lambda: self._unpacker.take(piece))
        return self._hand_over() if has_stopped or len(self._held) > _MOST_HELD else iter(())

    def pause(self) -> Iterator[Block]:
        return self._chosen.pause() if self._chosen else iter(())

    def end(self) -> Iterator[Block]:
        if not self._chosen:
            self._stops(self._unpacker.end)
            yield from self._hand_over()
        assert self._chosen
        yield from self._chosen.end()

    def close(self) -> None:
        (self._chosen or self._unpacker).close()

    def _stops(self, step: Callable[[], Iterator[Block]]) -> bool:
        """Unpack some more, and say whether that is all. Damage is left for the real reading."""
        try:
            list(step())
        except (InputError, _EnoughError) as error:
            self._is_archive = isinstance(error, ArchiveError)
            return True
        return False

    def _hand_over(self) -> Iterator[Block]:
        self._unpacker.close()
        self._chosen = self._choose(None if self._is_archive else self._start.data)
        held, self._held = self._held, bytearray()
        return self._chosen.take(Piece(held))


class _EnoughError(Exception):
    """The start has been unpacked."""


class _Nothing(Intake):
    def take(self, piece: Piece) -> Iterator[Block]:
        return iter(())

    def end(self) -> Iterator[Block]:
        return iter(())


class _Start(_Nothing):
    """Keeps the first bytes that it gets."""

    data = b""

    def take(self, piece: Piece) -> Iterator[Block]:
        self.data += piece.view()[: _UNPACKED_BYTES - len(self.data)]
        if len(self.data) == _UNPACKED_BYTES:
            raise _EnoughError
        return iter(())
