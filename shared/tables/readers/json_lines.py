"""One JSON object a line, perhaps after a prefix.

{"level":"error","req":{"status":503}}
web-1  | {"level":"info"}
"""

from __future__ import annotations

import re

from ...dc_lr import too_long
from ...errors import InputError
from ...limits import LINE_BYTES
from . import separators
from .json_values import JsonReader, Parser, is_too_deep, too_deep
from .reader import LIKELY, ONLY_BY_NAME, SURE, Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..cursor import Cursor, Record
    from ..start import Start
    from .json_values import Object

_OBJECT = re.compile(r' *\{[ \t]*(?:"[^\t]*$|".*\}[ ]*$|\}[^\t]*$)')
_PREFIXED = re.compile(r' *[^{ ][^{]*\{ *".*\} *$')
_CRI = re.compile(r"[^ {]+ (?P<stream>stdout|stderr) (?P<tag>[PF])(?: |$)")


class JsonLines(JsonReader):
    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self._examples: list[Object] | None = None
        self._partial: dict[str, _Parts] = {}  # by the name of a container's stream
        lines = start.filled if "{" in start.text and not self.options.separator else []
        objects = [line for line in lines if _OBJECT.match(line)]
        prefixed = [line for line in lines if _PREFIXED.match(line) or _is_partial(line)]
        self._has_prefix = 2 * len(prefixed) > len(lines)
        if not (objects or prefixed):
            return
        if objects[:1] == lines[:1] or 2 * len(objects) >= len(lines):
            self.fit = SURE
        elif self._has_prefix or not objects:
            self.fit = ONLY_BY_NAME
            self._has_prefix = True
        elif self.options.names:
            is_table = len(lines) - len(objects) > 1 and start.view(separators.likely)
            self.fit = ONLY_BY_NAME if is_table else LIKELY

    def examples(self) -> list[Object]:
        if self._examples is None:
            parser = self.start.view(Parser)
            lines = self.start.text.split("\n")
            texts = [self._joined(line, 0) or "" for line in lines] if self._has_prefix else lines
            self._examples = [x for x in map(parser.whole_object, texts) if x is not None]
        return self._examples

    def rewind(self) -> None:
        super().rewind()
        self._partial = {}

    def records(self, cursor: Cursor) -> Iterator[Record]:
        parser = self.start.view(Parser)
        for line in cursor.lines():
            text = self._joined(line, cursor.line) if self._has_prefix else line
            if text is None:
                continue
            if (found := parser.whole_object(text)) is not None:
                yield self.record(cursor.line, found, line)
            elif text.lstrip().startswith("{") and is_too_deep(text):
                raise too_deep(cursor.line)
            elif line.strip():
                self.skip(cursor.line)
        while cursor.is_complete and self._partial:
            _, parts = self._partial.popitem()
            self.skip(parts.first_line)

    def state(self) -> object:
        return super().state(), bool(self._partial)

    def plan(self) -> Plan | None:
        from ...kernel import JSON
        from ...text.hidden import inert_bits

        if self._partial:
            return None
        return self.plan_by_keys(JSON, [[self._has_prefix], inert_bits()])

    def _without_prefix(self, line: str) -> str:
        return line[max(line.find("{"), 0) :] if self._has_prefix else line

    def _joined(self, line: str, number: int) -> str | None:
        """Give a line's text, after that of any partial lines before it, unless it is partial."""
        if not (cri := _CRI.match(line)):
            return self._without_prefix(line)
        stream, is_partial = cri["stream"], cri["tag"] == "P"
        if not is_partial and stream not in self._partial:
            return self._without_prefix(line)
        self._partial.setdefault(stream, _Parts(number)).add(line[cri.end() :])
        if is_partial:
            return None
        return self._without_prefix("".join(self._partial.pop(stream).texts))


class _Parts:
    def __init__(self, first_line: int) -> None:
        self.first_line = first_line
        self.texts: list[str] = []
        self._size = 0

    def add(self, text: str) -> None:
        self.texts.append(text)
        self._size += len(text) + 8
        if self._size > LINE_BYTES:
            raise InputError(too_long().what, self.first_line)


def _is_partial(line: str) -> bool:
    return " P " in line and bool(_CRI.match(line))


READER = JsonLines
