"""One compressed stream, in any format that this Python or the static flavour can decode."""

from __future__ import annotations

import sys

from ..errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..writer import Data

_MOST_WINDOW_LOG = 28  # 256 MiB, of which xz -9 needs a quarter
_SIP = 1024


class Member:
    """A decoder of one stream. However much that holds, only a piece is in memory at a time."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.has_begun = False
        self.rest: bytes | None = None  # what has followed its end

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[Data]:
        """Give what `data` unpacks to, up to any damage. Each piece may overwrite the last."""
        raise NotImplementedError

    def damaged(self, reason: object) -> Exception:
        """Give the error for what a decoder says has stopped it."""
        why = str(reason).rpartition(": ")[2].lower()
        if "memory" in why and "limit" not in why and "too much" not in why:
            return MemoryError()
        if "memory" not in why:
            return InputError(f"the {self.name} data is damaged ({why})")
        what = f"the {self.name} data needs over {1 << (_MOST_WINDOW_LOG - 20)} MiB of memory"
        return InputError(f"{what} (pipe in what {self.name} -dc prints)")


def new_member(name: str) -> Member:
    """Start a stream, or raise ImportError if there is no decoder for it."""
    if name == "gzip":
        return _Gzip(name)
    return _Linked(name) if "_unpack" in sys.builtin_module_names else _Standard(name)


class _Gzip(Member):
    def __init__(self, name: str) -> None:
        import zlib

        super().__init__(name)
        self._state = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self._damage = zlib.error

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[bytes]:
        while not self._state.eof:
            before = self._state.copy()
            try:
                piece = self._state.decompress(data, piece_bytes)
            except self._damage as error:
                yield from self._before_damage(before, data)
                raise self.damaged(error) from None
            yield piece
            data = self._state.unconsumed_tail
            if len(piece) < piece_bytes:
                break
        self.rest = self._state.unused_data if self._state.eof else None

    def _before_damage(self, state: Any, data: bytes) -> Iterator[bytes]:
        """Redo a call byte by byte, since one that meets damage returns nothing."""
        try:
            for at in range(len(data)):
                yield state.decompress(data[at : at + 1])
        except self._damage:
            return


class _Standard(Member):
    """Python's other decoders. They cannot go back, so each call is given little to lose."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._state: Any
        self._damage: type[Exception]
        if name == "bzip2":
            import bz2

            self._state, self._damage = bz2.BZ2Decompressor(), OSError
        elif name in ("xz", "lzma"):
            import lzma

            kind = lzma.FORMAT_XZ if name == "xz" else lzma.FORMAT_ALONE
            self._state = lzma.LZMADecompressor(kind, (1 << _MOST_WINDOW_LOG) + (1 << 20))
            self._damage = lzma.LZMAError
        else:
            from compression import zstd  # type: ignore[import-not-found, unused-ignore]

            widest = {zstd.DecompressionParameter.window_log_max: _MOST_WINDOW_LOG}
            self._state, self._damage = zstd.ZstdDecompressor(options=widest), zstd.ZstdError

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[bytes]:
        try:
            yield self._state.decompress(data, _SIP)
            while not self._state.eof and (more := self._state.decompress(b"", _SIP)):
                yield more
        except self._damage as error:
            raise self.damaged(error) from None
        self.rest = self._state.unused_data if self._state.eof else None


class _Linked(Member):
    """The decoders of the static flavour, which tools/static/unpack.c defines."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._module = __import__("_unpack")
        self._stream = self._module.start(name)

    def feed(self, data: bytes, piece_bytes: int) -> Iterator[bytes]:
        piece = b""
        while data or len(piece) == piece_bytes:
            piece, data, is_over, damage = self._module.step(self._stream, data, piece_bytes)
            yield piece
            if damage:
                raise self.damaged(damage)
            if is_over:
                self.rest = data
                return
