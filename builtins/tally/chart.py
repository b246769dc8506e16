"""An answer for people: aligned columns under a heading, and a bar for each row."""

from __future__ import annotations

from ...shared.errors import decode
from ...shared.reporter import visible
from ...shared.text.width import extra_width
from ...shared.writer import terminal_columns
from .question import TO_THE_END, Question

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_DEFAULT_COLUMNS = 80
_GUTTER = "  "
_LEAST_BAR, _LEAST_KEY = 10, 8  # screen columns
_EIGHTHS = " ▏▎▍▌▋▊▉"
_FULL, _NEGATIVE, _CUT = "█", "░", "…"
_PRECISION = 12  # digits that are enough for the length of a bar


def chart(answer: bytes, question: Question, is_last: bool) -> Iterator[bytes]:
    """Draw the rows of an answer. They fit the terminal, if they are going to one."""
    number_count = 1 + len(question.statistics)
    headings = _key_headings(question)
    rows = [_cells(line, len(headings), number_count) for line in answer.split(b"\n")[:-1]]
    if not rows:
        return
    table = [[*headings, "count", *(each.label for each in question.statistics)], *rows]
    widths = [max(map(_width, column)) for column in zip(*table)]
    room = (terminal_columns() if is_last else 0) or _DEFAULT_COLUMNS
    bar_width = _fit(widths, len(headings), room)
    barred = len(headings) + 1 if question.statistics else len(headings)
    bars = ["", *_bars([row[barred] for row in rows], bar_width)]
    for row, bar in zip(table, bars):
        keys = [_padded(cell, width) for cell, width in zip(row[: len(headings)], widths)]
        numbers = [cell.rjust(width) for cell, width in zip(row, widths)][len(headings) :]
        yield _GUTTER.join([*keys, *numbers, bar]).rstrip(" ").encode() + b"\n"


def _key_headings(question: Question) -> list[str]:
    """Name the columns of the key. From an open range on, all its fields share one."""
    headings: list[str] = []
    for each in question.by:
        if each.last == TO_THE_END:
            return [*headings, f"${each.first}-"]
        headings += [f"${field}" for field in each.fields()]
    return headings


def _cells(line: bytes, key_count: int, number_count: int) -> list[str]:
    fields = decode(line).rsplit("\t", number_count)
    keys = fields.pop(0).split("\t", key_count - 1) if key_count else []
    return [*map(visible, keys), *fields]


def _fit(widths: list[int], key_count: int, room: int) -> int:
    """Narrow the widest keys until a bar fits too, and give the width that it gets."""
    room -= sum(widths[key_count:]) + len(_GUTTER) * len(widths)
    most = min(max(widths[:key_count], default=0), room)
    while most > _LEAST_KEY and sum(min(x, most) for x in widths[:key_count]) > room - _LEAST_BAR:
        most -= 1
    widths[:key_count] = [min(width, max(most, _LEAST_KEY)) for width in widths[:key_count]]
    return max(room - sum(widths[:key_count]), 1)


def _bars(numbers: list[str], width: int) -> list[str]:
    """Draw each number's size beside the greatest. A negative one is shaded."""
    parts = [number.lstrip("-").partition(".") for number in numbers]
    whole_width = max(len(whole) for whole, _, _ in parts)
    digits = [whole.zfill(whole_width) + fraction for whole, _, fraction in parts]
    first = min((len(x) - len(x.lstrip("0")) for x in digits if x.strip("0")), default=0)
    sizes = [int(x[first : first + _PRECISION].ljust(_PRECISION, "0")) for x in digits]
    greatest = max(sizes) or 1
    bars = []
    for number, size in zip(numbers, sizes):
        eighths = max(8 * width * size // greatest, 1 if number.strip("0") else 0)
        if number.startswith("-"):
            bars.append(_NEGATIVE * max(eighths // 8, 1))
        else:
            bars.append(_FULL * (eighths // 8) + _EIGHTHS[eighths % 8])
    return bars


def _padded(text: str, width: int) -> str:
    if _width(text) > width:
        text = text[:width]
        while _width(text) >= width:
            text = text[:-1]
        text += _CUT
    return text + " " * (width - _width(text))


def _width(text: str) -> int:
    return len(text) + extra_width(text)
