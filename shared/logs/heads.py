"""The head of a line: a time among its first words, and the level, host or tag around that.

    2025-03-14 09:01:17,250 ERROR [main] request failed
    ERROR 2025-03-14 09:01:17 request failed
    <34>Mar 14 09:01:17 web sshd[71]: refused
    <34>1 2025-03-14T09:01:17Z web sshd 71 - - refused
    E0314 09:01:17.250000      71 main.go:7] request failed

Where and how the heads of a log have their time is fixed once, from its sample: see habits.py.
"""

from __future__ import annotations

import re

from ..tables.values import layouts
from . import level_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

NO_SYSLOG, WITH_MONTH, WITH_DIGITS = range(3)  # how its times start, as in heads.h
MOST_PLACES = 8  # words, in one of which the time starts
FIRST = -1  # in place of a word's number: the start of the line, or after a bracket or star there
_MOST_DELIMITERS = 32
_CLOSERS = {"[": "]", "(": ")", "<": ">"}
_SEPARATORS = " \t|"
_DELIMITER = re.compile(r'[ \t]+|[(\[{<>|,:"=]')
_PRIORITY = re.compile("<([0-9]{1,3})>")
_RFC_5424_START = re.compile("(?:<[0-9]{1,3}>)?1 ")
_RFC_5424 = r" ([^ ]+) ([^ ]+) ([^ ]+) [^ ]+ (?:-|(?:\[(?:[^]\\]|\\.)*\])+)(?: \ufeff?|$)"
_KLOG = r" +[0-9]+ [^ ]+\](?: |$)"
_ROLE = re.compile("[0-9]+:[A-Z] ")
_AFTER_LEVEL = re.compile(r"[ \t|]*(?:[-:]{1,3}(?: [ \t|]*|$)){0,2}")
_PAIR = re.compile(r'[^ \t="]+=')


class Head:
    """A head, whose time is `text[start:end]`. Where it ends is known once it has been read."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text = text
        self.start = start
        self.time = text[start:end]
        closer = _CLOSERS.get(text[start - 1 : start]) or _CLOSERS.get(text[0])
        is_closed = closer == text[end : end + 1]
        self.after_time = end + 1 if is_closed else end
        self.end = self.after_time
        self.level = self.priority = self.host = self.program = self.pid = ""
        self.is_syslog = False
        self.found: level_words.Found | None = None  # the level that follows the time


class Heads:
    """Finds and reads the heads of one log."""

    def __init__(self) -> None:
        self.layouts = list(layouts.OF_LOGS)  # at the start of a line
        self.placed_layouts: list[str] = []  # at a later one of the `places`
        self.places = 0  # a bit for each word that the time may start in; an indent is one
        self.reach = 0  # the token after the time that the level may be in, whatever is before it
        self.takes_letters = False  # for levels
        self.has_level = False  # so that no word of a message is taken for one
        self.syslog = NO_SYSLOG

    def find(self, text: str) -> Head | None:
        for place, start in starts_of_times(text, self.places):
            fitting = layouts.fitting(text, start)
            if not fitting:
                continue
            for layout in self.layouts if place == FIRST else self.placed_layouts:
                if layout in fitting and (end := end_of_time(layout, text, start)):
                    return Head(text, start, end)
        return None

    def read(self, head: Head) -> None:
        """Find all else that a head has, and where it ends."""
        text = head.text
        if priority := _PRIORITY.match(text, 0, head.start):
            head.priority = level_words.PRIORITIES[int(priority[1]) % 8]
        self._read_around_time(head)
        head.end = len(text) - len(text[head.end :].lstrip(_SEPARATORS))

    def _read_around_time(self, head: Head) -> None:
        """Read what is around the time, by the first form that fits."""
        if head.time[0] in level_words.KLOG_LEVELS and head.time[1].isdigit():
            _read_klog(head)
            return
        if _read_rfc_5424(head):
            return
        if self._may_be_syslog(head) and read_tag(head):
            return
        self._read_level(head)

    def _may_be_syslog(self, head: Head) -> bool:
        kind = WITH_MONTH if head.time[0].isalpha() else WITH_DIGITS
        return bool(head.priority) or (self.syslog == kind and not head.start)

    def _read_level(self, head: Head) -> None:
        text, at = head.text, head.after_time
        if text[at : at + 1] == ":":  # A serial number may follow the time.
            head.end = at = _end_of_serial(text, at)
        is_one_character = text[at + 2 : at + 3] in ("", " ")
        if _ROLE.fullmatch(text, 0, head.start) and is_one_character:
            head.level = level_words.MARKS.get(text[at + 1 : at + 2], "")
            head.end += 2 if head.level else 0
        letters = self.takes_letters
        if before := level_words.in_head(text, 0, head.start, level_words.MOST_TOKENS, letters):
            head.level = before.level
        if head.level:
            return
        head.found = found = level_words.in_head(text, at, len(text), self.reach, letters)
        if found:
            head.level = found.level
            rest = _past_separators(text[found.end :])
            if rest and (self.has_level or (found.index == 0 and not found.is_plain)):
                head.end = len(text) - len(rest)


def starts_of_times(text: str, places: int) -> Iterator[tuple[int, int]]:
    """Give the number of the word, and the index, of each place where a time might start."""
    first = 1 if text.startswith(("[", "(", "*")) else 0
    yield FIRST, first
    if not places:
        return
    place = 0
    is_pairs = bool(_PAIR.match(text))
    for _, delimiter in zip(range(_MOST_DELIMITERS), _DELIMITER.finditer(text, first)):
        char = delimiter[0][0]
        if char in " \t":
            place += 1
        places_left = places >> place
        if not places_left or _opens_body(text, delimiter.start()):
            return
        is_place_of_time = places_left & 1
        is_in_pair = char != "(" and (is_pairs or char == "=")
        if is_place_of_time and not is_in_pair:
            yield place, delimiter.end()


def _opens_body(text: str, at: int) -> bool:
    """Say whether a delimiter opens a quoted value or an object, whose times are no head's."""
    return text.startswith('="', at) or text.startswith('{"', at)


