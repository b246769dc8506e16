"""Tables that `filter` splits otherwise than `rows` would: other separators, quotes and padding."""

from __future__ import annotations

from ....shared.errors import InputError, decode, encode
from ....shared.forms.json_lines import Objects
from ....shared.forms.layout import JSON, NAMES, AmbiguousError
from ....shared.forms.numerals import numeral
from ....shared.forms.records import Batch, Joined
from ....shared.forms.separated import NO_SEPARATOR
from ....shared.forms.table import Options, open_table
from ..evaluate import integer
from ..tree import Node, fields_read, pairs
from .view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ....shared.notes import Sample

_NO_TAB = "no TAB, so each row is one field"


def inspect(sample: Sample, tree: Node, split: View) -> View:
    """Gives the table that the user will have: the one from `rows` if that is needed."""
    lines = ["\t".join(row) for row in split.batch.rows]
    several = fields_read(tree) != [1]
    try:
        table = _read(lines, "", several)
    except InputError as error:
        if several:
            sample.found(f"{_NO_TAB} ({error.what})")
            sample.curable = False
        return split
    own = table.sign in ("\t", NO_SEPARATOR)
    if cause := (_wrapping if own else _other_separator)(sample, tree, lines, table):
        sample.found(cause, "rows")
        return table
    split.separator = "" if own else "\t"
    return split


def _read(lines: list[str], separator: str, several: bool) -> View:
    """If `several` fields are read, even single spaces are taken to separate them."""
    try:
        text = encode("\n".join([*lines, ""]))
        layout, shown, blocks = open_table(iter([text]), Options([], separator=separator))
    except AmbiguousError as error:
        return _read(lines, error.signs[-1], several)
    spaced = 2 * sum(" " in line.strip() for line in lines) > sum(map(bool, lines))
    if layout.sign == NO_SEPARATOR and several and spaced:
        return _read(lines, " ", several)
    table = View(Batch([], []), layout.sign)
    table.separator = separator
    batches: Iterator[Batch] = map(Joined.split, layout.batches(blocks))
    if layout.sign == JSON:
        objects = Objects({})
        table.keys = [key for key in objects.keys(shown) if key and "," not in key]
        batches = objects.batches(blocks, table.keys)
    try:
        table.batch = next(batches, table.batch)
    except InputError:
        return table
    return table


def _other_separator(sample: Sample, tree: Node, lines: list[str], table: View) -> str:
    if 2 * sum("\t" in line for line in lines) > sum(map(bool, lines)):
        return ""
    cause = f"{_NO_TAB} (it holds {NAMES.get(table.sign, table.sign)})"
    if fields_read(tree) != [1]:
        return cause
    named = any(table.sign in literal for literal in _literals(tree))
    grouped = all((each := numeral(line)) and "." in each.readings for line in lines if line)
    return cause if not (named or grouped) and _first_difference(sample, lines, table) else ""


def _wrapping(sample: Sample, tree: Node, lines: list[str], table: View) -> str:
    literals = _literals(tree)
    number = _wrapped_integer(tree, lines)
    shown = number or _first_difference(sample, lines, table)
    ending = ", so a number in them is not an integer" * bool(number)
    if '"' in shown:
        named = any('"' in literal for literal in literals)
        return "" if named else f"quotes are part of a value, and guard no TAB or newline{ending}"
    named = any(literal != literal.strip(" ") for literal in literals)
    return f"spaces around a value are part of it{ending}" if shown and not named else ""


def _literals(tree: Node) -> list[str]:
    return [decode(other) for _, other, _ in pairs(tree) if isinstance(other, bytes)]


def _wrapped_integer(tree: Node, lines: list[str]) -> str:
    """The first in a field that is compared with an integer."""
    fields = {f for f, other, _ in pairs(tree) if isinstance(other, bytes) and integer(other)}
    for line in lines:
        for field, value in enumerate(line.split("\t"), 1):
            bare = value.strip(' "')
            if field in fields and value != bare and integer(encode(bare)):
                return value
    return ""


def _first_difference(sample: Sample, lines: list[str], table: View) -> str:
    """The first record that the query selects otherwise as it is than as a row."""
    for start, row in zip(table.batch.lines, table.batch.rows):
        height = 1 if table.keys else 1 + sum(value.count("\n") for value in row)
        record = "\n".join(lines[start - 1 : start - 1 + height])
        clean = "\t".join(value.replace("\t", r"\t").replace("\n", r"\n") for value in row)
        if clean != record:
            found, wanted = (sample.output(encode(f"{each}\n")) for each in (record, clean))
            if bool(found) != bool(wanted) or (found and height > 1):
                return record
    return ""
