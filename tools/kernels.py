"""Compile the kernel for each processor, with the C compiler that the `ziglang` package holds.

usage: kernels.py FOLDER
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "shared/kernel"
MACHINES = ["x86_64", "aarch64"]
FLAGS = ["-O2", "-ffreestanding", "-fvisibility=hidden", "-Wall", "-Wextra", "-Werror"]
FLAGS += ["-Wno-unused-parameter"]
# Otherwise an atomic addition would call the compiler's own library, which is not linked.
MACHINE_FLAGS = {"x86_64": [], "aarch64": ["-mno-outline-atomics"]}
# No C library is linked, so one file serves glibc and musl: `memmove` comes from Python's own.
LINKING = ["-dynamic", "-fPIC", "-fno-compiler-rt", "-fstrip", "-O", "ReleaseFast"]


def start(machine: str, folder: Path) -> subprocess.Popen[bytes]:
    words = [sys.executable, "-m", "ziglang", "build-lib", "--name", "_loops", *LINKING]
    words += ["-target", f"{machine}-linux-none", "-mcpu", "baseline"]
    words += [f"-femit-bin={folder}/{machine}.so", "-cflags", *FLAGS, *MACHINE_FLAGS[machine], "--"]
    caches = dict.fromkeys(["ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"], f"{folder}/{machine}")
    units = sorted(str(path.relative_to(SOURCE)) for path in SOURCE.rglob("*.c"))
    return subprocess.Popen([*words, *units], cwd=SOURCE, env={**os.environ, **caches})


if __name__ == "__main__":
    compilers = [start(machine, Path(sys.argv[1]).absolute()) for machine in MACHINES]
    sys.exit(max(abs(compiler.wait()) for compiler in compilers))
