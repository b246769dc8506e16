"""Errors and notes on stderr: always exactly one line."""

from __future__ import annotations

from .errors import encode
from .writer import STDERR, write_all

_NAMED = {"\n": r"\n", "\r": r"\r", "\t": r"\t"}


def report(program: str, message: str) -> None:
    line = "".join(map(_visible, f"{program}: {message}"))
    try:
        write_all(STDERR, line.encode() + b"\n")
    except OSError:
        return  # Nowhere is left to complain to; the exit status still tells.


def _visible(char: str) -> str:
    if char.isprintable():
        return char
    return _NAMED.get(char) or "".join(f"\\x{byte:02x}" for byte in encode(char))
