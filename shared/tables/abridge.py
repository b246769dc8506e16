"""A very long line, cut down so that it can stand in a sample at little cost."""

from __future__ import annotations

from ..limits import SAMPLE_BYTES

_KEPT_OF_VALUE = 4096  # bytes
_QUOTE, _BACKSLASH = b'"', ord("\\")


def abridged(text: bytearray, start: int, end: int, may_lose_values: bool) -> bytes:
    """Give `text[start:end]` with only the start of each long value in quotes.

    With `may_lose_values`, it also ends early, between quotes, unless it may hold JSON.
    """
    may_end = may_lose_values and text.find(b"{", start, start + _KEPT_OF_VALUE) < 0
    line = bytearray()
    at = start
    while at < end and not (may_end and len(line) >= 2 * SAMPLE_BYTES):
        opening = _next_quote(text, at, end)
        if may_end and opening - at > 2 * SAMPLE_BYTES:
            return bytes(line + text[at : _cut_before(text, at + 2 * SAMPLE_BYTES)])
        closing = _next_quote(text, opening + 1, end)
        is_long = opening + _KEPT_OF_VALUE < closing < end
        line += text[at : _cut_before(text, opening + _KEPT_OF_VALUE) if is_long else closing]
        line += text[closing : min(closing + 1, end)]
        at = closing + 1
    return bytes(line)


def _next_quote(text: bytearray, at: int, end: int) -> int:
    """Find a quote that no backslash escapes, or give `end`."""
    while (quote := text.find(_QUOTE, at, end)) >= 0:
        run = quote
        while run > at and text[run - 1] == _BACKSLASH:
            run -= 1
        if (quote - run) % 2 == 0:
            return quote
        at = quote + 1
    return end


def _cut_before(text: bytearray, at: int) -> int:
    """Give a place at or before another, which is inside no character and no escape."""
    escape = text.rfind(b"\\", at - len("\\u0000"), at)
    if escape >= 0:
        at = escape
        while text[at - 1] == _BACKSLASH and at:
            at -= 1
    while text[at] >> 6 == 0b10:
        at -= 1
    return at
