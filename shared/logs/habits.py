"""How the heads of one log are written, as some lines of its sample show."""

from __future__ import annotations

from ..tables.header import commonest
from ..tables.values import layouts
from . import level_words
from .heads import (
    FIRST,
    MOST_PLACES,
    NO_SYSLOG,
    WITH_DIGITS,
    WITH_MONTH,
    Head,
    Heads,
    end_of_time,
    read_tag,
    starts_of_times,
)

_EVERYWHERE = (1 << MOST_PLACES) - 1
_FIRST_HEAD_WITHIN = 20  # lines
_MOST_REACH = 2
_IN_LINES = {*layouts.OF_LOGS, *layouts.DOUBTFUL}


class _Sighting:
    """The first time in a line."""

    def __init__(self, text: str, place: int, start: int, layout: str) -> None:
        self.place = place
        self.layout = layout
        self.is_indented = text[0] in " \t"
        self.is_comment = text[0] == "#"
        self.follows_tags = not self.is_indented and all(map(_is_tag, text[:start].split()))


def heads_of(texts: list[str]) -> Heads:
    """Learn from lines that are not blank, and have no body at their start."""
    heads = Heads()
    sightings = list(map(_first_time, texts))
    unindented = len([text for text in texts if text[0] not in " \t"])
    accepted = _accepted(sightings, unindented)
    shown = list(dict.fromkeys(each.layout for each in accepted))
    heads.layouts = list(dict.fromkeys([*_certain_first(shown), *layouts.OF_LOGS]))
    placed = [each for each in accepted if each.place != FIRST]
    heads.placed_layouts = _certain_first(list(dict.fromkeys(each.layout for each in placed)))
    heads.places = sum({1 << each.place for each in placed})
    if accepted:
        found = [head for head in map(heads.find, texts) if head]
        heads.syslog = _kind_of_syslog(found)
        _learn_levels(heads, found)
    return heads


def _first_time(text: str) -> _Sighting | None:
    """Find a time in any layout and at any place. The layout that takes most of it wins."""
    for place, start in starts_of_times(text, _EVERYWHERE):
        fitting = [each for each in layouts.fitting(text, start) if each in _IN_LINES]
        ends = {layout: end_of_time(layout, text, start) for layout in fitting}
        layout = max(ends, key=ends.__getitem__, default="")
        if layout and ends[layout] and (place == FIRST or _has_clock(text[start : ends[layout]])):
            return _Sighting(text, place, start, layout)
    return None


def _has_clock(time: str) -> bool:
    """Say whether a time is more than a date, and more than a number with a point or a colon."""
    digits = sum(map(str.isdigit, time))
    return time.count(":") > 1 or digits >= 10


def _is_tag(word: str) -> bool:
    """Say whether a word before a time is unlike those of a sentence."""
    letters = word.rstrip(":,")
    return not letters.isalpha() or level_words.is_strong(letters)


def _accepted(sightings: list[_Sighting | None], line_count: int) -> list[_Sighting]:
    """Keep the times that are a habit of the log, and not just part of some message."""
    seen = [each for each in sightings if each]
    first = next((each for each in sightings[:_FIRST_HEAD_WITHIN] if each), None)

    def is_common(count: int, share: int) -> bool:
        return share * count >= line_count

    def is_sure(each: _Sighting) -> bool:
        if each.layout in layouts.OF_LOGS:
            return True
        alike = [x for x in seen if x.layout == each.layout]
        return is_common(len(alike), 2) or (first in alike and each.place == FIRST)

    sure = list(filter(is_sure, seen))
    at_start = [each for each in sure if each.place == FIRST]
    later = [each for each in sure if each.place != FIRST]
    if at_start and 2 * len(at_start) >= len(later):
        near = [x for x in later if x.place <= _MOST_REACH and not x.is_comment]
        return [*at_start, *(x for x in near if x.follows_tags)]
    if is_common(len(later), 2):
        is_padded = 4 * len([x for x in later if x.is_indented]) >= len(later)
        return [*at_start, *(x for x in later if is_padded or not x.is_indented)]
    tagged = [each for each in later if each.follows_tags]
    return [*at_start, *tagged] if first in tagged or len(tagged) > 2 else at_start


def _certain_first(shown: list[str]) -> list[str]:
    return sorted(shown, key=lambda layout: layout not in layouts.OF_LOGS)


def _kind_of_syslog(found: list[Head]) -> int:
    """Say how the times of syslog's lines start, if there are such lines without a priority."""
    with_month = [x for x in found if not x.start and x.time[0].isalpha() and x.time[3:4] == " "]
    with_digits = [x for x in found if not x.start and x.time[10:11] == "T"]
    for kind, heads in (WITH_MONTH, with_month), (WITH_DIGITS, with_digits):
        tagged = [head for head in heads if read_tag(head) and head.program]
        has_pid = any(head.pid.isdigit() or head.program == "kernel" for head in tagged)
        are_hosts = not any(head.host.startswith("[") for head in tagged)
        if (
            tagged
            and 2 * len(tagged) >= len(heads)
            and are_hosts
            and (has_pid or kind == WITH_MONTH)
        ):
            return kind
    return NO_SYSLOG


def _learn_levels(heads: Heads, found: list[Head]) -> None:
    """Find whether most heads have a level, and what it takes to find that."""
    plain = _with_levels(heads, found)
    heads.takes_letters = True
    lettered = _with_levels(heads, found)
    are_words = len(found) < 3 and any(map(_starts_as_a_sentence, lettered))
    gains_most = 5 * len(lettered) >= 4 * len(found) > 5 * len(plain)
    heads.takes_letters = gains_most and not are_words
    best = lettered if heads.takes_letters else plain
    if len(best) < len(found) and (best or len(found) > 2):
        heads.reach = _reach(heads, found, len(best))
        best = _with_levels(heads, found)
    heads.has_level = 2 * len(best) >= len(found)


def _reach(heads: Heads, found: list[Head], count_so_far: int) -> int:
    """Give the token that most levels are in, if looking that far past words finds more of them."""
    heads.reach = _MOST_REACH
    further = [x.found.index for x in _with_levels(heads, found) if x.found]
    place = commonest(further, default=0)
    is_habit = 5 * further.count(place) >= 4 * len(found)
    return min(place, _MOST_REACH) if is_habit and len(further) > count_so_far else 0


def _starts_as_a_sentence(head: Head) -> bool:
    """Say whether the letter that was taken for a level is rather like that of `I am up`."""
    if not head.found or head.found.index:
        return False
    first, _, rest = head.text[head.after_time :].lstrip(" ").partition(" ")
    return len(first.rstrip(",")) == 1 and rest[:1].islower()


def _with_levels(heads: Heads, found: list[Head]) -> list[Head]:
    fresh = [Head(each.text, each.start, each.start + len(each.time)) for each in found]
    for head in fresh:
        heads.read(head)
    return [head for head in fresh if head.level and not head.is_syslog]
