"""The Common and Combined logs of nginx and Apache, with any further values after them.

10.0.0.7 - ann [14/Mar/2025:09:01:17 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "curl/8.5" 0.012 rt=1
"""

from __future__ import annotations

import re
from functools import cached_property

from ..text.hidden import clean_value

# The values of an entry, as in access.h. Two are parts of the target, and the extra ones follow.
NAMES = "client user time method target protocol status bytes path query referer agent".split()
TIME, METHOD, TARGET, PATH, QUERY = map(NAMES.index, ["time", "method", "target", "path", "query"])
MOST_VALUES = 32
CLUE = '] "'
# What ingress-nginx adds. Older versions lack the fourth.
INGRESS_NAMES = """request_length request_time proxy_upstream_name proxy_alternative_upstream_name
upstream_addr upstream_response_length upstream_response_time upstream_status req_id""".split()
_AFTER_REQUEST = r'" ([0-9]{3}|-) ([0-9]+|-)(?: |$)'
_ESCAPED_REQUEST = r'([^"\\]*(?:\\.[^"\\]*)*)' + _AFTER_REQUEST
_BARE_VALUE = r"[^ ]+(?:(?:(?<=,) | : )[^ ]+){0,64}"  # or a list of them
_METHOD = r"[A-Z][A-Z_-]* "
_ESCAPE = r'\\(["\\])|(?:\\x[0-9A-Fa-f]{2})+'
_MOST_WORDS = 64  # before the time
_DEEPEST_PHRASE = 2  # in quotes, inside a value


class Request:
    """One entry. What follows the bytes sent, from `at` in its line, is read once it is wanted."""

    def __init__(self, first_values: list[str], line: str, at: int) -> None:
        self._first_values = [value.strip(" ") for value in first_values]
        self._line = line
        self._at = at

    def value(self, index: int) -> str | None:
        values = self._first_values if index < len(self._first_values) else self.values
        return values[index] if index < len(values) else None

    @cached_property
    def values(self) -> list[str]:
        """List the values in the order of NAMES, and then the extra ones."""
        further = self._further
        is_combined = len(further) >= 2 and further[0].is_quoted and further[1].is_quoted
        texts = [each.text.strip(" ") for each in further]
        return self._first_values + (texts if is_combined else ["", "", *texts])

    @cached_property
    def keys(self) -> dict[str, str]:
        """Give the keys of the pairs as they are written, by their small letters."""
        return {small: key for small, (key, _) in self._written_pairs.items()}

    @cached_property
    def pairs(self) -> dict[str, str]:
        return {small: _unquoted(value) for small, (_, value) in self._written_pairs.items()}

    @cached_property
    def _further(self) -> list[_Further]:
        return _further_values(self._line, self._at)

    @cached_property
    def _written_pairs(self) -> dict[str, tuple[str, str]]:
        found: dict[str, tuple[str, str]] = {}
        for each in self._further if "=" in self._line[self._at :] else []:
            key, equals, value = each.text.partition("=")
            if key and equals and '"' not in key and not each.is_quoted:
                found.setdefault(key.lower(), (key, value))
        return found


def _unquoted(value: str) -> str:
    is_quoted = len(value) > 1 and value[0] == value[-1] == '"'
    return (_unescaped(value[1:-1]) if is_quoted else value).strip(" ")


def request_in(line: str) -> Request | None:
    closing = line.find(CLUE)
    opening = line.rfind(" [", 0, max(closing, 0))
    words = line[: max(opening, 0)].replace('"', "").split(" ", _MOST_WORDS)
    if opening < 0 or not 3 <= len(words) <= _MOST_WORDS or "]" in line[opening:closing]:
        return None
    start = closing + len(CLUE)
    rest = re.compile(_ESCAPED_REQUEST).match(line, start)
    rest = rest or re.compile(f"(.*?){_AFTER_REQUEST}").match(line, start)
    if not rest or line[opening + 2 : opening + 3] not in "0123456789MTWFS":
        return None
    asked, status, size = rest.groups()
    method, target, protocol = _parts_of(_unescaped(asked))
    path, _, query = target.partition("?")
    values = [*_client_and_user(words), line[opening + 2 : closing], method, target, protocol]
    return Request([*values, status, size, path, query], line, rest.end())


def is_pair(extra: str) -> bool:
    return bool(re.match(r'[^ "=]+=', extra))


def extra_names(request: Request) -> list[str]:
    """Name the extra values of an entry, if they are those that ingress-nginx adds."""
    extras = request.values[len(NAMES) :]
    if len(extras) < 7 or not (extras[0].isdigit() and extras[2].startswith("[")):
        return []
    is_old = not extras[3].startswith("[")
    return [name for at, name in enumerate(INGRESS_NAMES) if at != 3 or not is_old]


class _Further:
    def __init__(self, text: str, is_quoted: bool) -> None:
        self.text = text
        self.is_quoted = is_quoted


def _further_values(line: str, at: int) -> list[_Further]:
    """Give the values after the bytes that were sent."""
    found = []
    while token := re.compile(r' *(?:([^ "=]+=)?"|(?=[^ ]))').match(line, at):
        start = token.end()
        if not token[0].endswith('"'):
            at = re.compile(_BARE_VALUE).match(line, start).end()  # type: ignore[union-attr]
            found.append(_Further(line[start:at], is_quoted=False))
            continue
        end = _closing_quote(line, start)
        at = end + 1
        if token[1]:
            found.append(_Further(line[token.start(1) : at], is_quoted=False))
        else:
            found.append(_Further(_unescaped(line[start:end]), is_quoted=True))
    return found


def _closing_quote(line: str, start: int) -> int:
    """Find the quote that closes a value. One with a space before it opens a phrase inside that."""
    depth = 0
    first = len(line)
    for number, quote in enumerate(re.compile(r'\\.|"').finditer(line, start)):
        at = quote.start()
        if quote[0] != '"':
            continue
        first = min(first, at)
        is_before_space = line[at + 1 : at + 2] in " "
        if is_before_space and not depth:
            return at
        if line[at - 1] == " " and not is_before_space:
            depth += 1
        elif depth:
            depth -= 1
        if number > _MOST_WORDS or depth > _DEEPEST_PHRASE:
            break
    return first


def _client_and_user(words: list[str]) -> list[str]:
    """Pick them from the words before the time. An identity, nearly always `-`, stands between."""
    identity = words.index("-", 1, -1) if "-" in words[1:-1] else 1
    # A virtual host may come before the client, and proxies may come after it, with commas.
    forwarded = [word[:-1] for word in words[:identity] if word.endswith(",")]
    return [forwarded[0] if forwarded else words[identity - 1], " ".join(words[identity + 1 :])]


def _parts_of(request: str) -> list[str]:
    """Split a request into its method, target and protocol. What is not HTTP is all target."""
    if not re.match(_METHOD, request):
        return ["", request, ""]
    method, _, rest = request.partition(" ")
    target, space, protocol = rest.rpartition(" ")
    if space and protocol.startswith("HTTP/"):
        return [method, target, protocol]
    return [method, rest, ""]


def _unescaped(text: str) -> str:
    """Undo the escapes of quotes, backslashes and text. Those of other bytes stay as they are."""

    def spelled(escape: re.Match[str]) -> str:
        if escape[1]:
            return escape[1]
        decoded = bytes.fromhex(escape[0].replace("\\x", "")).decode("utf-8", "replace")
        return decoded if decoded.isprintable() and "\ufffd" not in decoded else escape[0]

    return clean_value(re.sub(_ESCAPE, spelled, text)) if "\\" in text else text
