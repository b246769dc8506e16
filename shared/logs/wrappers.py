"""The outermost layer of a log: what a container runtime, journald or a viewer puts around a line.

    {"log":"up\\n","stream":"stdout","time":"2025-03-14T09:01:17.1Z"}     Docker
    2025-03-14T09:01:17.1Z stdout F up                                   CRI
    {"MESSAGE":"up","PRIORITY":"6","_SYSTEMD_UNIT":"web.service"}        journald
    web-1  | up                                                          compose
    [pod/web-7d4b9/app] up                                               kubectl
    web-7d4b9 app up                                                     stern

A line that does not fit its input's wrapper is taken as it is.
"""

from __future__ import annotations

import re

from ..tables.readers.json_values import Parser
from ..text.hidden import clean_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.readers.json_values import Object

BARE, DOCKER, CRI, JOURNAL, BAR, BRACKETS, WORDS = range(7)  # as in wrappers.h
JOURNAL_KEYS = ["MESSAGE", "__REALTIME_TIMESTAMP", "PRIORITY"]
JOURNAL_SOURCES = ["CONTAINER_NAME", "_SYSTEMD_UNIT", "SYSLOG_IDENTIFIER", "_COMM"]
DOCKER_KEYS = ["log", "time", "stream"]
STAMP = r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:]{8}\.[0-9]{9}(?:Z|[-+][0-9:]{5})"  # of --timestamps
_NAME = "[A-Za-z0-9_.-]+"


class Line:
    """A line out of its wrapper. Lines with one `key` come from one source and stream."""

    __slots__ = "is_partial key number outer priority source stream text time".split()

    def __init__(self, number: int, text: str) -> None:
        self.number = number
        self.text = text
        self.key = self.source = self.stream = self.time = self.priority = ""
        self.is_partial = False  # so that it goes on in the next line with its key
        self.outer: Object | None = None  # if the wrapper is JSON


class Wrapper:
    """No wrapper at all, but perhaps a time that was put before each line."""

    code = BARE
    word_count = 0  # of a prefix
    has_keys = False  # whether lines of several sources or streams may alternate
    has_sources = False
    has_stamps = False

    def unwrap(self, number: int, text: str) -> Line:
        return self._past_stamp(Line(number, text)) if self.has_stamps else Line(number, text)

    def _past_stamp(self, line: Line) -> Line:
        if self.has_stamps and (stamp := re.match(f"({STAMP})(?: |$)", line.text)):
            line.time = stamp[1]
            line.text = line.text[stamp.end() :]
        return line


class Cri(Wrapper):
    code = CRI
    has_keys = True
    _START = r"([^ {]+) (stdout|stderr) ([PF])(?: |$)"

    def __init__(self) -> None:
        self._start = re.compile(self._START)

    def unwrap(self, number: int, text: str) -> Line:
        if not (found := self._start.match(text)):
            return Line(number, text)
        line = Line(number, text[found.end() :])
        line.time = found[1]
        line.key = line.stream = found[2]
        line.is_partial = found[3] == "P"
        return line


class Prefix(Wrapper):
    """A viewer's prefix, which names the source."""

    has_keys = has_sources = True

    def __init__(self, code: int, word_count: int = 0) -> None:
        self.code = code
        self.word_count = word_count
        patterns = {
            BAR: rf"(?P<key>(?P<source>{_NAME})) +\|(?: |$)",
            BRACKETS: rf"(?P<key>\[pod/(?P<source>{_NAME})/{_NAME}\])(?: |$)",
            WORDS: rf"(?P<key>(?:{_NAME} ){{{word_count - 2}}}(?P<source>{_NAME}) {_NAME})(?: |$)",
        }
        self._prefix = re.compile(patterns[code])

    def unwrap(self, number: int, text: str) -> Line:
        if not (found := self._prefix.match(text)):
            return Line(number, text)
        line = Line(number, text[found.end() :])
        line.key, line.source = found["key"], found["source"]
        return self._past_stamp(line)


class Docker(Wrapper):
    """With `splits`, a line is partial unless its text ends in a newline."""

    code = DOCKER
    has_keys = True

    def __init__(self, parser: Parser, splits: bool) -> None:
        self._parser = parser
        self.splits = splits

    def unwrap(self, number: int, text: str) -> Line:
        parser = self._parser
        outer = parser.whole_object(text)
        log, time, stream = (parser.find(outer or {}, key) for key in DOCKER_KEYS)
        if not isinstance(log, str):
            return Line(number, text)
        line = Line(number, clean_text(log.removesuffix("\n").removesuffix("\r")))
        line.outer = outer
        line.time = parser.printed(time)
        line.key = line.stream = parser.printed(stream)
        line.is_partial = self.splits and not log.endswith("\n")
        return line


class Journal(Wrapper):
    code = JOURNAL
    has_sources = True

    def __init__(self, parser: Parser) -> None:
        self._parser = parser

    def unwrap(self, number: int, text: str) -> Line:
        parser = self._parser
        if (outer := parser.whole_object(text)) is None:
            return Line(number, text)
        outer.update({key: _as_text(value) for key, value in outer.items() if type(value) is list})
        message, time, priority = (parser.printed(parser.find(outer, x)) for x in JOURNAL_KEYS)
        sources = (parser.printed(parser.find(outer, key)) for key in JOURNAL_SOURCES)
        line = Line(number, message)
        line.outer = outer
        line.time, line.priority = time, priority
        line.source = next(filter(None, sources), "")
        return line


def _as_text(array: list[object]) -> object:
    """Decode an array of bytes, as which journald writes a value that is not plain text."""
    numbers = [int(x) for x in array if isinstance(x, bytes) and x.isdigit() and len(x) <= 3]
    if not array or len(numbers) < len(array) or max(numbers) > 255:
        return array
    return bytes(numbers).decode("utf-8", "replace").removesuffix("\n")


def pod_in_name(name: bytes) -> str:
    """Give the pod of a file that is named as the kubelet names them, or nothing."""
    in_pods = rb"(?:^|/)[a-z0-9-]+_([a-z0-9.-]+)_[0-9a-z-]+/[a-z0-9-]+/[0-9]+\.log[^/]*$"
    in_containers = rb"(?:^|/)([a-z0-9.-]+)_[a-z0-9-]+_[a-z0-9-]+-[0-9a-f]{12,}\.log$"
    if name.count(b"_") < 2:
        return ""
    found = re.search(in_pods, name) or re.search(in_containers, name)
    return found[1].decode() if found else ""
