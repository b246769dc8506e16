"""One record of a log, which is taken apart only as far as it is asked for."""

from __future__ import annotations

from . import access, pairs
from .access import Request
from .heads import Head, Heads
from .pairs import Pairs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..tables.readers.json_values import Object
    from .wrappers import Line

# What a line starts with, as in entries.h. One that is STRAY has none of the others.
OBJECT, ACCESS, HEAD, PAIRS, STRAY = range(5)
_KEYS_OF_RECORDS = "time=", "ts=", "t=", "level=", "lvl=", "timestamp=", "date="


class Forms:
    """What the lines of one log may start with. `parse` reads a JSON object, if it is one."""

    def __init__(self, heads: Heads, parse: Callable[[str], Object | None]) -> None:
        self.heads = heads
        self.parse = parse
        self.has_heads = False
        self.has_requests = False  # so that those are looked for before heads
        self.has_pair_lines = False  # whatever their first key is
        self.takes_any_prefix = False  # before an object or pairs, so that no text is prose

    def with_any_prefix(self) -> Forms:
        forms = Forms(self.heads, self.parse)
        vars(forms).update(vars(self), takes_any_prefix=True)
        return forms

    def entry(self, line: Line) -> Entry:
        """Make the record that a line would start."""
        entry = Entry(line, self)
        text = entry.first
        if is_object(text if self.has_heads else text.lstrip(" \t")):
            entry.kind = OBJECT
        elif self.has_requests and entry.request():
            entry.kind = ACCESS
        elif head := self.heads.find(text):
            entry.set_head(head)
        elif entry.request():
            entry.kind = ACCESS
        elif (key := pairs.first_key(text)) and (self.has_pair_lines or key in _KEYS_OF_RECORDS):
            entry.kind = PAIRS
        return entry


class Entry:
    """A record. Its `line` is its first, or that with the lines that a quote in it runs over."""

    def __init__(self, line: Line, forms: Forms) -> None:
        self.line = line
        self.first = line.text.partition("\n")[0]
        self.more: list[str] = []  # the lines that continue it
        self.kind = STRAY
        self.last_number = line.number
        self.follows: Entry | None = None  # the record that it would continue, but for a pause
        self._forms = forms
        self._head: Head | None = None
        self._has_read_head = False
        self._parts: dict[str, object] = {}

    def set_head(self, head: Head) -> None:
        self.kind = HEAD
        self._head = head
        self._parts = {}

    def text(self) -> str:
        return "\n".join([self.line.text, *self.more]) if self.more else self.line.text

    def time_in_head(self) -> str:
        return self._head.time if self._head else ""

    def head(self) -> Head | None:
        if self._head and not self._has_read_head:
            self._has_read_head = True
            self._forms.heads.read(self._head)
        return self._head

    def body_start(self) -> int:
        return head.end if (head := self.head()) else 0

    def request(self) -> Request | None:
        if self.kind not in (ACCESS, HEAD, STRAY) or access.CLUE not in self.first:
            return None
        if "request" not in self._parts:
            self._parts["request"] = access.request_in(self.first[self.body_start() :])
        return self._parts["request"]  # type: ignore[return-value]

    def json(self) -> Object | None:
        if "json" not in self._parts:
            start = self.object_start()
            self._parts["json"] = self._forms.parse(self.first[start:]) if start >= 0 else None
        return self._parts["json"]  # type: ignore[return-value]

    def object_start(self) -> int:
        """Find where the first line ends in what looks like a JSON object, or give -1."""
        text, is_any = self.first, self._forms.takes_any_prefix
        start = text.find("{")
        if start < 0 or not is_object(text[start:]):
            return -1
        if is_any or self.kind == OBJECT:
            return start
        is_set_off = self.kind in (HEAD, STRAY) and text[start - 1] in " \t"
        return start if is_set_off and text[start + 1 :].lstrip(" ").startswith('"') else -1

    def pairs(self) -> Pairs:
        """Give the pairs of the first line, as far as any object."""
        if "pairs" not in self._parts:
            end = len(self.first) if self.json() is None else self.object_start()
            is_prose = self.kind != PAIRS and not self._forms.takes_any_prefix
            self._parts["pairs"] = Pairs(self.text(), end, is_prose)
        return self._parts["pairs"]  # type: ignore[return-value]

    def owns_its_keys(self) -> bool:
        """Say whether a key such as `level` is the record's own, and not just in its message."""
        if self.kind != HEAD or self.json() is not None:
            return True
        start = self.body_start()
        return bool(pairs.first_key(self.first, start)) and not pairs.first_key(self.first)


def is_object(text: str) -> bool:
    """Say whether a text starts and ends as a JSON object does."""
    if not text.startswith("{") or not text.rstrip(" \t").endswith("}"):
        return False
    return text[1:40].lstrip(" \t").startswith(('"', "}"))
