"""TAB-separated output, in which a value stays one field whatever it holds."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def escape(value: str) -> str:
    """For a value from one line, so without a newline."""
    return _escape_all_but_tabs(value).replace("\t", r"\t")


def table(rows: Sequence[Sequence[str]]) -> str:
    """Most values hold no TAB, and then all rows can be escaped at once."""
    text = "\n".join([*map("\t".join, rows), ""])
    if text.count("\t") == sum(map(len, rows)) - len(rows):
        return _escape_all_but_tabs(text)
    return "\n".join([*("\t".join(map(escape, row)) for row in rows), ""])


def _escape_all_but_tabs(text: str) -> str:
    return text.replace("\\", r"\\").replace("\r", r"\r")
