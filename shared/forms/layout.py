"""Which kind of table a sample is. `rows` and the notes of `filter` both ask here."""

from __future__ import annotations

import re
from collections import Counter

from ..errors import InputError
from . import aligned, drawn, separated
from .numerals import numeral
from .records import JOINT, Joined, lines_of, tidy
from .separated import NO_SEPARATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .records import Blocks, Row

JSON = "JSON Lines"
NAMES = {"\t": "TABs", ",": "commas", ";": "semicolons", "|": "bars", " ": "spaces"}
_DECLARATION = re.compile(r'"?sep=([^"])"?[ ,;]*$', re.IGNORECASE)
_OBJECT = re.compile(r' *\{ *["}][^\t]*$')
_DOCUMENT = re.compile(r' *(\[|\{|\[ *\{ *".*) *$')
# Signs in these separate nothing: a quoted value, and the milliseconds in a log's time.
_QUOTED = re.compile(r'(?:^|(?<=[\t,;|])) *"[^"]*(?:""[^"]*)*(?:" *(?=[\t,;|]|$)|\Z)', re.MULTILINE)
_MILLISECONDS = re.compile(r"(?<=\d\d:\d\d:\d\d),\d{3}(?=[] ])")
_TRAILING_SPACES = re.compile("(?<! ) +\n")
_WIDE_GAP = re.compile(r"[^ ,;|]   +[^ ,;|]")  # which pads no separator
_BARE_COMMA = re.compile(r"(?<!\d),(?! )|,(?![\d ])")  # in neither a number nor a sentence


class Layout:
    """`sign` is a separator, NO_SEPARATOR or JSON. With `split`, each line is a row."""

    def __init__(self, sign: str, split: Callable[[str], Row] | None = None) -> None:
        self.sign, self._split = sign, split
        self.ruled = False  # whether the sample has rules that `split` drops

    def batches(self, blocks: Blocks) -> Iterator[Joined]:
        if split := self._split:
            for first, block in blocks:
                texts = [JOINT.join(split(line)) for line in lines_of(block)]
                yield tidy(range(first, first + len(texts)), texts)
        elif self.sign == " ":
            trimmed = ((first, _TRAILING_SPACES.sub("\n", block)) for first, block in blocks)
            yield from separated.batches(trimmed, " ")
        elif self.sign == "|":
            for batch in separated.batches(blocks, "|"):
                yield batch.only([JOINT in x or not drawn.is_row_count(x) for x in batch.texts])
        else:
            yield from separated.batches(blocks, self.sign)


class AmbiguousError(InputError):
    def __init__(self, signs: list[str]) -> None:
        names = " and ".join(f"'{sign}' ({NAMES[sign]})" for sign in signs)
        super().__init__(f"{names} fit equally well (choose with --separator)")
        self.signs = signs


def declared(line: str) -> str:
    """The separator that a spreadsheet's `sep=` line names, or nothing."""
    found = _DECLARATION.match(line)
    return found[1] if found else ""


def recognise(sample: list[str], separator: str = "", *, named: bool = False) -> Layout:
    """`named` says that columns were asked for by name, which makes JSON Lines likelier."""
    layout = _recognise(sample, separator, named)
    layout.ruled = layout.sign in "| " and any(map(drawn.is_rule, sample))
    return layout


def _recognise(sample: list[str], separator: str, named: bool) -> Layout:
    lines = [line for line in sample if line.strip(" ")]
    if not lines or separator not in ("", "|", " "):
        return Layout(separator or NO_SEPARATOR)
    if separator == " ":
        return _by_spaces(sample, lines)
    others = [line for line in lines if not _OBJECT.match(line)]
    if not separator and (_OBJECT.match(lines[0]) or 2 * len(others) <= len(lines)):
        return Layout(JSON)
    if not separator and _DOCUMENT.match(lines[0]):
        raise InputError("one JSON document, not JSON Lines (jq -c '.[]' makes those of a list)")
    if table := drawn.recognise(lines):
        return Layout("|", table.split)
    if separator:
        return Layout(separator)
    if named and others != lines and (len(others) < 2 or not _signs(_unquoted(lines))):
        return Layout(JSON)
    return _by_signs(sample, lines)


def _by_signs(sample: list[str], lines: list[str]) -> Layout:
    rows = _unquoted(lines)
    signs = _signs(rows)
    sign = signs[0] if signs else "\t" if "\t" in "".join(rows) else NO_SEPARATOR
    if signs == ["|"] and (table := drawn.recognise([x for x in lines if "|" in x])):  # amid prose
        return Layout("|", table.split)
    if signs != ["\t"] and (columns := aligned.recognise(sample)):
        if not signs or _is_chance(sign, rows[len(columns.titles) :] or rows):
            return Layout(" ", columns.split)
        if len(rows) > 1 and all(_WIDE_GAP.search(row) for row in rows):
            signs.append(" ")
    if len(signs) > 1:
        raise AmbiguousError(signs)
    return Layout(sign)


def _is_chance(sign: str, rows: list[str]) -> bool:
    """In padded rows, whether the first lacks it, or has it only as a decimal comma."""
    return sign not in re.sub(r"\d,\d", "", rows[0]) and any("  " in row for row in rows[:2])


def _unquoted(lines: list[str]) -> list[str]:
    return _MILLISECONDS.sub("", _QUOTED.sub("x", "\n".join(lines))).split("\n")


def _signs(rows: list[str]) -> list[str]:
    """Those that give most rows the same number of values. TAB wins a tie, and a comma may lose."""
    fits = {sign: _fit(rows, sign) for sign in "\t,;|"}
    signs = [sign for sign, fit in fits.items() if fit == max(fits.values()) > 0]
    if "\t" in signs:
        return ["\t"]
    if len(signs) > 1 and not _BARE_COMMA.search("\n".join(rows)):
        return [sign for sign in signs if sign != ","]
    return signs


def _fit(rows: list[str], sign: str) -> int:
    """How many rows it suits. It must be in most, but for a few titles and footers."""
    places = [at for at, row in enumerate(rows) if sign in row]
    if not places or 2 * len(places) <= places[-1] - places[0] + 1:
        return 0
    if len(rows) > (4 * len(places) if len(places) > 1 else 2):
        return 0
    if sign == "," and len(places) < len(rows) and all(numeral(rows[at]) for at in places):
        return 0  # one column, of numbers such as 0,75
    widths = Counter(rows[at].count(sign) for at in places)
    return len(places) if sign == "\t" else max(widths.values())


def _by_spaces(sample: list[str], lines: list[str]) -> Layout:
    """Unless they are aligned, each run separates, but a header's last column takes the rest."""
    quoting = any(' "' in f" {line}" for line in lines) and not all("  " in line for line in lines)
    if not quoting and (columns := aligned.recognise(sample)):
        return Layout(" ", columns.split)
    width, fewest = len(lines[0].split()), min(len(line.split()) for line in lines)
    if quoting or re.search(r"\d", lines[0]) or not 0 < width <= fewest:
        return Layout(" ")
    return Layout(" ", aligned.Aligned(width).split)
