"""Dates, of which only those with the year first order as text."""

from __future__ import annotations

YEAR_FIRST, OTHER = "year first", "other"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_TO_SPACES = str.maketrans("/.-,:[", "      ")


def kind(value: str) -> str:
    """Say how a value starts, if that is with a date."""
    text = value[:40].lower()
    words = text.translate(_TO_SPACES).split()
    if words[1:] and words[0].startswith(_DAYS) and words[0].isalpha():
        del words[0]
    shape = "".join(map(_shape, words[:3]))
    if shape.startswith(("Yn", "Ym")) or shape == "Y":
        return YEAR_FIRST
    if shape in ("nnY", "nmY", "mnY", "nmn", "mnn", "mn", "nm"):
        return OTHER
    # With two digits for the year, it could be a time, a version or an address.
    is_slashed = "/" in text[:3]
    is_dotted = text[2:3] == text[5:6] == "." and text.count(".") == 2
    return OTHER if shape == "nnn" and (is_slashed or is_dotted) else ""


def differ_before_the_hour(value: str, other: str) -> bool:
    """Say whether one has a `T` between its date and its time, and the other a space."""
    return {value[10:11], other[10:11]} == {"T", " "} and kind(value[:10]) == YEAR_FIRST


def _shape(word: str) -> str:
    """Give `n` for a short number, `Y` for a year and `m` for a month's name."""
    if word.isdigit():
        return {1: "n", 2: "n", 4: "Y"}.get(len(word), "?")
    return "m" if word.startswith(_MONTHS) and word.isalpha() else "?"
