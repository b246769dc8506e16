"""The command-line rules that applets share, and the environment variables."""

from __future__ import annotations

import os

from .errors import UsageError, decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

# What to write here instead of grep's options.
GREP_HABITS = {
    b"-i": "to ignore case, write classes such as [Ee]rror",
    b"-v": "lines cannot be inverted; write what they do hold, or use grep -v",
    b"-E": "patterns are always extended, so leave it out",
    b"-e": "give the pattern first, and join several with |",
    b"-F": "put a backslash before each metacharacter",
    b"-c": "to count lines, pipe the output to wc -l",
    b"-q": "send the output to /dev/null and test the status",
    b"-r": "name the files, or use find with -exec",
    b"-H": "the ag applet prints file names",
    b"-n": "the spans applet prints line numbers",
    b"-o": "the lexmatch applet prints matched text",
}


class Settings:
    """The DCBOX_ variables. None of them changes stdout or the status. Empty means unset."""

    def __init__(self, environment: Mapping[bytes, bytes] = os.environb) -> None:
        engine = environment.get(b"DCBOX_ENGINE", b"")
        jobs = environment.get(b"DCBOX_JOBS", b"")
        notes = environment.get(b"DCBOX_NOTES", b"")
        if engine not in (b"", b"reference", b"python", b"native"):
            known = "native, python or reference"
            raise UsageError(f"DCBOX_ENGINE must be {known}, not '{decode(engine)}'")
        if jobs and not (jobs.isdigit() and jobs.strip(b"0")):
            raise UsageError(f"DCBOX_JOBS must be a positive integer, not '{decode(jobs)}'")
        if notes not in (b"", b"0", b"1"):
            raise UsageError(f"DCBOX_NOTES must be 0 or 1, not '{decode(notes)}'")
        self.engine = decode(engine)
        self.jobs = int(jobs.lstrip(b"0")[:9]) if jobs else None
        self.notes = notes != b"0"


def query_and_files(
    arguments: list[bytes], what: str, habits: Mapping[bytes, str]
) -> tuple[bytes, list[bytes]]:
    """Read `QUERY [--] [FILE...]` or `-- QUERY [FILE...]`. `what` names QUERY in an error."""
    found = operands(arguments, habits)
    if not found:
        raise UsageError(f"missing {what} (see --help)")
    return found[0], found[1:]


def operands(arguments: list[bytes], habits: Mapping[bytes, str]) -> list[bytes]:
    """Drop the first `--`, and refuse any option before it."""
    end = arguments.index(b"--") if b"--" in arguments else len(arguments)
    for argument in arguments[:end]:
        if is_option(argument):
            raise unknown_option(argument, habits)
    return arguments[:end] + arguments[end + 1 :]


def is_option(argument: bytes) -> bool:
    return argument.startswith(b"-") and argument != b"-"


def unknown_option(option: bytes, habits: Mapping[bytes, str]) -> UsageError:
    if option == b"--help":
        advice = "it must be the only argument"
    elif option in (b"-h", b"--version"):
        advice = "see --help, or dcbox --version"
    else:
        advice = habits.get(option[:2], "put -- before an operand that starts with -")
    return UsageError(f"unknown option '{decode(option)}' ({advice})")
