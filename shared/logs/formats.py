"""The formats of logs that can be named: each takes only the lines that fit it, and skips others.

A key is given as it is written. The standard fields fill in for names that a format lacks.
"""

from __future__ import annotations

import re

from ..tables.readers import separators
from ..tables.readers.json_values import dotted_keys, is_too_deep, too_deep
from ..tables.readers.reader import LIKELY, ONLY_BY_NAME, SURE
from ..text.hidden import clean_value
from . import access, spots, wrappers
from .entries import HEAD, STRAY, Entry
from .reader import Log
from .reading import A_PAIR, A_REQUEST, A_TIME, AN_OBJECT
from .spots import Spot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.columns import Item
    from ..tables.start import Start

_OBJECT = r' *\{[ \t]*(?:"[^\t]*$|".*\}[ ]*$|\}[^\t]*$)'
_PREFIXED = r' *[^{ ][^{]*\{ *".*\} *$'
_IN_A_HEAD = {"time": spots.HEAD_TIME, "level": spots.HEAD_LEVEL}
_GAINED = "time level message pattern exception source stream host program pid".split()
_MOST_KEYS = 1000  # in a message


class Format(Log):
    joins = False

    def own_spots(self, name: str) -> list[Spot]:
        """Give the spots of a name in this format itself."""
        raise NotImplementedError

    def has_own(self, items: list[Item]) -> bool:
        """Say whether the start shows all these names, with no standard field to fill in."""
        return all(self._is_own(item.text) or self._is_own(item.name) for item in items)

    def spots_of(self, name: str) -> list[Spot]:
        own = self.own_spots(name)
        found = own if self._is_own(name) else [*own, *self.gained_spots(name)]
        kind = _IN_A_HEAD.get(name.lower())
        is_outermost = bool(self.fields.in_outer(name)) and self.needs == AN_OBJECT and found is own
        return [Spot(kind), *found] if kind and self.forms.has_heads and not is_outermost else found

    def gained_spots(self, name: str) -> list[Spot]:
        if name.lower() not in _GAINED:
            return []
        return [spot for spot in self.fields.spots(name) if self.has_use_for(spot)]

    def has_use_for(self, spot: Spot) -> bool:
        return spot.kind != spots.AFTER_HEAD or self.forms.has_heads

    def fits_most(self) -> bool:
        """Say whether half of the sample's lines fit. It is enough if all telling ones do."""
        if self.telling() and all(map(self.fits, self.telling())):
            return True
        filled = [entry for entry in self.sample() if entry.first.strip(" ")]
        return 2 * len(list(filter(self.fits, filled))) >= len(filled)

    def _is_own(self, name: str) -> bool:
        return self.fields.has(self.own_spots(name))


class JsonLines(Format):
    """One object a line, perhaps after a prefix."""

    about = "JSON"
    unit = "JSON object"
    needs = AN_OBJECT

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        lines = start.filled if "{" in start.text and not self.options.separator else []
        is_cri = self.layers.wrapper.code == wrappers.CRI
        objects = [line for line in lines if re.match(_OBJECT, line)]
        prefixed = [x for x in lines if re.match(_PREFIXED, x) or (is_cri and " P " in x)]
        has_prefix = 2 * len(prefixed) > len(lines) or not objects
        if objects and (objects[0] is lines[0] or 2 * len(objects) >= len(lines)):
            self.fit = SURE
        elif prefixed and has_prefix:
            self.fit = ONLY_BY_NAME
        elif objects and self.options.names:
            is_table = len(lines) - len(objects) > 1 and start.view(separators.likely)
            is_log = self.layers.share(HEAD) > 1 / 2
            self.fit = ONLY_BY_NAME if is_table or is_log else LIKELY
        self.takes_prefix = has_prefix
        self.forms = self.forms.with_any_prefix()

    def own_spots(self, name: str) -> list[Spot]:
        return self.fields.in_outer(name) or [Spot(spots.KEY, name)]

    def gained_spots(self, name: str) -> list[Spot]:
        in_body = [Spot(spots.KEY, name)] if self.fields.in_outer(name) else []
        return [*in_body, *super().gained_spots(name)]

    def shown_keys(self) -> list[str]:
        objects = (entry.line.outer or entry.json() for entry in self.sample() if self.fits(entry))
        keys = dotted_keys(next(filter(None, objects), {}))
        return [clean_value(key) for _, key in zip(range(_MOST_KEYS), keys)]

    def fits(self, entry: Entry) -> bool:
        if entry.line.outer is not None:
            return True
        is_whole = entry.first.lstrip().startswith("{") or self.takes_prefix
        return is_whole and entry.json() is not None

    def skip_entry(self, entry: Entry) -> None:
        text = entry.first[max(entry.object_start(), 0) :]
        if text.lstrip().startswith("{") and is_too_deep(text):
            raise too_deep(entry.line.number)
        super().skip_entry(entry)


