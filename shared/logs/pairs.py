r"""The `key=value` pairs of a text, outside any quotes. A key's first value counts.

time=2025-03-14T09:01:17Z level=error msg="disk \"a\" is full" took=1.5s who='two words'
"""

from __future__ import annotations

import re

from ..text.hidden import clean_value

_INSIDE = r'[^"\\]*(?:\\.[^"\\]*)*'
_KEY = re.compile(r'[ \t]*(?:(?P<key>[^ \t="]*)(?P<end>[="]?))')
_QUOTED = re.compile(rf'({_INSIDE})"', re.DOTALL)
_UNTIL_BLANK = re.compile(r"[^ \t]*")
# An apostrophe between two letters closes nothing.
_SINGLE_QUOTED = re.compile(r"'([^']*(?:(?<=[A-Za-z])'(?=[A-Za-z])[^']*)*)'(?![^ \t,;)])")
_STARTS = re.compile(r'(?:[^ \t="]+|"[^"\\]+")=')
_ESCAPE = r'\\(?:u([0-9a-fA-F]{4})|(["\\nrt]))'
_LETTERS = {"n": "\n", "r": "\r", "t": "\t"}
_BRACKETS = {")": "(", "]": "[", "}": "{"}


def first_key(text: str, start: int = 0) -> str:
    """Give the key and the equals sign that a text starts with, or nothing."""
    found = _STARTS.match(text, start)
    return found[0] if found else ""


def has_odd_quote(line: str) -> bool:
    return (line.count('"') - line.count('\\"')) % 2 == 1


class Pairs:
    """The pairs in `text[:end]`, a line. A quoted value may close in the lines after that.

    With `is_prose`, the punctuation around a pair is not part of it.
    """

    def __init__(self, text: str, end: int, is_prose: bool) -> None:
        self.keys: dict[str, str] = {}  # as they are written, by their small letters
        self.values: dict[str, str] = {}
        self.is_open = False  # whether a quote never closes, and so takes the rest of the line
        self._text = text
        self._is_prose = is_prose
        if "=" in text:
            self._read(0, end)

    def _read(self, at: int, end: int) -> None:
        text = self._text
        while at < end:
            token = _KEY.match(text, at, end)
            assert token
            key, at = token["key"], token.end()
            if token["end"] == '"':
                at = self._past_quotes(key, at, end)
            elif token["end"] and key:
                at = self._take_value(key.lstrip("([{") if self._is_prose else key, at, end)
                if at > end:  # The pairs go on in the line where a quote has closed.
                    end = _past_line(text, at)
            elif token["end"]:
                at = _past_word(text, at, end)

    def _past_quotes(self, before: str, at: int, end: int) -> int:
        """Pass what a quote has opened. That is a key, if an equals sign follows it."""
        text = self._text
        closed = _QUOTED.match(text, at, end) if before[-1:] in ":([" else None
        if not closed:
            return _past_word(text, at, end)
        if not before and closed[1] and text.startswith("=", closed.end(), end):
            return self._take_value(closed[1], closed.end() + 1, end)
        return _past_word(text, closed.end(), end)

    def _take_value(self, key: str, at: int, end: int) -> int:
        text = self._text
        if text.startswith('"', at, end):
            closed = _QUOTED.match(text, at + 1, end) or self._on_later_lines(at + 1, end)
            self.is_open = not closed
            self._add(key, _unescaped(closed[1] if closed else text[at + 1 : end]))
            return closed.end() if closed else end
        if text.startswith("'", at, end) and (quoted := _SINGLE_QUOTED.match(text, at, end)):
            self._add(key, quoted[1].strip(" "))
            if first_key(quoted[1]):
                self._read(quoted.start(1), quoted.end(1))
            return quoted.end()
        value = text[at : _past_word(text, at, end)]
        self._add(key, _without_punctuation(value) if self._is_prose else value)
        return at + len(value)

    def _on_later_lines(self, at: int, end: int) -> re.Match[str] | None:
        closed = _QUOTED.match(self._text, at) if self._text.startswith("\n", end) else None
        return closed if closed and self._text[closed.end() : closed.end() + 1] in " \t\n" else None

    def _add(self, key: str, value: str) -> None:
        if key and key.lower() not in self.values:
            self.keys[key.lower()] = key
            self.values[key.lower()] = value


def _past_word(text: str, at: int, end: int) -> int:
    return _UNTIL_BLANK.match(text, at, end).end()  # type: ignore[union-attr]


def _past_line(text: str, at: int) -> int:
    end = text.find("\n", at)
    return len(text) if end < 0 else end


def _without_punctuation(value: str) -> str:
    value = value[:-1] if value.endswith((",", ";")) else value
    opener = _BRACKETS.get(value[-1:])
    return value[:-1] if opener and opener not in value else value


def _unescaped(written: str) -> str:
    def spelled(escape: re.Match[str]) -> str:
        code, char = escape.groups()
        return chr(int(code, 16)) if code else _LETTERS.get(char, char)

    value = re.sub(_ESCAPE, spelled, written) if "\\" in written else written
    return clean_value(value) if "\\u" in written else value.strip(" ")
