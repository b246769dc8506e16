"""TAB-separated output, in which a value stays one field whatever it holds."""

from __future__ import annotations

_ESCAPES = {"\\": r"\\", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


def escape(value: str) -> str:
    for char, spelled in _ESCAPES.items():
        if char in value:  # which is much faster than replacing nothing
            value = value.replace(char, spelled)
    return value
