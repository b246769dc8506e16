r"""Keys and values on one line. Other words are passed over, and a key's first value counts.

time=2025-03-14T09:01:17Z level=error msg="disk \"a\" is full" took=1.5s
"""

from __future__ import annotations

import re

from ...text.hidden import clean_value
from ..cursor import Cursor, Record
from .keyed import Keyed
from .reader import ONLY_BY_NAME, Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..start import Start

# A quote that never closes takes the rest of the line. Any other word matches with no key.
_QUOTED = r'"(?P<quoted>[^"\\]*(?:\\.?[^"\\]*)*)"?'
_TOKEN = re.compile(rf'(?P<key>[^ \t="]+)=(?:{_QUOTED}|(?P<bare>[^ \t]*))|[^ \t]+')
_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|(["\\nrt]))')
_LETTERS = {"n": "\n", "r": "\r", "t": "\t"}


class Logfmt(Keyed):
    about = "logfmt"
    unit = "key=value"

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        examples = list(filter(None, map(_pairs, start.filled)))
        self._keys = list(dict.fromkeys(key for pairs in examples for key in pairs))
        if 2 * len(examples) >= len(start.filled):
            self.fit = ONLY_BY_NAME

    def shown_keys(self) -> list[str]:
        return self._keys

    def records(self, cursor: Cursor) -> Iterator[Record]:
        wanted = [name.lower() for name in self.names]
        for line in cursor.lines():
            if pairs := _pairs(line):
                if self.unseen:
                    self.see([name for name in self.names if name.lower() in pairs])
                yield Record(cursor.line, [_value(pairs.get(name)) for name in wanted], line)
            elif line.strip(" "):
                self.skip(cursor.line)

    def plan(self) -> Plan | None:
        from ...kernel import LOGFMT

        return self.plan_by_keys(LOGFMT, []) if "".join(self.names).isascii() else None


def _pairs(line: str) -> dict[str, re.Match[str]]:
    pairs: dict[str, re.Match[str]] = {}
    for token in _TOKEN.finditer(line):
        if token["key"]:
            pairs.setdefault(token["key"].lower(), token)
    return pairs


def _value(token: re.Match[str] | None) -> str:
    if token is None:
        return ""
    if (written := token["quoted"]) is None:
        return token["bare"]
    value = _ESCAPE.sub(_unescaped, written) if "\\" in written else written
    return clean_value(value) if "\\u" in written else value.strip(" ")


def _unescaped(escape: re.Match[str]) -> str:
    code, char = escape.groups()
    return chr(int(code, 16)) if code else _LETTERS.get(char, char)


READER = Logfmt
