"""The files that a pattern or a folder stands for."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


def is_pattern(name: bytes) -> bool:
    return any(char in name for char in b"*?[") and not os.path.lexists(name)


def names_that_fit(pattern: bytes) -> list[bytes]:
    """Expand a pattern as a shell would."""
    from glob import glob

    names = sorted(glob(pattern.replace(b"[^", b"[!")))
    return [b"./-" if name == b"-" else name for name in names]


def files_below(folder: bytes, takes_links: bool = False) -> Iterator[bytes]:
    """Give the regular files in a folder and below, in sorted order.

    A link to a folder is never followed, and one to a file only with `takes_links`.
    A folder that cannot be listed is given too, so that reading it fails and says why.
    """
    waiting = [(folder, True)]  # each with whether it is a folder
    while waiting:
        name, is_folder = waiting.pop()
        try:
            entries = list(os.scandir(name or b".")) if is_folder else None
        except OSError:
            entries = None
        if entries is None:
            yield name or b"."
            continue
        for entry in sorted(entries, key=lambda entry: entry.name, reverse=True):
            is_folder = entry.is_dir(follow_symlinks=False)
            if is_folder or _is_file(entry, takes_links):
                path = os.path.join(name, entry.name)
                waiting.append((b"./-" if path == b"-" else path, is_folder))


def _is_file(entry: os.DirEntry[bytes], takes_links: bool) -> bool:
    try:
        return entry.is_file(follow_symlinks=takes_links)
    except OSError:  # A link leads round in a circle, or to where it may not be followed.
        return False
