"""The Common and Combined logs of nginx and Apache, with any further values after them.

10.0.0.7 - ann [14/Mar/2025:09:01:17 +0000] "GET /a HTTP/1.1" 200 512 "-" "curl/8.5" 0.012
"""

from __future__ import annotations

import re

from ..cursor import Cursor, Record
from .keyed import Keyed
from .reader import ONLY_BY_NAME, Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..start import Start

NAMES = "client user time method path protocol status bytes referer agent".split()
_INSIDE = r'[^"\\]*(?:\\.[^"\\]*)*'
_ENTRY = re.compile(rf'([^[]*) \[([^]]*)\] "({_INSIDE})" ([0-9]{{3}}|-) ([0-9]+|-)(?: |$)')
_FURTHER = re.compile(rf'"(?P<quoted>{_INSIDE})\\?(?:"|$)|(?P<bare>[^ ]+)')
_METHOD = re.compile("[A-Z]+ ")
_EXTRA = re.compile(r"extra\.([1-9][0-9]{0,3})")
_MOST_VALUES = 32  # as in access.h


class Access(Keyed):
    about = "an access log"
    unit = "entry of an access log"
    has_fixed_keys = True

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        examples = list(filter(None, map(_values, start.filled)))
        self._extras = max(map(len, examples), default=0) - len(NAMES)
        if 2 * len(examples) >= len(start.filled):
            self.fit = ONLY_BY_NAME

    def shown_keys(self) -> list[str]:
        return NAMES + [f"extra.{number}" for number in range(1, self._extras + 1)]

    def has_key(self, name: str) -> bool:
        return _place(name) >= 0

    def records(self, cursor: Cursor) -> Iterator[Record]:
        places = list(map(_place, self.names))
        for line in cursor.lines():
            if values := _values(line):
                picked = [values[at] if at < len(values) else "" for at in places]
                yield Record(cursor.line, [value.strip(" ") for value in picked], line)
            elif line.strip(" "):
                self.skip(cursor.line)

    def plan(self) -> Plan | None:
        from ...kernel import ACCESS

        places = list(map(_place, self.names))
        return Plan(ACCESS, places, [[max(places)]]) if max(places) < _MOST_VALUES else None


def _place(name: str) -> int:
    """Give the index of a name among an entry's values, or -1."""
    if extra := _EXTRA.fullmatch(name.lower()):
        return len(NAMES) + int(extra[1]) - 1
    return NAMES.index(name.lower()) if name.lower() in NAMES else -1


def _values(line: str) -> list[str]:
    """Give the values of an entry in the order of NAMES, or none if the line is no entry."""
    if not (entry := _ENTRY.match(line)):
        return []
    before, time, request, status, size = entry.groups()
    words = before.split(" ")
    if len(words) < 3:
        return []
    further = _further_values(line, entry.end())
    return [*_client_and_user(words), time, *_request(_unescaped(request)), status, size, *further]


def _further_values(line: str, start: int) -> list[str]:
    """Give the referer and the agent, which the Common format lacks, and any values after them."""
    found = list(_FURTHER.finditer(line, start))
    values = [each["bare"] or _unescaped(each["quoted"]) for each in found]
    is_combined = len(found) >= 2 and not (found[0]["bare"] or found[1]["bare"])
    return values if is_combined else ["", "", *values]


def _client_and_user(words: list[str]) -> list[str]:
    """Pick them from the words before the time. An identity, nearly always `-`, stands between."""
    identity = words.index("-", 1, -1) if "-" in words[1:-1] else 1
    # A virtual host may come before the client, and proxies may come after it, with commas.
    forwarded = [word[:-1] for word in words[:identity] if word.endswith(",")]
    return [forwarded[0] if forwarded else words[identity - 1], " ".join(words[identity + 1 :])]


def _request(text: str) -> list[str]:
    """Split a request into its method, path and protocol. What is not HTTP is all path."""
    if not _METHOD.match(text):
        return ["", text, ""]
    method, _, rest = text.partition(" ")
    path, space, protocol = rest.rpartition(" ")
    if space and protocol.startswith("HTTP/"):
        return [method, path, protocol]
    return [method, rest, ""]


def _unescaped(text: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", text) if "\\" in text else text


READER = Access
