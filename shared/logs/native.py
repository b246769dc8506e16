"""The reading of a log as the tables that log.h reads."""

from __future__ import annotations

from ..kernel import LOG, OVERREAD
from ..tables.readers.native_keys import LONGEST_NAME, MOST_NAMES, keys_plan
from ..tables.readers.reader import Loop
from ..tables.values import layouts
from ..text.hidden import inert_bits
from . import access, level_words, spots, wrappers
from .spots import Spot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Plan, Row
    from .heads import Heads
    from .layers import Layers
    from .reading import Reading

_LONGEST_KNOWN, _KNOWN_SLOTS, _SCATTER = 15, 512, 0x9E3779B97F4A7C15  # as in masks.h
_KEYS_OF_WRAPPERS = {
    wrappers.DOCKER: wrappers.DOCKER_KEYS,
    wrappers.JOURNAL: [*wrappers.JOURNAL_KEYS, *wrappers.JOURNAL_SOURCES],
}


def plan(reading: Reading) -> Loop | None:
    """Plan the kernel's work, unless the fields are beyond it."""
    every = [spot for field in reading.fields for spot in field]
    inner = _names(every, spots.KEY, spots.OWN_KEY)
    wrapper_keys = _KEYS_OF_WRAPPERS.get(reading.layers.wrapper.code, [])
    outer = wrapper_keys + _names(every, spots.OUTER_KEY)
    if max(len(inner), len(outer), len(reading.fields)) > MOST_NAMES or any(map(_is_beyond, every)):
        return None
    asked = {spot.name for spot in every if spot.kind == spots.KEY}
    rows: list[Row] = []
    field_starts = [0]
    for field in reading.fields:
        for spot in field:
            index = _argument(spot, inner, outer, len(wrapper_keys))
            rows.append({"kind": spot.kind, "index": index, "form": spot.form})
        field_starts.append(len(rows))
    entries: Plan = {
        "spots": rows,
        "field_starts": field_starts,
        "forms": {**_forms(reading), "keys": keys_plan(inner, asked), "masker": _masker(every)},
        "wrapper": _wrapper(reading.layers, wrapper_keys, outer[len(wrapper_keys) :]),
        "inert": inert_bits(),
        "unseen": sum(1 << at for at in reading.unseen),
        "awaits_any": reading.awaits_any,
        "watches_repeats": reading.watches_repeats,
        "needs": reading.needs,
        "takes_prefix": reading.takes_prefix,
        "joins": reading.joins,
    }
    return Loop(LOG, list(range(len(reading.fields))), entries)


def _names(every: list[Spot], *kinds: int) -> list[str]:
    return list(dict.fromkeys(spot.name for spot in every if spot.kind in kinds))


def _is_beyond(spot: Spot) -> bool:
    is_far = spot.kind == spots.REQUEST and spot.index >= access.MOST_VALUES
    return is_far or spot.kind == spots.DATE_AND_CLOCK or len(spot.name.encode()) > LONGEST_NAME


def _argument(spot: Spot, inner: list[str], outer: list[str], first_outer: int) -> int:
    if spot.kind in (spots.KEY, spots.OWN_KEY):
        return inner.index(spot.name)
    return outer.index(spot.name, first_outer) if spot.kind == spots.OUTER_KEY else spot.index


def _forms(reading: Reading) -> Plan:
    forms = reading.forms
    return {
        "heads": _heads(forms.heads),
        "has_heads": forms.has_heads,
        "has_requests": forms.has_requests,
        "has_pair_lines": forms.has_pair_lines,
        "takes_any_prefix": forms.takes_any_prefix,
    }


def _heads(heads: Heads) -> Plan:
    words = b"".join(
        word.word.encode().ljust(16, b"\0")
        + word.level.encode().ljust(8, b"\0")
        + bytes([len(word.word), len(word.level), word.strength]).ljust(8, b"\0")
        for word in sorted(level_words.WORDS.values(), key=lambda each: each.word)
    )
    return {
        "places": heads.places,
        "reach": heads.reach,
        "takes_letters": heads.takes_letters,
        "has_level": heads.has_level,
        "syslog": heads.syslog,
        "layouts": layouts.for_kernel(heads.layouts),
        "placed_layouts": layouts.for_kernel(heads.placed_layouts),
        "level_words": words + OVERREAD,
    }


def _needs_masker(spot: Spot) -> bool:
    is_route = spot.kind in (spots.ROUTE, spots.MASKED_ROUTE)
    return is_route or spot.form in (spots.FIRST_LINE, spots.MASKED)


def _masker(every: list[Spot]) -> Plan:
    """Plan the words that patterns know, with a hash table of them, if any spot needs a pattern."""
    if not any(map(_needs_masker, every)):
        return {}
    from .masks import ENDINGS, FOLLOWERS, LEADERS

    lists = LEADERS, FOLLOWERS, ENDINGS
    known, slots = b"", bytearray(_KNOWN_SLOTS)
    for number, word in enumerate(dict.fromkeys(word for each in lists for word in each), 1):
        bits = sum(1 << at for at, each in enumerate(lists) if word in each)
        known += word.encode().ljust(_LONGEST_KNOWN, b"\0") + bytes([bits])
        slot = int.from_bytes(word.encode()[:8], "little") * _SCATTER >> 32
        while slots[slot % _KNOWN_SLOTS]:
            slot += 1
        slots[slot % _KNOWN_SLOTS] = number
    return {"known": known, "slots": bytes(slots)}


def _wrapper(layers: Layers, own_keys: list[str], asked: list[str]) -> Plan:
    """Plan a wrapper, among whose keys its own ones are sought, and then those `asked` for."""
    wrapper, pod = layers.wrapper, layers.pod.encode()
    plain = b"".join(source.encode() + b"\n" for source in sorted(layers.plain_sources))
    return {
        "kind": wrapper.code,
        "word_count": wrapper.word_count,
        "has_keys": wrapper.has_keys,
        "has_stamps": wrapper.has_stamps,
        "splits": isinstance(wrapper, wrappers.Docker) and wrapper.splits,
        "reads_own_keys": any(x.lower().partition(".")[0] in wrappers.DOCKER_KEYS for x in asked),
        "pod": pod + OVERREAD,
        "pod_size": len(pod),
        "plain_sources": plain + b"\0" + OVERREAD,
        "keys": keys_plan(own_keys + asked, set(asked)),
    }
