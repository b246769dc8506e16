"""The zipapp on each Python that it meets: every version, and Debian's smallest."""

import bz2
import lzma
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from everywhere import (
    failures,
    jailed,
    results,
    results_in_jail,
    some_cases,
    started_by,
)
from harness import BUILT, ROOT, Result, assert_one_line, execute, needs_root


def output_of(*words):
    return subprocess.run(words, capture_output=True, text=True).stdout


def copy_minimal_python(root):
    """The files of python3-minimal and of the two packages behind it, and the C libraries."""
    python = os.path.realpath("/usr/bin/python3")
    name = os.path.basename(python)
    packages = "python3-minimal", f"{name}-minimal", f"lib{name}-minimal"
    paths = output_of("dpkg", "-L", *packages).split() + re.findall(
        r"/\S+", output_of("ldd", python)
    )
    for path in filter(os.path.isfile, paths):
        (root / path[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, root / path[1:])


@needs_root
def test_a_root_with_only_minimal_python(tmp_path):
    if not (shutil.which("dpkg") and output_of("dpkg", "-L", "python3-minimal")):
        pytest.skip("needs Debian's python3-minimal")
    root = tmp_path / "root"
    copy_minimal_python(root)
    (root / "dcbox").write_bytes(b"#!/usr/bin/python3\n" + BUILT.read_bytes().partition(b"\n")[2])
    (root / "dcbox").chmod(0o755)

    assert not [*root.rglob("json"), *root.rglob("sh"), *root.rglob("env")]
    assert re.fullmatch(rb"python \(.*/proc/.*\)\n", jailed(root, "--engine")[0])
    for name, saved in ("bzip2", bz2.compress(b"a")), ("xz", lzma.compress(b"a")):
        result = Result(*jailed(root, "text", stdin=saved))
        assert_one_line(result, f"text: standard input: compressed with {name}, for which this")
    assert failures(results_in_jail(root)) == []


def python(version):
    found = output_of(ROOT / "tools/find-python.sh", version).strip()
    return found or pytest.skip(f"Python {version} is not installed, and nor is micromamba")


BETWEEN = ["3.10", "3.11", "3.12", "3.13"]


@pytest.mark.parametrize("version", ["3.9", *BETWEEN, "3.14"])
def test_the_cases_on_each_python(version, release, tmp_path):
    """The oldest and the newest get every row. Those between share the rows among them."""
    cases = some_cases(len(BETWEEN), BETWEEN.index(version)) if version in BETWEEN else None
    start = [python(version), release / "dcbox"]
    assert execute([*start, "--engine"]).out.startswith(b"native")
    magic = output_of(start[0], "-c", "import importlib.util as u; print(u.MAGIC_NUMBER.hex())")
    assert f"bytecode/{magic.strip()}" in zipfile.ZipFile(start[1]).namelist()
    assert failures(results(started_by(*start), tmp_path, cases=cases)) == []


def test_a_python_for_which_there_is_no_bytecode():
    version = "3.13" if sys.version_info < (3, 13) else "3.9"
    assert execute([python(version), BUILT, "rows"], "a,b\n" * 9999) == (b"a\tb\n" * 9999, b"", 0)


def test_lint_says_what_it_needs():
    result = execute([ROOT / "build.sh", "lint"], env={"PYTHON": python("3.9")})
    assert_one_line(result, "build.sh: lint needs Python 3.10", 1)


@pytest.mark.parametrize("version", ["2.7", "3.6", "3.7", "3.8"])
def test_an_older_python_gets_one_line(version):
    out, err, status = execute([python(version), BUILT, "match", "a"], "a\n")
    assert (out, status) == (b"", 2)
    assert re.fullmatch(rf"dcbox: needs Python 3.9 or later, not {version}\S*\n", err.decode())
