"""A note in words, with its remedy as one command that needs only dcbox."""

from __future__ import annotations

from ..shared.arguments import as_operand
from ..shared.errors import decode, encode
from ..shared.findings import AS_GREP, AS_TABLE, Remedy
from ..shared.notes.keeper import Note
from ..shared.reporter import shell_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..shared.run.stage import Stage

    Command = list[bytes]


def worded(note: Note, stages: list[Stage]) -> str:
    text = f"{note.label}: {'; '.join(note.causes)}"
    if note.more_inputs:
        text += f"; {note.more_inputs} more of the inputs would draw a note"
    if not (remedy := note.remedy):
        return text
    at = stages.index(note.stage)
    if remedy.kind == AS_TABLE and at and stages[at - 1].name == "rows":
        return f"{text}; {_for_rows_in_front(remedy)}"  # A second one would escape values again.
    commands = _commands(stages, at, remedy)
    commands[0] = _with_files(commands[0], stages[0].files.names)
    if len(commands) > 1 and any(b"::" in command for command in commands):
        return text  # `pipe` would take that for the end of a stage.
    if remedy.advice:
        text += f"; in the command that follows, {', and '.join(remedy.advice)}"
    return f"{text}; try: {shell_words(_as_one(commands))}"


def _for_rows_in_front(remedy: Remedy) -> str:
    """Say in words what to add to the stage before."""
    additions = [f":{how} after its column {field}" for field, how in remedy.conversions.items()]
    additions += [f"{option} {value}".rstrip() for option, value in remedy.options.items()]
    if not additions:
        return "see dcbox rows --help for its options"
    return ", and ".join([f"give rows {' and '.join(additions)}", *remedy.advice])


def _commands(stages: list[Stage], at: int, remedy: Remedy) -> list[Command]:
    """Give the pipeline with the remedy for the stage `at`."""
    commands = [[encode(stage.name), *stage.arguments] for stage in stages]
    before, after = commands[:at], commands[at + 1 :]
    mended = _mended(commands[at], remedy)
    if remedy.kind == AS_TABLE and at and stages[at - 1].name == "text":
        mended[0] += before.pop()[1:]  # `rows` takes its place, and its options.
    return [*before, *mended, *after]


def _as_one(commands: list[Command]) -> Command:
    first, *others = commands
    words = [b"dcbox", b"pipe", *first] if others else [b"dcbox", *first]
    for command in others:
        words += b"::", *command
    return words


def _mended(command: Command, remedy: Remedy) -> list[Command]:
    """Give the stages that take the place of one."""
    options = [encode(word) for pair in remedy.options.items() for word in pair if word]
    if remedy.kind == AS_GREP:
        return [[b"search", *options, *as_operand(remedy.pattern)]]
    if remedy.kind != AS_TABLE:
        return [[b"text", *options], command]
    if columns := _by_name(remedy) or _by_position(remedy.conversions):
        options += b"--columns", encode(",".join(columns))
    return [[b"rows", *options], command]


def _by_name(remedy: Remedy) -> list[str]:
    hows = {field: f":{how}" for field, how in remedy.conversions.items()}
    return [name + hows.get(field, "") for field, name in remedy.names.items()]


def _by_position(conversions: dict[int, str]) -> list[str]:
    """List all the columns, so that each keeps its number."""
    items = []
    following = 1
    for field, how in sorted(conversions.items()):
        if field > following + 1:
            items.append(f"{following}-{field - 1}")
        elif field > following:
            items.append(str(following))
        items.append(f"{field}:{how}")
        following = field + 1
    return [*items, f"{following}-"] if items else []


def _with_files(command: Command, files: Sequence[bytes]) -> Command:
    has_dash = any(decode(name).startswith("-") and name != b"-" for name in files)
    if has_dash and command[0] != b"ag" and b"--" not in command:
        return [*command, b"--", *files]
    return [*command, *files]
