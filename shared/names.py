"""The files that a pattern or a folder stands for."""

from __future__ import annotations

import errno
import os

from .errors import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_NOT_THERE = errno.ENOENT, errno.ENOTDIR, errno.ELOOP, errno.ENAMETOOLONG


def is_pattern(name: bytes) -> bool:
    return any(char in name for char in b"*?[") and not os.path.lexists(name)


def size_of(name: bytes) -> int:
    """Give the size of a regular file, or else 0."""
    try:
        return os.path.getsize(name) if os.path.isfile(name) else 0
    except OSError:
        return 0


def names_that_fit(pattern: bytes) -> list[bytes]:
    """Expand a pattern as a shell would.

    A folder that cannot be listed is given too, so that reading it fails and says why.
    """
    from .wildcards import Wildcard

    paths = [b""]
    unlisted = []
    for number, part in enumerate(decode(pattern).split("/")):
        wildcard = Wildcard(part)
        folders = [path + b"/" for path in paths] if number else paths
        if wildcard.is_plain:
            paths = [folder + encode(wildcard.text) for folder in folders]
            continue
        paths = []
        for folder in folders:
            try:
                names = os.listdir(folder or b".")
            except OSError as error:
                if error.errno not in _NOT_THERE:
                    unlisted.append(folder or b".")
                continue
            paths += (folder + name for name in names if wildcard.fits(decode(name)))
    found = sorted([*filter(_may_exist, paths), *unlisted])
    return [b"./-" if name == b"-" else name for name in found]


def _may_exist(path: bytes) -> bool:
    try:
        os.lstat(path)
    except OSError as error:
        return error.errno not in _NOT_THERE
    return True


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
