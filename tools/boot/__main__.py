"""The start of the zipapp. Any Python, 2.7 included, must be able to parse this.

Every Python but one compiles this file at each start, so the rest is in dcbox_boot.py.
"""

import marshal
import os
import sys

if sys.version_info < (3, 9):  # noqa: UP036
    os.write(2, ("dcbox: needs Python 3.9 or later, not " + sys.version.split()[0] + "\n").encode())
    sys.exit(2)

try:
    archive = globals()["__loader__"]
    magic = sys.modules["_frozen_importlib_external"].MAGIC_NUMBER
    try:
        data = memoryview(archive.get_data("bytecode/" + magic.hex()))
        index_end = 4 + int.from_bytes(data[:4], "little")
        places, data = marshal.loads(data[4:index_end]), data[index_end:]
        boot = marshal.loads(data[slice(*places["dcbox_boot.py"])])
    except OSError:
        places, data, boot = {}, memoryview(b""), archive.get_data("dcbox_boot.py")
    names = {"__name__": "dcbox_boot"}
    exec(boot, names)
    names["start"](archive, places, data)  # type: ignore[operator]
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
