"""The format of an input, in words."""

from __future__ import annotations

from ..logs import entries, wrappers
from ..logs.reader import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.readers.reader import Reader

_WRAPPERS = {
    wrappers.DOCKER: "Docker's json-file",
    wrappers.CRI: "a CRI log",
    wrappers.JOURNAL: "journald's JSON",
    wrappers.BAR: "the output of docker compose",
    wrappers.BRACKETS: "the output of kubectl",
    wrappers.WORDS: "the output of stern",
}
_LINES = {
    entries.HEAD: "a text log",
    entries.OBJECT: "JSON lines",
    entries.ACCESS: "an access log",
    entries.PAIRS: "key=value lines",
}
_LEAST_SHARE = 0.1  # of the lines, for a kind of them to be named


def format_of(reader: Reader) -> str:
    if not isinstance(reader, Log):
        return "a JSON document" if reader.is_log else _table_format(reader)
    layers = reader.layers
    kinds = sorted(filter(layers.share, _LINES), key=layers.share, reverse=True)
    named = kinds[:1] + [kind for kind in kinds[1:] if layers.share(kind) >= _LEAST_SHARE]
    lines = " and ".join(_LINES[kind] for kind in named) or "lines of text"
    wrapper = _WRAPPERS.get(layers.wrapper.code)
    return f"{lines} in {wrapper}" if wrapper else lines


def _table_format(reader: Reader) -> str:
    if len(reader.shown_names()) == 1:
        return "one column"
    return "aligned columns" if reader.separator == " " else f"a table with {reader.about}"
