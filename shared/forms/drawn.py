"""Tables drawn with bars and rules, as by Markdown, psql and MySQL. They have no quoting."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .records import Row

_BARS = "|│┃║"
_STROKES = "-─━═="
_IN_A_RULE = f"{_BARS}{_STROKES}+: ┌┬┐├┼┤└┴┘╞╪╡╔╦╗╠╬╣╚╩╝"
_RULE_SIGNS = (*(stroke * 2 for stroke in _STROKES), ":-", "-:")
_ROW_COUNT = re.compile(r"\(\d+ rows?( affected)?\)$|(\d+ rows? in|Empty) set\b|Time: [\d.]+ ms")
_ESCAPED_BAR = "\0"
_RULE_WITHIN = 10  # lines from the start


def is_rule(line: str) -> bool:
    """A row of dashes that stand for missing values, such as `| - | - |`, is none."""
    if line.strip(_IN_A_RULE):
        return False
    return any(sign in line for sign in _RULE_SIGNS) or ("|-" in line and " " not in line)


def is_row_count(line: str) -> bool:
    return bool(_ROW_COUNT.match(line))


def is_decoration(line: str) -> bool:
    return is_rule(line) or is_row_count(line)


class Drawn:
    """`model` is a row, from which the others take their sign and their outer bars."""

    def __init__(self, model: str, rule: str) -> None:
        self._bar = next((bar for bar in _BARS if bar in model), "|")
        self._framed = model.lstrip(" ")[:1] == self._bar and rule.lstrip(" ")[:1] not in {
            *_STROKES
        }
        self._places = [at for at, char in enumerate(model) if char == self._bar]

    def split(self, line: str) -> Row:
        if is_rule(line) or (self._bar not in line and is_row_count(line)):
            return []
        cells = self._cells(line)
        if self._framed and len(cells) > 1:
            return cells[not cells[0].strip(" ") : len(cells) - (not cells[-1].strip(" "))]
        return cells

    def _cells(self, line: str) -> Row:
        bar, places = self._bar, self._places
        if line.count(bar) > len(places) and all(line[at : at + 1] == bar for at in places):
            # A value holds a bar, but the real ones are where the model has them.
            cells = [line[a + 1 : b] for a, b in zip([-1, *places], [*places, len(line)])]
            return [cell.replace(r"\|", "|") for cell in cells]
        cells = line.replace(r"\|", _ESCAPED_BAR).split(bar)
        return [cell.replace(_ESCAPED_BAR, "|") for cell in cells] if r"\|" in line else cells


def recognise(lines: list[str]) -> Drawn | None:
    """`lines` are those of the sample that are not blank."""
    rule = next(filter(is_rule, lines[:_RULE_WITHIN]), "")
    rows = [line for line in lines if not is_decoration(line)]
    barred = [row for row in rows if any(bar in row for bar in _BARS)]
    if barred and 2 * len(barred) >= len(rows):
        framed = all(row.strip(" ")[0] == row.strip(" ")[-1] in _BARS for row in barred)
        return Drawn(barred[0], rule) if rule or framed else None
    one_column = rule and " " not in rule.strip(" ") and is_row_count(lines[-1])
    return Drawn("", rule) if one_column else None
