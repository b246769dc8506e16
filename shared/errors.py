"""Failures that a user can act on. An error's text is the message that they see."""

from __future__ import annotations


class Error(Exception):
    """The base of every expected failure."""


class UsageError(Error):
    """A bad command line or environment variable."""


class ClosedPipeError(Error):
    """Nothing reads stdout any more."""


class UnreadableError(Error):
    """The FILE `name` cannot be opened or read."""

    def __init__(self, message: str, name: bytes) -> None:
        super().__init__(message)
        self.name = name


class InputError(Error):
    """`what` is wrong with the input that is being read, at `line` if that is not 0."""

    def __init__(self, what: str, line: int = 0) -> None:
        super().__init__(f"line {line}: {what}" if line else what)
        self.what = what
        self.line = line


class InterruptError(Exception):
    """The run has put off SIGINT, and is now ready to end by it."""


class StageError(Exception):
    """`cause` arose in the stage of the applet `name`."""

    def __init__(self, name: str, cause: Exception) -> None:
        super().__init__(name, cause)
        self.name = name
        self.cause = cause


class LimitError(Error):
    """One line needed more work than the limits allow."""


class QueryError(Error):
    """A mistake in a query: `what` is wrong at `byte`, counted from 1."""

    phase = ""

    def __init__(self, what: str, byte: int) -> None:
        super().__init__(what, byte)
        self.what = what
        self.byte = byte

    def __str__(self) -> str:
        return f"{self.phase} error: {self.what} at byte {self.byte}"


class PatternError(QueryError):
    """A regex that cannot be compiled."""

    phase = "pattern compile"


def system_error(subject: str, error: OSError) -> Error:
    kind = ClosedPipeError if isinstance(error, BrokenPipeError) else Error
    return kind(f"{subject or repr(subject)}: {error.strerror or error}")


def quoted(value: str) -> str:
    """Quote a value for a message, which should stay short whatever the input holds."""
    return f"'{value[:60]}...'" if len(value) > 60 else f"'{value}'"


def listed(values: list[str]) -> str:
    more = f" and {len(values) - 60} more" if len(values) > 60 else ""
    return ", ".join(map(quoted, values[:60])) + more if values else "none"


def decode(data: bytes) -> str:
    """Read UTF-8 as text, whatever the locale. Each invalid byte becomes one lone surrogate."""
    return data.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    """Undo `decode`."""
    return text.encode("utf-8", "surrogateescape")
