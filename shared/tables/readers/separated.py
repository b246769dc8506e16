"""Values between separators, with RFC 4180's quotes.

item,price
"Bolt, M4",0.75
"""

from __future__ import annotations

from ..cursor import Cursor, Record
from ..header import QUOTE_ADVICE, commonest
from ..values.numerals import is_null
from . import separators
from .grid import Grid
from .quoting import Quoting
from .reader import FAIR, ONE_COLUMN, SURE, Loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ...kernel import Plan
    from ..columns import Column
    from ..start import Start

NO_SEPARATOR = "\x1b"  # which plain text never holds
_FIELDS = "#fields"  # starts the header of IIS, CloudFront and Zeek
_AFTER_DATE = 1 << 31  # as in separated.h
_FARTHEST = 1 << 30  # of the places; no row has so many values
_MOST_CHECKED = 1024  # columns


class Separated(Grid):
    has_comments = True
    unending = "a quote does not close"

    def __init__(self, start: Start) -> None:
        super().__init__(start)
        declared = separators.declared(start.lines[0])
        self._is_declared = bool(declared)
        zeek = _zeek_separator(start.lines[0])
        self._quote = "" if zeek else self.options.quote
        given = self.options.separator or declared or zeek or _below_fields(start.filled)
        self._rivals = [given] if given else start.view(separators.likely)
        if self._rivals:
            self.separator = self._rivals[0]
            self.fit = SURE if given not in ("", " ") else FAIR
        else:
            self.separator = _last_resort(start)
            self.fit = ONE_COLUMN
        self.about = separators.NAMES.get(self.separator, f"'{self.separator}'")
        self._quoting = Quoting(self.separator, self._quote)
        self._usual_separators = 0  # in a line
        self._most_values = _named_words(start.filled) if self.options.separator == " " else 0
        self._may_be_lists = not given and self.separator in ",;|"
        self._doubts_title = False
        if self.options.header:
            self._judge_first_line()

    def _judge_first_line(self) -> None:
        """Take the input as one column, if its first line is a name above lists."""
        if not self._may_be_lists or self.separator in self.start.lines[0]:
            return
        from . import lists

        verdict = lists.first_line_of(self.top_rows(), [x.name for x in self.options.names])
        self._doubts_title = verdict == lists.IN_DOUBT and self.options.header
        if verdict == lists.NAME:
            self.separator = NO_SEPARATOR
            self._rivals = []
            self._quoting = Quoting(self.separator, self._quote)
            self._top_rows = None

    def settle_header(self) -> None:
        if not (self.options.header or self.options.lacks_header) and self.start.lines[0].islower():
            self._judge_first_line()
        super().settle_header()

    def rival_separators(self) -> list[str]:
        return self._rivals

    def begin(self) -> None:
        super().begin()
        if self.separator == NO_SEPARATOR and any(column.at for column in self.columns):
            what = "no separator was found, so there is one column (see --separator)"
            self.start.note("one column", what)
        elif self.separator == NO_SEPARATOR and _looks_aligned(self.start.filled):
            what = "the lines look aligned, but no columns fit them all, so there is one"
            self.start.note("one column", f"{what} (--separator space splits at every space)")

    def pick(self, columns: list[Column]) -> None:
        super().pick(columns)
        if self._is_declared:
            self.top_lines = max(self.top_lines, 1)
        counts = (line.count(self.separator) for line in self.start.filled)
        self._usual_separators = commonest(counts, 0)
        self._check_single_quotes()
        if self._doubts_title and self._top_header and self.top_lines > 1:
            what = f"line {self._top_header.line} was taken for the header, below a title"
            self.start.note("title", f"{what} (if there is one column, give --separator tab)")

    def rewind(self) -> None:
        super().rewind()
        self._has_swallowed_rows = False  # after which no more are looked for

    def declaration(self, row: Record) -> Record | None:
        first, *others = row.values
        if first[: len(_FIELDS)].lower() != _FIELDS:
            return None
        marker, *names = first.split(" ")
        names = [*filter(None, names), *others]
        return Record(row.line, names) if marker[len(_FIELDS) :] in ("", ":") and names else None

    def rows(self, cursor: Cursor) -> Iterator[Record]:
        separator, quote = self.separator, self._quote
        for line in cursor.lines():
            number = cursor.line
            if number == self.start.first_line and self._is_declared:
                continue
            if quote and quote in line and not (self._most_values or self._is_comment(line)):
                if not (reading := self._quoting.row(cursor)):
                    return
                values = reading.values
                if reading.end > cursor.at + len(line):
                    self._check_swallowed_rows(cursor, reading.end)
                    cursor.move_to(reading.end)
            elif self._most_values:
                values = _by_words(line, self._most_values)
            elif separator == " ":
                values = list(filter(None, line.split(" ")))
            elif separator == "|" and "|" not in line and _is_row_count(line):
                values = []
            else:
                values = line.split(separator)
            values = [value.strip(" ") for value in values]
            yield Record(number, values if any(values) else [])

    def state(self) -> object:
        return super().state(), self._has_swallowed_rows

    def plan(self) -> Loop | None:
        from ...kernel import SEPARATED

        below, quote = self.below, self._quote
        if not (self.separator + quote).isascii() or self._most_values:
            return None
        if below and not below.is_steady():
            return None
        if any(column.date_step not in (0, -1) for column in self.columns):
            return None
        places = (below.places or []) if below else [column.at for column in self.columns]
        names = sorted(below.openers) if below else []
        plan: Plan = {
            "separator": ord(self.separator),
            "quote": ord(quote or "\0"),
            "usual_separators": 0 if self._has_swallowed_rows else self._usual_separators,
            "width": below.width if below and not below.has_odd_row else 0,
            "has_header": bool(below),
            "watches_blanks": bool(below and below.watches_blanks),
            "openers": b"".join(name[:8].ljust(8, b"\0") for name in names),
        }
        return Loop(SEPARATED, list(map(_source, places, self.columns)), plan)

    def _is_comment(self, line: str) -> bool:
        """Say whether a line is a comment below a header, so that its quotes are only text."""
        return bool(self.below) and line.startswith("# ") and self.separator not in line

    def _check_swallowed_rows(self, cursor: Cursor, end: int) -> None:
        """Note a value on several lines, if each of them looks like a whole row."""
        usual, text = self._usual_separators, cursor.text
        lines = text.count("\n", cursor.at, end) + 1
        in_all = text.count(self.separator, cursor.at, end)
        in_first = text.count(self.separator, cursor.at, text.index("\n", cursor.at))
        are_rows = usual > 0 and in_first == usual and in_all == lines * usual
        if are_rows and not self._has_swallowed_rows:
            self._has_swallowed_rows = True
            what = f"quotes join lines {cursor.line} to {cursor.line + lines - 1} into one row"
            self.start.note("swallowed", f"{what} (if they are text, give --quote none)")

    def _check_single_quotes(self) -> None:
        """Note it if the start seems to quote with `'`."""
        if self._quote != '"' or "'" not in self.start.text or self.separator == " ":
            return
        if what := self._torn_line() or self._quoted_column():
            self.start.note("single quotes", f"{what} ({QUOTE_ADVICE})")

    def _torn_line(self) -> str:
        for number, line in enumerate(self.start.lines, self.start.first_line):
            if "'" in line and '"' not in line and _has_torn_value(line.split(self.separator)):
                return f"line {number} has a separator between single quotes"
        return ""

    def _quoted_column(self) -> str:
        """Describe a column that is read and has values in single quotes, unless they are few."""
        first_line = self.start.first_line + self.top_lines
        rows = [row.values for row in self.top_rows() if row.line >= first_line]
        places = [column.at for column in self.columns]
        if self.rest is not None:
            places += range(self.rest, max(map(len, rows), default=0))
        for at in places[:_MOST_CHECKED]:
            values = [row[at] for row in rows if at < len(row) and not is_null(row[at])]
            in_quotes = [x for x in values if len(x) > 1 and x[0] == "'" == x[-1]]
            if in_quotes and 4 * len(in_quotes) >= len(values):
                return f"column {at + 1} has values between single quotes"
        return ""


