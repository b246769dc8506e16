"""The last build step: make shiv's archive one that runs in place.

shiv's own start-up code unpacks into the home folder, which is slow and fails where there is none.
This keeps shiv's shebang and the package, swaps in `boot/`, and adds bytecode and the kernels.
Nothing that depends on the time or the folder is kept, so builds are reproducible.

usage: pack.py FOLDER OUTPUT, where FOLDER holds shiv.pyz and any kernels
"""

from __future__ import annotations

import importlib.util
import io
import marshal
import sys
import zipfile
from pathlib import Path

BOOT = Path(__file__).parent / "boot"
UNCHECKED_HASH = (1).to_bytes(4, "little")  # PEP 552: do not compare with the source


def sources(shiv_archive: Path) -> dict[str, bytes]:
    found = {path.name: path.read_bytes() for path in BOOT.glob("*.py")}
    with zipfile.ZipFile(shiv_archive) as archive:
        for name in archive.namelist():
            if name.startswith("site-packages/dcbox/") and name.endswith(".py"):
                found[name.removeprefix("site-packages/")] = archive.read(name)
    return found


def bytecode(name: str, source: bytes) -> bytes:
    code = compile(source, name, "exec", dont_inherit=True, optimize=0)
    header = importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(code)


def zipped(files: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def pack(folder: Path, output: Path) -> None:
    shiv_archive = folder / "shiv.pyz"
    with shiv_archive.open("rb") as file:
        shebang = file.readline()
    files = sources(shiv_archive)
    compiled = {f"{name}c": bytecode(name, source) for name, source in files.items()}
    # Python lists the archive at each start, so the package's bytecode is one entry, not a hundred.
    inner = {name: compiled.pop(name) for name in [*compiled] if name.startswith("dcbox/")}
    files |= {**compiled, "bytecode.zip": zipped(inner)}
    files |= {f"dcbox/shared/kernel/{path.name}": path.read_bytes() for path in folder.glob("*.so")}
    # No offset counts the shebang, so it can be edited.
    output.write_bytes(shebang + zipped(files))
    output.chmod(0o755)


if __name__ == "__main__":
    pack(Path(sys.argv[1]), Path(sys.argv[2]))
