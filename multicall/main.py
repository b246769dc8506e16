"""The entry point: dispatch, and the one place where errors become statuses."""

from __future__ import annotations

import os

from .. import __version__
from ..shared import engines
from ..shared.arguments import Settings
from ..shared.errors import ClosedPipeError, Error, UsageError, decode
from ..shared.reporter import report
from ..shared.writer import close_stdout, print_text
from . import process
from .applets import APPLETS, NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

USAGE_STATUS = 2
HELP = """\
usage: dcbox APPLET [ARG...]
       APPLET [ARG...]                  (through a link to this file)
       dcbox --install DIR [APPLET...]  (link match and filter, or those named)
       dcbox --help | --version | --list
       dcbox --engine                   (say whether the native kernel is in use)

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
    name = "dcbox"
    try:
        argv = read_arguments()
        name, arguments = _choose(argv)
        return _run_applet(name, arguments) if name in APPLETS else _run_dcbox(argv[0], arguments)
    except UsageError as error:
        report(name, str(error))
        return USAGE_STATUS
    except Error as error:
        if isinstance(error, ClosedPipeError) and name in APPLETS and APPLETS[name].like_cat:
            process.end_by_closed_pipe()
        message = str(error)
    except MemoryError:
        message = "out of memory"
    except Exception as error:  # Python's own status, 1, would read as "nothing selected".
        message = f"internal error: {error!r}"
    report(name, message)
    return APPLETS[name].failure if name in APPLETS else USAGE_STATUS


def _choose(argv: list[bytes]) -> tuple[str, list[bytes]]:
    called = decode(os.path.basename(argv[0]))
    if called in APPLETS:
        return called, argv[1:]
    if len(argv) > 1 and decode(argv[1]) in APPLETS:
        return decode(argv[1]), argv[2:]
    return "dcbox", argv[1:]


def _run_applet(name: str, arguments: list[bytes]) -> int:
    applet = __import__(f"builtins.{name}", globals(), fromlist=["main"], level=2)
    if arguments == [b"--help"]:
        print_text(applet.HELP)
        return 0
    selected, note = applet.main(arguments, Settings())
    close_stdout()
    if note:
        report(name, f"note: {note}")
    return 0 if selected else 1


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
