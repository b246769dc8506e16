"""How wide text is on a terminal."""

from __future__ import annotations


def extra_width(text: str) -> int:
    """Count how many more screen columns than characters a text takes."""
    if text.isascii():
        return 0
    from unicodedata import combining, east_asian_width

    wide = [char for char in text if char > "\u10ff" and east_asian_width(char) in "WF"]
    return len(wide) - len([char for char in text if char >= "\u0300" and combining(char)])
