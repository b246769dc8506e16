"""Sets of bytes and of characters, in the syntax of `re`."""

from __future__ import annotations

from functools import cache

from .tree import SYMBOLS, Chars


@cache
def spell_set(members: bytes) -> bytes:
    """One of the ascending, non-empty `members`."""
    if len(members) == 1:
        return _spell_byte(members[0])
    if len(members) == 255 and b"\n" not in members:
        return b"."
    present = set(members)
    firsts = [byte for byte in members if byte - 1 not in present]
    lasts = [byte for byte in members if byte + 1 not in present]
    return b"[%s]" % b"".join(
        b"%s-%s" % tuple(map(_spell_byte, pair)) for pair in zip(firsts, lasts)
    )


def _spell_byte(byte: int) -> bytes:
    return b"\\%c" % byte if byte in b"$&()*+-.?[\\]^{|}~" else b"%c" % byte


def spell_chars(chars: Chars) -> str:
    """For a pattern that is compiled with DOTALL."""
    negated = SYMBOLS - 1 in chars  # `re` takes long to compile a wide range.
    ranges = (chars.negated() if negated else chars).ranges
    if not ranges:
        return "." if negated else "(?:(?!))"
    members = (rf"\U{a:08x}" if a == b else rf"\U{a:08x}-\U{b:08x}" for a, b in ranges)
    return f"[{'^' * negated}{''.join(members)}]"
