"""Wherever the kernel cannot be loaded, the run goes on in Python and `--engine` says why."""

import errno
import os
import re
import resource
import sys

import pytest

from harness import BUILT, assert_one_line, built, execute, joined
from sandbox import KILL, refuse, seccomp

pytestmark = pytest.mark.needs_kernel
TEXT = joined(f"line {n}" for n in range(5000))
ANSWER = (b"line 4999\n", b"", 0)


def pretending(statement):
    """A command that runs the built file after `statement`."""
    run = "del sys.argv[0]; runpy.run_path(sys.argv[0], run_name='__main__')"
    return [sys.executable, "-c", f"import os, runpy, sys; {statement}; {run}", BUILT]


def no_room_for_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


def test_it_loads_here():
    assert re.fullmatch(b"native (avx2|sse2|neon)\n", built("--engine").out)
    assert built("match", "4999", stdin=TEXT, env={"DCBOX_ENGINE": "native"}) == ANSWER


def test_it_loads_where_python_lacks_memfd_create():
    assert execute([*pretending("del os.memfd_create"), "--engine"]) == built("--engine")


def test_a_sandbox_that_allows_it():
    sandbox = seccomp("sched_setaffinity", KILL)
    assert built("--engine", preexec_fn=sandbox) == built("--engine")


@pytest.mark.parametrize("engine", ["python", "reference"])
def test_it_can_be_turned_off(engine):
    env = {"DCBOX_ENGINE": engine}
    assert built("--engine", env=env) == (f"python (DCBOX_ENGINE is {engine})\n".encode(), b"", 0)
    watchful = pretending("os.memfd_create = lambda _: os._exit(99)")
    assert execute([*watchful, "match", "4999"], TEXT, env=env) == ANSWER
    assert execute([*watchful, "match", "4999"], TEXT).status == 99


@pytest.mark.parametrize(
    ("start", "setup", "reason"),
    [
        ([BUILT], seccomp("memfd_create", KILL), "a sandbox forbids"),
        ([BUILT], seccomp("memfd_create", refuse(errno.EPERM)), "not permitted"),
        ([BUILT], no_room_for_files, "File too large"),
        (pretending("sys.platform = 'darwin'"), None, "needs CPython on Linux"),
        (pretending("sys.abiflags = 't'"), None, "free-threaded"),
        (pretending("del os.memfd_create; sys.modules['_ctypes'] = None"), None, "_ctypes"),
        (
            pretending("del os.memfd_create"),
            seccomp("memfd_create", refuse(errno.EPERM)),
            "permitted",
        ),
        (pretending("os.uname = lambda: os.uname_result(['s390x'] * 5)"), None, "for s390x"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_run_without_it(start, setup, reason):
    out, *rest = execute([*start, "--engine"], preexec_fn=setup)
    assert (bool(re.fullmatch(rf"python \(.*{reason}.*\)\n", out.decode())), *rest) == (
        True,
        b"",
        0,
    )
    assert execute([*start, "match", "4999"], TEXT, preexec_fn=setup) == ANSWER
    insisting = execute([*start, "match", "a"], env={"DCBOX_ENGINE": "native"}, preexec_fn=setup)
    assert_one_line(insisting, "match: DCBOX_ENGINE is native, but ")
    assert os.listdir() == []