def end_of_time(layout: str, text: str, start: int) -> int:
    """Give the end of a time that starts here in one layout, or 0."""
    found = layouts.compiled(layout).pattern.match(text, start)
    following = text[found.end() : found.end() + 1] if found else ""
    return found.end() if found and not (following.isascii() and following.isalnum()) else 0


def read_tag(head: Head) -> bool:
    """Read syslog's host, any facility with its level, and the program with its pid."""
    words = head.text[head.after_time :].split(" ", 4)
    if words[0] or len(words) < 2 or not words[1] or level_words.is_strong(words[1]):
        return False
    count = next((at for at, word in enumerate(words[:4]) if word.endswith((":", "]"))), 0)
    head.is_syslog = True
    head.end = head.after_time + len(" ".join(words[: (count or 1) + 1]))
    for word in words[1:count] if count else words[1:2]:
        if level := level_words.after_facility(word):
            head.priority = level
        elif not (head.host or word.startswith("<")):
            head.host = word
    if count:
        head.program, _, pid = words[count].removesuffix(":").partition("[")
        head.pid = pid.removesuffix("]")
    if found := level_words.in_head(head.text, head.end, len(head.text), 0, False):
        head.level = "" if found.is_plain else found.level
    return True


def _read_rfc_5424(head: Head) -> bool:
    if not _RFC_5424_START.fullmatch(head.text, 0, head.start):
        return False
    if not (found := re.compile(_RFC_5424).match(head.text, head.after_time)):
        return False
    head.is_syslog = True
    head.host, head.program, head.pid = ("" if each == "-" else each for each in found.groups())
    head.end = found.end()
    return True


def _read_klog(head: Head) -> None:
    head.level = level_words.KLOG_LEVELS[head.time[0]]
    if found := re.compile(_KLOG).match(head.text, head.after_time):
        head.end = found.end()


def _end_of_serial(text: str, at: int) -> int:
    """Pass the colon after a time, or all of `:456):`."""
    rest = text[at + 1 :].lstrip("0123456789")
    return len(text) - len(rest) + 2 if rest.startswith("):") else at + 1


def _past_separators(text: str) -> str:
    """Pass blanks and bars, and tokens of only dashes or colons, as in `INFO -- : up`."""
    return text[_AFTER_LEVEL.match(text).end() :]  # type: ignore[union-attr]
