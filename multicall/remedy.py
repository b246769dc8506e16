"""A note in words, with its remedy as one command that needs only dcbox."""

from __future__ import annotations

from ..shared.arguments import as_operand
from ..shared.errors import decode, encode
from ..shared.findings import AS_IT_IS, AS_TABLE, NO_REMEDY, Remedy
from ..shared.reporter import shell_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..shared.notes.keeper import Note
    from ..shared.run.stage import Stage

    Command = list[bytes]

_ENOUGH_CHARACTERS = 300  # after which a note names no further cause
_SEPARATOR_WORDS = {" ": "space", "\t": "tab"}


def worded(note: Note, applets: list[list[Stage]]) -> str:
    """Give a note's causes and then its remedy. `applets` has the stages of each in the run."""
    parts = [_causes(note)]
    if note.more_inputs:
        parts.append(f"{note.more_inputs} more of the inputs would draw a note")
    if remedy := _joint_remedy(note):
        parts += _what_to_do(remedy, applets, note.applet)
    return "; ".join(parts)


def _causes(note: Note) -> str:
    """List as many as are easy to read, and name an input before the first that is about it."""
    parts: list[str] = []
    label = ""
    for cause in note.causes:
        if sum(map(len, parts)) > _ENOUGH_CHARACTERS:
            parts.append(f"and {len(note.causes) - len(parts)} more")
            break
        prefix = f"{cause.label}: " if cause.label not in ("", label) else ""
        parts.append(prefix + cause.finding.cause)
        label = cause.label
    return "; ".join(parts)


def _joint_remedy(note: Note) -> Remedy | None:
    """Give one remedy for all the causes, unless one of them cannot be mended."""
    remedies = [cause.finding.remedy for cause in note.causes if cause.finding.remedy]
    joint = Remedy()
    for remedy in remedies:
        joint.add(remedy)
    return joint if remedies and joint.reading != NO_REMEDY else None


def _what_to_do(remedy: Remedy, applets: list[list[Stage]], at: int) -> list[str]:
    """Give the command that mends the applet `at`, after any advice on it."""
    commands = [[encode(first.name), *first.arguments] for first, *_ in applets]
    before, after = commands[:at], commands[at + 1 :]
    reader = _reader(remedy, is_last=not after)
    previous = before[-1][0] if before else b""
    if reader[:1] == [b"rows"] and previous == b"rows":
        return [_for_rows_in_front(reader)]  # A second one would escape values again.
    if reader[:1] == [b"rows"] and previous == b"text":
        reader += before.pop()[1:]  # `rows` takes its place, and its options.
    if reader:
        before.append(reader)
    commands = [*before, _query(commands[at], remedy, before, after), *after]
    commands[0] = _with_files(commands[0], applets[0][0].files.names)
    if len(commands) > 1 and any(b"::" in command for command in commands):
        return []  # `pipe` would take that for the end of a stage.
    return [*_advice(remedy, reader), f"try: {shell_words(_as_one(commands))}"]


def _reader(remedy: Remedy, is_last: bool) -> Command:
    """Give the command to put in front of the query, or nothing if the query will read as well.

    `ask` finds no positions among keys, and passes a table's lines on as they are written.
    """
    if remedy.reading == AS_IT_IS or remedy.pattern:
        return []
    if remedy.reading != AS_TABLE:
        return [] if remedy.condition else [b"text"]
    if remedy.condition and is_last and not remedy.keys:
        return []
    command = [b"rows", *_separator_option(remedy)]
    if remedy.has_header:
        command.append(b"--header")
    if remedy.keys:
        command += b"--columns", encode(",".join(remedy.keys))
    return command


def _query(
    command: Command, remedy: Remedy, before: list[Command], after: list[Command]
) -> Command:
    """Give the command that has the query, between those `before` and `after` it."""
    if remedy.pattern:
        return [b"search", *as_operand(remedy.pattern)]
    if not remedy.condition:
        return command
    ask = [b"ask", b"--where", remedy.condition]
    follows_rows = any(each[0] == b"rows" for each in before)
    if not follows_rows or remedy.separator == "\t":
        ask += _separator_option(remedy)
    if follows_rows:
        ask.append(b"--no-header")
    if after:
        ask.append(b"--no-heading")
    return ask


def _separator_option(remedy: Remedy) -> list[bytes]:
    separator = _SEPARATOR_WORDS.get(remedy.separator, remedy.separator)
    return [b"--separator", encode(separator)] if separator else []


def _for_rows_in_front(reader: Command) -> str:
    """Say in words what to add to the stage before."""
    if options := reader[1:]:
        return f"give rows {shell_words(options)}"
    return "see dcbox rows --help for its options"


def _advice(remedy: Remedy, reader: Command) -> list[str]:
    """Say what the user has to change in the command, if anything."""
    changes = list(remedy.advice)
    if remedy.escapes_strings and reader:
        changes.append("double each backslash of a string")
    if remedy.guesses_encoding:
        changes.append("name the input's encoding with --encoding, unless it is Windows-1252")
    return [f"in the command that follows, {', and '.join(changes)}"] if changes else []


def _as_one(commands: list[Command]) -> Command:
    first, *others = commands
    words = [b"dcbox", b"pipe", *first] if others else [b"dcbox", *first]
    for command in others:
        words += b"::", *command
    return words


def _with_files(command: Command, files: Sequence[bytes]) -> Command:
    has_dash = any(decode(name).startswith("-") and name != b"-" for name in files)
    if has_dash and command[0] != b"ag" and b"--" not in command:
        return [*command, b"--", *files]
    return [*command, *files]
