"""Sources that may have more later, so that their end is only a rest."""

from __future__ import annotations

import os
import time

from ..dc_lr import Input
from ..errors import UnreadableError
from ..packing import packing
from .source import LIVE_SECONDS, FileSource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..dc_lr import Piece
    from .intake import Block, Origin
    from .source import NewIntake

Identity = tuple[int, int]  # a device, and a file's number on it
_MARK_BYTES = 1024
_PACKING_BYTES = 32
_TURN_SECONDS = 0.2  # that a stream is read at a time, while others wait
_LULL_SECONDS = 0.02  # in a stream, which end its turn


class GrowingSource(FileSource):
    """Knows the last bytes that it has read, which tell its own file from one that is new."""

    def __init__(self, origin: Origin, new_intake: NewIntake, opened: Input) -> None:
        opened.modified = None  # A date with no year is as recent as the present allows.
        super().__init__(origin, new_intake, opened)
        self.changed_at = time.monotonic()
        self._offset = opened.offset()
        self._mark = opened.bytes_at(
            max(self._offset - _MARK_BYTES, 0), min(self._offset, _MARK_BYTES)
        )
        self._modified = 0  # in nanoseconds, at the last look
        self._is_over = False
        self._holds_last_record = False  # at the next rest

    def take(self, piece: Piece) -> Iterator[Block]:
        self._offset += len(piece.view())
        self._mark = (self._mark + piece.view()[-_MARK_BYTES:])[-_MARK_BYTES:]
        return super().take(piece)

    def at_end(self) -> Iterator[Block]:
        """Give what is there. Later on, a record waits a second for further lines of its own."""
        if self._is_over:
            return self.intake.end()
        holds, self._holds_last_record = self._holds_last_record, True
        self.is_live = True
        return self.intake.pause() if holds else self.give_up()

    def leave(self) -> None:
        """Stay open."""

    def has_changed(self, status: os.stat_result) -> bool:
        """Say whether its file has been written to since the last look."""
        if status.st_size == self._offset and status.st_mtime_ns == self._modified:
            return False
        self._modified = status.st_mtime_ns
        self.changed_at = time.monotonic()
        return True

    def is_continued_in(self, file: Input) -> bool:
        """Say whether a file has what was read last, at the same place."""
        return file.bytes_at(self._offset - len(self._mark), len(self._mark)) == self._mark

    def turn_to_copy(self, names: list[bytes]) -> Identity | None:
        """Read on in the copy that was made before a truncation, or else nowhere. Give the copy."""
        self.input.limit(self._offset, self._offset)
        for name in reversed(names):
            try:
                copy = Input(name)
            except UnreadableError:
                continue
            if not copy.is_stream and self.is_continued_in(copy):
                self.input.close()
                self.input = copy
                copy.limit(self._offset)
                return copy.identity
            copy.close()
        return None

    def retire(self) -> None:
        """Hear that its file has been renamed, so its records are due before the next file's."""
        self.changed_at = time.monotonic()
        self._holds_last_record = False

    def woken(self, for_last_time: bool = False) -> GrowingSource:
        """Be ready to be read on."""
        self._is_over = for_last_time
        self._is_read = self.has_ended = False
        self.input.size = 0  # What is new is too little to be shared among threads.
        return self


class StreamInTurns(FileSource):
    """A stream among other followed inputs. It rests when it has nothing, to give them a turn."""

    def __init__(self, origin: Origin, new_intake: NewIntake, opened: Input) -> None:
        super().__init__(origin, new_intake, opened)
        self._lull = LIVE_SECONDS  # The first turn is for what is there already.
        self._turn_ends = time.monotonic() + LIVE_SECONDS

    def is_over(self) -> bool:
        return self._is_read

    def leave(self) -> None:
        """Stay open."""

    def woken(self) -> StreamInTurns:
        """Be ready to be read on."""
        self.has_ended = False
        self._lull = _LULL_SECONDS
        self._turn_ends = time.monotonic() + _TURN_SECONDS
        return self

    def _input_comes_by(self, deadline: float) -> bool:
        left = self._turn_ends - time.monotonic()
        self.has_ended = left <= 0 or not self.input.wait(min(left, self._lull))
        return not self.has_ended


def identity_of(status: os.stat_result) -> Identity:
    return status.st_dev, status.st_ino


def is_plain_file(name: bytes) -> bool:
    """Say whether a name is that of a regular file that is not packed."""
    if name == b"-" or not os.path.isfile(name):
        return False
    file = Input(name)
    try:
        return not packing(file.bytes_at(0, _PACKING_BYTES))
    finally:
        file.close()
