"""One compressed stream, in any format that Python has a decompressor for."""

from __future__ import annotations

from ..errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_MOST_WINDOW = 256 << 20  # xz -9 needs a quarter of it
_SIP = 1024


class Member:
    """However much its input holds, only a piece is in memory at a time."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.has_begun = False
        self._state, self._damage = _decompressor(name)

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[bytes]:
        """Give what `data` unpacks to. What precedes any damage comes before the error."""
        self.has_begun = True
        unpack = self._inflate if self.name == "gzip" else self._sip
        try:
            yield from filter(None, unpack(data, piece_bytes))
        except self._damage as error:
            reason = str(error).rpartition(": ")[2].lower()
            if "memory" in reason:
                what = f"the {self.name} data needs over {_MOST_WINDOW >> 20} MiB of memory"
                raise InputError(f"{what} (pipe in what {self.name} -dc prints)") from None
            raise InputError(f"the {self.name} data is damaged ({reason})") from None

    def restart_if_over(self) -> bytes:
        """Get ready for another stream if this one has ended, and give what followed it."""
        if not self._state.eof:
            return b""
        rest: bytes = self._state.unused_data
        self._state, _ = _decompressor(self.name)
        self.has_begun = False
        return rest

    def _inflate(self, data: bytes, piece_bytes: int) -> Iterator[bytes]:
        """Unpack gzip. A call that meets damage returns nothing, so it is redone byte by byte."""
        while not self._state.eof:
            before = self._state.copy()
            try:
                piece = self._state.decompress(data, piece_bytes)
            except self._damage:
                yield from (before.decompress(data[at : at + 1]) for at in range(len(data)))
                raise
            yield piece
            data = self._state.unconsumed_tail
            if len(piece) < piece_bytes:
                return

    def _sip(self, data: bytes, _piece_bytes: int) -> Iterator[bytes]:
        """Unpack the others. They cannot go back, so each call is given little to lose."""
        yield self._state.decompress(data, _SIP)
        while not self._state.eof and (more := self._state.decompress(b"", _SIP)):
            yield more


def _decompressor(name: str) -> tuple[Any, type[Exception]]:
    """Give a fresh one, and what it raises for damage."""
    if name == "gzip":
        import zlib

        return zlib.decompressobj(16 + zlib.MAX_WBITS), zlib.error
    if name == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    if name in ("xz", "lzma"):
        import lzma

        kind = lzma.FORMAT_XZ if name == "xz" else lzma.FORMAT_ALONE
        return lzma.LZMADecompressor(kind, _MOST_WINDOW + (1 << 20)), lzma.LZMAError
    from compression import zstd  # type: ignore[import-not-found, unused-ignore]  # from 3.14

    widest = {zstd.DecompressionParameter.window_log_max: _MOST_WINDOW.bit_length() - 1}
    return zstd.ZstdDecompressor(options=widest), zstd.ZstdError
