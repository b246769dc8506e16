"""The parts of an overview, as lines that fit a screen. One with nothing to say has none."""

from __future__ import annotations

from ..answers.aligned import handy_duration
from ..answers.chart import GUTTER, padded, shortened, sparks_for, width_of
from ..answers.kinds import TIME
from ..logs.levels import LEVELS
from ..logs.similar import merged
from ..reporter import visible
from ..tables.values.intervals import DAY, HOUR, MINUTE, SECOND
from ..tables.values.moments import spelled_instant
from .census import MOST_INTERVALS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tables.values.zones import Zones
    from .census import Census, Patterns
    from .fields import Portrait

_INDENT = "  "
_LABEL_WIDTH = len("records  ")
_FEWEST_SPARKS = 4
_ERROR_PATTERNS, _PATTERNS = 4, 5
_MOST_FIELDS = 24  # that have a line each
_FEW_FIELDS = 12  # Among more, the rare ones are only named.
_WIDEST_NAME = 24
_MOST_VALUES = 5
_LEAST_VALUE_WIDTH = 16
_UNITS = {"d": DAY, "h": HOUR, "m": MINUTE, "s": SECOND}


class Page:
    def __init__(self, census: Census, zones: Zones, width: int) -> None:
        self._census = census
        self._zones = zones
        self._width = width

    def top(self, label: str, format_name: str, has_window: bool) -> list[str]:
        """Say what the input is, and give its times and levels."""
        count = _counted(self._census.count, "record") + (" in the window" if has_window else "")
        about = ", ".join(filter(None, [format_name, count]))
        room = self._width - len(about) - len(": ")
        if room >= min(len(label), _LEAST_VALUE_WIDTH):
            title = [f"{shortened(visible(label), room)}: {about}"]
        else:
            title = [
                f"{shortened(visible(label), self._width - 1)}:",
                shortened(about, self._width),
            ]
        return [*title, *self._times(), *self._levels()]

    def chart(self) -> list[str]:
        census = self._census
        if not census.first:
            return []
        room = self._width - _LABEL_WIDTH - len(f"  up to {census.count} in 364d")
        intervals = census.intervals_for(min(max(room, _FEWEST_SPARKS), MOST_INTERVALS))
        rows = {"records": census.counts_by(intervals, of_errors=False)}
        if not _FEWEST_SPARKS <= len(rows["records"]) <= room:
            return []
        if census.error_count():
            rows["errors"] = census.counts_by(intervals, of_errors=True)
        length = spelled_length(intervals.length)
        return [
            _labelled(label, f"{sparks_for(counts)}  up to {max(counts)} in {length}")
            for label, counts in rows.items()
        ]

    def error_patterns(self) -> list[str]:
        patterns = self._census.error_patterns
        return self._patterns("commonest errors", patterns, _ERROR_PATTERNS, least_count=1)

    def patterns(self) -> list[str]:
        census = self._census
        is_prose = 2 * len(census.patterns.counts) > census.count
        if is_prose or census.error_count() == census.count:
            return []
        return self._patterns("commonest patterns", census.patterns, _PATTERNS, least_count=2)

    def fields(self, portraits: list[Portrait], other_names: list[str]) -> list[str]:
        """Give a line to each of the main fields, and name the others."""
        main = [x for x in portraits if len(portraits) <= _FEW_FIELDS or not x.is_rare()]
        shown = (main or portraits)[:_MOST_FIELDS]
        if not shown:
            return []
        total = shown[0].total
        sampled = "" if total == self._census.count else f" (in a sample of {total} records)"
        rows = [["field", "kind", "filled"]]
        rows += [[visible(x.name), x.kind, _share(len(x.filled), total)] for x in shown]
        name_width, kind_width, share_width = (max(map(width_of, x)) for x in zip(*rows))
        name_width = min(name_width, _WIDEST_NAME)
        starts = [
            GUTTER.join(
                [padded(name, name_width), kind.ljust(kind_width), x.rjust(share_width), ""]
            )
            for name, kind, x in rows
        ]
        room = max(self._width - width_of(starts[0]), _LEAST_VALUE_WIDTH)
        values = [f"values{sampled}", *(_values_of(each, room) for each in shown)]
        lines = [(start + text).rstrip(" ") for start, text in zip(starts, values)]
        others = [*(each.name for each in portraits if each not in shown), *other_names]
        return lines + self._wrapped(f"and {len(others)} more:", list(map(visible, others)))

    def _times(self) -> list[str]:
        census, zones = self._census, self._zones
        if not census.first:
            return []
        first, last = (spelled_instant(x, zones, False) for x in (census.first, census.last))
        remarks = [handy_duration(str(census.span()))] if census.span() else []
        remarks += [zones.shown.name] if zones.is_stated else []
        text = first if first == last else f"{first} to {last}"
        remark = f" ({', '.join(remarks)})" if remarks else ""
        if _LABEL_WIDTH + len(text + remark) > self._width:
            return [_labelled("time", f"{first} to"), _labelled("", last + remark)]
        return [_labelled("time", text + remark)]

    def _levels(self) -> list[str]:
        by_rank = self._census.by_rank
        if not any(by_rank):
            return []
        names = ["none", *LEVELS]
        counts = [f"{names[rank]} {by_rank[rank]}" for rank in sorted(by_rank, reverse=True)]
        return self._wrapped("levels".ljust(_LABEL_WIDTH - 1), counts)

    def _patterns(self, title: str, patterns: Patterns, most: int, least_count: int) -> list[str]:
        counts = _merged_counts(patterns)
        in_order = sorted(counts, key=lambda pattern: (-counts[pattern], pattern))
        shown = [pattern for pattern in in_order[:most] if counts[pattern] >= least_count]
        if not shown:
            return []
        if not patterns.is_exact:
            title += " (too many to count exactly: each has at least its count)"
        elif len(counts) > len(shown):
            title += f" ({len(shown)} of {len(counts)})"
        digits = len(str(counts[shown[0]]))
        rows = [f"{_INDENT}{counts[x]:>{digits}}{GUTTER}{visible(x) or '-'}" for x in shown]
        return [title, *(shortened(row, self._width) for row in rows)]

    def _wrapped(self, start: str, items: list[str]) -> list[str]:
        lines = [start] if items else []
        for at, item in enumerate(items, 1):
            text = shortened(item, _WIDEST_NAME) + ("," if at < len(items) else "")
            if width_of(f"{lines[-1]} {text}") > self._width:
                lines.append(" " * min(len(start), _LABEL_WIDTH - 1))
            lines[-1] += f" {text}"
        return lines


