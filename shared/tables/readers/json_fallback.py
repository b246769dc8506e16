r"""Makes `json` as strict without its C half as with it. The static flavour has only the other.

That leaves the digits of `\u` to `int`, which also takes `-202` and `12_3`, and it takes the digits
of any script in a number.
"""

from __future__ import annotations

import json.decoder
import json.scanner
import re

_FOUR_DIGITS = re.compile("[0-9A-Fa-f]{4}")


def _code_point(text: str, at: int) -> int:
    """Read the digits after the `u` of an escape."""
    if not (digits := _FOUR_DIGITS.match(text, at + 1)):
        raise json.JSONDecodeError("Invalid \\uXXXX escape", text, at)
    return int(digits[0], 16)


def make_strict() -> None:
    scanner = vars(json.scanner)
    scanner["NUMBER_RE"] = re.compile(scanner["NUMBER_RE"].pattern, re.ASCII)
    vars(json.decoder)["_decode_uXXXX"] = _code_point
