"""The zipapp as a file: on busy hosts, during upgrades, and when it is damaged."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest

from everywhere import ROWS
from harness import BUILT, assert_one_line, built, execute, finish, next_line, running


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


def test_a_failure_to_start_is_not_status_1():
    Path("dcbox").write_bytes(
        BUILT.read_bytes().replace(b"multicall/applets", b"multicall/damaged")
    )
    os.chmod("dcbox", 0o755)
    assert_one_line(execute(["./dcbox", "match", "a"]), "dcbox: cannot start: ModuleNotFoundError")
