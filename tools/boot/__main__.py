"""The start of the built file. Any Python, 2.7 included, must be able to parse this."""

import gc
import os
import sys

if sys.version_info < (3, 9):  # noqa: UP036
    os.write(2, ("dcbox: needs Python 3.9 or later, not " + sys.version.split()[0] + "\n").encode())
    sys.exit(2)

gc.freeze()  # Nothing made so far is garbage, so no collection need look at it.
try:
    from dcbox_snapshot import Snapshot

    sys.meta_path.insert(0, Snapshot(sys.path.pop(0)))

    from dcbox.multicall.main import main

    main()
except KeyboardInterrupt:  # Ctrl-C came before main() had taken SIGINT back from Python.
    import signal

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.kill(os.getpid(), signal.SIGINT)
