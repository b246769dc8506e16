"""Link the static flavour against the library of the Python that runs this.

usage: link.py FOLDER OUTPUT. FOLDER is for scratch files. OUTPUT.modules lists what is inside.
"""

from __future__ import annotations

import marshal
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from types import CodeType

from contents import ROOT, own_modules, standard_modules

VERSION = sysconfig.get_python_version()
CONFIG = Path(sysconfig.get_config_var("LIBPL"))
LIBRARY = CONFIG / f"libpython{VERSION}.a"
FLAGS = ["-O2", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter", "-DNDEBUG", "-fno-pie"]
LINKING = ["-static", "-no-pie", "-s", "-Wl,--gc-sections,--build-id=none", "-lz", "-lm"]
# No thread is ever cancelled, so nothing unwinds a stack, and the tables for that are left out.
UNWINDING = "*libpython*:*(.eh_frame) *libc.a:*(.eh_frame)"
# What the interpreter loads from C, with no import statement that names it.
ALWAYS = {"_ast", "_string", "_warnings", "atexit", "errno", "faulthandler", "gc", "marshal"}


def missing_packages() -> list[str]:
    def has(library: str) -> bool:
        asked = subprocess.run(["gcc", f"-print-file-name={library}"], stdout=subprocess.PIPE)
        return asked.stdout.startswith(b"/")

    compiler = bool(shutil.which("gcc"))
    found = {
        "gcc": compiler,
        "libc6-dev": compiler and has("libc.a"),
        "zlib1g-dev": compiler and has("libz.a"),
        f"libpython{VERSION}-dev": LIBRARY.exists(),
    }
    return [package for package, present in found.items() if not present]


def built_in_table(names: set[str]) -> str:
    """This takes the place of the library's own table, so the other modules are not linked."""
    starts = dict(re.findall(r'\{"(\w+)", (\w+)\}', (CONFIG / "config.c").read_text()))
    chosen = {name: start for name, start in starts.items() if name in names | ALWAYS}
    chosen["_loops"] = "PyInit__loops"
    declared = "".join(
        f"PyObject *{start}(void);\n" for start in chosen.values() if start != "NULL"
    )
    rows = "".join(f'{{"{name}", {start}}},\n' for name, start in chosen.items())
    return f"{declared}struct _inittab _PyImport_Inittab[] = {{\n{rows}{{0}}}};\n"


def without_positions(code: CodeType) -> CodeType:
    """They are a quarter of the bytecode, and only a traceback would show them."""
    inner = (without_positions(x) if isinstance(x, CodeType) else x for x in code.co_consts)
    return code.replace(co_consts=tuple(inner), co_linetable=b"")


def frozen_table(sources: dict[str, Path]) -> str:
    rows = []
    for name, path in sorted(sources.items()):
        compiled = compile(path.read_bytes(), name, "exec", dont_inherit=True, optimize=2)
        code = marshal.dumps(without_positions(compiled))
        spelled = "".join(f"\\{byte:o}" for byte in code)
        is_package = int(path.name == "__init__.py")
        rows.append(
            f'{{.name = "{name}", .code = (const unsigned char *)"{spelled}",'
            f" .size = {len(code)}, .is_package = {is_package}}},\n"
        )
    return f"static const struct _frozen frozen[] = {{\n{''.join(rows)}{{0}}}};\n"


def link(folder: Path, output: Path) -> None:
    standard, own = standard_modules(), own_modules()
    sources = {name: Path(origin) for name, origin in standard.items() if origin.endswith(".py")}
    tables = built_in_table(set(standard)) + frozen_table({**sources, **own})
    (folder / "modules.h").write_text(tables)
    (folder / "trim.ld").write_text(
        f"SECTIONS {{ /DISCARD/ : {{ {UNWINDING} }} }} INSERT AFTER .text;"
    )
    units = [Path(__file__).with_name("main.c"), *sorted(ROOT.glob("shared/kernel/*.c"))]
    headers = ["-isystem", sysconfig.get_path("include"), f"-I{folder}"]
    words = ["gcc", *FLAGS, *headers, "-o", str(output), *map(str, [*units, LIBRARY]), *LINKING]
    words += ["-T", str(folder / "trim.ld")]
    # The linker warns about name look-ups and dlopen, which the library has and dcbox never calls.
    linked = subprocess.run(words, stderr=subprocess.PIPE, text=True)
    if linked.returncode:
        sys.exit(linked.stderr)
    output.with_suffix(".modules").write_text("\n".join(sorted({*standard, *own, *ALWAYS})) + "\n")


if __name__ == "__main__":
    if sys.version_info < (3, 11):
        sys.exit("build.sh: the static flavour needs Debian 12 or later, for libpython3.11-dev")
    if packages := missing_packages():
        sys.exit(f"build.sh: for the static flavour, run: apt-get install {' '.join(packages)}")
    link(Path(sys.argv[1]), Path(sys.argv[2]))
