"""The command-line rules that applets share, and the environment variables."""

from __future__ import annotations

import os

from .errors import UsageError, decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping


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


class Arguments:
    """A command line with options. `options` has the name of each one's value, if it takes one.

    A name such as `key|count` lists the words that it takes. With `joins_values`, `-C3` is `-C 3`.
    """

    def __init__(
        self,
        arguments: list[bytes],
        options: Mapping[bytes, str] = {},
        habits: Mapping[bytes, str] = {},
        joins_values: bool = False,
    ) -> None:
        self._valued = valued = {option: name for option, name in options.items() if name}
        self.flags: set[bytes] = set()
        self.values: dict[bytes, list[bytes]] = {option: [] for option in valued}
        self.operands: list[bytes] = []
        self.pairs: list[tuple[bytes, bytes]] = []  # each option that has a value, in order
        rest = iter(arguments)
        for argument in rest:
            option, joined, value = argument.partition(b"=")
            if argument == b"--":
                self.operands += rest
            elif options.get(argument) == "":
                self.flags.add(argument)
            elif argument in valued:
                if (following := next(rest, None)) is None:
                    raise UsageError(f"missing {valued[argument]} after {decode(argument)}")
                self.values[argument].append(following)
                self.pairs.append((argument, following))
            elif joined and option in valued and option.startswith(b"--"):
                self.values[option].append(value)
                self.pairs.append((option, value))
            elif argument[:2] in valued and argument[2:].isalnum() and joins_values:
                self.values[argument[:2]].append(argument[2:])
                self.pairs.append((argument[:2], argument[2:]))
            elif argument.startswith(b"-") and argument != b"-":
                raise _unknown_option(argument, habits)
            else:
                self.operands.append(argument)
        self.options = [*sorted(self.flags), *(word for pair in self.pairs for word in pair)]

    def text(self, option: bytes) -> str:
        """Give the value of an option that may be given once, or nothing if it was not."""
        given = self.values[option]
        if len(given) > 1 or b"" in given:
            raise UsageError(f"{decode(option)} takes one value, which cannot be empty")
        return decode(given[0]) if given else ""

    def choice(self, option: bytes) -> str:
        """Give the value of an option that takes one of a few words, or nothing."""
        value, choices = self.text(option), self._valued[option].split("|")
        if value and value not in choices:
            *others, last = choices
            raise UsageError(f"{decode(option)} takes {', '.join(others)} or {last}")
        return value


def as_operand(query: bytes) -> list[bytes]:
    """Spell a query so that it is not taken for an option."""
    return [b"--", query] if query.startswith(b"-") else [query]


def query_and_files(
    arguments: list[bytes], what: str, habits: Mapping[bytes, str]
) -> tuple[bytes, list[bytes]]:
    """Read `QUERY [--] [FILE...]` or `-- QUERY [FILE...]`. `what` names QUERY in an error."""
    found = Arguments(arguments, habits=habits).operands
    if not found:
        raise UsageError(f"missing {what} (see --help)")
    return found[0], found[1:]


def _unknown_option(option: bytes, habits: Mapping[bytes, str]) -> UsageError:
    name = option.partition(b"=")[0] if option.startswith(b"--") else option[:2]
    if option == b"--help":
        advice = "it must be the only argument"
    elif option in (b"-h", b"--version"):
        advice = "see --help, or dcbox --version"
    elif name in habits and not os.path.lexists(option):
        advice = habits[name]
    else:
        advice = "put -- before an operand that starts with -"
    return UsageError(f"unknown option '{decode(option)}' ({advice})")
