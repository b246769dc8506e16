"""Errors and notes on stderr: always exactly one line."""

from __future__ import annotations

from .errors import decode, encode
from .writer import STATUS, STDERR, write_all

_NAMED = {"\n": r"\n", "\r": r"\r", "\t": r"\t"}
_reports = 0


def report(program: str, message: str) -> None:
    global _reports
    _reports += 1
    STATUS.clear()
    line = visible(f"{program}: {message}")
    try:
        write_all(STDERR, line.encode() + b"\n")
    except OSError:
        return  # Nowhere is left to complain to; the exit status still tells.


def report_count() -> int:
    return _reports


def visible(text: str) -> str:
    """Spell out the characters that a terminal would obey, or would not show."""
    return text if text.isprintable() else "".join(map(_visible_char, text))


def shell_words(words: list[bytes]) -> str:
    """Spell a command so that it can be pasted."""
    return " ".join(_shell_word(decode(word)) for word in words)


def _visible_char(char: str) -> str:
    if char.isprintable():
        return char
    return _NAMED.get(char) or "".join(f"\\x{byte:02x}" for byte in encode(char))


def _shell_word(text: str) -> str:
    if text and all(char.isalnum() or char in "%+,-./:=@_" for char in text):
        return text
    if text.isprintable():
        return "'{}'".format(text.replace("'", r"'\''"))
    return f"$'{''.join(map(_in_dollar_quotes, text))}'"


def _in_dollar_quotes(char: str) -> str:
    if char.isprintable() and char not in "\\'":
        return char
    return "".join(f"\\{byte:03o}" for byte in encode(char))
