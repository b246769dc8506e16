"""An answer for people: aligned columns under a heading, and a bar for each row."""

from __future__ import annotations

from ..text.width import extra_width
from ..writer import terminal_columns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_DEFAULT_COLUMNS = 80
GUTTER = "  "
_LEAST_BAR, _LEAST_KEY = 10, 8  # screen columns
_EIGHTHS = " ▏▎▍▌▋▊▉"
_SPARKS = " ▁▂▃▄▅▆▇█"
_FULL, _NEGATIVE, _CUT = "█", "░", "…"
_PRECISION = 12  # digits that are enough for the length of a bar


def screen_width(is_on_stdout: bool) -> int:
    return (terminal_columns() if is_on_stdout else 0) or _DEFAULT_COLUMNS


def chart(table: list[list[str]], key_count: int, sizes: list[str], room: int) -> Iterator[bytes]:
    """Draw rows of keys and then numbers, with a bar for each of the `sizes` of the last rows."""
    widths = [max(map(width_of, column)) for column in zip(*table)]
    bar_width = _fit(widths, key_count, room)
    bars = [""] * (len(table) - len(sizes)) + bars_for(sizes, bar_width)
    for row, bar in zip(table, bars):
        keys = [padded(cell, width) for cell, width in zip(row[:key_count], widths)]
        numbers = [cell.rjust(width) for cell, width in zip(row, widths)][key_count:]
        yield GUTTER.join([*keys, *numbers, bar]).rstrip(" ").encode() + b"\n"


def _fit(widths: list[int], key_count: int, room: int) -> int:
    """Narrow the widest keys until a bar fits too, and give the width that it gets."""
    room -= sum(widths[key_count:]) + len(GUTTER) * len(widths)
    most = min(max(widths[:key_count], default=0), room)
    while most > _LEAST_KEY and sum(min(x, most) for x in widths[:key_count]) > room - _LEAST_BAR:
        most -= 1
    widths[:key_count] = [min(width, max(most, _LEAST_KEY)) for width in widths[:key_count]]
    return max(room - sum(widths[:key_count]), 1)


def bars_for(numbers: list[str], width: int) -> list[str]:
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


def sparks_for(counts: list[int]) -> str:
    """Draw each count as one character, beside the greatest. Only none at all is blank."""
    greatest = max(counts) or 1
    return "".join(_SPARKS[-(-8 * count // greatest)] for count in counts)


def shortened(text: str, width: int) -> str:
    if width_of(text) <= width:
        return text
    text = text[:width]
    while text and width_of(text) >= width:
        text = text[:-1]
    return text + _CUT


def padded(text: str, width: int) -> str:
    text = shortened(text, width)
    return text + " " * (width - width_of(text))


def width_of(text: str) -> int:
    return len(text) + extra_width(text)
