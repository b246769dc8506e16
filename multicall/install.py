"""`dcbox --install DIR [APPLET...]`: symlinks to the running executable."""

from __future__ import annotations

import os

from ..shared.arguments import query_and_files
from ..shared.errors import Error, UsageError, decode, encode, system_error
from .applets import APPLETS, NAMES


def install(program: bytes, arguments: list[bytes]) -> None:
    folder, names = query_and_files(arguments, "DIR", {})
    for name in map(decode, names):
        if name not in APPLETS:
            raise UsageError(f"unknown applet '{name}' (applets: {NAMES})")
    names = names or [encode(name) for name, applet in APPLETS.items() if applet.linked]
    target = _absolute(program)
    links = [os.path.join(folder, name) for name in dict.fromkeys(names)]
    # Every link is checked before any is made, so a refusal changes nothing.
    missing = [link for link in links if _is_missing(link, target)]
    path = folder
    try:
        os.makedirs(folder, exist_ok=True)
        for path in missing:
            os.symlink(target, path)
    except OSError as error:
        raise system_error(decode(path), error) from None


def _absolute(path: bytes) -> bytes:
    """Make a path absolute but leave its links, so that new ones follow `dcbox` to an upgrade."""
    climbed, up, rest = path.rpartition(b"../")  # Where `..` leads depends on the links before it.
    if up:
        path = os.path.realpath(climbed + up) + b"/" + rest
    return os.path.abspath(path)


def _is_missing(link: bytes, target: bytes) -> bool:
    if not os.path.lexists(link):
        return True
    if os.path.realpath(link) != os.path.realpath(target):
        raise Error(f"{decode(link)}: exists and is not a link to this file; nothing was changed")
    return False
