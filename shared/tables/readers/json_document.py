"""JSON that is not one object a line: arrays of objects, and objects spread over lines.

    {"kind": "List", "items": [
        {"metadata": {"name": "web"}},
        {"metadata": {"name": "db"}}]}

Only the brackets on the way to the array are followed here. Each member is parsed whole, so one
member at a time is in memory.
"""

from __future__ import annotations

import re

from ...errors import InputError, quoted
from ...findings import UNKNOWN_NAME
from ...limits import SAMPLE_BYTES
from .json_values import MISSING, MOST_DEPTH, JsonReader, Parser, brackets, is_too_deep, too_deep
from .reader import ONLY_BY_NAME, SURE, Loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ...kernel import Plan
    from ..cursor import Cursor, Record
    from ..start import Start
    from .json_values import Object

_OPENING = re.compile(r'(?m)^ *(?:\[\s*(?:[]{]|\Z)|\{\s*(?:["}]|\Z))')
_BETWEEN = re.compile(r"[\s,]*")
_SOLID = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]+')
_COLON = re.compile(r"\s*:\s*")
_ARRAY_OF_OBJECTS = re.compile(r"\[\s*(?:[]{]|\Z)")
_LINES_BEFORE = 10  # such as a warning
_MOST_EXAMPLES = 100


class _Open:
    """An array or object that has been entered, and the rest of the path that leads on from it."""

    def __init__(self, closer: str, path: str) -> None:
        self.closer = closer
        self.path = path


class _UnfinishedError(Exception):
    pass


