"""What is drawn around the rows of a table: rules, bars, and footers that count the rows."""

from __future__ import annotations

import re

BARS = "|│┃║"
STROKES = "-─━═="
_IN_A_RULE = "|-=+: " + "".join(map(chr, range(0x2500, 0x2580)))
_PIECES_OF_A_RULE = (*(stroke * 2 for stroke in STROKES), ":-", "-:")
_FOOTER = (
    r"\((\d+ ?[^\W\d]+( [^\W\d]+)?|[^\W\d]+: \d+)\)$"  # psql's, in any language
    r"|(\d+ rows? in|Empty) set\b|Time: [\d.]+ ms"
    r"|[│ ] *\d+ rows?( +\([\d.]+ [^()]*\))*( +\d+ columns?( \(\d+ shown\))?)?[ │]*$"  # DuckDB's
    r"|[│ ] *(\(\d+ shown\)|\d+ columns?( \(\d+ shown\))?)[ │]*$"  # in a narrow table
)


def is_rule(line: str) -> bool:
    """Say whether a line is only strokes. Dashes for missing values, as in `| - | - |`, are not."""
    if line.strip(_IN_A_RULE):
        return False
    return any(piece in line for piece in _PIECES_OF_A_RULE) or ("|-" in line and " " not in line)


def is_footer(line: str) -> bool:
    return len(line) < 1024 and bool(re.match(_FOOTER, line.rstrip(" ")))


def has_bar(line: str) -> bool:
    return "|" in line or (not line.isascii() and any(bar in line for bar in BARS))
