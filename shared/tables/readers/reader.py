"""What every reader does. Its life:

    reader = READER(start)     it says how well it fits
    reader.begin()             if it was chosen: it finds the columns that the options list
    reader.pick(columns)       or else it is given some, each of which `locate` has found
    reader.records(cursor)     for each stretch of lines, in order

`records` defines the answer. A reader may also give the kernel a plan for its plain records. The
kernel then hands back the others, and `records` never sees the plain ones.
"""

from __future__ import annotations

from ...errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ...kernel import Plan
    from ..columns import Column, Item
    from ..cursor import Cursor, Record
    from ..start import Start

# How well a reader fits, from not at all.
NO_FIT, ONLY_BY_NAME, ONE_COLUMN, FAIR, GOOD, LIKELY, SURE = range(7)


class Reader:
    about = ""  # what the input holds, in a message
    is_log = False  # or else a table, which has only the fields that its start shows
    separator = ""  # which suggests the decimal mark
    unending = "a record does not end"  # in a message
    takes_cut_lines = False  # whether a long line may come in parts, each cut after a comma
    waits_for_next_record = False  # whether only that shows where a record ends

    def __init__(self, start: Start) -> None:
        self.start = start
        self.options = start.options
        self.fit = NO_FIT
        self.columns: list[Column] = []  # of the output
        self.rest: int | None = None  # the index from which all values follow those
        self.top_lines = 0  # at the start, which the kernel must not get
        self.keeps_text = False  # whether each record is to have its own
        self.unseen: set[str] = set()  # the names of the columns that no record has had yet

    def rival_separators(self) -> list[str]:
        """Give what `--separator` would take to choose this reading, or each of its several."""
        return []

    def has_all(self, items: list[Item]) -> bool:
        """Say whether the start shows all these names."""
        raise NotImplementedError

    def begin(self) -> None:
        """Set `columns`, or raise an error that lists the names that there are."""
        raise NotImplementedError

    def shown_names(self) -> list[str]:
        """List the fields that the start shows."""
        raise NotImplementedError

    def locate(self, name: str) -> Column | None:
        """Find a field by its name or its position, unless no record can have it."""
        raise NotImplementedError

    def with_date(self, column: Column) -> Column:
        """Give a column that is read as a time. If it has only clocks, another may have dates."""
        return column

    def pick(self, columns: list[Column]) -> None:
        """Read these columns, from the top."""
        self.columns = columns
        self.rewind()

    def has_several_sources(self) -> bool:
        """Say whether the records come from several places, which they name."""
        return False

    def unmasked_column(self) -> Column | None:
        """Give the column of the text that `pattern` is made from, unless it is not made."""
        return None

    def source_column(self) -> Column | None:
        """Give the column that names the place that a record comes from, if it can have one."""
        return None

    def is_formless(self) -> bool:
        """Say whether the start is only lines of text, so that later ones may show more."""
        return False

    def can_resume(self) -> bool:
        """Say whether the record that was left unread ends wherever the next one surely starts."""
        return False

    def preview_records(self) -> list[Record]:
        return self.preview(self.records)

    def heading(self) -> str:
        """Give the header as it is written, if there is one."""
        return ""

    def rewind(self) -> None:
        """Forget what has been read, to start again at the top."""

    def records(self, cursor: Cursor) -> Iterator[Record]:
        """Give the wanted values of each whole record, trimmed."""
        raise NotImplementedError

    def plan(self) -> Loop | None:
        """Plan the kernel's work, if it can help in the present `state`."""
        return None

    def state(self) -> object:
        """Give what a plan depends on. Once that has changed, the plan is void."""
        return None

    def preview(
        self, read: Callable[[Cursor], Iterator[Record]], most: int | None = None
    ) -> list[Record]:
        """Read the start's first records, and leave no trace. An error waits for the real read."""
        findings = dict(self.start.origin.findings)
        found: list[Record] = []
        self.rewind()
        try:
            for record in read(self.start.cursor()):
                if record.values:
                    found.append(record)
                if len(found) == most:
                    break
        except InputError:
            pass
        self.start.origin.findings = findings
        self.rewind()
        return found


class Loop:
    """The kernel's loop for a reader. `sources` has, for each column, where that puts its value."""

    def __init__(self, kind: str, sources: list[int], plan: Plan) -> None:
        self.kind = kind
        self.sources = sources
        self.plan = plan
