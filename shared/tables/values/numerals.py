"""Numbers as people write them, and their exact value in units of some decimal places.

All of it is done on digits as text, since `int` and `float` are neither exact nor linear.
"""

from __future__ import annotations

NULLS = frozenset(["", "-", "na", "n/a", "#n/a", "null", "\\n", "none", "nan"])  # in any case
MOST_DIGITS = 4096
MARKS = ".,"
_DIGITS = "0123456789"
_GROUPERS = " '_"
_CURRENCIES = "$¢£¤¥֏฿" + "".join(map(chr, range(0x20A0, 0x20C1)))
_LOOKALIKES = {"\u2212": "-", "\u2019": "'", "\u2009": " "}
_LOOKALIKES |= {chr(0xFEE0 + ord(char)): char for char in f"{_DIGITS}.,+-$%"}  # full-width
_PLAIN = str.maketrans(_LOOKALIKES)
_IN_A_UNIT = dict.fromkeys(map(ord, _CURRENCIES + "%‰°/²³"))


class Exact(str):
    """A JSON number. Its decimal mark is a point, whatever the strings beside it have."""


class Digits:
    """The number `digits` x 10^`power`, with no zero at either end of its digits."""

    def __init__(self, whole: str, fraction: str, exponent: int) -> None:
        padded = (whole + fraction).lstrip("0")
        self.digits = padded.rstrip("0")
        self.power = exponent - len(fraction) + len(padded) - len(self.digits) if padded else 0


class Numeral:
    """A number as written. `readings` has its value under each decimal mark that fits it."""

    def __init__(self, negative: bool, body: str, exponent: int, unit: str) -> None:
        self.sign = "-" if negative else ""
        self.unit = unit
        readings = {mark: _reading(body, mark, exponent) for mark in MARKS}
        self.readings = {mark: reading for mark, reading in readings.items() if reading}

    def is_ambiguous(self) -> bool:
        return len({(each.digits, each.power) for each in self.readings.values()}) > 1

    def places(self, mark: str) -> int:
        """Count the decimal places that it takes to be exact."""
        return max(-self.readings[mark].power, 0)

    def scaled(self, mark: str, places: int) -> str | None:
        """Give it in units of some decimal places, rounded half to even, unless it is too long."""
        digits = self.readings[mark].digits
        shift = self.readings[mark].power + places
        if not digits or len(digits) + shift < 0:
            return "0"
        if len(digits) + shift > MOST_DIGITS:
            return None
        digits = digits + "0" * shift if shift >= 0 else _rounded(digits[:shift], digits[shift:])
        if len(digits) > MOST_DIGITS:
            return None
        return self.sign + digits if digits else "0"

    def plain(self, mark: str) -> str | None:
        """Give it as a decimal without trailing zeros, unless that is too long."""
        places = self.places(mark)
        scaled = self.scaled(mark, places) if places < MOST_DIGITS else None
        if not (scaled and places):
            return scaled
        digits = scaled.lstrip("-").zfill(places + 1)
        return f"{self.sign}{digits[:-places]}.{digits[-places:]}"


def is_null(value: str) -> bool:
    return value.lower() in NULLS


def numeral(value: str) -> Numeral | None:
    """Read [sign] [currency] [sign] digits and marks [exponent] [unit], if that is what it is.

    The minus may also come last, or be parentheses around it all. A remark in brackets may follow.
    """
    text = value if value.isascii() else value.translate(_PLAIN)
    text = _with_minus_first(_without_remark(text))
    sign, text = _sign(text)
    currency, text = _currency(text)
    if not sign:
        sign, text = _sign(text)
    rest = text.lstrip(_DIGITS + MARKS + _GROUPERS)
    body = text[: len(text) - len(rest)].strip(" ")
    exponent, unit = _exponent(rest)
    if unit and (currency or not _is_unit(unit)):
        return None
    if text.startswith(("0x", "0X")):
        return None
    found = Numeral(sign == "-", body, exponent, currency or unit)
    return found if found.readings else None


def _is_unit(text: str) -> bool:
    letters = text.translate(_IN_A_UNIT)
    return not letters or letters.isalpha()


def _without_remark(text: str) -> str:
    opening = {")": " (", "]": " ["}.get(text[-1:])
    return text.partition(opening)[0].rstrip(" ") if opening else text


def _with_minus_first(text: str) -> str:
    if text.startswith("(") and text.endswith(")"):
        return f"-{text[1:-1]}"
    return f"-{text[:-1]}" if text.endswith("-") and text[-2:-1].isdigit() else text


def _sign(text: str) -> tuple[str, str]:
    """Split off a plus or a minus."""
    return (text[0], text[1:]) if text.startswith(("+", "-")) else ("", text)


def _currency(text: str) -> tuple[str, str]:
    """Split off one such as `$`, `R$` or `CHF `."""
    for end, char in enumerate(text[:4], 1):
        if char in _CURRENCIES or (char == " " and end == 4):
            return text[:end].rstrip(), text[end:].lstrip(" ")
        if not "A" <= char <= "Z":
            break
    return "", text


def _exponent(text: str) -> tuple[int, str]:
    """Split off an exponent such as `e-3`, and give its value."""
    sign, after = _sign(text[1:])
    unit = after.lstrip(_DIGITS)
    if not text.startswith(("e", "E")) or unit == after:
        return 0, text
    digits = after[: len(after) - len(unit)].lstrip("0")[:12]  # Beyond that, all are too large.
    return int(f"{sign}0{digits}"), unit.lstrip(" ")


def _reading(body: str, mark: str, exponent: int) -> Digits | None:
    """Read digits with `mark` as the decimal mark, if any other character then groups them."""
    whole, _, fraction = body.partition(mark)
    if grouper := whole.lstrip(_DIGITS)[:1]:
        first, *groups = whole.split(grouper)
        *middle, last = map(len, groups)
        # In India, all groups but the last have two digits.
        are_groups = last == 3 and set(middle) in ({2}, {3}, set())
        if not (are_groups and 0 < len(first) <= 3) or first.startswith("0"):
            return None
        whole = first + "".join(groups)
    digits = whole + fraction
    return Digits(whole, fraction, exponent) if digits.isdigit() and digits.isascii() else None


def _rounded(kept: str, dropped: str) -> str:
    """Round the digits `kept` half to even, by those `dropped` after them."""
    is_beyond_half = dropped.rstrip("0") > "5"
    is_odd_half = dropped[0] == "5" and kept.endswith(tuple("13579"))
    if not (is_beyond_half or is_odd_half):
        return kept
    stem = kept.rstrip("9")
    raised = int(stem[-1:] or 0) + 1
    return f"{stem[:-1]}{raised}" + "0" * (len(kept) - len(stem))
