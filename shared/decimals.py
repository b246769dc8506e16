"""Exact arithmetic on plain decimals, as integers in units of some decimal places."""

from __future__ import annotations

MOST_DIGITS = 4096
_CHUNK = 4000  # digits; Python refuses to convert more than 4,300 at once


class Decimal:
    """The number `units` x 10^-`places`."""

    __slots__ = ("places", "units")

    def __init__(self, units: int, places: int) -> None:
        self.units = units
        self.places = places


def parse(text: bytes) -> Decimal | None:
    whole, point, fraction = text.partition(b".")
    digits = whole[1:] if whole.startswith((b"-", b"+")) else whole
    if not digits.isdigit() or (point and not fraction.isdigit()):
        return None
    if len(digits) + len(fraction) > MOST_DIGITS:
        return None
    fraction = fraction.rstrip(b"0")
    return Decimal(int(whole + fraction), len(fraction))


def spelled(units: int, places: int) -> bytes:
    """Write a number without trailing zeros."""
    digits = _digits(abs(units)).zfill(places + 1)
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :].rstrip(b"0")
    sign = b"-" if units < 0 else b""
    return sign + whole + b"." + fraction if fraction else sign + whole


def _digits(number: int) -> bytes:
    if number.bit_length() < 3 * _CHUNK:
        return b"%d" % number
    high, low = divmod(number, 10**_CHUNK)
    return _digits(high) + (b"%d" % low).zfill(_CHUNK) if high else b"%d" % low


def rounded_quotient(dividend: int, divisor: int) -> int:
    """Divide, and round half to even."""
    quotient, rest = divmod(dividend, divisor)
    if 2 * rest > divisor or (2 * rest == divisor and quotient % 2):
        return quotient + 1
    return quotient
