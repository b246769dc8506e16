"""A JSON document as a log: its members have a standard time, level and message too."""

from __future__ import annotations

from ..tables.columns import Column
from ..tables.readers.json_document import JsonDocument
from ..tables.readers.json_values import Parser
from .aliases import ALIASES, other_time_key


class Document(JsonDocument):
    def locate(self, name: str) -> Column | None:
        if name.lower() not in ALIASES:
            return super().locate(name)
        keys = ALIASES[name.lower()].chosen(self._values_of)
        key = next((key for key in keys if any(self._values_of(key))), None)
        if not key and name.lower() == "time":
            key = other_time_key(self.shown_names(), self._values_of)
        return super().locate(key or name)

    def _values_of(self, key: str) -> list[str]:
        parser = self.start.view(Parser)
        return [parser.printed(parser.find(example, key)) for example in self.examples()]
