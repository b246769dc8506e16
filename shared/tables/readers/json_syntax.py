"""JSON in plain Python, for `python3-minimal` and the static flavour, which have no `json`.

It reads what that module reads under the settings of json_values.py, and fails where it fails.
Numbers become bytes. Each character is read at most twice, so the time is linear.
"""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SPACE = re.compile(r"[ \t\n\r]*")
_PLAIN_KEY = re.compile(r'"([^"\\]*)"[ \t\n\r]*:[ \t\n\r]*')
_PLAIN_TEXT = re.compile(r'[^"\\]*')
_ESCAPE = re.compile(
    r'\\(?:(?P<letter>["\\/bfnrt])'
    r"|u(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})"
    r"|u(?P<code>[0-9a-fA-F]{4}))"
)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|NaN|-?Infinity")
_WORDS = {"null": None, "true": True, "false": False}
_BY_LETTER = dict(zip('"\\/bfnrt', '"\\/\b\f\n\r\t'))
_ESCAPED = {code: f"\\u{code:04x}" for code in range(ord(" "))}
_ESCAPED |= {ord(char): f"\\{letter}" for letter, char in _BY_LETTER.items() if char != "/"}


class JsonError(ValueError):
    """What is wrong and where, under the names that `json` has for those."""

    def __init__(self, msg: str, pos: int) -> None:
        self.msg = msg
        self.pos = pos


def value_at(text: str, at: int = 0) -> tuple[Any, int]:
    """Parse the value that starts at an index, and give its end too."""
    first = text[at : at + 1]
    if first == '"':
        return _string_at(text, at)
    if first == "{":
        return _object_at(text, at)
    if first == "[":
        return _array_at(text, at)
    if number := _NUMBER.match(text, at):
        return number[0].encode(), number.end()
    for word, value in _WORDS.items():
        if text.startswith(word, at):
            return value, at + len(word)
    raise JsonError("Expecting value", at)


def quote(text: str) -> str:
    """Spell a string, with only the escapes that it must have."""
    return f'"{text.translate(_ESCAPED)}"'


def _object_at(text: str, start: int) -> tuple[dict[str, Any], int]:
    members: dict[str, Any] = {}
    at = _past_space(text, start + 1)
    is_over = text.startswith("}", at)
    while not is_over:
        key, at = _key_at(text, at)
        members[key], at = value_at(text, at)
        is_over, at = _after_member(text, at, "}")
    return members, at + 1


def _array_at(text: str, start: int) -> tuple[list[Any], int]:
    members = []
    at = _past_space(text, start + 1)
    is_over = text.startswith("]", at)
    while not is_over:
        member, at = value_at(text, at)
        members.append(member)
        is_over, at = _after_member(text, at, "]")
    return members, at + 1


def _key_at(text: str, at: int) -> tuple[str, int]:
    """Read a key and its colon, and give the start of its value."""
    if plain := _PLAIN_KEY.match(text, at):
        return plain[1], plain.end()
    if not text.startswith('"', at):
        raise JsonError("Expecting property name enclosed in double quotes", at)
    key, at = _string_at(text, at)
    at = _past_space(text, at)
    if not text.startswith(":", at):
        raise JsonError("Expecting ':' delimiter", at)
    return key, _past_space(text, at + 1)


def _after_member(text: str, at: int, closer: str) -> tuple[bool, int]:
    """Say whether the closer is next, and give its place or else that of the next member."""
    at = _past_space(text, at)
    if text.startswith(closer, at):
        return True, at
    if not text.startswith(",", at):
        raise JsonError("Expecting ',' delimiter", at)
    return False, _past_space(text, at + 1)


def _string_at(text: str, start: int) -> tuple[str, int]:
    pieces = []
    at = start + 1
    while True:
        end = _PLAIN_TEXT.match(text, at).end()  # type: ignore[union-attr]
        pieces.append(text[at:end])
        if text.startswith('"', end):
            return "".join(pieces), end + 1
        if end + 1 >= len(text):
            raise JsonError("Unterminated string starting at", start)
        char, at = _escape_at(text, end)
        pieces.append(char)


def _escape_at(text: str, at: int) -> tuple[str, int]:
    escape = _ESCAPE.match(text, at)
    if not escape and text[at + 1] == "u":
        raise JsonError("Invalid \\uXXXX escape", at + 1)
    if not escape:
        raise JsonError("Invalid \\escape", at)
    if escape["letter"]:
        return _BY_LETTER[escape["letter"]], escape.end()
    if escape["code"]:
        return chr(int(escape["code"], 16)), escape.end()
    return bytes.fromhex(escape["high"] + escape["low"]).decode("utf-16-be"), escape.end()


def _past_space(text: str, at: int) -> int:
    return _SPACE.match(text, at).end()  # type: ignore[union-attr]
