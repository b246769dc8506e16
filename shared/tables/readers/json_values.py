"""What both JSON readers share: parsing an object, finding a name in it, and printing the value."""

from __future__ import annotations

from itertools import accumulate, islice

from ...errors import InputError
from ...text.hidden import clean_value
from ..cursor import Record
from ..values.numerals import Exact
from .keyed import Keyed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from ..columns import Column
    from ..start import Start

    Object = dict[str, Any]

MOST_DEPTH = 256  # Each Python has its own limit, and all are higher.
MISSING = object()
_MOST_KEYS, _LONGEST_KEY = 1000, 100  # in a message
_AS_WRITTEN: Any = dict.fromkeys(["parse_int", "parse_float", "parse_constant"], str.encode)
_WORDS = {None: "null", True: "true", False: "false"}
_NESTING = {"{": 1, "[": 1, "}": -1, "]": -1}


class Parser:
    """Parses JSON. Numbers become bytes, which keeps them as written and apart from strings."""

    def __init__(self, _start: Start) -> None:
        self.value_at: Callable[..., tuple[Any, int]]
        try:
            import json
        except ImportError:
            from . import json_syntax

            self.value_at = json_syntax.value_at
            self._quote: Callable[[str], str] = json_syntax.quote
        else:
            self.value_at = json.JSONDecoder(strict=False, **_AS_WRITTEN).raw_decode
            self._quote = json.JSONEncoder(ensure_ascii=False).encode

    def whole_object(self, text: str) -> Object | None:
        """Parse a text that is one object and no more, and not too deep."""
        text = text.strip()
        if not (text.startswith("{") and text.endswith("}")) or is_too_deep(text):
            return None
        try:
            found, end = self.value_at(text)
        except ValueError:
            return None
        return found if end == len(text) else None

    def find(self, record: Object, name: str) -> Any:
        """Find a key with dots in it, or else the path as it is spelled, or in any letter case."""
        if name in record:
            return record[name]
        value: Any = record
        for key in name.split("."):
            value = value.get(key, MISSING) if type(value) is dict else MISSING
        return self._search(record, name.lower(), 0) if value is MISSING else value

    def printed(self, value: Any) -> str:
        if isinstance(value, str):
            return clean_value(value)
        if isinstance(value, bytes):
            return Exact(value, "utf-8")
        if value is None or value is MISSING:
            return ""
        return clean_value(self._compact(value))

    def _search(self, value: Any, name: str, depth: int) -> Any:
        """Find a name in any letter case, meeting each key once. An array's keys are 0, 1, ..."""
        if isinstance(value, str):
            value = self.whole_object(value)
        if isinstance(value, list):
            value = {str(at): inner for at, inner in enumerate(value)}
        if not isinstance(value, dict) or depth > MOST_DEPTH:
            return MISSING
        for key, inner in value.items():
            key = key.lower()  # Folding would make `ss` of a sharp s, which the kernel does not.
            if key == name:
                return inner
            if name.startswith(f"{key}."):
                found = self._search(inner, name[len(key) + 1 :], depth + 1)
                if found is not MISSING:
                    return found
        return MISSING

    def _compact(self, value: Any) -> str:
        if isinstance(value, dict):
            pairs = [f"{self._quote(key)}:{self._compact(inner)}" for key, inner in value.items()]
            return f"{{{','.join(pairs)}}}"
        if isinstance(value, list):
            return f"[{','.join([self._compact(inner) for inner in value])}]"
        if isinstance(value, bytes):
            return value.decode()
        return self._quote(value) if isinstance(value, str) else _WORDS[value]


class JsonReader(Keyed):
    about = "JSON"
    unit = "JSON object"

    def examples(self) -> list[Object]:
        """Give the objects that the start shows."""
        raise NotImplementedError

    def shown_keys(self) -> list[str]:
        first: Object = next(filter(None, self.examples()), {})
        return [clean_value(key) for key in islice(dotted_keys(first), _MOST_KEYS)]

    def shown_names(self) -> list[str]:
        keys = (key for example in self.examples() for key in dotted_keys(example))
        return [clean_value(key) for key in islice(dict.fromkeys(keys), _MOST_KEYS)]

    def has_key(self, name: str) -> bool:
        find = self.start.view(Parser).find
        return any(find(example, name) is not MISSING for example in self.examples())

    def pick(self, columns: list[Column]) -> None:
        self._parser = self.start.view(Parser)
        super().pick(columns)

    def record(self, line: int, found: Object) -> Record:
        parser = self._parser
        values = [parser.find(found, name) for name in self.names]
        if self.unseen:
            self.see([name for name, value in zip(self.names, values) if value is not MISSING])
        return Record(line, list(map(parser.printed, values)))


def too_deep(line: int) -> InputError:
    return InputError(f"JSON nested more than {MOST_DEPTH} deep", line)


def is_too_deep(text: str) -> bool:
    if len(text) <= MOST_DEPTH or text.count("{") + text.count("[") <= MOST_DEPTH:
        return False
    depths = accumulate(_NESTING[char] for char in brackets(text))
    return any(depth > MOST_DEPTH for depth in depths)


def brackets(text: str) -> str:
    """Give the brackets and braces that are outside strings."""
    import re

    plain = text.replace("\\\\", "").replace('\\"', "")
    return re.sub(r'(?:"[^"]*"?|[^][{}"]+){1,999}', "", plain)


def dotted_keys(value: Object, before: str = "") -> Iterator[str]:
    for key, inner in value.items():
        path = before + key[:_LONGEST_KEY]
        if isinstance(inner, dict) and inner and len(path) < _LONGEST_KEY:
            yield from dotted_keys(inner, f"{path}.")
        else:
            yield path
