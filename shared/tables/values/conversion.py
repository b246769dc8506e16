"""What every conversion does, and how the kernel is told of it."""

from __future__ import annotations

from ...errors import InputError, quoted
from .numerals import MOST_DIGITS, is_null

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..cursor import Record

# The kinds, as in columns.h.
AS_IT_IS, SCALED, NUMBER, PRODUCT, SIZE, MILLISECONDS, TIME, LOOKED_UP, ADDRESS = range(9)
WATCHED, NOTHING_KNOWN, CONSTANT, WHOLE_RECORD, VERBATIM, HANDED_BACK = range(9, 15)
# The forms of a time, as in moments.h.
AS_WRITTEN_OR_UTC, STAMP, STAMP_WITH_OFFSET, UNIX_TIME, TIME_OF_DAY = range(5)
INTERVAL_OF_MILLISECONDS, INTERVAL_OF_MINUTES = range(5, 7)


class UnreadableValueError(InputError):
    """One value cannot be converted, which need not end the run."""

    def __init__(self, value: str, why: str) -> None:
        super().__init__(f"{quoted(value)} {why}")


def too_many_digits(value: str) -> UnreadableValueError:
    return UnreadableValueError(value, f"would have over {MOST_DIGITS} digits")


class Conversion:
    """Converts the values of one column of one input."""

    def of_record(self, record: Record, value: str) -> str:
        """Convert any value of a record. One that is null gives an empty result."""
        if value.startswith(" ") or value.endswith(" "):  # as what a pattern captures may
            value = value.strip(" ")
        return "" if is_null(value) else self(value)

    def __call__(self, value: str) -> str:
        """Convert a value that is not null."""
        raise NotImplementedError

    def for_kernel(self) -> KernelConversion:
        raise NotImplementedError

    def refresh(self) -> None:
        """Take in what changes between blocks, such as the present for a stream."""

    def state(self) -> object:
        """Give what `for_kernel` depends on."""
        return None


class KernelConversion:
    """A conversion as the kernel gets it.

    `argument` is the places of a number, the length of a time, an interval or a constant, or
    whether a duration keeps its fraction.
    `table` holds the units, layouts or words that the kernel may take. It hands back all else.
    """

    def __init__(self, kind: int, argument: int = 0, table: bytes = b"") -> None:
        self.kind = kind
        self.argument = argument
        self.table = table
        self.mark = "."  # the decimal mark
        self.doubts_mark = False  # so that `1.200` is handed back, for a note
        self.latest = 0  # that a time without a year can be, in minutes since 1970
        self.form = AS_WRITTEN_OR_UTC
        self.is_of_line = False  # whether it takes the whole record, in place of a value

    def as_row(self) -> dict[str, int]:
        """Give its members of a Column in numbers.h."""
        return {
            "kind": self.kind,
            "argument": self.argument,
            "table_size": len(self.table),
            "mark": ord(self.mark),
            "doubts_mark": self.doubts_mark,
            "latest": self.latest,
            "form": self.form,
            "is_of_line": self.is_of_line,
        }


def unit_table(factors: dict[str, int]) -> bytes:
    """Pack the units that fit a word, each with its factor. The empty one is a bare number."""
    spelled = {unit.encode(): factor for unit, factor in factors.items()}
    return b"".join(
        unit.ljust(8, b"\0") + factor.to_bytes(8, "little")
        for unit, factor in spelled.items()
        if len(unit) <= 8 and factor < 1 << 63
    )