class JsonDocument(JsonReader):
    takes_cut_lines = True

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self._path = self.options.each
        self._examples: list[Object] = []
        text = start.text[:SAMPLE_BYTES]
        opening = None if self.options.separator else _OPENING.search(text)
        if not opening or text.count("\n", 0, opening.start()) > _LINES_BEFORE:
            return
        is_first = not opening.start()
        if not is_first and opening[0].count("\n") == 0:
            return
        if not (self.options.items or _is_for_listing(opening[0])):
            return
        if "}\t" in start.filled[0]:  # It is only the first value of a row.
            return
        tops, spans_lines = _values_at_start(text[opening.start() :], start)
        if not tops:
            return
        is_array = isinstance(tops[0], list)
        objects = _objects_among(tops)
        self._path = self._path or self._only_array(objects)
        if self._path or is_array or spans_lines:
            self.fit = SURE if is_first else ONLY_BY_NAME
            self._examples = self._members(objects, self._path) if self._path else objects

    def examples(self) -> list[Object]:
        return self._examples

    def has_key(self, name: str) -> bool:
        return super().has_key(name) or not (self._examples or name[0].isdigit() or ":" in name)

    def rewind(self) -> None:
        super().rewind()
        self._stack: list[_Open] = []
        self._has_reached_array = False
        self._is_skipping = False  # a line that is no JSON, and has come in parts

    def state(self) -> object:
        return super().state(), self._is_among_members()

    def plan(self) -> Loop | None:
        from ...kernel import MEMBERS
        from ...text.hidden import inert_bits
        from .native_keys import LONGEST_NAME, MOST_NAMES, keys_plan

        names = list(dict.fromkeys(self.names))
        is_beyond = len(names) > MOST_NAMES or any(len(x.encode()) > LONGEST_NAME for x in names)
        if is_beyond or self.awaits_any() or not self._is_among_members():
            return None
        plan: Plan = {
            "keys": keys_plan(names, set(names)),
            "unseen": sum(1 << at for at, name in enumerate(names) if name in self.unseen),
            "keeps_text": self.keeps_text,
            "inert": inert_bits(),
        }
        return Loop(MEMBERS, list(map(names.index, self.names)) or [0], plan)

    def _is_among_members(self) -> bool:
        """Say whether an object that starts next is a record."""
        return not (self._stack[-1].path if self._stack else self._path or self._is_skipping)

    def records(self, cursor: Cursor) -> Iterator[Record]:
        text = cursor.text
        if self._is_skipping:
            cursor.move_to(self._end_of_skipped(text, cursor.at))
        while (at := _skip_space(text, cursor.at)) < len(text):
            cursor.move_to(at)
            if self._stack and not self._stack[-1].path and text[at] == "{":
                yield from self._plain_members(cursor)
                if cursor.at > at:
                    continue
            try:
                found, end = self._step(cursor)
            except _UnfinishedError:
                break
            if found is not None:
                yield self._member(cursor, found, end)
            cursor.move_to(end)
        else:
            cursor.move_to(at)
        if cursor.is_complete:
            self._check_end(cursor)

    def _plain_members(self, cursor: Cursor) -> Iterator[Record]:
        """Read objects that follow each other, up to the first thing that needs more care."""
        text, value_at = cursor.text, self.start.view(Parser).value_at
        while text.startswith("{", at := cursor.at):
            try:
                found, end = value_at(text, at)
            except (ValueError, RecursionError):
                return
            if end - at > MOST_DEPTH and is_too_deep(text[at:end]):
                return
            yield self._member(cursor, found, end)
            cursor.move_to(_skip_space(text, end))

    def _member(self, cursor: Cursor, found: Object, end: int) -> Record:
        """Make the record of an object. Its text is as written, but for white space."""
        record = self.record(cursor.line, found)
        if self.keeps_text:
            record.text = "".join(_SOLID.findall(cursor.text, cursor.at, end))
        return record

    def _step(self, cursor: Cursor) -> tuple[Object | None, int]:
        """Read one bracket, member or key with its value. Give any record, and where that ends."""
        text, at = cursor.text, cursor.at
        inside = self._stack[-1] if self._stack else _Open("", self._path.casefold())
        if text[at] == inside.closer:
            self._stack.pop()
            return None, at + 1
        if inside.closer == "}":
            return self._follow_key(cursor, inside.path)
        if text[at] == "{" and inside.path:
            return self._enter("}", inside.path, at)
        if not self._stack and _ARRAY_OF_OBJECTS.match(text, at):
            return self._enter("]", inside.path, at)
        if not self._stack and text[at] != "{":
            self.skip(cursor.line)
            return None, self._end_of_skipped(text, at)
        value, end = self._value(cursor, at)
        if isinstance(value, dict):
            return value, end
        self.skip(cursor.line)
        return None, end

    def _end_of_skipped(self, text: str, at: int) -> int:
        end = text.find("\n", at) + 1
        self._is_skipping = not end
        return end or len(text)

    def _follow_key(self, cursor: Cursor, path: str) -> tuple[Object | None, int]:
        text = cursor.text
        key, end = self._value(cursor, cursor.at)
        colon = _COLON.match(text, end)
        if (colon.end() if colon else _skip_space(text, end)) == len(text):
            raise _UnfinishedError
        if not (colon and isinstance(key, str)):
            raise InputError("the JSON is damaged (a key and a colon were expected)", cursor.line)
        at, key = colon.end(), key.casefold()
        if text[at] in "[{" and path.startswith(f"{key}."):
            return self._enter("]" if text[at] == "[" else "}", path[len(key) + 1 :], at)
        if text[at] == "[" and path == key:
            self._has_reached_array = True
            return self._enter("]", "", at)
        return None, self._value(cursor, at)[1]

    def _enter(self, closer: str, path: str, at: int) -> tuple[None, int]:
        self._stack.append(_Open(closer, path))
        return None, at + 1

    def _value(self, cursor: Cursor, at: int) -> tuple[Any, int]:
        text = cursor.text
        try:
            value, end = self.start.view(Parser).value_at(text, at)
        except RecursionError:
            raise too_deep(cursor.line) from None
        except ValueError as error:
            if _ran_out(error, text):
                raise _UnfinishedError from None
            what, where = error.msg.lower().removesuffix(" at"), error.pos  # type: ignore[attr-defined]
            line = cursor.line + text.count("\n", cursor.at, where)
            raise InputError(f"the JSON is damaged ({what})", line) from None
        if is_too_deep(text[at:end]):
            raise too_deep(cursor.line)
        return value, end

    def _check_end(self, cursor: Cursor) -> None:
        if self._stack or not cursor.is_at_end():
            raise InputError("the JSON is cut short", cursor.line)
        if self._path and not self._has_reached_array:
            self.start.note("each", f"no object has an array at {quoted(self._path)}", UNKNOWN_NAME)

    def _members(self, objects: list[Object], path: str) -> list[Object]:
        find = self.start.view(Parser).find
        return _objects_among([find(each, path) for each in objects], only_inside=True)

    def _only_array(self, objects: list[Object]) -> str:
        """Give the path of the one array whose members have more of the names than the objects."""
        find = self.start.view(Parser).find

        def count(examples: list[Object]) -> int:
            spellings = ((item.text, item.name) for item in self.options.items)
            return sum(
                any(find(each, name) is not MISSING for each in examples for name in names)
                for names in spellings
            )

        own = count(objects)
        if own == len(self.options.items) > 0 or not objects:
            return ""
        paths = list(_arrays_of_objects(objects[0]))[:_MOST_EXAMPLES]
        better = [path for path in paths if count(self._members(objects, path)) > own]
        if not better and not own and len(objects) == 1:
            better = paths  # so that an error or a note lists the members' names
        return better[0] if len(better) == 1 else ""


