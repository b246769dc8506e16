"""The spots of a record where a value can be. A field is a list of them: the first filled counts.

The kernel gets the same lists, so the order in which layers win is written down only in fields.py.
"""

from __future__ import annotations

from ..tables.readers.json_values import MISSING
from . import access, level_words
from .entries import HEAD, STRAY, Entry
from .layers import Layers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Optional

    Look = Callable[[Layers, Entry, "Spot"], Optional[str]]

# The kinds of spot, as in spots.h.
KEY, OWN_KEY, OUTER_KEY, REQUEST, HEAD_TIME, HEAD_LEVEL, PRIORITY, HOST, PROGRAM, PID = range(10)
WRAPPER_TIME, WRAPPER_PRIORITY, STREAM, SOURCE, AFTER_HEAD, AFTER_TIME, LEVEL_IN_TEXT = range(
    10, 17
)
EXCEPTION, LINE_WORD, ROUTE, MASKED_ROUTE, DATE_AND_CLOCK = range(17, 22)
WHOLE, FIRST_LINE, MASKED, ROOT_EXCEPTION = range(4)  # the forms in which a spot can give its value
_WORD = r'"((?:[^"\\]|\\.)*)"(?![^ \t])|([^ \t]+)'


class Spot:
    """A kind of spot, with the `name` of its key or the `index` of its value, if it needs one."""

    def __init__(self, kind: int, name: str = "", index: int = 0, form: int = WHOLE) -> None:
        self.kind = kind
        self.name = name
        self.index = index
        self.form = form
        self._look = _LOOKS[kind] if form == WHOLE else _in_form(_LOOKS[kind], form)

    def value(self, layers: Layers, entry: Entry) -> str | None:
        """Give what a record has here, or None if it has no such spot."""
        return self._look(layers, entry, self)


def first_value(spots: list[Spot], layers: Layers, entry: Entry) -> str | None:
    found = None
    for spot in spots:
        if value := spot.value(layers, entry):
            return value
        found = value if found is None else found
    return found


def key_in(layers: Layers, entry: Entry, name: str) -> str | None:
    if request := entry.request():
        return request.pairs.get(name.lower())
    if (found := entry.json()) is not None:
        value = layers.parser().find(found, name)
        if value is not MISSING:
            return layers.parser().printed(value)
    return entry.pairs().values.get(name.lower())


def _key(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    return key_in(layers, entry, spot.name)


def _own_key(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    return key_in(layers, entry, spot.name) if entry.owns_its_keys() else None


def _outer_key(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    value = layers.parser().find(entry.line.outer or {}, spot.name)
    return None if value is MISSING else layers.parser().printed(value)


def _request(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    request = entry.request()
    return request.value(spot.index) if request else None


def _of_head(attribute: str) -> Look:
    def look(layers: Layers, entry: Entry, spot: Spot) -> str | None:
        return getattr((entry.follows or entry).head(), attribute, "") or None

    return look


def _head_time(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    return (entry.follows or entry).time_in_head() or None


def _wrapper_priority(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    priority = entry.line.priority
    return level_words.PRIORITIES[int(priority)] if priority in tuple("01234567") else None


def _after_head(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    return entry.text()[entry.body_start() :].strip(" \n")


def _after_time(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    head = entry.head()
    return entry.text()[head.after_time :].strip(" \n") if head else None


def _level_in_text(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    """Find a level that has no place of its own: in a second line, a crash, or any word."""
    if entry.kind == STRAY:
        if level_words.is_crash(entry.first) and entry.line.source not in layers.plain_sources:
            return "FATAL"
        return level_words.in_message(entry.first) or None
    if entry.kind != HEAD or entry.request():
        return None
    if entry.more and (level := level_words.before_colon(entry.more[0])):
        return level
    head = entry.head()
    if not head or (layers.forms.heads.has_level and not head.is_syslog):
        return None
    return (
        level_words.in_mnemonic(entry.first)
        or level_words.in_message(entry.first[head.end :])
        or None
    )


def _exception(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    from .traces import root_exception

    return root_exception(entry.text()) or None


def _word(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    import re

    for index, word in enumerate(re.finditer(_WORD, entry.first)):
        if index == spot.index:
            return (word[2] or word[1]).strip(" ")
    return None


def _route(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    """Give the method and the path of a request."""
    from . import masks

    if not (request := entry.request()):
        return None
    path = masks.first_line(request.values[access.PATH])
    shown = masks.of_path(path) if spot.kind == MASKED_ROUTE else path
    return f"{request.values[access.METHOD]} {shown}".strip(" ")


def _in_form(look: Look, form: int) -> Look:
    shaped = _shaper(form)

    def look_in_form(layers: Layers, entry: Entry, spot: Spot) -> str | None:
        value = look(layers, entry, spot)
        return None if value is None else shaped(value)

    return look_in_form


def _shaper(form: int) -> Callable[[str], str | None]:
    if form == ROOT_EXCEPTION:
        from .traces import root_exception

        return lambda value: root_exception(value) or None
    from . import masks

    return masks.of_message if form == MASKED else masks.first_line


def _date_and_clock(layers: Layers, entry: Entry, spot: Spot) -> str | None:
    date, clock = key_in(layers, entry, "date"), key_in(layers, entry, "time")
    return f"{date} {clock}" if date and clock else None


_LOOKS: dict[int, Look] = {
    KEY: _key,
    OWN_KEY: _own_key,
    OUTER_KEY: _outer_key,
    REQUEST: _request,
    HEAD_TIME: _head_time,
    HEAD_LEVEL: _of_head("level"),
    PRIORITY: _of_head("priority"),
    HOST: _of_head("host"),
    PROGRAM: _of_head("program"),
    PID: _of_head("pid"),
    WRAPPER_TIME: lambda layers, entry, spot: entry.line.time or None,
    WRAPPER_PRIORITY: _wrapper_priority,
    STREAM: lambda layers, entry, spot: entry.line.stream or None,
    SOURCE: lambda layers, entry, spot: entry.line.source or layers.pod or None,
    AFTER_HEAD: _after_head,
    AFTER_TIME: _after_time,
    LEVEL_IN_TEXT: _level_in_text,
    EXCEPTION: _exception,
    LINE_WORD: _word,
    ROUTE: _route,
    MASKED_ROUTE: _route,
    DATE_AND_CLOCK: _date_and_clock,
}
