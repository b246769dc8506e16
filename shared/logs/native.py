"""The reading of a log as the tables that log.h reads."""

from __future__ import annotations

from ..kernel import LOG, OVERREAD, halves
from ..tables.readers.native_keys import LONGEST_NAME, MOST_NAMES, keys_plan
from ..tables.readers.reader import Plan
from ..tables.values import layouts
from ..text.hidden import inert_bits
from . import access, level_words, spots, wrappers
from .spots import Spot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..kernel import Words
    from .heads import Heads
    from .layers import Layers
    from .reading import Reading

_LONGEST_KNOWN, _KNOWN_SLOTS, _SCATTER = 15, 512, 0x9E3779B97F4A7C15  # as in masks.h
_KEYS_OF_WRAPPERS = {
    wrappers.DOCKER: wrappers.DOCKER_KEYS,
    wrappers.JOURNAL: [*wrappers.JOURNAL_KEYS, *wrappers.JOURNAL_SOURCES],
}


def plan(reading: Reading) -> Plan | None:
    """Plan the kernel's work, unless the fields are beyond it."""
    every = [spot for field in reading.fields for spot in field]
    inner = _names(every, spots.KEY, spots.OWN_KEY)
    wrapper_keys = _KEYS_OF_WRAPPERS.get(reading.layers.wrapper.code, [])
    outer = wrapper_keys + _names(every, spots.OUTER_KEY)
    if max(len(inner), len(outer), len(reading.fields)) > MOST_NAMES or any(map(_is_beyond, every)):
        return None
    asked = {spot.name for spot in every if spot.kind == spots.KEY}
    codes: list[int] = []
    ends = [0]
    for field in reading.fields:
        for spot in field:
            codes += spot.kind, _argument(spot, inner, outer, len(wrapper_keys)), spot.form
        ends.append(len(codes) // 3)
    tables = [
        _settings(reading),
        ends,
        codes,
        *_heads(reading.forms.heads),
        *keys_plan(inner, asked),
        *_wrapper(reading.layers, outer[len(wrapper_keys) :]),
        *keys_plan(outer, set(outer[len(wrapper_keys) :])),
        inert_bits(),
        *_known_words(every),
    ]
    return Plan(LOG, list(range(len(reading.fields))), tables)


def _names(every: list[Spot], *kinds: int) -> list[str]:
    return list(dict.fromkeys(spot.name for spot in every if spot.kind in kinds))


def _is_beyond(spot: Spot) -> bool:
    is_far = spot.kind == spots.REQUEST and spot.index >= access.MOST_VALUES
    return is_far or spot.kind == spots.DATE_AND_CLOCK or len(spot.name.encode()) > LONGEST_NAME


def _argument(spot: Spot, inner: list[str], outer: list[str], first_outer: int) -> int:
    if spot.kind in (spots.KEY, spots.OWN_KEY):
        return inner.index(spot.name)
    return outer.index(spot.name, first_outer) if spot.kind == spots.OUTER_KEY else spot.index


def _settings(reading: Reading) -> list[int]:
    forms = reading.forms
    unseen = sum(1 << at for at in reading.unseen)
    settings = [*halves(unseen), reading.awaits_any, reading.watches_repeats]
    settings += reading.needs, reading.takes_prefix, reading.joins
    settings += forms.has_heads, forms.has_requests, forms.has_pair_lines, forms.takes_any_prefix
    return settings


def _heads(heads: Heads) -> list[Words]:
    words = b"".join(
        word.word.encode().ljust(16, b"\0")
        + word.level.encode().ljust(8, b"\0")
        + bytes([len(word.word), len(word.level), word.strength]).ljust(8, b"\0")
        for word in sorted(level_words.WORDS.values(), key=lambda each: each.word)
    )
    return [
        [heads.places, heads.reach, heads.takes_letters, heads.has_level, heads.syslog],
        layouts.for_kernel(heads.layouts),
        layouts.for_kernel(heads.placed_layouts),
        words + OVERREAD,
    ]


def _known_words(every: list[Spot]) -> list[Words]:
    """Plan the words that patterns know, with a hash table of them, if any spot needs a pattern."""
    if not any(spot.form or spot.kind in (spots.ROUTE, spots.MASKED_ROUTE) for spot in every):
        return [b"", b""]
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
    return [known, bytes(slots)]


def _wrapper(layers: Layers, outer_names: list[str]) -> list[Words]:
    wrapper = layers.wrapper
    reads_own_keys = any(x.lower().partition(".")[0] in wrappers.DOCKER_KEYS for x in outer_names)
    splits = isinstance(wrapper, wrappers.Docker) and wrapper.splits
    pod = layers.pod.encode()
    settings = [wrapper.code, wrapper.word_count, wrapper.has_keys, wrapper.has_stamps]
    settings += splits, reads_own_keys, len(pod)
    plain = b"".join(source.encode() + b"\n" for source in sorted(layers.plain_sources))
    return [settings, pod + OVERREAD, plain + b"\0" + OVERREAD]
