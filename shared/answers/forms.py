"""Rows in the forms that programs read: as the lines that they came from, TSV, CSV or JSON."""

from __future__ import annotations

from ..dc_lr import lines
from ..tsv import escape, unescape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..kernel import Plan, Row
    from ..writer import Data

_AS_LINES, _AS_TSV, _AS_CSV, _AS_JSON = range(4)  # as in print.h
RUN_BREAK = b"--\n"


class Shown:
    """A column that is printed. `spell` rewrites its values, which the kernel cannot do."""

    def __init__(self, field: int, heading: str, is_number: bool = False) -> None:
        self.field = field
        self.heading = heading
        self.is_number = is_number
        self.spell: Callable[[str], str] | None = None


class Form:
    """Writes each row on its own."""

    code = _AS_TSV
    separator = b"\t"

    def __init__(self, shown: list[Shown]) -> None:
        self.shown = shown
        self.run_mark = 0  # the column that has 1 where a run of rows starts

    def heading(self) -> bytes:
        return self.row([escape(each.heading).encode() for each in self.shown])

    def row(self, values: list[bytes]) -> bytes:
        """Write the values that are shown, each of which is escaped."""
        return self.separator.join(values) + b"\n"

    def written(self, rows: Data) -> bytes:
        return b"".join([self._written(row[:-1].split(b"\t")) for row in lines(rows)])

    def texts_before(self) -> list[bytes]:
        return [b"", *[self.separator] * (len(self.shown) - 1)]

    def for_kernel(self) -> bytes:
        """Plan the same work as print.h reads it, unless that is beyond the kernel."""
        from ..kernel import PRINT, pack

        if any(each.spell for each in self.shown):
            return b""
        shown: list[Row] = []
        texts = b""
        for each, before in zip(self.shown, self.texts_before()):
            place = {"before_at": len(texts), "before_size": len(before)}
            shown.append({"field": each.field, "is_number": each.is_number, **place})
            texts += before
        reach = max(self.run_mark, *(each.field for each in self.shown))
        plan: Plan = {
            "form": self.code,
            "reach": reach,
            "run_mark": self.run_mark,
            "shown": shown,
            "texts": texts,
        }
        return pack(PRINT, plan)

    def _written(self, fields: list[bytes]) -> bytes:
        values = [fields[each.field - 1] for each in self.shown]
        for at, each in enumerate(self.shown):
            if each.spell and values[at]:
                values[at] = each.spell(values[at].decode()).encode()
        starts_run = self.run_mark and fields[self.run_mark - 1] == b"1"
        return RUN_BREAK + self.row(values) if starts_run else self.row(values)


class Lines(Form):
    """Writes the first column, with each of its lines after the first other that is not empty."""

    code = _AS_LINES

    def __init__(self, shown: list[Shown], header: list[str]) -> None:
        super().__init__(shown)
        self._header = header  # the values of a row that goes first

    def heading(self) -> bytes:
        return self.row([escape(each).encode() for each in self._header]) if self._header else b""

    def row(self, values: list[bytes]) -> bytes:
        text = unescape(values[0])
        if label := unescape(next(filter(None, values[1:]), b"")):
            text = b"\n".join(b"%s | %s" % (label, line) for line in text.split(b"\n"))
        return text + b"\n"


class Csv(Form):
    code = _AS_CSV
    separator = b","

    def row(self, values: list[bytes]) -> bytes:
        return (
            super().row([_as_cell(unescape(value)) for value in values])
            if values != [b""]
            else b'""\n'
        )


class Json(Form):
    code = _AS_JSON

    def __init__(self, shown: list[Shown]) -> None:
        super().__init__(shown)
        keys = [_as_string(escape(each.heading).encode()) for each in shown]
        self._before = [b"%s%s:" % (b"," if at else b"{", key) for at, key in enumerate(keys)]

    def heading(self) -> bytes:
        return b""

    def row(self, values: list[bytes]) -> bytes:
        parts = []
        for before, each, value in zip(self._before, self.shown, values):
            if not value:
                value = b"null"
            elif not (each.is_number and _is_json_number(value)):
                value = _as_string(value)
            parts.append(before + value)
        return b"".join(parts) + b"}\n"

    def texts_before(self) -> list[bytes]:
        return self._before


def _as_cell(value: bytes) -> bytes:
    if _is_formula(value):
        value = b"'" + value
    if value.translate(None, b',"\r\n') == value:
        return value
    return b'"%s"' % value.replace(b'"', b'""')


def _is_formula(value: bytes) -> bool:
    """Say whether a spreadsheet would run a value: it starts so, and is no signed number."""
    if not value.startswith((b"+", b"-")):
        return value.startswith((b"=", b"@", b"\t", b"\r"))
    digits = _without_exponent(value[1:]).replace(b".", b"", 1)
    return value != b"-" and not digits.isdigit()


def _is_json_number(value: bytes) -> bool:
    whole, point, fraction = _without_exponent(value.removeprefix(b"-")).partition(b".")
    is_padded = whole.startswith(b"0") and len(whole) > 1
    return whole.isdigit() and not is_padded and (fraction.isdigit() or not point)


def _without_exponent(number: bytes) -> bytes:
    digits, _, exponent = number.lower().partition(b"e")
    unsigned = exponent[1:] if exponent.startswith((b"+", b"-")) else exponent
    return digits if unsigned.isdigit() else number


def _as_string(value: bytes) -> bytes:
    """Quote an escaped value. A row's escapes are JSON's too."""
    text = value.replace(b'"', b'\\"')
    if text and min(text) < ord(" "):
        text = b"".join(b"\\u%04x" % x if x < ord(" ") else b"%c" % x for x in text)
    return b'"%s"' % text
