"""The stages of an overview: Read, perhaps a window, and then one that looks at every row."""

from __future__ import annotations

from ...shared.answers.chart import screen_width
from ...shared.answers.schema import AS_INSTANT, AS_INTERVAL, AS_RANK
from ...shared.answers.survey import ABSENT, InputField
from ...shared.answers.time_checks import first_moment
from ...shared.errors import InputError, decode
from ...shared.findings import PASSED_OVER
from ...shared.overview.census import LENGTHS, Census
from ...shared.overview.counted import Columns
from ...shared.overview.fields import Portrait
from ...shared.overview.formats import format_of
from ...shared.overview.page import Page
from ...shared.overview.stage import Look
from ...shared.tables.columns import Item
from ...shared.tsv import unescape
from . import suggestions
from .inputs import Inputs
from .question import TIME_ITEM, Question
from .selection import Selection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.answers.schema import Field

# So many are read, which leaves the kernel room for its keys. The others are only named.
_MOST_FIELDS = 32


class Overview(Selection):
    def __init__(self, question: Question) -> None:
        super().__init__(question, Inputs(question))
        self._read.zones.is_in_heading = True
        self._nothing = InputField(Item("nothing"), self._read.part, ABSENT)
        self._fields: list[Field] = []
        self._other_names: list[str] = []
        self._counted: list[Field] = []  # over all records
        self._look = Look(self._page)
        self._add(self._look, self._settle_look)
        self._watch_or_show_progress(self._look)
        if self._timing and not question.reads_whole:
            self._seek_window()

    def _settle_look(self) -> None:
        read, look = self._read, self._look
        has_times = self._has_times()
        time = read.field(TIME_ITEM, is_needed=False) if has_times else self._nothing
        time.interval = LENGTHS[0]
        level, pattern = (self._of_logs(name) for name in ("level", "pattern"))
        columns = [time.column(AS_INSTANT), time.column(AS_INTERVAL), level.column(AS_RANK)]
        look.columns = Columns(*(each.position() for each in (*columns, pattern.column())))
        look.census = Census(read.zones.shown)
        look.time = time
        self._counted = [time, level]
        names = read.shown_names()
        if read.is_log() and not has_times:
            names = [name for name in names if name != "time"]
        self._fields = [read.field(Item.named(x), is_needed=False) for x in names[:_MOST_FIELDS]]
        self._other_names = names[_MOST_FIELDS:]
        for field in self._fields:
            field.column()
            field.profile()  # while the sample is still there to be read

    def _of_logs(self, name: str) -> Field:
        return self._read.field(Item(name), False) if self._read.is_log() else self._nothing

    def _has_times(self) -> bool:
        """Say whether the first input has times. One that would need a guess gets a note."""
        if not (first := self._read.first):
            return False
        values = first.values(self._read.field(TIME_ITEM, is_needed=False))
        try:
            return bool(first_moment(first, values)) or not any(values)
        except InputError as error:
            first.reader.start.note("dates", f"times are left out: {error.what}", PASSED_OVER)
            return False

    def _page(self) -> bytes:
        census = self._look.census
        page = Page(census, self._read.zones, screen_width(self._look.is_last))
        top = page.top(self._label(), self._format(), has_window=bool(self._timing))
        if not census.count:
            return _joined([top])
        portraits = self._portraits()
        questions = suggestions.questions(census, portraits, has_patterns=self._read.is_log())
        commands = suggestions.suggestions(self._question.given, questions)
        parts = [
            [*top, *page.chart()],
            page.error_patterns(),
            page.patterns(),
            page.fields(portraits, self._other_names),
            ["ask next", *(f"  {command}" for command in commands)],
        ]
        return _joined(parts)

    def _label(self) -> str:
        origins = [origin for log in self._inputs.logs.logs for origin in log]
        if len(origins) == 1:
            return origins[0].label
        return f"{' '.join(map(decode, self._question.given.operands))} ({len(origins)} files)"

    def _format(self) -> str:
        if not self._read.first:
            return ""
        first = format_of(self._read.first.reader)
        return f"{first} (in the first)" if len(self._inputs.logs.logs) > 1 else first

    def _portraits(self) -> list[Portrait]:
        rows = [row.split(b"\t") for row in self._look.spread.rows()]
        portraits = []
        for field in self._fields:
            at = field.column().position() - 1
            values = [unescape(row[at]).decode() for row in rows]
            is_counted = field in self._counted and any(values)
            portraits.append(Portrait(field, values, self._read, is_counted))
        return portraits


def _joined(parts: list[list[str]]) -> bytes:
    """Join the lines of a page's parts, with an empty line between two that have any."""
    return ("\n\n".join("\n".join(part) for part in parts if part) + "\n").encode()