def _last_resort(start: Start) -> str:
    """Give the separator of lines that none fits. It is a space only if that is sure to help."""
    if any("\t" in row for row in start.view(separators.bare_rows)):
        return "\t"
    wants_more = any(item.places.stop > 1 for item in start.options.items)
    with_quotes = [line for line in start.filled if ' "' in line]
    are_most_quoted = start.options.quote == '"' and 2 * len(with_quotes) > len(start.filled)
    return " " if wants_more and are_most_quoted else NO_SEPARATOR


def _has_torn_value(values: list[str]) -> bool:
    """Say whether one value starts with its only `'`, and a later one ends with its only one."""
    trimmed = (value.strip(" ") for value in values)
    halves = [value for value in trimmed if value.count("'") == 1 and len(value) > 1]
    return any(one[0] == "'" == other[-1] for one, other in zip(halves, halves[1:]))


def _zeek_separator(line: str) -> str:
    """Give the separator of a log of Zeek, which quotes nothing, by its first line."""
    if line.startswith(f"{_FIELDS}\t"):
        return "\t"
    marker, _, named = line.partition(" ")
    if marker != "#separator":
        return ""
    is_escape = len(named) == 4 and named[:2] == "\\x" and not named[2:].strip("0123456789abcdef")
    if is_escape:
        return chr(int(named[2:], 16))
    return named if len(named) == 1 else ""


def _below_fields(lines: list[str]) -> str:
    """Give the separator of a log whose top has a `#Fields:` line, or nothing."""
    rows = (at for at, line in enumerate(lines) if not line.startswith("#"))
    top = next(rows, len(lines))
    if not any(line.lower().startswith((f"{_FIELDS}: ", f"{_FIELDS}\t")) for line in lines[:top]):
        return ""
    shown = "".join(lines[top : top + 1] or lines)
    if "\t" in shown:
        return "\t"
    return "," if "," in lines[top - 1] else " "


def _looks_aligned(lines: list[str]) -> bool:
    padded = [line for line in lines if "    " in line.strip(" ")]
    return len(lines) > 2 and 3 * len(padded) >= 2 * len(lines)


def _named_words(lines: list[str]) -> int:
    """Count the words of a header whose last column takes the rest of each line, or give 0."""
    width = len(lines[0].split())
    is_header = not any(map(str.isdecimal, lines[0]))
    if not is_header or separators.has_quoted_words(lines):
        return 0
    return width if all(len(line.split()) >= width for line in lines) else 0


def _by_words(line: str, width: int) -> list[str]:
    """Split a line into `width` values: at its wide gutters if it has as many, or at any spaces."""
    import re

    text = line.strip(" ")
    values = re.split("  +", text, maxsplit=width)
    if len(values) == width > 1:
        return values
    return re.split(" +", text, maxsplit=width - 1) if width > 1 else [text]


def _is_row_count(line: str) -> bool:
    from .rules import is_footer

    return is_footer(line)


def _source(at: int, column: Column) -> int:
    """Say where the kernel finds a column."""
    return min(at, _FARTHEST) | (_AFTER_DATE if column.date_step and at else 0)


READER = Separated
