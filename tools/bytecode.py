"""Compile the sources in an archive for the Python that runs this, as one file.

usage: bytecode.py ARCHIVE FOLDER. The file is named for this Python's magic number.
"""

from __future__ import annotations

import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path

_WITHOUT_REFERENCES = 2  # a version of marshal's format, whose bytes depend on nothing else


def compiled(archive: Path) -> bytes:
    modules = {}
    with zipfile.ZipFile(archive) as sources:
        for name in sorted(sources.namelist()):
            if name.endswith(".py") and name != "__main__.py":
                code = compile(sources.read(name), name, "exec", dont_inherit=True, optimize=0)
                modules[name] = marshal.dumps(code)
    return marshal.dumps(modules, _WITHOUT_REFERENCES)


if __name__ == "__main__":
    Path(sys.argv[2], MAGIC_NUMBER.hex()).write_bytes(compiled(Path(sys.argv[1])))
