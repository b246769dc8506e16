"""Lines into records: split lines are joined, and a stray line continues the record above it.

Lines of several sources and streams may alternate, so several records may be open at once. Records
are given in the order of their first lines, and only up to a line that none of them runs across:
the rest is read again with more.
"""

from __future__ import annotations

from . import pairs, wrappers
from .entries import HEAD, PAIRS, STRAY, Entry, Forms
from .layers import Layers
from .wrappers import Line

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..tables.cursor import Cursor

WINDOW = 200  # lines of others after which a record is over, as in log.h
_SPLIT_WINDOW = 10_000  # the same, for the rest of a split line
_MOST_QUOTED_LINES = 100
_BATCH = 16


class _Held:
    """A record in the making, whose first line starts at the index `at`."""

    def __init__(self, line: Line, at: int) -> None:
        self.line = line
        self.at = at
        self.parts: list[Line] = []  # those before it, if its line is split
        self.entry: Entry | None = None  # once its line is whole, unless it continues another
        self.last_number = line.number
        self.is_open = True

    def take_parts_of(self, earlier: _Held) -> None:
        """Go on with a split line. It counts as being where its last part is."""
        self.parts = earlier.parts
        self.parts.append(earlier.line)
        earlier.parts = []
        earlier.last_number = self.last_number
        earlier.is_open = False


class Assembly:
    """With `joins`, stray lines continue a record. Otherwise each line is one."""

    def __init__(self, layers: Layers, forms: Forms, joins: bool) -> None:
        self._layers = layers
        self._forms = forms
        self._has_whole_records = layers.wrapper.code == wrappers.JOURNAL
        self.joins = joins and not self._has_whole_records
        self.has_simple_rest = False  # whether what is left is one record, that the next one ends
        self._paused: Entry | None = None  # the last record, if only a pause has ended it

    def entries(self, cursor: Cursor) -> Iterator[Entry]:
        self._held: list[_Held] = []
        self._open: dict[str, _Held] = {}  # records, by their keys
        self._split: dict[str, _Held] = {}  # lines, by their keys
        self._needs_more = False
        self._due = _BATCH  # how many are held before the finished ones are looked for
        for line in self._lines(cursor):
            yield from self._take(line, cursor)
        self._close_at_end(cursor)
        yield from self._finished(cursor.line)
        is_one = len([held for held in self._held if held.entry]) == 1
        self.has_simple_rest = is_one and not (self._needs_more or self._layers.wrapper.has_keys)
        if self._held:
            cursor.go_back(self._held[0].at, self._held[0].line.number)

    def _lines(self, cursor: Cursor) -> Iterator[Line]:
        unwrap = self._layers.wrapper.unwrap
        for text in cursor.lines():
            yield unwrap(cursor.line, text)
            if self._needs_more:
                return

    def _take(self, line: Line, cursor: Cursor) -> Iterator[Entry]:
        self._close_stale(line.number - 1)
        held = _Held(line, cursor.at)
        self._held.append(held)
        if earlier := self._split.pop(line.key, None):
            held.take_parts_of(earlier)
        if line.is_partial:
            self._split[line.key] = held
        else:
            self._place(held, cursor)
        if len(self._held) >= self._due:
            yield from self._finished(held.last_number + 1)
            self._due = 2 * len(self._held) + _BATCH

    def _place(self, held: _Held, cursor: Cursor | None) -> None:
        """Have a whole line start a record, or continue one."""
        line = _joined([*held.parts, held.line]) if held.parts else held.line
        entry = self._forms.entry(line)
        above = self._open.pop(line.key, None)
        if above and above.entry and entry.kind == STRAY:
            above.entry.more.append(line.text)
            above.last_number = above.entry.last_number = held.last_number
            self._open[line.key] = above
            held.is_open = False
            return
        if above:
            above.is_open = False
        joins = self.joins and line.source not in self._layers.plain_sources
        is_blank = not line.text.strip(" \t")
        is_outside = (
            self._layers.wrapper.code != wrappers.BARE and not line.key and line.outer is None
        )
        held.entry = None if is_blank and (joins or is_outside) else entry
        held.is_open = joins and entry.kind in (HEAD, STRAY) and not is_blank
        if held.is_open:
            self._open[line.key] = held
        may_run_on = entry.kind == PAIRS and not (held.parts or self._has_whole_records)
        if may_run_on and cursor and pairs.has_odd_quote(line.text):
            self._take_quoted_lines(held, entry, cursor)
        self._link_to_paused(entry)

    def _link_to_paused(self, entry: Entry) -> None:
        paused = self._paused
        if not paused or entry.line.number != paused.last_number + 1:
            return
        if entry.kind == STRAY and entry.line.key == paused.line.key:
            entry.follows = paused.follows or paused

    def _take_quoted_lines(self, held: _Held, entry: Entry, cursor: Cursor) -> None:
        """Add the lines that a quote runs over, if it closes before a like record comes."""
        if not pairs.Pairs(entry.first, len(entry.first), is_prose=False).is_open:
            return
        texts: list[str] = []
        for raw in cursor.lines_ahead():
            line = self._layers.wrapper.unwrap(0, raw)
            is_alike = pairs.first_key(line.text) == pairs.first_key(entry.first)
            is_apart = line.key != entry.line.key or line.is_partial
            if is_apart or is_alike or len(texts) == _MOST_QUOTED_LINES:
                return
            texts.append(line.text)
            if pairs.has_odd_quote(line.text):
                entry.more = texts
                cursor.pass_lines(len(texts))
                held.last_number = entry.last_number = cursor.line
                return
        self._needs_more = held.is_open = not cursor.is_complete

    def _close_stale(self, number: int) -> None:
        """Close what others' lines have followed for too long. The first to go is the oldest."""
        while held := _pop_oldest(self._open, number - WINDOW):
            held.is_open = False
        while held := _pop_oldest(self._split, number - _SPLIT_WINDOW):
            self._place(held, None)

    def _close_at_end(self, cursor: Cursor) -> None:
        self._close_stale(cursor.line - 1)
        if cursor.is_complete and not cursor.is_paused:
            for key in list(self._split):
                self._place(self._split.pop(key), None)
        last = cursor.line - 1
        for key, held in list(self._open.items()):
            is_stale = held.last_number <= cursor.stale_until and held.last_number < last
            if cursor.is_complete or is_stale:
                held.is_open = False
                del self._open[key]
                if cursor.is_paused and held.last_number == last:
                    self._paused = held.entry

    def _finished(self, following: int) -> Iterator[Entry]:
        """Give the first records, as far as they are closed and none runs into a later line."""
        count = reach = 0
        starts = [*(held.line.number for held in self._held[1:]), following]
        for at, (held, start) in enumerate(zip(self._held, starts)):
            if held.is_open:
                break
            reach = max(reach, held.last_number)
            if reach < start:
                count = at + 1
        finished, self._held = self._held[:count], self._held[count:]
        return (held.entry for held in finished if held.entry)


def _pop_oldest(by_key: dict[str, _Held], latest: int) -> _Held | None:
    """Take out the one that has waited longest, unless it has a line after the `latest`."""
    oldest = next(iter(by_key.values()), None)
    return by_key.pop(oldest.line.key) if oldest and oldest.last_number <= latest else None


def _joined(parts: list[Line]) -> Line:
    """Make one line of the parts of a split one."""
    first = parts[0]
    first.text = "".join(part.text for part in parts)
    logs = [part.outer.get("log") for part in parts if part.outer]
    if first.outer and all(isinstance(log, str) for log in logs):
        first.outer["log"] = "".join(map(str, logs))
    return first
