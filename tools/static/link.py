"""Link the static flavour against the library of the Python that runs this.

usage: link.py FOLDER OUTPUT [MACHINE ROOT]

FOLDER is for scratch files, and OUTPUT.modules lists what is inside. With a MACHINE, such as
aarch64, the libraries are those that have been unpacked into ROOT, and not the installed ones.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from bytecode import compiled
from contents import ROOT, own_modules, standard_modules

VERSION = sysconfig.get_python_version()
DECODERS = {"bz2": "libbz2-dev", "lzma": "liblzma-dev", "zstd": "libzstd-dev"}
FLAGS = ["-O2", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter", "-DNDEBUG", "-fno-pie"]
FLAGS += ["-fno-asynchronous-unwind-tables", "-fno-unwind-tables"]
LINKING = ["-static", "-no-pie", "-s", "-Wl,--gc-sections,--build-id=none", "-lz", "-lm"]
# No thread is ever cancelled, so nothing unwinds a stack, and the tables for that are left out.
UNWINDING = "*libpython*:*(.eh_frame) *libc.a:*(.eh_frame)"
# What the interpreter loads from C, with no import statement that names it.
ALWAYS = {"_ast", "_string", "_warnings", "atexit", "errno", "faulthandler", "gc", "marshal"}


class Target:
    """The compiler and the libraries for one processor."""

    def __init__(self, machine: str = "", root: str = "") -> None:
        own = os.uname().machine
        triple = f"{machine or own}-linux-gnu"
        self.compiler = "gcc" if machine in ("", own) else f"{triple}-gcc"
        self.config = Path(f"{root}/usr/lib/python{VERSION}/config-{VERSION}-{triple}")
        self.library = self.config / f"libpython{VERSION}.a"
        self.libraries = Path(f"{root}/usr/lib/{triple}")
        self.search = ["-isystem", f"{root}/usr/include/python{VERSION}", f"-L{self.libraries}"]
        if root:
            self.search += "-isystem", f"{root}/usr/include"

    def has(self, library: str) -> bool:
        return (self.libraries / f"lib{library}.a").exists()

    def missing_packages(self) -> list[str]:
        found = {
            "gcc": bool(shutil.which(self.compiler)),
            "libc6-dev": self.has("c"),
            "zlib1g-dev": self.has("z"),
            f"libpython{VERSION}-dev": self.library.exists(),
        }
        return [package for package, present in found.items() if not present]


def built_in_table(names: set[str], config: Path) -> str:
    """Make a table to replace the library's own, so that the other modules are not linked."""
    starts = dict(re.findall(r'\{"(\w+)", (\w+)\}', (config / "config.c").read_text()))
    chosen = {name: start for name, start in starts.items() if name in names | ALWAYS}
    chosen |= {"_loops": "PyInit__loops", "_unpack": "PyInit__unpack"}
    declared = "".join(
        f"PyObject *{start}(void);\n" for start in chosen.values() if start != "NULL"
    )
    rows = "".join(f'{{"{name}", {start}}},\n' for name, start in chosen.items())
    return f"{declared}struct _inittab _PyImport_Inittab[] = {{\n{rows}{{0}}}};\n"


def frozen_table(sources: dict[str, Path]) -> str:
    rows = []
    for name, path in sorted(sources.items()):
        code = compiled(path.read_bytes(), name)
        spelled = "".join(f"\\{byte:o}" for byte in code)
        is_package = int(path.name == "__init__.py")
        rows.append(
            f'{{.name = "{name}", .code = (const unsigned char *)"{spelled}",'
            f" .size = {len(code)}, .is_package = {is_package}}},\n"
        )
    return f"static const struct _frozen frozen[] = {{\n{''.join(rows)}{{0}}}};\n"


def link(folder: Path, output: Path, target: Target) -> None:
    standard, own = standard_modules(), own_modules()
    sources = {name: Path(origin) for name, origin in standard.items() if origin.endswith(".py")}
    tables = built_in_table(set(standard), target.config) + frozen_table({**sources, **own})
    (folder / "modules.h").write_text(tables)
    (folder / "trim.ld").write_text(
        f"SECTIONS {{ /DISCARD/ : {{ {UNWINDING} }} }} INSERT AFTER .text;"
    )
    units = [*sorted(ROOT.glob("tools/static/*.c")), *sorted(ROOT.glob("shared/kernel/**/*.c"))]
    words = [target.compiler, *FLAGS, *target.search, f"-I{folder}", "-o", str(output)]
    words += *map(str, [*units, target.library]), *LINKING, "-T", str(folder / "trim.ld")
    for library in filter(target.has, DECODERS):
        words += f"-DWITH_{library.upper()}", f"-l{library}"
    # The linker warns about name look-ups and dlopen, which the library has and dcbox never calls.
    linked = subprocess.run(words, stderr=subprocess.PIPE, text=True)
    if linked.returncode:
        sys.exit(linked.stderr)
    output.with_suffix(".modules").write_text("\n".join(sorted({*standard, *own, *ALWAYS})) + "\n")


if __name__ == "__main__":
    if sys.version_info < (3, 11):
        sys.exit("build.sh: the static flavour needs Debian 12 or later, for libpython3.11-dev")
    target = Target(*sys.argv[3:])
    if not sys.argv[3:] and (packages := target.missing_packages()):
        sys.exit(f"build.sh: for the static flavour, run: apt-get install {' '.join(packages)}")
    link(Path(sys.argv[1]), Path(sys.argv[2]), target)
    if packages := [package for library, package in DECODERS.items() if not target.has(library)]:
        advice = f"for all of bzip2, xz and zstd, first run: apt-get install {' '.join(packages)}"
        print(f"build.sh: this static file reads fewer formats; {advice}", file=sys.stderr)
