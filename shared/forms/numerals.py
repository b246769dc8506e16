"""Numbers as people write them, and their exact value in units of some decimal places.

All of it is done on digits as text, since `int` and `float` are neither exact nor linear.
"""

from __future__ import annotations

NULLS = frozenset(["", "-", "na", "n/a", "null", "nan"])  # in any case
MOST_DIGITS = 4096
MARKS = ".,"
_DIGITS = "0123456789"
_GROUPERS = " '_"
_CURRENCIES = "$¢£¤¥֏฿" + "".join(map(chr, range(0x20A0, 0x20C1)))
_LOOKALIKES = {"\u2212": "-", "\u2019": "'", "\u2009": " "}
_LOOKALIKES |= {chr(0xFEE0 + ord(char)): char for char in f"{_DIGITS}.,+-$%"}  # full-width
_PLAIN = str.maketrans(_LOOKALIKES)
_IN_A_UNIT = dict.fromkeys(map(ord, _CURRENCIES + "%‰°/²³"))


class Numeral:
    """`readings` holds (whole digits, fraction digits) for each decimal mark that makes sense."""

    def __init__(self, negative: bool, body: str, exponent: int, unit: str) -> None:
        self.negative, self.exponent, self.unit = negative, exponent, unit
        self.readings = {mark: found for mark in MARKS if (found := _reading(body, mark))}

    def is_ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1

    def places(self, mark: str) -> int:
        """How many decimal places it takes to be exact."""
        return max(len(self.readings[mark][1].rstrip("0")) - self.exponent, 0)

    def scaled(self, mark: str, places: int) -> str | None:
        """Rounded half to even. None if it would be too long."""
        whole, fraction = self.readings[mark]
        digits, shift = (whole + fraction).lstrip("0"), places + self.exponent - len(fraction)
        if not digits or len(digits) + shift < 0:
            return "0"
        if len(digits) + shift > MOST_DIGITS:
            return None
        digits = digits + "0" * shift if shift >= 0 else _rounded(digits[:shift], digits[shift:])
        if len(digits) > MOST_DIGITS:
            return None
        return "-" * self.negative + digits if digits else "0"


def is_null(value: str) -> bool:
    return value.lower() in NULLS


def numeral(value: str) -> Numeral | None:
    """[sign] [currency] [sign] digits and marks [exponent] [unit], or an amount in parentheses."""
    text = value if value.isascii() else value.translate(_PLAIN)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    sign, text = _sign(text)
    currency, text = _currency(text)
    sign, text = (sign, text) if sign else _sign(text)
    rest = text.lstrip(_DIGITS + MARKS + _GROUPERS)
    body = text[: len(text) - len(rest)].strip(" ")
    exponent, unit = _exponent(rest)
    if unit and (currency or not (unit.translate(_IN_A_UNIT) or "a").isalpha()):
        return None
    if text.startswith(("0x", "0X")):
        return None
    found = Numeral(sign == "-", body, exponent, currency or unit)
    return found if found.readings else None


def _sign(text: str) -> tuple[str, str]:
    return (text[0], text[1:]) if text.startswith(("+", "-")) else ("", text)


def _currency(text: str) -> tuple[str, str]:
    """Such as `$`, `R$` or `CHF `."""
    for end, char in enumerate(text[:4], 1):
        if char in _CURRENCIES or (char == " " and end == 4):
            return text[:end].rstrip(), text[end:].lstrip(" ")
        if not "A" <= char <= "Z":
            break
    return "", text


def _exponent(text: str) -> tuple[int, str]:
    sign, after = _sign(text[1:])
    unit = after.lstrip(_DIGITS)
    if not text.startswith(("e", "E")) or unit == after:
        return 0, text
    digits = after[: len(after) - len(unit)].lstrip("0")[:12]  # Beyond that, all are too large.
    return int(f"{sign}0{digits}"), unit.lstrip(" ")


def _reading(body: str, mark: str) -> tuple[str, str] | None:
    whole, _, fraction = body.partition(mark)
    if grouper := whole.lstrip(_DIGITS)[:1]:
        first, *groups = whole.split(grouper)
        *middle, last = map(len, groups)
        # In India, all groups but the last have two digits.
        if first[:1] in "0" or len(first) > 3 or last != 3 or {*middle} not in ({2}, {3}, set()):
            return None
        whole = first + "".join(groups)
    digits = whole + fraction
    return (whole, fraction) if digits.isdigit() and digits.isascii() else None


def _rounded(kept: str, dropped: str) -> str:
    beyond_half = dropped.rstrip("0") > "5"
    if not (beyond_half or (dropped[0] == "5" and kept.endswith(tuple("13579")))):
        return kept
    stem = kept.rstrip("9")
    return f"{stem[:-1]}{int(stem[-1:] or 0) + 1}{'0' * (len(kept) - len(stem))}"