def spelled_length(length: int) -> str:
    """Spell whole seconds, which are given in milliseconds, in the largest unit that fits."""
    return next(f"{length // size}{unit}" for unit, size in _UNITS.items() if not length % size)


def _merged_counts(patterns: Patterns) -> dict[str, int]:
    texts = [pattern.decode() for pattern in patterns.counts]
    changed = merged(texts)
    counts: dict[str, int] = {}
    for text, count in zip(texts, patterns.counts.values()):
        counts[changed[text]] = counts.get(changed[text], 0) + count
    return counts if any(counts) else {}


def _values_of(portrait: Portrait, room: int) -> str:
    if portrait.is_counted:
        return "as above"
    if in_order := portrait.in_order:
        least, median, greatest = in_order[0], in_order[(len(in_order) - 1) // 2], in_order[-1]
        text = f"{least} to {greatest}"
        has_median = portrait.kind != TIME
        return shortened(visible(f"{text}, median {median}" if has_median else text), room)
    text = "" if portrait.repeats() or len(portrait.counts) < 2 else "such as "
    for at, (value, count) in enumerate(list(portrait.counts.items())[:_MOST_VALUES]):
        has_share = portrait.repeats() and len(portrait.counts) > 1
        share = f" {_share(count, portrait.total)}" if has_share else ""
        comma = ", " if at else ""
        left = room - width_of(text + comma + share)
        shown = visible(value[: 2 * room].partition("\n")[0])
        if at and left < min(width_of(shown), _LEAST_VALUE_WIDTH):
            break
        text += comma + shortened(shown, left) + share
    return text


def _share(count: int, total: int) -> str:
    """Spell a percentage, in which 0 and 100 are exact."""
    percent = round(100 * count / total)
    if count in (0, total) or 0 < percent < 100:
        return f"{percent}%"
    return ">99%" if percent else "<1%"


def _labelled(label: str, text: str) -> str:
    return label.ljust(_LABEL_WIDTH) + text


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}" if count == 1 else f"{count or 'no'} {thing}s"
