"""The start of the zipapp. Any Python, 2.7 included, must be able to parse this."""

import gc
import os
import sys

if sys.version_info < (3, 9):  # noqa: UP036
    os.write(2, ("dcbox: needs Python 3.9 or later, not " + sys.version.split()[0] + "\n").encode())
    sys.exit(2)

gc.freeze()  # Nothing made so far is garbage, so no collection need look at it.
try:
    if os.environ.get("PYTHONPATH") and not sys.flags.ignore_environment:
        from dcbox_isolate import forget_pythonpath

        forget_pythonpath()

    from dcbox_snapshot import Snapshot

    sys.meta_path.insert(0, Snapshot(sys.path.pop(0)))

    from dcbox.multicall.main import main

    main()
except KeyboardInterrupt:  # Ctrl-C came before main() had taken SIGINT back from Python.
    import signal

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.kill(os.getpid(), signal.SIGINT)
    os._exit(128 + signal.SIGINT)
except BaseException as error:  # Python's own status, 1, would read as "nothing selected".
    try:
        os.write(2, ("dcbox: cannot start: " + ascii(error) + "\n").encode())
    finally:
        os._exit(2)
