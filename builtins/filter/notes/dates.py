"""Dates, of which only those with the year first order as text."""

from __future__ import annotations

YEAR_FIRST, YEAR_LAST = "year first", "year last"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TO_SPACES = str.maketrans("/.-,:", "     ")


def kind(value: str) -> str:
    """Where the year stands, or nothing if this is no date."""
    text = value[:40].lower()
    words = text.translate(_TO_SPACES).split()[:3]
    shape = "".join(map(_shape, words))
    if shape.startswith(("Yn", "Ym")) or shape == "Y":
        return YEAR_FIRST
    if shape in ("nnY", "nmY", "mnY", "nmn", "mnn"):
        return YEAR_LAST
    # With two digits for the year, it could be a time, a version or an address.
    slashed, dotted = "/" in text[:3], text[2:6:3] == ".." and text.count(".") == 2
    return YEAR_LAST if shape == "nnn" and (slashed or dotted) else ""


def _shape(word: str) -> str:
    if word.isdigit():
        return {1: "n", 2: "n", 4: "Y"}.get(len(word), "?")
    return "m" if word.startswith(_MONTHS) else "?"
