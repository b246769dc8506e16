"""The keys of groups, once the patterns in them are merged."""

from __future__ import annotations

from ..logs.similar import merged


def merged_keys(keys: list[bytes], indexes: list[int]) -> list[bytes]:
    """Give each key with its fields at `indexes` merged, whatever its other fields are.

    No pattern has a character that is escaped in a row, so the fields are taken as they are.
    """
    for at in indexes:
        patterns = [key.split(b"\t", at + 1)[at].decode() for key in keys]
        changed = merged(patterns)
        keys = [
            key if changed[pattern] == pattern else _with_field(key, at, changed[pattern])
            for key, pattern in zip(keys, patterns)
        ]
    return keys


def _with_field(key: bytes, at: int, text: str) -> bytes:
    fields = key.split(b"\t")
    fields[at] = text.encode()
    return b"\t".join(fields)
