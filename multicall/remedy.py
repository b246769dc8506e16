"""A note in words, with its remedy as one command that needs only dcbox."""

from __future__ import annotations

from ..shared.arguments import as_operand
from ..shared.errors import decode, encode
from ..shared.notes import AS_GREP, AS_TABLE, Remedy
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
    if not note.remedy:
        return text
    commands = [[encode(stage.name), *stage.arguments] for stage in stages]
    at = stages.index(note.stage)
    commands[at : at + 1] = _mended(commands[at], note.remedy)
    if at and stages[at - 1].name in ("text", "rows") and note.remedy.kind == AS_TABLE:
        if stages[at - 1].name == "rows":  # A second `rows` would escape the values again.
            return text
        commands[at - 1 : at + 1] = [commands[at] + commands[at - 1][1:]]
    commands[0] = _with_files(commands[0], stages[0].files)
    words = [word for command in commands for word in [b"::", *command]][1:]
    start = [b"dcbox", b"pipe"] if len(commands) > 1 else [b"dcbox"]
    return f"{text}; try: {shell_words([*start, *words])}"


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
