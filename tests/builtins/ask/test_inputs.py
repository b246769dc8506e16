"""`ask` on folders, rotations, terminals and streams that do not end."""

import os
import pty
import tty
from pathlib import Path

import pytest

from harness import Note, built, command, finish, in_process, next_line, running

FILES = "--show=file", "--as=tsv", "--no-heading"


def write_logs(names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("k=a n=1\n")


def test_a_folder_has_links_to_files_followed_and_binaries_skipped():
    write_logs(["logs/b.log", "logs/b.log.1", "logs/a/deep.log", "elsewhere/real.log"])
    Path("logs/c.log").symlink_to("../elsewhere/real.log")
    Path("logs/folder").symlink_to("../elsewhere")
    Path("logs/dangling").symlink_to("nowhere")
    Path("logs/core").write_bytes(b"\x7fELF" + bytes(range(256)))
    os.mkfifo("logs/fifo")
    out = b"logs/a/deep.log\nlogs/b.log.1\nlogs/b.log\nlogs/c.log\n"
    assert in_process("ask", "logs/", *FILES) == (out, Note("binary"), 0)


def test_a_file_is_read_once_however_many_links_in_a_folder_lead_to_it():
    write_logs(["logs/b.log", "elsewhere/real.log"])
    for name, target in ("a", "b.log"), ("c", "../elsewhere/real.log"), ("d", "c"):
        Path("logs", name).symlink_to(target)
    assert in_process("ask", "logs", *FILES) == (b"logs/b.log\nlogs/c\n", b"", 0)


def test_an_empty_folder_has_no_records():
    Path("logs").mkdir()
    assert in_process("ask", "logs", "--count", "--no-heading") == (b"0\n", b"", 1)


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("a.log z a.log.1 a.log.10 a.log.9.gz", "a.log.10 a.log.9.gz a.log.1 a.log z"),
        ("a a-20250314.zst a-20250313", "a-20250313 a-20250314.zst a"),
        ("a.log a.log.2025-03-14 a.log.2024-12-31", "a.log.2024-12-31 a.log.2025-03-14 a.log"),
        ("a.log a.log.gz", "a.log.gz a.log"),
        ("10.0.0.1 10.0.0.2", "10.0.0.1 10.0.0.2"),
        ("x/a.log y/a.log.1", "x/a.log y/a.log.1"),
    ],
)
def test_rotations_are_read_oldest_first(given, read):
    write_logs(given.split())
    assert in_process("ask", *given.split(), *FILES).out.decode().split() == read.split()


def test_a_terminal_and_no_file_give_the_help():
    screen, terminal = pty.openpty()
    result = built("ask", stdin=terminal)
    os.close(screen)
    os.close(terminal)
    assert result.out.startswith(b"usage: ask ")
    assert result == in_process("ask", "--help")


@pytest.mark.parametrize(
    ("env", "heading"), [({}, b"\x1b[1mk  n\x1b[m"), ({"NO_COLOR": "1"}, b"k  n")], ids=str
)
def test_a_terminal_adds_only_colour(env, heading):
    screen, terminal = pty.openpty()
    tty.setraw(terminal)
    result = built("ask", "--as=table", stdin="k,n\na,1\n", stdout=terminal, env=env)
    assert result == (b"", b"", 0)
    assert os.read(screen, 999) == heading + b"\na  1\n"
    os.close(screen)
    os.close(terminal)


def test_head_stops_reading():
    with running(["yes", "k=a n=1"]) as endless:
        result = built("ask", "--where=n > 0", "--head=2", stdin=endless.stdout)
    assert result == (b"k=a n=1\n" * 2, b"", 0)


def test_head_opens_no_further_file():
    Path("a.csv").write_text("k,n\na,1\nb,2\n")
    result = in_process("ask", "a.csv", "missing.csv", "--head=1", *FILES)
    assert result == (b"a.csv\n", b"", 0)


@pytest.mark.parametrize(
    ("options", "form"),
    [
        (["--where=took > 1s and k ~ a"], b"k=a took=%ds\n"),
        (["--grep=(?<t>[0-9])s", "--where=t > 1", "--show=t", "--no-heading"], b"%d\n"),
    ],
    ids=["lines", "table"],
)
def test_a_live_stream_has_each_record_passed_on(options, form):
    with running(command("ask", *options)) as process:
        for number in range(2, 5):
            process.stdin.write(b"k=a took=1s\nk=a took=%ds\n" % number)
            assert next_line(process.stdout) == form % number
        assert finish(process) == (b"", b"", 0)
