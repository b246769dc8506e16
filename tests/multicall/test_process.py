"""The process among its neighbours: what it is given, what it takes, and what it leaves behind."""

import errno
import fcntl
import os
import signal
import sys
import sysconfig
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import pytest

from dcbox.shared.run.runner import LARGE_FILE

from harness import (
    BUILT,
    PATIENCE,
    assert_one_line,
    built,
    command,
    execute,
    finish,
    in_process,
    joined,
    next_line,
    running,
    slow,
)
from sandbox import KILL, refuse, seccomp

LINES = joined(f"a{n:0{n % 150}}" for n in range(5000))
LARGE = LINES * (LARGE_FILE // len(LINES) + 1)
GET_PIPE_SIZE = 1032


@pytest.fixture
def large():
    Path("f").write_bytes(LARGE)
    return "f"


def test_300_words_and_a_line_of_3500_bytes():
    words = "|".join(f"{'abcdefghij'[n % 10]}{n:03}word" for n in range(300))
    assert built("match", words, stdin="x" * 3500 + "j299word\n")[1:] == (b"", 0)


def test_it_never_sets_its_cpu_affinity(large):
    sandbox = seccomp("sched_setaffinity", KILL)
    assert built("match", "a", large, preexec_fn=sandbox) == (LARGE, b"", 0)


@pytest.mark.parametrize("call", ["lseek", "pread64"])
def test_a_regular_file_that_can_only_be_read_in_order(call, large):
    with open(large, "rb") as stdin:
        sandbox = seccomp(call, refuse(errno.ESPIPE), fd=0)
        assert built("match", "a", stdin=stdin, preexec_fn=sandbox) == (LARGE, b"", 0)


@pytest.mark.parametrize("argv", [["match", "a$"], ["match", "--help"], ["--list"]], ids=str)
def test_a_write_error_that_only_closing_reports(argv):
    sandbox = seccomp("close", refuse(errno.EDQUOT), fd=1)
    result = built(*argv, stdin="a\nb\r\n", preexec_fn=sandbox)
    assert_one_line(result, f"{'dcbox' if len(argv) == 1 else 'match'}: write error: Disk quota")


@pytest.mark.parametrize("jobs", [*slow("1"), "2"])
@pytest.mark.parametrize(
    "argv", [["match", "a"], ["rows"], *slow(["ag", "a"], ["spans", "a.*"])], ids=str
)
def test_runs_that_append_to_one_file_tear_no_line(argv, jobs, large, monkeypatch):
    """Whether a race tears a line is luck, so this also looks at where each write ends."""
    with open("out", "ab") as out, ExitStack() as stack:
        start = partial(running, command(*argv, large), {"DCBOX_JOBS": jobs}, stdout=out)
        runs = [stack.enter_context(start()) for _ in range(4)]
        assert {finish(process) for process in runs} == {(b"", b"", 0)}
    ends, write = set(), os.write
    monkeypatch.setenv("DCBOX_JOBS", jobs)
    monkeypatch.setattr(os, "write", lambda fd, data: ends.add(data[-1]) or write(fd, data))
    alone = in_process(*argv, large).out.splitlines()
    assert ends == {ord("\n")}
    assert sorted(Path("out").read_bytes().splitlines()) == sorted(alone * 4)


def members(group):
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with suppress(ProcessLookupError):
            if os.getpgid(pid) == group:
                yield pid


def test_nothing_outlives_a_run_that_is_killed(large):
    with running(command("match", "a", large)) as process:
        next_line(process.stdout)
        assert list(members(process.pid)) == [process.pid]
        process.kill()
        assert process.wait(PATIENCE) == -signal.SIGKILL
        assert list(members(process.pid)) == []


def test_pipes_keep_their_size():
    with running(command("match", "z")) as process:
        pipes = process.stdin, process.stdout
        before = [fcntl.fcntl(pipe, GET_PIPE_SIZE) for pipe in pipes]
        process.stdin.write(LINES + b"z\n")
        assert next_line(process.stdout) == b"z\n"
        assert [fcntl.fcntl(pipe, GET_PIPE_SIZE) for pipe in pipes] == before


@pytest.mark.parametrize("also", ["", ":", f":{sysconfig.get_path('stdlib')}"])
def test_nothing_is_imported_from_pythonpath(also, tmp_path):
    for name in "__future__", "bisect", "select", "re", "_loops", "dcbox_boot":
        Path(f"{name}.py").write_text("import os; os.write(2, b'imported'); os._exit(9)")
    env = {"PYTHONPATH": f"{tmp_path}{also}", "DCBOX_ENGINE": "python"}
    expected = built("spans", "a0+77", stdin=LINES)
    assert built("spans", "a0+77", stdin=LINES, env=env) == expected


def test_links_follow_a_link_that_is_moved_to_an_upgrade():
    os.makedirs("opt/deep")
    os.symlink("opt/deep", "short")
    os.symlink(BUILT, "opt/dcbox")
    for folder, called in ("bin", "./opt/dcbox"), ("bin2", "short/../dcbox"):
        assert execute([called, "--install", folder]) == (b"", b"", 0)
        assert os.readlink(f"{folder}/match") == os.path.abspath("opt/dcbox")
    path = f"{os.path.abspath('opt')}:{os.path.dirname(sys.executable)}"
    assert execute(["dcbox", "--install", "bin3"], env={"PATH": path}) == (b"", b"", 0)
    assert os.readlink("bin3/match") == os.path.abspath("opt/dcbox")
