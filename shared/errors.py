"""Failures that a user can act on. An error's text is the message that they see."""

from __future__ import annotations


class Error(Exception):
    """The base of every expected failure."""


class UsageError(Error):
    """A bad command line or environment variable."""


class LimitError(Error):
    """One line needed more work than the limits allow."""


class QueryError(Error):
    """A mistake in a query: `what` is wrong at `byte`, counted from 1."""

    stage = ""

    def __init__(self, what: str, byte: int) -> None:
        super().__init__(what, byte)
        self.what = what
        self.byte = byte

    def __str__(self) -> str:
        return f"{self.stage} error: {self.what} at byte {self.byte}"


class PatternError(QueryError):
    """A regex that cannot be compiled."""

    stage = "pattern compile"


def system_error(subject: str, error: OSError) -> Error:
    return Error(f"{subject or repr(subject)}: {error.strerror or error}")


def decode(data: bytes) -> str:
    """UTF-8 as text, whatever the locale. Each invalid byte becomes one lone surrogate."""
    return data.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    """The inverse of `decode`."""
    return text.encode("utf-8", "surrogateescape")
