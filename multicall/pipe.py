"""`pipe`: several applets as one pipeline, for where there is no shell."""

from __future__ import annotations

from ..shared.errors import StageError, UsageError, decode
from ..shared.names import is_pattern
from ..shared.run.files import Patterns
from .applets import APPLETS, stages_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shared.run.stage import Stage

HELP = """\
usage: pipe STAGE :: STAGE...

Run up to 64 applets as one pipeline, in one process and with no shell. A STAGE
is an applet and its arguments. Stdout is that of the stages joined by |.

Only the first stage takes FILEs. If it is text, rows, search or tally, a FILE
such as 'app.log*' stands for the names that fit it. :: always separates stages,
so write (::) for it in a pattern.

Every stage is checked before any input is read. The first error ends the run,
under the name of its stage, and no tally is printed.

Exit status: that of the last stage, or 2 after an error in any stage.

Examples:
  dcbox pipe text 'app.log*' :: match ERROR :: tally
  dcbox pipe rows --columns 2,1 users.tsv :: filter '$1 > 25' :: tally --by 2
"""

MOST_STAGES = 64
_STAGES = [name for name in APPLETS if name != "pipe"]


def build(arguments: list[bytes]) -> list[Stage]:
    commands: list[list[bytes]] = [[]]
    for argument in arguments:
        if argument == b"::":
            commands.append([])
        else:
            commands[-1].append(argument)
    if len(commands) > MOST_STAGES:
        raise UsageError(f"more than {MOST_STAGES} stages")
    return [stage for pair in enumerate(commands, 1) for stage in _stages(*pair)]


def hint(arguments: list[bytes], missing: bytes) -> str:
    """Say what to write, if a FILE is `missing` because no shell has expanded it."""
    if is_pattern(missing) and not isinstance(build(arguments)[0].files, Patterns):
        return " (to read the files that fit a pattern, put a text stage first)"
    return ""


def _stages(number: int, command: list[bytes]) -> list[Stage]:
    if not command:
        raise UsageError(f"stage {number} is empty (see --help; as a pattern, write :: as (::))")
    name, arguments = decode(command[0]), command[1:]
    if name not in _STAGES:
        raise UsageError(f"stage {number}: '{name}' is not one of {', '.join(_STAGES)}")
    try:
        if arguments == [b"--help"]:
            raise UsageError(f"--help is no stage (run dcbox {name} --help)")
        stages = stages_of(name, arguments)
        files = stages[0].files
        if number > 1 and list(files.names) not in ([], [b"-"]):
            raise UsageError(f"only the first stage takes FILEs, not '{decode(files.names[0])}'")
        if number > 1 and b"-" in files.for_query:
            raise UsageError("only the first stage can read stdin")
    except Exception as error:
        raise StageError(name, error) from None
    return stages
