"""Exact division of integers, for means and for values with units."""


def rounded_quotient(dividend: int, divisor: int) -> int:
    """Divide, and round half to even."""
    quotient, rest = divmod(dividend, divisor)
    if 2 * rest > divisor or (2 * rest == divisor and quotient % 2):
        return quotient + 1
    return quotient
