"""The last build step: make shiv's archive one that runs in place.

shiv's own start-up code unpacks into the home folder, which is slow and fails where there is none.
This keeps shiv's shebang and the package, swaps in `boot/`, and adds the kernels and each PYTHON's
bytecode. Nothing that depends on the time or the folder is kept, so builds are reproducible.

usage: pack.py FOLDER OUTPUT PYTHON..., where FOLDER holds shiv.pyz and any kernels
"""

from __future__ import annotations

import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

TOOLS = Path(__file__).parent


def sources(shiv_archive: Path) -> dict[str, bytes]:
    found = {path.name: path.read_bytes() for path in TOOLS.glob("boot/*.py")}
    with zipfile.ZipFile(shiv_archive) as archive:
        for name in archive.namelist():
            if name.startswith("site-packages/dcbox/") and name.endswith(".py"):
                found[name.removeprefix("site-packages/")] = archive.read(name)
    return found


def bytecode(files: dict[str, bytes], pythons: list[str]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sources").write_bytes(zipped(files))
        Path(folder, "bytecode").mkdir()
        for python in pythons:
            words = [python, "-sSB", str(TOOLS.absolute() / "bytecode.py"), "sources", "bytecode"]
            # The seed fixes the order of set constants.
            subprocess.run(words, check=True, cwd=folder, env={"PYTHONHASHSEED": "0"})
        return {f"bytecode/{x.name}": x.read_bytes() for x in Path(folder).glob("bytecode/*")}


def zipped(files: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def pack(folder: Path, output: Path, pythons: list[str]) -> None:
    shiv_archive = folder / "shiv.pyz"
    with shiv_archive.open("rb") as file:
        shebang = file.readline()
    files = sources(shiv_archive)
    listing = "".join(f"{name}\n" for name in sorted(files) if name.startswith("dcbox/"))
    files |= {**bytecode(files, pythons), "modules.txt": listing.encode()}
    files |= {f"dcbox/shared/kernel/{path.name}": path.read_bytes() for path in folder.glob("*.so")}
    # No offset counts the shebang, so it can be edited.
    output.write_bytes(shebang + zipped(files))
    output.chmod(0o755)


if __name__ == "__main__":
    pack(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