class Logfmt(Format):
    about = "logfmt"
    unit = "key=value"
    needs = A_PAIR

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self.forms = self.forms.with_any_prefix()
        if "=" in start.text and self.fits_most():
            self.fit = ONLY_BY_NAME

    def own_spots(self, name: str) -> list[Spot]:
        return [Spot(spots.KEY, name)]

    def shown_keys(self) -> list[str]:
        return list(dict.fromkeys(key for entry in self.sample() for key in _pairs_of(entry)))

    def fits(self, entry: Entry) -> bool:
        return bool(_pairs_of(entry))


class Access(Format):
    about = "an access log"
    unit = "entry of an access log"
    has_fixed_keys = True
    needs = A_REQUEST

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        if access.CLUE in start.text and self.fits_most():
            self.fit = ONLY_BY_NAME

    def own_spots(self, name: str) -> list[Spot]:
        if name.lower() == "path":
            return [Spot(spots.REQUEST, index=access.TARGET)]
        return self.fields.in_request(name.lower())

    def spots_of(self, name: str) -> list[Spot]:
        return self.own_spots(name) or [Spot(spots.KEY, name), *self.gained_spots(name)]

    def has_key(self, name: str) -> bool:
        return bool(self.own_spots(name)) or super().has_key(name)

    def has_own(self, items: list[Item]) -> bool:
        return all(self.own_spots(item.text) or self.own_spots(item.name) for item in items)

    def shown_keys(self) -> list[str]:
        requests = filter(None, (entry.request() for entry in self.sample()))
        count = max((len(each.values) for each in requests), default=0) - len(access.NAMES)
        names = "client user time method path protocol status bytes referer agent".split()
        return names + [f"extra.{number}" for number in range(1, count + 1)]

    def fits(self, entry: Entry) -> bool:
        return entry.request() is not None


class Timed(Format):
    """Lines with a time. A line without one continues the record above."""

    unit = "time at its start"
    has_fixed_keys = True
    needs = A_TIME
    joins = True

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        wrapper = self.layers.wrapper
        if self.forms.has_heads or wrapper.code == wrappers.CRI or wrapper.has_stamps:
            self.fit = ONLY_BY_NAME

    def own_spots(self, name: str) -> list[Spot]:
        first = {"time": [Spot(spots.WRAPPER_TIME)], "message": [Spot(spots.AFTER_TIME)]}
        is_own = name.lower() in ("time", "level", "message")
        return [*first.get(name.lower(), []), *self.fields.spots(name)] if is_own else []

    def spots_of(self, name: str) -> list[Spot]:
        return self.own_spots(name) or self.fields.spots(name)

    def has_key(self, name: str) -> bool:
        return bool(self.own_spots(name)) or (not name.isdigit() and super().has_key(name))

    def has_own(self, items: list[Item]) -> bool:
        return all(self.own_spots(item.text) or self.own_spots(item.name) for item in items)

    def shown_keys(self) -> list[str]:
        return ["time", "level", "message"]

    def fits(self, entry: Entry) -> bool:
        return entry.kind != STRAY or bool(entry.follows or entry.line.time)


def _pairs_of(entry: Entry) -> dict[str, str]:
    request = entry.request()
    return request.pairs if request else entry.pairs().values