def _is_for_listing(opening: str) -> bool:
    """Say whether an input that starts so is JSON, though no name was asked for. `[]` is a row."""
    return not opening.endswith("]")


def _values_at_start(text: str, start: Start) -> tuple[list[Any], bool]:
    """Parse the first values, the last as far as it goes, and say if the first spans lines."""
    values: list[Any] = []
    at, spans_lines = 0, False
    while len(values) < _MOST_EXAMPLES and text.startswith(("[", "{"), at := _skip_space(text, at)):
        try:
            value, end = start.view(Parser).value_at(text, at)
        except (ValueError, RecursionError) as error:
            if isinstance(error, RecursionError) or is_too_deep(text[at:]):
                break
            is_cut = _ran_out(error, text, slack=12 if len(text) > SAMPLE_BYTES // 2 else 0)
            if not (is_cut or text.startswith(("{\n", "[\n"), at)):  # which is then damaged JSON
                break
            value, end = _closed(text[at : error.pos], start), len(text)  # type: ignore[attr-defined]
        if is_too_deep(text[at:end]):
            break
        if not values:
            spans_lines = "\n" in text[at:end].rstrip()
            if isinstance(value, list) and text[end:].lstrip(" ")[:1] not in "\n[":
                break  # It is only the first value of a row.
        values.append(value)
        at = end
    return values, spans_lines


def _skip_space(text: str, at: int) -> int:
    return _BETWEEN.match(text, at).end()  # type: ignore[union-attr]


def _ran_out(error: Any, text: str, slack: int = 0) -> bool:
    """Say whether a parse failed only because the text ended, give or take a cut word."""
    return bool(error.msg.startswith("Unterminated") or error.pos + slack >= len(text.rstrip()))


def _closed(text: str, start: Start) -> Any:
    """Parse a value that the sample cuts short, by closing it after its last whole part."""
    parts = re.finditer(r'"(?:[^"\\]|\\.)*"?|([][{},])', text)
    end = max(part.end() for part in parts if part[1])
    text = text[:end].removesuffix(",")
    closers = []
    for char in brackets(text):
        if char in "[{":
            closers.append("]" if char == "[" else "}")
        else:
            closers.pop()
    return start.view(Parser).value_at(text + "".join(reversed(closers)))[0]


def _objects_among(values: list[Any], only_inside: bool = False) -> list[Object]:
    """Give the objects among some values, and among the members of those that are arrays."""
    members = [member for value in values if isinstance(value, list) for member in value]
    found = members if only_inside else [*values, *members]
    return [value for value in found if isinstance(value, dict)]


def _arrays_of_objects(value: Object, before: str = "") -> Iterator[str]:
    for key, inner in value.items():
        if isinstance(inner, list) and all(isinstance(member, dict) for member in inner):
            yield before + key
        elif isinstance(inner, dict) and len(before + key) < 256:
            yield from _arrays_of_objects(inner, f"{before}{key}.")


READER = JsonDocument
