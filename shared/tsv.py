"""TAB-separated output, in which a value stays one field whatever it holds."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .writer import Emit

_ESCAPES = {"\\": r"\\", "\t": r"\t", "\r": r"\r", "\n": r"\n"}
# Plain text holds neither, so they can stand between values and rows until those are escaped.
_JOINT, _ROW_END = "\0", "\x1b"
_TO_TSV = bytes.maketrans(f"{_JOINT}{_ROW_END}".encode(), b"\t\n")
_BATCH = 128 << 10  # characters


def escape(value: str) -> str:
    for char, spelled in _ESCAPES.items():
        if char in value:  # which is much faster than replacing nothing
            value = value.replace(char, spelled)
    return value


def unescape(value: bytes) -> bytes:
    if b"\\" not in value:
        return value
    parts = value.split(b"\\\\")
    for char, spelled in (b"\t", rb"\t"), (b"\r", rb"\r"), (b"\n", rb"\n"):
        parts = [part.replace(spelled, char) for part in parts]
    return b"\\".join(parts)


class RowBatch:
    """Rows of plain text, which are escaped and emitted many at a time."""

    def __init__(self, emit: Emit) -> None:
        self._emit = emit
        self._texts: list[str] = []
        self._size = 0

    def add(self, values: list[str]) -> None:
        size = sum(map(len, values)) + len(values)
        if size > _BATCH:
            self.flush()
            self._emit(_long_row(values))
            return
        self._texts.append(_JOINT.join(values))
        self._size += size
        if self._size > _BATCH:
            self.flush()

    def flush(self) -> None:
        texts, self._texts, self._size = self._texts, [], 0
        if texts:
            self._emit(escape(_ROW_END.join([*texts, ""])).encode().translate(_TO_TSV))


def _long_row(values: list[str]) -> bytearray:
    """Make a row a slice at a time, so that it is not copied whole at each step."""
    row = bytearray()
    for value in values:
        for start in range(0, len(value), _BATCH):
            row += escape(value[start : start + _BATCH]).encode()
        row += b"\t"
    row[-1:] = b"\n"
    return row


def emit_in_pieces(rows: Iterable[bytes], emit: Emit) -> None:
    """Emit whole lines, many at a time."""
    piece = bytearray()
    for row in rows:
        piece += row
        if len(piece) >= _BATCH:
            emit(piece)
            piece = bytearray()
    emit(piece)
