"""The two kinds of step: one looks at the start of an input, and one changes its bytes."""

from __future__ import annotations

from ..dc_lr import Piece
from ..limits import SAMPLE_BYTES
from ..run.intake import Block, Cutter, Intake

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator


class Sniffer(Intake):
    """Holds the start of an input until that shows its form, fills the sample, pauses or ends."""

    def __init__(self) -> None:
        self._held = bytearray()
        self._chosen: Intake | None = None

    def shows_form(self, head: bytes) -> bool:
        raise NotImplementedError

    def choose(self, head: bytes) -> Intake:
        """Give the intake that gets all of an input that starts with `head`."""
        raise NotImplementedError

    def take(self, piece: Piece) -> Iterator[Block]:
        if self._chosen:
            return self._chosen.take(piece)
        head = bytes(self._held) + piece.view()[: SAMPLE_BYTES - len(self._held)]
        if len(head) < SAMPLE_BYTES and not self.shows_form(head):
            self._held += piece.view()
            return iter(())
        held, self._held = self._held, bytearray()
        self._chosen = self.choose(head)
        return self._chosen.take(Piece(held + piece.view()) if held else piece)

    def bare_cutter(self) -> Cutter | None:
        return self._chosen.bare_cutter() if self._chosen else None

    def pause(self) -> Iterator[Block]:
        chosen = yield from self._choose_now()
        yield from chosen.pause()

    def end(self) -> Iterator[Block]:
        chosen = yield from self._choose_now()
        yield from chosen.end()

    def close(self) -> None:
        if self._chosen:
            self._chosen.close()

    def _choose_now(self) -> Generator[Block, None, Intake]:
        held, self._held = bytes(self._held), bytearray()
        self._chosen = self._chosen or self.choose(held)
        if held:
            yield from self._chosen.take(Piece(held))
        return self._chosen


class Step(Intake):
    """A step that changes the bytes on their way to the intake `following`."""

    def __init__(self, following: Intake) -> None:
        self.following = following

    def pause(self) -> Iterator[Block]:
        return self.following.pause()

    def end(self) -> Iterator[Block]:
        return self.following.end()

    def close(self) -> None:
        self.following.close()

    def pass_on(self, data: bytes | bytearray) -> Iterator[Block]:
        return self.following.take(Piece(data)) if data else iter(())
