"""The built file where it gets copied: bare roots, other Pythons, busy hosts and upgrades."""

import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import pytest

from dcbox.shared.pump import LARGE_FILE

from cases import CASES
from harness import BUILT, Case, built, execute, finish, joined, next_line, raw, running

ROWS = joined(f"user{n}\t{n % 97}\tsaid a{'bc' * (n % 5)}d" for n in range(2000))
# These load what small inputs never do: planners, workers and notes.
HEAVY = [
    (["match", "a(bc)+d|user7+\t1"], ROWS * (LARGE_FILE // len(ROWS) + 1)),
    (["filter", "$2 > 90 && $1 < $3"], ROWS),
    (["filter", "$2 > 90"], ROWS),
    (["spans", "(bc)+d"], ROWS),
    (["lexmatch", '("user" ("[0-9]+" as id) "\\t" (".*7" as more), _)'], ROWS),
    (["filter", "$2 > 90"], "a,1.5\r\n".encode("utf-16")),
]


@cache
def every_case():
    heavy = []
    for argv, text in HEAVY:
        with open("input", "wb") as file:
            file.write(text)
        heavy.append(Case([*argv, "input"], b"", *built(*argv, "input"), files={"input": text}))
    return [*CASES, *heavy]


def failures(run, parent, threads):
    """The cases for which `run(case, folder)` is not as expected."""

    def fails(numbered):
        number, case = numbered
        (parent / str(number)).mkdir()
        case.write_files(parent / str(number))
        return run(case, parent / str(number)) != case.expected() and str(case)

    with ThreadPoolExecutor(threads) as pool:
        return list(filter(None, pool.map(fails, enumerate(every_case()))))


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


@pytest.mark.skipif(os.geteuid() != 0, reason="chroot needs root")
def test_a_root_with_only_minimal_python(tmp_path):
    if not (shutil.which("dpkg") and output_of("dpkg", "-L", "python3-minimal")):
        pytest.skip("needs Debian's python3-minimal")
    root = tmp_path / "root"
    copy_minimal_python(root)
    (root / "dcbox").write_bytes(b"#!/usr/bin/python3\n" + BUILT.read_bytes().partition(b"\n")[2])
    (root / "dcbox").chmod(0o755)

    def run(case, folder):
        def enter():
            os.chdir(folder)
            os.chroot(root)
            os.setgid(54321)
            os.setuid(54321)  # unknown, and owner of nothing, so the root is read-only

        words = ["/dcbox", *map(raw, case.argv)]
        options = {"env": {}, "preexec_fn": enter, "capture_output": True}
        done = subprocess.run(words, input=raw(case.stdin), **options)
        return done.stdout, done.stderr, done.returncode

    assert not [*root.rglob("json"), *root.rglob("sh"), *root.rglob("env")]
    assert failures(run, root, threads=1) == []


@cache
def pythons():
    """The CPythons on PATH or under pyenv, by version."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    names = ["python2.7", *(f"python3.{minor}" for minor in range(5, 14))]
    found = {}
    for name in names:
        for path in filter(None, [*pyenv.glob(f"versions/*/bin/{name}"), shutil.which(name)]):
            if output_of(path, "-c", "print(1)") == "1\n":
                found.setdefault(name.removeprefix("python"), path)
    return found


def python(version):
    return pythons().get(version) or pytest.skip(f"Python {version} is not installed")


@pytest.mark.parametrize("version", ["3.9", "3.10", "3.11", "3.12", "3.13"])
def test_every_case_on_each_python(version, tmp_path):
    start = [python(version), BUILT]

    def run(case, folder):
        return execute([*start, *map(raw, case.argv)], case.stdin, cwd=folder)

    assert failures(run, tmp_path, os.cpu_count()) == []


@pytest.mark.parametrize("version", ["2.7", "3.6", "3.7", "3.8"])
def test_an_older_python_gets_one_line(version):
    out, err, status = execute([python(version), BUILT, "match", "a"], "a\n")
    assert (out, status) == (b"", 2)
    assert re.fullmatch(rf"dcbox: needs Python 3.9 or later, not {version}\S*\n", err.decode())


def test_fifty_first_runs_at_once_leave_nothing(tmp_path):
    shutil.copy(BUILT, "dcbox")
    words = ["env", f"HOME={tmp_path}", f"TMPDIR={tmp_path}", "./dcbox", "match", "a"]
    with ExitStack() as stack:
        processes = [stack.enter_context(running(words)) for _ in range(50)]
        assert {finish(process, b"a\nb\n") for process in processes} == {(b"a\n", b"", 0)}
    assert os.listdir() == ["dcbox"]


@pytest.mark.parametrize("in_place", [True, False], ids=["overwritten", "renamed over"])
def test_replacing_the_file_does_not_disturb_a_run(in_place):
    shutil.copy(BUILT, "dcbox")
    with running(["./dcbox", "match", "a(bc)+d"]) as process:
        process.stdin.write(b"abcd\n")
        assert next_line(process.stdout) == b"abcd\n"
        Path("dcbox" if in_place else "new").write_bytes(b"something else")
        if not in_place:
            os.replace("new", "dcbox")
        assert finish(process, ROWS) == built("match", "a(bc)+d", stdin=ROWS)
