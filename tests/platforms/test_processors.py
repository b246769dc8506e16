"""The kernel under the sanitizers, and on processors other than this one."""

import fcntl
import marshal
import os
import random
import subprocess
import zipfile
from contextlib import suppress

import pytest

from dcbox.shared.errors import PatternError

import generators
import records
from cases import CASES
from engines import STDIN, on_engine, outcome
from everywhere import every_case, failures, rerun, results, some_cases, started_by
from harness import ROOT, STATIC, ZIPAPP, Case, execute, joined, require

NATIVE = {"DCBOX_ENGINE": "native"}
REPLAY = """
import _loops, marshal, sys
assert _loops.choose(True) == "neon"
for plan, block, prefix, expected in marshal.load(sys.stdin.buffer):
    pieces = []
    fine = _loops.select(_loops.prepare(plan), block, prefix, 0, pieces.append)
    print((b"".join(pieces), fine) == expected)
"""


@pytest.mark.parametrize(
    "tests",
    [
        *(["tests/shared/kernel/test_loops.py", "-k", each.__name__] for each in generators.LOOPS),
        ["tests/shared/kernel/test_loops.py", "-k", "not _case"],
        ["tests/shared/kernel/test_records.py", "-k", "test_a_loop"],
        ["tests/shared/logs"],
        ["tests/shared/regex", "tests/shared/text", "tests/shared/run"],
        ["tests/builtins/test_search.py", "tests/builtins/test_tally.py"],
        # The tests of --follow start the built file, which has its own kernel.
        ["--ignore=tests/builtins/ask/test_following.py", "tests/builtins/ask"],
        ["tests/builtins", "--ignore=tests/builtins/ask", "-k", "native"],
    ],
    ids=lambda words: words[-1],
)
def test_under_the_sanitizers(tests, sanitized):
    runtime = execute(["gcc", "-print-file-name=libasan.so"]).out.decode().strip()
    variables = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
    rerun(*tests, "--capture=sys", KERNEL=sanitized, **variables)


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    """The kernel, which the first of pytest's workers to need it compiles for them all."""
    require("gcc")
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    with open(folder / "sanitized.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        path = folder / "_loops.so"
        return path if path.exists() else compiled_with_sanitizers(path)


def compiled_with_sanitizers(path):
    flags = ["-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    flags += ["-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter", "-shared", "-fPIC"]
    subprocess.run(["gcc", *flags, *ROOT.glob("shared/kernel/**/*.c"), "-o", path], check=True)
    return path


@pytest.fixture(scope="module")
def arm_python(debian_root):
    require("qemu-aarch64-static")
    root = debian_root("arm64")
    return ["qemu-aarch64-static", "-L", root, root / "usr/bin/python3"]


def test_the_zipapp_on_aarch64(arm_python, tmp_path):
    assert execute([*arm_python, ZIPAPP, "--engine"]) == (b"native neon\n", b"", 0)
    heavy = every_case()[len(CASES) :]
    found = results(started_by(*arm_python, ZIPAPP, env=NATIVE), tmp_path, cases=heavy)
    assert failures(found) == []


def test_some_cases_on_aarch64(release, tmp_path):
    require("qemu-aarch64-static")
    start = ["qemu-aarch64-static", release / "dcbox-linux-aarch64"]
    assert execute([*start, "--engine"]) == (b"native neon\n", b"", 0)
    assert failures(results(started_by(*start, env=NATIVE), tmp_path, cases=some_cases(5))) == []


def test_random_records_on_aarch64(release, tmp_path):
    require("qemu-aarch64-static")
    cases = []
    for seed in range(12):
        rng = random.Random(seed)
        options, rows = generators.tally_call(rng)
        calls = [make(rng) for make in records.LOOPS]
        for argv, saved in [*calls, (["tally", *options], joined(map("\t".join, rows)))]:
            saved = records.damaged(rng, saved * 5)
            expected = on_engine("python", *argv, stdin=saved)
            # From a file, since what comes of a stream depends on its timing.
            cases.append(Case([*argv, "input"], b"", *expected, files={"input": saved}))
    run = started_by("qemu-aarch64-static", release / "dcbox-linux-aarch64", env=NATIVE)
    assert [
        case
        for case, result in results(run, tmp_path, cases=cases)
        if result[::2] != case.expected()[::2]
    ] == []


def test_random_cases_on_aarch64(arm_python):
    cases = []
    for make in generators.LOOPS:
        for seed in range(300):
            with suppress(PatternError):
                query, block = make(random.Random(seed))
                out, error = outcome(query, block, "reference")
                plan = query.for_kernel(b"\xff" * 4096)  # so that every needle looks rare
                cases.append((plan, block, query.prefix(STDIN), (out, not error)))
    with open("_loops.so", "wb") as file:
        file.write(zipfile.ZipFile(ZIPAPP).read("dcbox/shared/kernel/aarch64.so"))
    result = execute([*arm_python, "-c", REPLAY], marshal.dumps(cases))
    assert result == (b"True\n" * len(cases), b"", 0)


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="the static file is not for x86-64")
def test_some_cases_on_x86_64_without_avx(tmp_path):
    require("qemu-x86_64-static")
    old = ["qemu-x86_64-static", "-cpu", "core2duo"]
    for start in [STATIC], ["/usr/bin/python3", ZIPAPP]:
        assert execute([*old, *start, "--engine"]).out == b"native sse2\n"
    run = started_by(*old, STATIC, env=NATIVE)
    assert failures(results(run, tmp_path, cases=some_cases(10, first=1))) == []
