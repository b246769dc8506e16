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
    """Compile for each Python. An archive has room for one __main__.pyc, which is the last's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sources").write_bytes(zipped(files))
        (folder / "bytecode").mkdir()
        for python in pythons:
            script = str(TOOLS.absolute() / "bytecode.py")
            words = [python, "-sSB", "-Xno_debug_ranges", script, "sources", "."]
            # The seed fixes the order of set constants.
            subprocess.run(words, check=True, cwd=folder, env={"PYTHONHASHSEED": "0"})
        made = [folder / "__main__.pyc", *folder.glob("bytecode/*")]
        return {str(path.relative_to(folder)): path.read_bytes() for path in made}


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
