"""Compressed files, which are unpacked, and archives, which are refused. Both go by content."""

from __future__ import annotations

from ..dc_lr import MARGIN, Piece, new_buffer
from ..errors import InputError, decode
from ..packing import packing, shows_packing
from ..run.engines import NATIVE, Engines
from .steps import Sniffer, Step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..run.intake import Block, Intake
    from ..writer import Data

_REFUSALS = {
    **{name: f"an {name} workbook (save the sheet as CSV)" for name in ("xlsx", "xls", "ods")},
    "zip": "a zip archive (pipe in what unzip -p prints)",
    "tar": "a tar archive (pipe in what tar -xOf prints)",
    "7z": "a 7z archive (pipe in what 7z e -so prints)",
    "lz4": "compressed with lz4 (pipe in what lz4 -dc prints)",
    ".Z": "compressed with compress, as .Z (pipe in what gzip -dc prints)",
}
_BZIP2_OPENINGS = [b"BZh%d" % level for level in range(1, 10)]
_AFTER_BZIP2 = "what follows the end of the bzip2 data was passed over"
_MOST_LAYERS = 4  # A gzip file can unpack to itself.
_PIECE_BYTES = 128 << 10
_BLOCK_BYTES = 512 << 10


class RefusedError(InputError):
    """The input as a whole cannot be read, so no line is to blame."""


class ArchiveError(RefusedError):
    """The input is in a format that is never unpacked."""


def unpacked_start(piece: Piece, size: int) -> bytes:
    """Give the first `size` bytes that a sample unpacks to, if that takes little work.

    Only gzip does. The others work on megabytes at a time.
    """
    from .members import new_member

    head = bytes(piece.view())
    name = packing(head)
    if name in _REFUSALS:
        raise ArchiveError(_REFUSALS[name])
    if name != "gzip":
        return b""
    try:
        return bytes(next(new_member(name).feed(head[:size], size), b""))
    except InputError:
        return b""


class Unpacker(Sniffer):
    """Unpacks an input if it is packed. It calls `note` with the words for what it passes over."""

    def __init__(
        self, following: Intake, note: Callable[[str], None], engines: Engines, layers: int = 0
    ) -> None:
        super().__init__()
        self._engines = engines
        self._note = note
        self._following = following
        self._layers = layers  # around this one

    def shows_form(self, head: bytes) -> bool:
        return shows_packing(head)

    def choose(self, head: bytes) -> Intake:
        name = packing(head)
        if not name:
            return self._following
        if name in _REFUSALS:
            raise ArchiveError(_REFUSALS[name])
        if self._layers == _MOST_LAYERS:
            raise RefusedError(f"compressed more than {_MOST_LAYERS} times over")
        inner = Unpacker(self._following, self._note, self._engines, self._layers + 1)
        try:
            return _Members(name, inner, self._note, self._engines)
        except ImportError as error:
            return _ThroughProgram(name, inner, self._note, error)


