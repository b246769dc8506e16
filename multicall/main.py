"""The entry point: dispatch, and the one place where errors become statuses."""

from __future__ import annotations

import os

from .. import __version__
from ..shared.arguments import Settings
from ..shared.dc_lr import STDIN
from ..shared.errors import (
    ClosedPipeError,
    Error,
    InterruptError,
    StageError,
    UnreadableError,
    UsageError,
    decode,
)
from ..shared.notes.keeper import Notes
from ..shared.reporter import report
from ..shared.run import engines, start
from ..shared.writer import print_text
from . import process
from .applets import APPLETS, NAMES, by_applet, module_of, stages_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..shared.notes.keeper import Note
    from ..shared.run.stage import Stage

USAGE_STATUS = 2
HELP = """\
usage: dcbox APPLET [ARG...]
       APPLET [ARG...]                  (through a link to this file)
       dcbox pipe STAGE :: STAGE...     (several applets, with no shell)
       dcbox --install DIR [APPLET...]  (link match and filter, or those named)
       dcbox --help | --version | --list
       dcbox --engine                   (say whether the native kernel is in use)

Start with ask for a question about a log or table, search in place of grep,
or match and filter in a script. The other applets are for special jobs.

Applets:
{applets}
Each has its own --help, in which it goes by its bare name. To link them all:
  dcbox --install DIR $(dcbox --list)

Environment:
  DCBOX_JOBS=N    use at most N cores on a large file
  DCBOX_NOTES=0   print no notes on input that looks misread
  DCBOX_ENGINE=E  native: insist on the kernel; python: never load it;
                  reference: use only the plain, slow engine
"""


def main() -> None:
    process.prepare()
    # Output is already written, and tearing the interpreter down would only cost time.
    os._exit(run(process.arguments))


def run(read_arguments: Callable[[], list[bytes]]) -> int:
    """Run the command line, report any error, and give the exit status."""
    name = "dcbox"
    arguments: list[bytes] = []
    try:
        argv = read_arguments()
        name, arguments = _choose(argv)
        return _run_applet(name, arguments) if name in APPLETS else _run_dcbox(argv[0], arguments)
    except InterruptError:
        process.end_by_interrupt()
    except StageError as error:
        culprit, cause = error.name, error.cause
    except Exception as error:  # Python's own status, 1, would read as "nothing selected".
        culprit, cause = name, error
    applet = APPLETS.get(name)
    if isinstance(cause, ClosedPipeError) and applet and applet.like_cat:
        process.end_by_closed_pipe()
    report(culprit, _message(cause) + _hint(name, arguments, cause))
    return applet.failure if applet and not isinstance(cause, UsageError) else USAGE_STATUS


def _message(error: Exception) -> str:
    if isinstance(error, Error):
        return str(error)
    if isinstance(error, ImportError) and error.path and "failed to map" in str(error):
        return f"cannot load a module of Python, perhaps for lack of memory ({error})"
    return "out of memory" if isinstance(error, MemoryError) else f"internal error: {error!r}"


def _hint(name: str, arguments: list[bytes], error: Exception) -> str:
    """Say what to write, if the error comes of expecting what only `pipe` or a shell does."""
    missing = error.name if isinstance(error, UnreadableError) else b""
    if name == "pipe":
        return str(module_of("pipe").hint(arguments, missing))
    if missing == b"::" or (isinstance(error, UsageError) and b"::" in arguments):
        return f" (:: joins stages only after dcbox pipe, as in dcbox pipe {name} ... :: ...)"
    return ""


def _choose(argv: list[bytes]) -> tuple[str, list[bytes]]:
    called = decode(os.path.basename(argv[0]))
    if called in APPLETS:
        return called, argv[1:]
    if len(argv) > 1 and decode(argv[1]) in APPLETS:
        return decode(argv[1]), argv[2:]
    return "dcbox", argv[1:]


def _run_applet(name: str, arguments: list[bytes]) -> int:
    applet = module_of(name)
    if arguments == [b"--help"]:
        print_text(applet.HELP)
        return 0
    settings = Settings()
    stages = stages_of(name, arguments)
    if name == "ask" and not stages[0].files.names and os.isatty(STDIN):
        print_text(applet.HELP)
        return 0
    return start.run(stages, settings, _Listener(name, arguments, stages, settings))


class _Listener(Notes):
    """Words the notes, and the errors that an applet goes on after."""

    def __init__(
        self, name: str, arguments: list[bytes], stages: list[Stage], settings: Settings
    ) -> None:
        self._applets = by_applet(stages)
        super().__init__(self._applets, self._note, settings.notes)
        self._name = name
        self._arguments = arguments

    def forgives(self, error: StageError) -> bool:
        if not APPLETS[self._name].goes_on:
            return False
        report(error.name, _message(error.cause) + _hint(self._name, self._arguments, error.cause))
        return True

    def _note(self, note: Note) -> None:
        from .remedy import worded

        report(self._applets[note.applet][0].name, f"note: {worded(note, self._applets)}")


def _run_dcbox(program: bytes, arguments: list[bytes]) -> int:
    if not arguments:
        raise UsageError(f"missing applet (applets: {NAMES}; see --help)")
    first, *rest = arguments
    if first == b"--install":
        from .install import install

        install(program, rest)
        return 0
    summaries = "".join(f"  {name:10}{applet.summary}\n" for name, applet in APPLETS.items())
    answers = {
        b"--help": lambda: HELP.format(applets=summaries),
        b"--version": lambda: f"dcbox {__version__}\n",
        b"--list": lambda: "".join(f"{name}\n" for name in APPLETS),
        b"--engine": lambda: f"{engines.describe(Settings().engine)}\n",
    }
    if first not in answers:
        raise UsageError(f"unknown applet '{decode(first)}' (applets: {NAMES})")
    if rest:
        raise UsageError(f"{decode(first)} takes no arguments")
    print_text(answers[first]())
    return 0
