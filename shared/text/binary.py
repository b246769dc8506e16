"""The files below a folder that are not read."""

from __future__ import annotations

from ..dc_lr import Piece
from ..findings import PASSED_OVER, Finding
from ..run.intake import Block, Intake, Origin
from .decode import wide_encoding
from .steps import Sniffer
from .unpack import RefusedError, packing, unpacked_start

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

_UNPACKED_BYTES = 4096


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
        if not self._is_binary(head):
            return self._text
        cause = "a binary file, which is skipped below a folder (name it to have it read)"
        self._origin.findings["binary"] = Finding(cause, rank=PASSED_OVER)
        self._give_up(self._origin)
        return _Nothing()

    def _is_binary(self, head: bytes) -> bool:
        try:
            for _ in range(2):  # so that a packed archive is seen too
                head = unpacked_start(Piece(head), _UNPACKED_BYTES) if packing(head) else head
        except RefusedError:
            return True
        is_wide = wide_encoding(head) or "\n".encode(self._encoding or "ascii") != b"\n"
        return b"\0" in head.lstrip(b"\0") and not is_wide


class _Nothing(Intake):
    def take(self, piece: Piece) -> Iterator[Block]:
        return iter(())

    def end(self) -> Iterator[Block]:
        return iter(())
