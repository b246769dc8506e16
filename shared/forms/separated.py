"""Values between separators, with RFC 4180's quotes."""

from __future__ import annotations

import csv
import re
from itertools import chain

from ..errors import InputError
from ..limits import LINE_BYTES
from .records import JOINT, Joined, lines_of, tidy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from .records import Blocks

NO_SEPARATOR = "\x1b"  # which plain text never holds
csv.field_size_limit(2 * LINE_BYTES)


def batches(blocks: Blocks, separator: str) -> Iterator[Joined]:
    """A record whose quote is open is held until a block closes it, so that time is linear."""
    held: list[str] = []
    start = size = 0
    for first, block in blocks:
        if held and _stays_open(block, separator):
            held.append(block)
            size += len(block)
            if size > LINE_BYTES:
                raise InputError(f"a quote does not close within {LINE_BYTES >> 20} MiB", start)
            continue
        if held:
            first, block, held = start, "".join([*held, block]), []
        if batch := _line_by_line(first, block, separator):
            yield batch
            continue
        lines = [f"{line}\n" for line in lines_of(block)]
        batch, used, sound = _record_by_record(first, lines, separator)
        yield batch
        held, start, size = lines[used:], first + used, sum(map(len, lines[used:]))
        if not sound:
            raise InputError("a quote never closes (the next one has text right after it)", start)
    if held:
        raise InputError("a quote never closes", start)


def _reader(lines: Iterable[str], separator: str, strict: bool = False) -> Any:
    """Each caller adds a blank line at the end, which a quote that is still open will swallow."""
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _stays_open(block: str, separator: str) -> bool:
    if '"' not in block:
        return True
    lines = iter(['"\n', *lines_of(block), ""])
    next(_reader(lines, separator))
    return next(lines, None) is None


def _line_by_line(first: int, block: str, separator: str) -> Joined | None:
    """The shortcut, for when no value spans lines: only the lines with a quote are parsed."""
    texts = lines_of(block.replace(separator, JOINT))
    sign = JOINT if separator == " " else '"'  # A run of spaces is one separator.
    if sign == JOINT or sign in block:
        places = [at for at, text in enumerate(texts) if sign in text or '"' in text]
        lines = [texts[at].replace(JOINT, separator) for at in places]
        try:
            *parsed, _ = map(JOINT.join, _reader([*lines, ""], separator, strict=True))
        except csv.Error:
            mended = [_mended(line, separator) for line in lines]
            *parsed, _ = map(JOINT.join, _reader([*mended, ""], separator))
        if len(parsed) != len(places):
            return None
        for at, text in zip(places, parsed):
            texts[at] = text
    return tidy(range(first, first + len(texts)), texts)


def _record_by_record(first: int, lines: list[str], separator: str) -> tuple[Joined, int, bool]:
    """The whole records, how many lines they take, and whether the next may yet turn out well."""
    starts, texts, used, sound = [], [], 0, True
    while used < len(lines):
        rest = (lines[at] for at in range(used + 1, len(lines)))
        opening = _mended(lines[used][:-1], separator) + "\n"
        reader = _reader(chain([opening], rest, [""]), separator)
        row, end = next(reader), used + reader.line_num
        if used + 1 < end <= len(lines):
            sound = _is_sound([opening, *lines[used + 1 : end]], separator)
        if end > len(lines) or not sound:
            break
        starts.append(first + used)
        texts.append(JOINT.join(row))
        used = end
    return tidy(starts, texts), used, sound


def _mended(line: str, separator: str) -> str:
    r"""Bad quoting as it was meant: `"a \"b\""` has escapes, and `"Heroes" (live)` is unquoted."""
    if '"' not in line or _is_sound([line], separator):
        return line
    if _is_sound([line, '"'], separator):  # Its last value goes on in the next line.
        return line
    if _is_sound([unescaped := line.replace(r"\"", '""')], separator):
        return unescaped
    sign = re.escape(separator)
    valid = rf'"[^"]*(?:""[^"]*)*(?:" *(?={sign}|$)|$)'
    value = rf'(?<![^{sign}]) *(?:{valid}|("[^"{sign}]*"(?!")[^{sign}]*))'
    return re.sub(value, lambda x: '"{}"'.format(x[1].replace('"', '""')) if x[1] else x[0], line)


def _is_sound(lines: list[str], separator: str) -> bool:
    """A stray quote would swallow all rows up to the next, which is seldom a proper closing one."""
    unpadded = lines if separator == " " else (line.replace(" ", "") for line in lines)
    try:
        return bool(list(_reader(unpadded, separator, strict=True)))
    except csv.Error:
        return False
