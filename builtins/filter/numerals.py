"""Numbers as people write them, which `filter` takes for text."""

from __future__ import annotations

from ...shared.errors import encode

_LOOKALIKES = {"\u2212": "-", **{chr(0xFF10 + n): str(n) for n in range(10)}}  # full-width digits
_ORNAMENTS = dict.fromkeys("\"' \xa0\u202f\u2019_$€£¥%", "")
_TIDYING = {**_ORNAMENTS, **_LOOKALIKES}
# The two ways to group thousands and mark decimals. A sign's deletion is listed first.
_ENGLISH = {",": ""}
_CONTINENTAL = {".": "", ",": "."}
NUMERAL_BYTES = encode("".join(["0123456789+-.,eE", *_TIDYING]))


def read_column(values: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The plain form of each value that is a number, and the changes that make them all plain.

    `1,200` is ambiguous, so the way that explains more of the column wins.
    """
    table = str.maketrans(_TIDYING)
    tidied = {value: value.translate(table) for value in values}
    readings = [
        ({value: plain for value, text in tidied.items() if (plain := _plain(text, way))}, way)
        for way in (_ENGLISH, _CONTINENTAL)
    ]
    numbers, way = max(readings, key=lambda reading: len(reading[0]))
    used = "".join(numbers)
    changes = {**_TIDYING, **way}
    return numbers, {old: new for old, new in changes.items() if old in used}


def _plain(text: str, way: dict[str, str]) -> str:
    group, point = (",", ".") if way is _ENGLISH else (".", ",")
    whole, _, fraction = text.lstrip("+-").partition(point)
    first, *groups = whole.split(group)
    if groups and not (0 < len(first) <= 3 and first[0] != "0" and {*map(len, groups)} == {3}):
        return ""
    if group in fraction or (text.count(".") == 3 and "," not in text):  # or an IPv4 address
        return ""
    plain = text.translate(str.maketrans(way))
    try:
        float(plain)
    except ValueError:
        return ""
    return plain
