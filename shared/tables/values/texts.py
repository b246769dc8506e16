"""Columns that stay text: a constant, the whole record, and values that are only watched."""

from __future__ import annotations

from .conversion import (
    AS_IT_IS,
    CONSTANT,
    HANDED_BACK,
    VERBATIM,
    WATCHED,
    WHOLE_RECORD,
    Conversion,
    KernelConversion,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from ..cursor import Record

_OVERREAD = 32  # bytes after a value that the kernel may load


class Constant(Conversion):
    def __init__(self, text: str) -> None:
        self._text = text

    def of_record(self, record: Record, value: str) -> str:
        return self._text

    def __call__(self, value: str) -> str:
        return self._text

    def for_kernel(self) -> KernelConversion:
        text = self._text.encode()
        return KernelConversion(CONSTANT, len(text), text + bytes(_OVERREAD))


class WholeRecord(Conversion):
    def of_record(self, record: Record, value: str) -> str:
        return record.text

    def for_kernel(self) -> KernelConversion:
        return KernelConversion(WHOLE_RECORD)


class Converted(Conversion):
    """Converts a `text` that is none of a record's values, such as its whole line."""

    def __init__(self, text: Conversion, conversion: Conversion) -> None:
        self._text = text
        self._conversion = conversion

    def of_record(self, record: Record, value: str) -> str:
        return self._conversion.of_record(record, self._text.of_record(record, value))

    def refresh(self) -> None:
        self._conversion.refresh()

    def state(self) -> object:
        return self._conversion.state()

    def for_kernel(self) -> KernelConversion:
        if not isinstance(self._text, WholeRecord):
            return KernelConversion(HANDED_BACK)
        plan = self._conversion.for_kernel()
        plan.is_of_line = True
        return plan


class Verbatim(Conversion):
    """Passes on a value of a row that is escaped already."""

    def of_record(self, record: Record, value: str) -> str:
        return value

    def for_kernel(self) -> KernelConversion:
        return KernelConversion(VERBATIM)


class Watched(Conversion):
    """Passes values on, and tells of the first that is one of some `texts` but for letter case."""

    def __init__(self, texts: Iterable[str], tell: Callable[[Record, str, str], None]) -> None:
        alike: dict[str, set[str]] = {}
        for text in filter(_has_plain_cases, texts):
            alike.setdefault(text.lower(), set()).add(text)
        # Whoever names two spellings of a word knows that they differ.
        self._texts = {small: min(each) for small, each in alike.items() if len(each) == 1}
        self._tell = tell

    def of_record(self, record: Record, value: str) -> str:
        text = self._texts.get(value.lower(), value)
        if text != value and all(x in (y.lower(), y.upper()) for x, y in zip(value, text)):
            self._texts = {}
            self._tell(record, value, text)
        return value

    def state(self) -> object:
        return bool(self._texts)

    def for_kernel(self) -> KernelConversion:
        table = b""
        for text in self._texts.values():
            table += len(text.encode()).to_bytes(8, "little")
            table += f"{text}{text.lower()}{text.upper()}".encode()
        return KernelConversion(WATCHED if table else AS_IT_IS, table=table)


def _has_plain_cases(text: str) -> bool:
    """Say whether a text has letters, each of which takes as many bytes in either case."""
    sizes = ({len(each.encode()) for each in (char, char.lower(), char.upper())} for char in text)
    return text.lower() != text.upper() and all(len(each) == 1 for each in sizes)
