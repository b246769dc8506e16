"""Formats whose values have names and no positions, and whose other lines are skipped."""

from __future__ import annotations

from ...errors import InputError, listed, quoted
from ...findings import PASSED_OVER, UNKNOWN_NAME
from ..columns import Column, Item
from .reader import Reader


class Keyed(Reader):
    is_log = True
    unit = ""  # what a line holds if it fits
    has_fixed_keys = False  # or else a key that the start lacks may come later

    def shown_keys(self) -> list[str]:
        """List those that the start shows, for a message."""
        raise NotImplementedError

    def has_key(self, name: str) -> bool:
        return name.lower() in map(str.lower, self.shown_keys())

    def has_all(self, items: list[Item]) -> bool:
        return all(self.has_key(item.text) or self.has_key(item.name) for item in items)

    def begin(self) -> None:
        items = self.options.items
        if not items or any(item.places and not self.has_all([item]) for item in items):
            raise InputError(f"{self.about} needs --columns with names ({self._listing()})")
        self.pick(list(map(self._column, items)))

    def shown_names(self) -> list[str]:
        return self.shown_keys()

    def locate(self, name: str) -> Column | None:
        return Column(0, "", name) if self.has_key(name) or not self.has_fixed_keys else None

    def pick(self, columns: list[Column]) -> None:
        self.names = [column.name for column in columns]
        self._absent = {name for name in self.names if not self.has_key(name)}  # from the start
        super().pick(columns)

    def rewind(self) -> None:
        self._skipped = 0
        self._has_seen_record = False
        self._first_skipped = 0
        self.unseen = set(self._absent)

    def state(self) -> object:
        return len(self.unseen), self._has_seen_record

    def awaits_any(self) -> bool:
        """Say whether the first record must be seen, to note the keys that it lacks."""
        return bool(self.unseen) and not self._has_seen_record

    def skip(self, line: int) -> None:
        """Count a line that does not fit."""
        self._first_skipped = self._first_skipped or line
        self._skipped += 1
        kind = "line that holds" if self._skipped == 1 else "lines that hold"
        what = f"skipped {self._skipped} {kind} no {self.unit}"
        self.start.note("skipped", f"{what} (the first is line {self._first_skipped})", PASSED_OVER)

    def see(self, names: list[str]) -> None:
        """Record the keys that one record has. One that no record has is probably misspelled."""
        if self.unseen.isdisjoint(names) and self._has_seen_record:
            return
        self.unseen.difference_update(names)
        self._has_seen_record = True
        self.start.withdraw("keys")
        if self.unseen and self.options.items:
            missing = listed([name for name in dict.fromkeys(self.names) if name in self.unseen])
            self.start.note("keys", f"no record has {missing} ({self._listing()})", UNKNOWN_NAME)

    def _column(self, item: Item) -> Column:
        if item.how and self.has_key(item.text):
            return Column(0, "", item.text)
        if self.has_fixed_keys and not self.has_key(item.name):
            raise InputError(f"no column {quoted(item.name)} in {self.about} ({self._listing()})")
        return Column(0, item.how, item.name)

    def _listing(self) -> str:
        return f"{'it has' if self.has_fixed_keys else 'the first has'} {listed(self.shown_keys())}"
