"""The one reader of logs, which gives the wanted fields of each record."""

from __future__ import annotations

from itertools import tee

from ..tables.columns import Column
from ..tables.cursor import Record
from ..tables.readers.keyed import Keyed
from .assembly import Assembly
from .entries import STRAY, Entry
from .fields import LABEL, UNMASKED, Fields
from .layers import Layers
from .reading import ANYTHING, Reading
from .spots import Spot, first_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..tables.cursor import Cursor
    from ..tables.readers.reader import Loop
    from ..tables.start import Start

_REPEATS = "message repeated ", "last message repeated "


class Log(Keyed):
    """Reads every line, and gives each name its standard meaning."""

    about = "a log"
    waits_for_next_record = True
    unending = "a line or a record does not end"
    needs = ANYTHING
    takes_prefix = True  # before the object that it needs
    joins = True  # whether a stray line continues the record above

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        self.layers = start.view(Layers)
        self.forms = self.layers.forms
        self.fields = Fields(self.layers, self.sample, self.telling)
        self.spots: list[list[Spot]] = []  # of each column
        self.has_noted_repeats = False
        self._sample: Iterator[Entry] | None = None
        self._telling: list[Entry] = []
        self._shown_keys: list[str] = []
        self._shown: dict[str, bool] = {}

    def sample(self) -> Iterator[Entry]:
        """Give the records of the sample. Each is read once, and only if it is asked for."""
        if self._sample is None:
            self._sample = self._new_assembly().entries(self.start.cursor())
        # The copy that is kept never moves, so each caller starts at the first record.
        self._sample, entries = tee(self._sample)
        return entries

    def telling(self) -> list[Entry]:
        """Give the records that a few lines from all over the sample would start."""
        self._telling = self._telling or list(map(self.forms.entry, self.layers.telling))
        return self._telling

    def spots_of(self, name: str) -> list[Spot]:
        return self.fields.spots(name)

    def shown_keys(self) -> list[str]:
        self._shown_keys = self._shown_keys or self.fields.shown_names()
        return self._shown_keys

    def has_key(self, name: str) -> bool:
        if name not in self._shown:
            self._shown[name] = self.fields.has(self.spots_of(name))
        return self._shown[name]

    def has_several_sources(self) -> bool:
        """Say whether a wrapper names several sources, or may yet do so."""
        has_sources = self.layers.wrapper.has_sources
        return has_sources and (len(self.layers.sources) > 1 or not self.start.is_whole)

    def source_column(self) -> Column | None:
        return Column(0, "", LABEL) if self.layers.wrapper.has_sources or self.layers.pod else None

    def unmasked_column(self) -> Column | None:
        return None if self.fields.has_own_pattern() else Column(0, "", UNMASKED)

    def pick(self, columns: list[Column]) -> None:
        self.spots = [self.spots_of(column.name) for column in columns]
        super().pick(columns)

    def rewind(self) -> None:
        super().rewind()
        self.assembly = self._new_assembly()
        self.has_noted_repeats = False

    def preview_records(self) -> list[Record]:
        """Give the start's records, from the entries that it has been read into already."""
        return [self._record(entry) for entry in self.sample() if self.fits(entry)]

    def records(self, cursor: Cursor) -> Iterator[Record]:
        for entry in self.assembly.entries(cursor):
            if not self.fits(entry):
                self.skip_entry(entry)
                continue
            if "message repeated " in entry.first:
                self._note_repeats(entry)
            yield self._record(entry, sees=True)

    def fits(self, entry: Entry) -> bool:
        return True

    def skip_entry(self, entry: Entry) -> None:
        for number, text in enumerate([entry.line.text, *entry.more], entry.line.number):
            if text.strip():
                self.skip(number)

    def is_formless(self) -> bool:
        return self.layers.share(STRAY) == 1 and not self.layers.wrapper.code

    def can_resume(self) -> bool:
        return self.assembly.has_simple_rest

    def state(self) -> object:
        return super().state(), self.has_noted_repeats

    def plan(self) -> Loop | None:
        from .native import plan

        reading = Reading(self.layers, self.forms, self.spots)
        reading.needs = self.needs
        reading.takes_prefix = self.takes_prefix
        reading.joins = self.assembly.joins
        reading.unseen = [at for at, name in enumerate(self.names) if name in self.unseen]
        reading.awaits_any = self.awaits_any()
        reading.watches_repeats = not self.has_noted_repeats
        return plan(reading)

    def _new_assembly(self) -> Assembly:
        return Assembly(self.layers, self.forms, self.joins)

    def _record(self, entry: Entry, sees: bool = False) -> Record:
        values = [first_value(spots, self.layers, entry) for spots in self.spots]
        if sees and self.unseen:
            self.see([name for name, value in zip(self.names, values) if value is not None])
        texts = ["" if value is None else value for value in values]
        return Record(entry.line.number, texts, entry.text() if self.keeps_text else "")

    def _note_repeats(self, entry: Entry) -> None:
        head = entry.head()
        if self.has_noted_repeats or not (head and head.is_syslog):
            return
        if entry.first.startswith(_REPEATS, head.end):
            self.has_noted_repeats = True
            what = f"line {entry.line.number} says that a message was repeated"
            self.start.note("repeats", f"{what}, and each such line counts only once")
