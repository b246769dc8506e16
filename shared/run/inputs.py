"""The inputs of the first stage: which there are, and the blocks of each."""

from __future__ import annotations

import os
import time

from .. import dc_lr
from ..errors import UnreadableError
from .stage import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .link import Link
    from .stage import Block, Stage


def inputs_of(stage: Stage) -> Iterator[Origin]:
    """Give them in turn. A pattern is expanded, and a folder listed, only when its turn comes."""
    if not stage.files and stage.enters_folders:
        yield from _below(b"")
        return
    for given in stage.files or [b"-"]:
        is_pattern = stage.expands_patterns and dc_lr.is_pattern(given)
        names = (dc_lr.names_that_fit(given) if is_pattern else None) or [given]
        for name in names:
            if stage.enters_folders and name != b"-" and os.path.isdir(name):
                yield from _below(name.rstrip(b"/") or b"/")
            else:
                origin = Origin(name, dc_lr.label_of(name))
                origin.is_one_of_several = len(stage.files) > 1 or len(names) > 1
                yield origin


def _below(folder: bytes) -> Iterator[Origin]:
    for name in dc_lr.files_below(folder):
        origin = Origin(name, dc_lr.label_of(name))
        origin.is_one_of_several = origin.is_below_folder = True
        yield origin


class Source:
    """One input, open."""

    def __init__(self, origin: Origin, links: list[Link]) -> None:
        if links[0].stage.expands_patterns and dc_lr.is_pattern(origin.name):
            raise UnreadableError(f"{origin.label}: no file fits this pattern", origin.name)
        self.input = dc_lr.Input(origin.name)
        self.has_ended = False
        self.team_deadline = 0.0
        self._links = links
        self._blocks: Iterator[Block] = iter(())
        self._is_read = False
        origin.modified = self.input.modified
        links[0].open(origin)

    def next_block(self, buffer: bytearray) -> Block | None:
        """Give the next block, which may lie in `buffer`, or none at the end or a deadline."""
        first = self._links[0]
        while not self.is_abandoned() and (block := next(self._blocks, None)) is None:
            self.has_ended = self._is_read
            if self.has_ended or (self.input.is_stream and not self._input_comes_in_time()):
                return None
            piece = self.input.read(buffer)
            self._is_read = piece is None
            self._blocks = first.take(piece) if piece else first.intake.end()
        return None if self.has_ended else block

    def is_in_parts(self) -> bool:
        """Say whether threads can read parts of it at once, to have them cut in order later."""
        if self.input.is_stream or self._is_read or not self._links[0].intake.cuts_at_once:
            return False
        return self.input.can_be_read_anywhere()

    def take_part(self, piece: dc_lr.Piece) -> Block | None:
        """Cut a piece that was read ahead, and is the next of the input."""
        self.input.advance(len(piece.view()))
        blocks = list(self._links[0].take(piece))
        return blocks[0] if blocks else None

    def is_abandoned(self) -> bool:
        for link in self._links:
            if link.origin.is_abandoned:
                self.has_ended = True
        return self.has_ended

    def _input_comes_in_time(self) -> bool:
        earliest = self.team_deadline
        for link in self._links:
            if link.deadline and (not earliest or link.deadline < earliest):
                earliest = link.deadline
        if not earliest:
            return True
        left = earliest - time.monotonic()
        return left > 0 and self.input.wait(left)
