"""How a file was saved. `text` and `rows` undo it, and notes report it.

Each step is a generator from pieces of bytes to pieces of bytes, and does no I/O. An empty piece is
a pause: the stream is live and a second has passed, so a step that is gathering a sample must make
do with what it has. A step passes each pause on, and makes none of its own.
"""

from __future__ import annotations

from itertools import chain

from ..errors import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    Pieces = Iterator[bytes]
    Remarks = dict[str, str]  # what was guessed or skipped, by kind

PAUSE = b""


def peek(pieces: Pieces, enough: Callable[[bytearray], object]) -> tuple[bytes, Pieces]:
    """Read until there is `enough`. Gives that much, and the pieces that follow it.

    An error waits its turn among those, so that the lines before it are not lost.
    """
    head = bytearray()
    try:
        for piece in pieces:
            if not piece:
                return bytes(head), chain([PAUSE], pieces)
            head += piece
            if enough(head):
                break
    except Error as error:
        pieces = _failing(error)
    return bytes(head), pieces


def rejoined(head: bytes, rest: Pieces) -> Pieces:
    return chain([head], rest) if head else rest


def _failing(error: Error) -> Pieces:
    yield from ()
    raise error
