"""JSON Lines: one object a line, from which values are taken by name."""

from __future__ import annotations

from itertools import accumulate

from ..errors import InputError, listed
from .hidden import without_hidden
from .records import Batch, lines_of
from .scaling import Exact

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from . import Remarks
    from .records import Blocks

MOST_DEPTH = 256  # Each Python has its own limit, and all are higher.
_AS_WRITTEN: Any = dict.fromkeys(["parse_int", "parse_float", "parse_constant"], str.encode)
_MISSING = object()
_WORDS = {None: "null", True: "true", False: "false"}
_NESTING = {"{": 1, "[": 1, "}": -1, "]": -1}


class Objects:
    """Numbers are parsed into bytes, which keeps them as written and apart from strings."""

    def __init__(self, remarks: Remarks) -> None:
        try:
            import json
        except ImportError:
            what = "JSON Lines, for which this Python has no module"
            raise InputError(f"{what} (install the whole of it, or the static dcbox)") from None
        decoder = json.JSONDecoder(strict=False, **_AS_WRITTEN)
        self._decode, self._quote = decoder.raw_decode, json.JSONEncoder(ensure_ascii=False).encode
        self._remarks = remarks
        self._skipped = self._first_skipped = 0

    def keys(self, lines: list[str]) -> list[str]:
        """Those of the first object, dotted where it nests."""
        shallow = (line for line in lines if not _is_too_deep(line))
        first: dict[str, Any] = next(filter(None, map(self._parse, shallow)), {})
        return [_clean(key) for key in _dotted(first)]

    def batches(self, blocks: Blocks, names: list[str]) -> Iterator[Batch]:
        self._unseen, self._keys = names, list[str]()
        for first, block in blocks:
            numbers, objects, fault = self._objects(first, lines_of(block))
            columns = {name: _column(objects, name) for name in names}
            if self._unseen and objects:
                self._check_names(columns, objects[0])
            texts = {name: self._texts(columns[name], "\\u" in block) for name in columns}
            yield Batch(numbers, list(map(list, zip(*map(texts.__getitem__, names)))))
            if fault:
                raise InputError(f"JSON nested more than {MOST_DEPTH} deep", fault)

    def _check_names(self, columns: dict[str, list[Any]], example: dict[str, Any]) -> None:
        """A key may be missing from an object, but one that none has is probably misspelled."""
        self._keys = self._keys or list(_dotted(example))
        self._unseen = [x for x in self._unseen if all(v is _MISSING for v in columns[x])]
        if self._unseen:
            what = f"no object has {listed(self._unseen)} (the first has {listed(self._keys)})"
            self._remarks["keys"] = what
        else:
            self._remarks.pop("keys", None)

    def _objects(self, first: int, lines: list[str]) -> tuple[list[int], list[Any], int]:
        """The line numbers, the objects, and the line that is too deep, if one is."""
        long = (at for at, line in enumerate(lines) if len(line) > MOST_DEPTH)
        deep = next((at for at in long if _is_too_deep(lines[at])), None)
        found = list(map(self._parse, lines[:deep]))
        numbers = [number for number, each in enumerate(found, first) if each is not None]
        if len(numbers) < len(found):
            others = (at for at, each in enumerate(found) if each is None)
            self._skip([first + at for at in others if lines[at].strip()])
            found = [each for each in found if each is not None]
        return numbers, found, 0 if deep is None else first + deep

    def _parse(self, line: str) -> dict[str, Any] | None:
        line = line.strip()
        try:
            found, end = self._decode(line) if line[:1] == "{" else (None, 0)
        except ValueError:
            return None
        return found if end == len(line) else None

    def _skip(self, numbers: list[int]) -> None:
        if numbers:
            self._first_skipped = self._first_skipped or numbers[0]
            self._skipped += len(numbers)
            kind = "line that holds" if self._skipped == 1 else "lines that hold"
            what = f"skipped {self._skipped} {kind} no JSON object"
            self._remarks["skipped"] = f"{what} (the first is line {self._first_skipped})"

    def _texts(self, values: list[Any], escaped: bool) -> list[str]:
        texts = [each.strip(" ") if type(each) is str else self._text(each) for each in values]
        # An escape may stand for any of what has been taken out of the lines.
        return [_clean(text) for text in texts] if escaped else texts

    def _text(self, value: Any) -> str:
        if isinstance(value, bytes):
            return Exact(value, "utf-8")
        return "" if value is None or value is _MISSING else self._compact(value)

    def _compact(self, value: Any) -> str:
        if isinstance(value, dict):
            pairs = [f"{self._quote(key)}:{self._compact(inner)}" for key, inner in value.items()]
            return f"{{{','.join(pairs)}}}"
        if isinstance(value, list):
            return f"[{','.join([self._compact(inner) for inner in value])}]"
        if isinstance(value, bytes):
            return value.decode()
        return self._quote(value) if isinstance(value, str) else _WORDS[value]


def _clean(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return without_hidden(whole.encode()).decode().strip(" ")


def _is_too_deep(line: str) -> bool:
    if line.count("{") + line.count("[") <= MOST_DEPTH or not line.lstrip().startswith("{"):
        return False
    outside = "".join(line.replace("\\\\", "").replace('\\"', "").split('"')[::2])
    depths = accumulate(_NESTING.get(char, 0) for char in outside)
    return any(depth > MOST_DEPTH for depth in depths)


def _column(objects: list[Any], name: str) -> list[Any]:
    """A key with dots in it comes first, then the path as it is spelled, then any letter case."""
    path, folded = name.split("."), name.casefold()
    values = objects
    for key in path:
        values = [each.get(key, _MISSING) if type(each) is dict else _MISSING for each in values]
    if len(path) > 1:
        values = [whole.get(name, value) for whole, value in zip(objects, values)]
    return [_search(whole, folded) if v is _MISSING else v for whole, v in zip(objects, values)]


def _search(value: Any, name: str) -> Any:
    """Each key is met at most once. In an array, the keys are 0, 1 and so on."""
    if isinstance(value, list):
        value = {str(at): inner for at, inner in enumerate(value)}
    for key, inner in value.items() if isinstance(value, dict) else ():
        key = key.casefold()
        if key == name:
            return inner
        found = _search(inner, name[len(key) + 1 :]) if name.startswith(f"{key}.") else _MISSING
        if found is not _MISSING:
            return found
    return _MISSING


def _dotted(value: dict[str, Any], before: str = "") -> Iterator[str]:
    for key, inner in value.items():
        if isinstance(inner, dict) and inner and len(before) < MOST_DEPTH:
            yield from _dotted(inner, f"{before}{key}.")
        else:
            yield before + key
