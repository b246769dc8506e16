"""Values between separators, with RFC 4180's quotes."""

from __future__ import annotations

import csv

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
        *parsed, _ = map(JOINT.join, _reader([*lines, ""], separator))
        if len(parsed) != len(places):
            return None
        for at, text in zip(places, parsed):
            texts[at] = text
    return tidy(range(first, first + len(texts)), texts)


def _record_by_record(first: int, lines: list[str], separator: str) -> tuple[Joined, int, bool]:
    """The whole records, how many lines they take, and whether the next may yet turn out well."""
    reader = _reader([*lines, ""], separator)
    starts, texts, used = [], [], 0
    for row in reader:
        end = reader.line_num
        if end > len(lines) or (end > used + 1 and not _is_sound(lines[used:end], separator)):
            break
        starts.append(first + used)
        texts.append(JOINT.join(row))
        used = end
    return tidy(starts, texts), used, end > len(lines)


def _is_sound(lines: list[str], separator: str) -> bool:
    """A stray quote would swallow all rows up to the next, which is seldom a proper closing one."""
    unpadded = lines if separator == " " else (line.replace(" ", "") for line in lines)
    try:
        return bool(list(_reader(unpadded, separator, strict=True)))
    except csv.Error:
        return False
