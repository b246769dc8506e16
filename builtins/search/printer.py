"""Selected lines with their context and colours, as grep prints them."""

from __future__ import annotations

from ...shared.run.intake import Block
from .finder import Finder
from .options import Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

MATCH, NAME, NUMBER, SEPARATOR = b"01;31", b"35", b"32", b"36"  # grep's colours
_SELECTED, _CONTEXT = b":", b"-"


class Printer:
    """Gathers what to print. It gets the blocks of each input in order."""

    def __init__(self, options: Options, finder: Finder, has_colour: bool) -> None:
        self._out = bytearray()
        self._flags = options.flags
        self._finder = finder
        self._has_colour = has_colour
        self._has_context = options.has_context()
        self._before = options.context("B")
        self._after = options.context("A")
        self._has_printed = False
        self.begin_input(b"")

    def begin_input(self, name: bytes) -> None:
        """Start on another input. Its `name` is empty if names are not shown."""
        self._name = name
        self._last_printed = -1  # the number of a line
        self._after_until = 0  # the last line that is context of a selected one
        self._earlier: list[bytes] = []  # the lines before the block that may yet be context

    def add(self, block: Block, selected: dict[int, bytes]) -> None:
        """Print the selected lines of a block, which are given by their numbers."""
        self._block = block
        first = block.lines_before + 1
        needs_lines = self._has_context and (selected or self._after_until >= first)
        lines = bytes(block.lines).split(b"\n")[:-1] if needs_lines else []
        for number, line in selected.items():
            self._add_context(range(first, min(self._after_until + 1, number)), first, lines)
            self._add_context(range(max(number - self._before, 1), number), first, lines)
            self._add_line(number, line, _SELECTED)
            self._after_until = number + self._after
        end = min(self._after_until + 1, first + len(lines))
        self._add_context(range(first, end), first, lines)
        if self._before:
            self._earlier += _last_lines(block, self._before)
            if len(self._earlier) > 2 * self._before:
                del self._earlier[: -self._before]

    def add_name(self, name: bytes) -> None:
        self._out += self._coloured(name, NAME) + b"\n"

    def add_count(self, count: int) -> None:
        if self._name:
            self._out += self._coloured(self._name, NAME) + self._coloured(_SELECTED, SEPARATOR)
        self._out += b"%d\n" % count

    def awaits_context(self) -> bool:
        return self._after_until > max(self._last_printed, 0)

    def take(self) -> bytearray:
        out, self._out = self._out, bytearray()
        return out

    def _coloured(self, text: bytes, colour: bytes) -> bytes:
        return b"\x1b[%sm\x1b[K%s\x1b[m\x1b[K" % (colour, text) if self._has_colour else text

    def _add_context(self, numbers: range, first: int, lines: list[bytes]) -> None:
        for number in range(max(numbers.start, self._last_printed + 1), numbers.stop):
            line = lines[number - first] if number >= first else self._earlier[number - first]
            self._add_line(number, line, _CONTEXT)

    def _add_line(self, number: int, line: bytes, separator: bytes) -> None:
        if self._has_context and self._has_printed and number != self._last_printed + 1:
            self._out += self._coloured(b"--", SEPARATOR) + b"\n"
        self._has_printed = True
        self._last_printed = number
        fields = [self._coloured(self._name, NAME)] if self._name else []
        if "n" in self._flags:
            fields.append(self._coloured(b"%d" % number, NUMBER))
        start = self._coloured(separator, SEPARATOR).join([*fields, b""])
        holds_match = (separator == _SELECTED) != ("v" in self._flags)
        if holds_match and "o" in self._flags and not self._has_colour:
            block = Block(line + b"\n", self._block.origin, self._block.engine)
            block.is_ascii = line.isascii()
            self._finder.select(block, start, self._out.extend)
            return
        for part in self._parts(line, holds_match):
            self._out += start + part + b"\n"

    def _parts(self, line: bytes, holds_match: bool) -> Iterable[bytes]:
        """Give what is printed of a line: all of it, or with -o each match."""
        if not (holds_match and self._has_colour):
            return [] if "o" in self._flags else [line]
        text = line.decode()
        matches = self._finder.matches(text)
        found = [self._coloured(text[x.start : x.stop].encode(), MATCH) for x in matches]
        if "o" in self._flags:
            return found
        whole = bytearray()
        done = 0
        for match, coloured in zip(matches, found):
            whole += text[done : match.start].encode() + coloured
            done = match.stop
        return [bytes(whole) + text[done:].encode()]


def _last_lines(block: Block, count: int) -> list[bytes]:
    size = 256 * count  # a guess, so that the whole block need seldom be copied
    tail = bytes(block.lines[-size:])
    if len(block.lines) > size and tail.count(b"\n") <= count:
        tail = bytes(block.lines)
    return tail.rsplit(b"\n", min(count, len(tail)) + 1)[-count - 1 : -1]
