"""Lines that start with a time. A line without one continues the record above.

2025-03-14 09:01:17,250 ERROR [main] request failed
java.io.IOException: disk full
    at Store.write(Store.java:42)
"""

from __future__ import annotations

import re

from ..cursor import Cursor, Record
from ..values import layouts
from .keyed import Keyed
from .reader import ONLY_BY_NAME, Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..start import Start

NAMES = ["time", "level", "message"]
LEVELS = """TRACE DEBUG INFO NOTICE WARN WARNING ERROR ERR SEVERE FATAL CRITICAL CRIT ALERT EMERG
PANIC FINE FINER FINEST VERBOSE DBG INF WRN FTL""".split()
_KLOG_LEVELS = {"I": "INFO", "W": "WARNING", "E": "ERROR", "F": "FATAL"}
_WORD = re.compile(r'(?<![^ \t[(<|:="])[A-Za-z]{3,8}(?![^] \t)>|:,"])')
_KEY = re.compile(r"(?<![^ ])[^ ={]*[={]")  # of logfmt, or the start of JSON
_CLOSERS = {"[": "]", "(": ")"}
_FIRST_TIME_WITHIN = 20  # lines


class _Head:
    """The start of a record's first line."""

    def __init__(self, time: str, end: int, layout: str) -> None:
        self.time = time
        self.end = end
        self.layout = layout


class Log(Keyed):
    about = "a log"
    unit = "time at its start"
    has_fixed_keys = True
    waits_for_next_record = True

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self._layouts = [*layouts.OF_LOGS, *layouts.DOUBTFUL]
        heads = filter(None, map(self._head, start.filled[:_FIRST_TIME_WITHIN]))
        first = next(heads, None)
        self._layouts = list(layouts.OF_LOGS)
        if first:
            self.fit = ONLY_BY_NAME
            if first.layout in layouts.DOUBTFUL:  # Unless a log starts so, that is just a number.
                self._layouts.append(first.layout)
            self.outranks_its_messages = self._has_level_before_keys()

    def shown_keys(self) -> list[str]:
        return NAMES

    def _has_level_before_keys(self) -> bool:
        """Say whether the first lines have a level before any key of logfmt or JSON."""
        for line in self.start.filled[:_FIRST_TIME_WITHIN]:
            head, key = self._head(line), _KEY.search(line)
            if head and key and not _level(head.time, line[head.end : key.start()]):
                return False
        return True

    def rewind(self) -> None:
        super().rewind()
        self._latest: list[str] = []  # the time and level of the last record that was read here

    def records(self, cursor: Cursor) -> Iterator[Record]:
        """Give the records. Lines that come after quiet has ended theirs get its time and level."""
        places = [NAMES.index(name.lower()) for name in self.names]
        for line in cursor.lines():
            head = self._head(line)
            if not (head or (self._latest and line.strip(" "))):
                if line.strip(" "):
                    self.skip(cursor.line)
                continue
            end = self._end_of_record(cursor, line)
            if end + 1 == len(cursor.text) and not cursor.is_complete:
                return
            message_start = cursor.at
            if head:
                self._latest = [head.time, _level(head.time, line[head.end :])]
                message_start += head.end
            values = [*self._latest, cursor.text[message_start:end].strip(" \n")]
            record = Record(
                cursor.line, [values[at] for at in places], cursor.text[cursor.at : end]
            )
            cursor.move_to(end)
            yield record

    def _end_of_record(self, cursor: Cursor, line: str) -> int:
        end = cursor.at + len(line)
        for following in cursor.lines_ahead():
            if self._head(following):
                break
            end += len(following) + 1
        return end

    def plan(self) -> Plan | None:
        from ...kernel import LOG

        places = [NAMES.index(name.lower()) for name in self.names]
        levels = b"".join(level.encode().ljust(8, b"\0") for level in LEVELS) + bytes(32)
        wants_level = NAMES.index("level") in places
        return Plan(LOG, places, [[wants_level], layouts.for_kernel(self._layouts), levels])

    def _head(self, line: str) -> _Head | None:
        """Find the time that starts a line, if one does."""
        closer = _CLOSERS.get(line[:1], "")
        start = len(closer)
        if not line[start : start + 1].isalnum():
            return None
        for layout in self._layouts:
            if found := layouts.compiled(layout).pattern.match(line, start):
                end = found.end()
                following = line[end : end + 1]
                if not (following.isascii() and following.isalnum()):
                    is_closed = bool(closer) and following == closer
                    return _Head(found[0], end + 1 if is_closed else end, layout)
        return None


def _level(time: str, text: str) -> str:
    """Find the first word that names a level. In small letters, it has to stand out as one."""
    if time[0] in _KLOG_LEVELS and time[1].isdigit():
        return _KLOG_LEVELS[time[0]]
    first = len(text) - len(text.lstrip(" \t"))
    for found in _WORD.finditer(text):
        word, start, end = found[0], found.start(), found.end()
        if word.upper() in LEVELS:
            stands_out = text[start - 1 : start] not in " \t" or text[end : end + 1] == ":"
            if word[0].isupper() or start == first or stands_out:
                return word.upper()
    return ""


READER = Log