class _Members(Step):
    """Compressed streams that follow each other.

    What else may stand after one is as the format's own program has it: zeros, of which xz takes
    only fours and zstd none; and for bzip2 anything, which ends the data.
    """

    _BITE = 64 << 10  # What is left of a bite is copied after each member, so it is kept small.

    def __init__(
        self, name: str, following: Intake, note: Callable[[str], None], engines: Engines
    ) -> None:
        from .members import new_member

        super().__init__(following)
        self._engines = engines
        self._note = note
        self._new_member = new_member
        self._member = new_member(name)
        self._opening = b""  # the first bytes of a member of bzip2
        self._is_over = False
        self._zeros = 0  # since the last member

    def take(self, piece: Piece) -> Iterator[Block]:
        gathered = new_buffer(0)  # so that many small members make few blocks
        try:
            for data in self._unpack(piece.view()):
                gathered += data
                if len(gathered) >= _BLOCK_BYTES:
                    full, gathered = gathered, new_buffer(0)
                    yield from self._pass_gathered(full)
        except InputError:
            yield from self._pass_gathered(gathered)
            raise
        yield from self._pass_gathered(gathered)

    def end(self) -> Iterator[Block]:
        self._check_padding()
        if self._member.has_begun and not self._is_over:
            raise InputError(f"the {self._member.name} data is cut short")
        return self.following.end()

    def _pass_gathered(self, buffer: bytearray) -> Iterator[Block]:
        return self.following.take(Piece(buffer, MARGIN)) if len(buffer) > MARGIN else iter(())

    def _unpack(self, packed: memoryview) -> Iterator[Data]:
        for start in range(0, len(packed), self._BITE):
            data = bytes(packed[start : start + self._BITE])
            while data := self._without_padding(data):
                self._check_padding()
                if not self._member.has_begun:
                    self._begin_member(data)
                yield from self._member.feed(data, _PIECE_BYTES)
                if self._member.rest is None:
                    break
                data = self._member.rest
                self._member = self._new_member(self._member.name)
                self._opening = b""

    def _begin_member(self, data: bytes) -> None:
        if self._member.name == "gzip" and self._engines.choose(len(data)) == NATIVE:
            from .native_gzip import NativeGzip, header_size

            if size := header_size(data):
                self._member = NativeGzip(size)
        self._member.has_begun = True

    def _without_padding(self, data: bytes) -> bytes:
        if self._member.name == "bzip2":
            return b"" if self._is_after_bzip2(data) else data
        if self._member.has_begun or self._member.name == "zstd":
            return data
        rest = data.lstrip(b"\0")
        self._zeros += len(data) - len(rest)
        return rest

    def _check_padding(self) -> None:
        if self._member.name == "xz" and self._zeros % 4:
            raise self._member.damaged("its padding is no multiple of four bytes")

    def _is_after_bzip2(self, data: bytes) -> bool:
        """Say whether something other than a member has come."""
        if self._is_over:
            return True
        self._opening += data[: len(b"BZh9") - len(self._opening)]
        self._is_over = not any(each.startswith(self._opening) for each in _BZIP2_OPENINGS)
        if self._is_over:
            self._note(_AFTER_BZIP2)
        return self._is_over


class _ThroughProgram(Step):
    """The format's own program does the unpacking."""

    _PATIENCE = 0.05  # seconds that a live stream waits for its output

    def __init__(
        self, name: str, following: Intake, note: Callable[[str], None], lack: ImportError
    ) -> None:
        from ..run.helper import Helper

        super().__init__(following)
        self._note = note
        self._name = name
        self._is_live = False
        words = ["xz", "--format=lzma"] if name == "lzma" else [name]
        limits = {"xz": ["--memlimit=257MiB"], "zstd": ["--memory=256MB"]}
        try:
            self._helper = Helper([*words, "-dc", *limits.get(words[0], [])])
        except OSError as error:
            why = _why_not_started(words[0], error, lack)
            raise RefusedError(f"compressed with {name}, {why}") from None

    def take(self, piece: Piece) -> Iterator[Block]:
        for data in self._helper.feed(piece.view()):
            yield from self.pass_on(data)
        if self._helper.has_stopped_reading():
            yield from self._finish()
        elif self._is_live:
            yield from self._pass_ready_output()

    def pause(self) -> Iterator[Block]:
        self._is_live = True
        yield from self._pass_ready_output()
        yield from self.following.pause()

    def end(self) -> Iterator[Block]:
        yield from self._finish()
        yield from self.following.end()

    def close(self) -> None:
        self._helper.close()
        super().close()

    def _pass_ready_output(self) -> Iterator[Block]:
        for data in self._helper.ready_output(self._PATIENCE):
            yield from self.pass_on(data)

    def _finish(self) -> Iterator[Block]:
        for data in self._helper.rest():
            yield from self.pass_on(data)
        complaint = decode(self._helper.complaint).strip().partition("\n")[0]
        if self._helper.succeeded() and "trailing garbage" in complaint:
            self._note(_AFTER_BZIP2)
        elif not self._helper.succeeded() or complaint:
            why = complaint.rpartition(": ")[2].strip().lower() or "its program failed"
            raise InputError(f"the {self._name} data cannot be unpacked ({why})")


def _why_not_started(program: str, error: OSError, lack: ImportError) -> str:
    """Say why neither a module nor a program can unpack a format."""
    if not isinstance(error, FileNotFoundError):
        return f"and {program} cannot be started: {error.strerror}"
    if lack.path:
        return f"whose module cannot be loaded: {str(lack).rpartition(': ')[2]}"
    return f"for which this Python has no module (install {program}, or use the static dcbox)"
