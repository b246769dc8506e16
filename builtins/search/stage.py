"""`search` as a stage: the steps of `text`, the finder, and what is made of its lines."""

from __future__ import annotations

import os

from ...shared.run.intake import Block, Intake, Origin
from ...shared.run.query import count_lines
from ...shared.run.stage import OrderedWorker, Stage, Worker
from ...shared.text.clean import Cleaning
from ...shared.text.intake import TextIntake
from ...shared.writer import STDOUT
from .finder import Finder, Form, Patterns
from .options import Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.arguments import Settings
    from ...shared.writer import Emit

_NO_LIMIT = 1 << 64


class Search(Stage):
    """Plain output comes straight from the finder. Any other is made of its lines, in order."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._flags = flags = options.flags
        self._summary = next((flag for flag in "qlc" if flag in flags), "")
        self._most = options.numbers.get("m", _NO_LIMIT)  # selected lines of one input
        if self._summary in ("q", "l"):
            self._most = min(self._most, 1)
        self._is_over = not self._most or not (options.patterns or "v" in flags)
        self._given_up: Origin | None = None  # the last input of which no more is needed
        self.patterns = Patterns(options.patterns, flags)
        self._has_selected = False
        self._origin: Origin | None = None
        self._count = 0  # of the lines selected in that input

    def begin(self, settings: Settings, is_last: bool) -> None:
        super().begin(settings, is_last)
        options, flags = self._options, self._flags
        self._cleaning = Cleaning(self.engines, options.encoding, trims=False)
        has_colour = is_last and os.isatty(STDOUT) and not os.environ.get("NO_COLOR")
        # A line whose matches are all empty is selected, though -o prints nothing of it.
        hides_lines = "o" in flags and ("v" in flags or self.patterns.may_be_empty())
        is_limited = self._most < _NO_LIMIT
        is_plain = not (self._summary or has_colour or hides_lines or options.has_context())
        self._is_ordered = is_limited or not is_plain
        if not self._is_ordered:
            self.patterns.form = Form("n" in flags, "o" in flags)
            return
        from .printer import Printer

        self.patterns.form = Form(is_numbered=not self._summary, only_matches=False)
        self.patterns.form.only_counts = bool(self._summary)
        self._printer = Printer(options, Finder(self.patterns.for_matches()), has_colour)

    def intake(self, origin: Origin) -> Intake:
        text = TextIntake(origin, self._cleaning)
        if not origin.is_below_folder:
            return text
        from ...shared.text.binary import SkipIfBinary

        return SkipIfBinary(origin, text, self._options.encoding, self._give_up)

    def worker(self) -> Worker:
        return _OrderedSearcher(self) if self._is_ordered else _PlainSearcher(self)

    def can_redo_blocks(self) -> bool:
        return not self._options.has_context()

    def wants(self, origin: Origin) -> bool:
        return not self._is_over and origin is not self._given_up

    def succeeded(self, emitted: bool) -> bool:
        return self._has_selected if self._is_ordered else emitted

    def overlooks_errors(self) -> bool:
        return self._summary == "q" and self._has_selected

    def shown_name(self, origin: Origin) -> bytes:
        """Give the name that goes before each line of an input, if any does."""
        is_shown = "H" in self._flags or (origin.is_one_of_several and "h" not in self._flags)
        return _name(origin) if is_shown else b""

    def take_in_order(self, block: Block, selected: bytes, emit: Emit) -> None:
        """Print what comes of a block, and give up its input if that is enough."""
        origin, printer = block.origin, self._printer
        if not self.wants(origin):
            return
        if origin is not self._origin:
            self._origin = origin
            self._count = 0
            printer.begin_input(self.shown_name(origin))
        count = min(count_lines(Block(selected, origin, block.engine)), self._most - self._count)
        self._count += count
        if count:
            self._has_selected = True
        if not self._summary:
            numbered = (line.partition(b":") for line in selected.split(b"\n", count)[:count])
            printer.add(block, {int(number): line for number, _, line in numbered})
        if self._count == self._most and not printer.awaits_context():
            self._give_up(origin)
        self._is_over = self._summary == "q" and self._has_selected
        if self._summary == "l" and count:
            printer.add_name(_name(origin))
        if self._summary == "c" and (origin is self._given_up or block.is_last):
            printer.add_count(self._count)
        emit(printer.take())

    def _give_up(self, origin: Origin) -> None:
        self._given_up = origin


class _PlainSearcher(Worker):
    def __init__(self, search: Search) -> None:
        self._search = search
        self._finder = Finder(search.patterns)

    def feed(self, block: Block, emit: Emit) -> None:
        name = self._search.shown_name(block.origin)
        self._finder.select(block, name + b":" if name else b"", emit)


class _OrderedSearcher(_PlainSearcher, OrderedWorker):
    def prepare(self, block: Block) -> None:
        block.prepared = []
        self._finder.select(block, b"", block.prepared.append)

    def feed(self, block: Block, emit: Emit) -> None:
        self._search.take_in_order(block, b"".join(block.prepared), emit)


def _name(origin: Origin) -> bytes:
    return b"(standard input)" if origin.name == b"-" else origin.name
