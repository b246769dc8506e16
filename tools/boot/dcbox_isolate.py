"""Undo PYTHONPATH, as `python3 -I` would. A shebang that goes through `env` can pass no flag."""

import os
import sys


def forget_pythonpath() -> None:
    folders = {os.path.abspath(folder) for folder in os.environ["PYTHONPATH"].split(os.pathsep)}
    for prefix in sys.base_prefix, sys.base_exec_prefix:  # It may name the standard ones too.
        library = f"{prefix}/{sys.platlibdir}/python{sys.version_info[0]}.{sys.version_info[1]}"
        folders -= {library, f"{library}/lib-dynload"}
    sys.path[1:] = [each for each in sys.path[1:] if os.path.abspath(each) not in folders]
    for name, module in list(sys.modules.items()):  # Python's own start may have taken some.
        origin = getattr(module, "__file__", None) or ""
        top = name.partition(".")[0]
        stems = tuple(f"{folder}/{top}{after}" for folder in folders for after in "./")
        if origin.startswith(stems) and top not in ("__main__", __name__):
            del sys.modules[name]
