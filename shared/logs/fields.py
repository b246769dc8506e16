"""Which spots each name of a log stands for, and in what order."""

from __future__ import annotations

from ..tables.readers.json_values import dotted_keys
from . import access, spots, wrappers
from .entries import HEAD, PAIRS, STRAY, Entry
from .layers import Layers
from .spots import Spot, key_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

LABEL = "\0source"  # a name that no log has, for the source that a wrapper names
UNMASKED = "\0unmasked"  # another, for the text that `pattern` is made from
_IN_A_HEAD = {"host": spots.HOST, "program": spots.PROGRAM, "pid": spots.PID}
_IN_A_WRAPPER = {"stream": spots.STREAM, "source": spots.SOURCE}
_SHOWN_OF_REQUESTS = "client user method path query protocol status bytes referer agent".split()
_KEYS_OF_TRACES = """stack_trace stacktrace exc_info stack error.stack_trace err.stack error.stack
message msg""".split()
_MOST_NAMES = 1000


class Fields:
    """The fields of one log. Its sample has the `entries`, of which a few are `telling`."""

    def __init__(
        self,
        layers: Layers,
        entries: Callable[[], Iterator[Entry]],
        telling: Callable[[], list[Entry]],
    ) -> None:
        self._layers = layers
        self._entries = entries
        self._telling = telling
        self._aliases: dict[str, list[str]] = {}

    def spots(self, name: str) -> list[Spot]:
        small = name.lower()
        standard = {"time": self._time, "level": self._level, "message": self._message}
        if small in standard:
            return standard[small]()
        if name == LABEL:
            return [Spot(spots.SOURCE)]
        if small in ("pattern", UNMASKED):
            return self._pattern(is_masked=small != UNMASKED)
        found = [Spot(_IN_A_HEAD[small])] if small in _IN_A_HEAD else []
        found += self.in_request(small)
        found.append(Spot(spots.KEY, name))
        if small in _IN_A_WRAPPER:
            return [*found, Spot(_IN_A_WRAPPER[small])]
        if small == "exception":
            found.append(Spot(spots.EXCEPTION))
            found += [Spot(spots.KEY, key, form=spots.ROOT_EXCEPTION) for key in _KEYS_OF_TRACES]
        if name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 9:
            return found if self.has(found) else [Spot(spots.LINE_WORD, index=int(name) - 1)]
        return found + self.in_outer(name)

    def in_request(self, name: str) -> list[Spot]:
        """Give the spot that an entry of an access log has for a name in small letters, if any."""
        number = name.removeprefix("extra.")
        if number != name and number.isascii() and number.isdigit() and 0 < len(number) < 5:
            index = len(access.NAMES) + int(number) - 1
            return [] if number.startswith("0") else [Spot(spots.REQUEST, index=index)]
        names = access.NAMES + (self._extra_names() if name in access.INGRESS_NAMES else [])
        is_known = name in names and name != "target"
        return [Spot(spots.REQUEST, index=names.index(name))] if is_known else []

    def in_outer(self, name: str) -> list[Spot]:
        has_outer = self._layers.wrapper.code in (wrappers.DOCKER, wrappers.JOURNAL)
        return [Spot(spots.OUTER_KEY, name)] if has_outer else []

    def has(self, places: list[Spot]) -> bool:
        """Say whether some record of the sample has one of these spots."""
        values = (spots.first_value(places, self._layers, entry) for entry in self._entries())
        return any(value is not None for value in values)

    def has_own_pattern(self) -> bool:
        """Say whether records have a key `pattern`, and not just a few in their messages."""
        if "pattern" not in self._layers.start.text.lower():
            return False
        entries = [entry for entry in self._entries() if "pattern" in entry.first.lower()]
        having = [x for x in entries if key_in(self._layers, x, "pattern") is not None]
        is_own = any(entry.kind != STRAY and entry.owns_its_keys() for entry in having)
        return is_own or 2 * len(having) > len(list(self._entries()))

    def shown_names(self) -> list[str]:
        """List the fields that the sample has, each under one name."""
        entries = list(self._entries())
        names = ["time"] if self.has(self._known_time()) else []
        names += [x for x in ("level", "source", "stream", *_IN_A_HEAD) if self.has(self.spots(x))]
        hidden = {
            key.lower() for name in ("time", "level", "message") for key in self.aliases(name)
        }
        own = [name for name in self.own_names() if name.lower() not in hidden]
        has_text = any(entry.kind in (HEAD, STRAY) and not entry.request() for entry in entries)
        if has_text or self.has([Spot(spots.OWN_KEY, key) for key in self.aliases("message")]):
            names.append("message")
        if any(entry.more for entry in entries) and self.has([Spot(spots.EXCEPTION)]):
            names.append("exception")
        return list({name.lower(): name for name in [*names, *own]}.values())[:_MOST_NAMES]

    def own_names(self) -> list[str]:
        return list(
            dict.fromkeys(name for entry in self._entries() for name in self._names_in(entry))
        )

    def aliases(self, name: str) -> list[str]:
        """List the keys under which this log has `time`, `level` or `message`."""
        from .aliases import ALIASES

        def values_of(key: str) -> list[str]:
            return [
                key_in(self._layers, entry, key) or ""
                for entry in owners[key.partition(".")[0].lower()]
            ]

        if name not in self._aliases:
            owners = _Owners(self._telling_owners())
            self._aliases[name] = ALIASES[name].chosen(values_of)
        return self._aliases[name]

    def _names_in(self, entry: Entry) -> Iterator[str]:
        if request := entry.request():
            yield from _SHOWN_OF_REQUESTS
            extras = request.values[len(access.NAMES) :]
            numbers = (f"extra.{at}" for at, x in enumerate(extras, 1) if not access.is_pair(x))
            yield from self._extra_names() or numbers
            yield from request.keys.values()
            return
        yield from dotted_keys(entry.json() or {})
        keys = entry.pairs().keys.values()
        yield from keys if entry.kind == PAIRS else filter(_is_like_a_name, keys)

    def _telling_owners(self) -> list[Entry]:
        """List the telling records whose keys are their own, and not just in their messages."""
        return [entry for entry in self._telling() if entry.owns_its_keys()]

    def _extra_names(self) -> list[str]:
        """Name the extra values of an access log, if they are those of ingress-nginx."""
        first = next(filter(None, (entry.request() for entry in self._entries())), None)
        return access.extra_names(first) if first else []

    def _own_keys(self, name: str) -> list[Spot]:
        return [Spot(spots.OWN_KEY, key) for key in self.aliases(name)]

    def _time(self) -> list[Spot]:
        known = self._known_time()
        return known if self.has(known) else [*known, *self._other_time()]

    def _other_time(self) -> list[Spot]:
        from .aliases import other_time_key

        owners = self._telling_owners()
        keys = dict.fromkeys(key for entry in owners for key in self._names_in(entry))
        key = other_time_key(keys, lambda key: [key_in(self._layers, x, key) or "" for x in owners])
        return [Spot(spots.OWN_KEY, key)] if key else []

    def _known_time(self) -> list[Spot]:
        own = self._own_keys("time")
        clocks = (
            key_in(self._layers, x, "time") or "" for x in self._telling()[:1] if not x.head()
        )
        if "date" in self.aliases("time") and any(clock[2:3] == ":" for clock in clocks):
            own.insert(0, Spot(spots.DATE_AND_CLOCK))
        request = Spot(spots.REQUEST, index=access.TIME)
        return [Spot(spots.HEAD_TIME), request, *own, Spot(spots.WRAPPER_TIME)]

    def _level(self) -> list[Spot]:
        priorities = [Spot(spots.PRIORITY), Spot(spots.WRAPPER_PRIORITY)]
        own = self._own_keys("level")
        return [Spot(spots.HEAD_LEVEL), *own, *priorities, Spot(spots.LEVEL_IN_TEXT)]

    def _message(self) -> list[Spot]:
        return [*self._own_keys("message"), Spot(spots.AFTER_HEAD)]

    def _pattern(self, is_masked: bool) -> list[Spot]:
        if self.has_own_pattern():
            return [Spot(spots.KEY, "pattern")]
        form = spots.MASKED if is_masked else spots.FIRST_LINE
        route = Spot(spots.MASKED_ROUTE if is_masked else spots.ROUTE)
        return [route, *(Spot(x.kind, x.name, form=form) for x in self._message())]


def _is_like_a_name(key: str) -> bool:
    """Say whether what text has before an equals sign is more than a URL or some such."""
    return not any(sign in key for sign in "|/?&:,;()")


class _Owners:
    """The records that have each key, which is the first part of a name."""

    def __init__(self, entries: list[Entry]) -> None:
        self._by_key: dict[str, list[Entry]] = {}
        for entry in entries:
            keys = [*(entry.json() or {}), *entry.pairs().values]
            for key in {key.partition(".")[0].lower() for key in keys}:
                self._by_key.setdefault(key, []).append(entry)

    def __getitem__(self, key: str) -> list[Entry]:
        return self._by_key.get(key, [])
