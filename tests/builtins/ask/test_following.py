"""--follow, through the built file, while files change under it."""

import fcntl
import gzip
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from harness import PATIENCE, Note, as_from_a_terminal, command, next_line, require, running


def line(number, level="INFO"):
    return f"2025-03-14T09:00:00Z {level} n={number}\n".encode()


def append(name, *pieces):
    with open(name, "ab") as file:
        file.write(b"".join(pieces))


@contextmanager
def following(*argv, **options):
    with running(command("ask", *argv), preexec_fn=as_from_a_terminal, **options) as process:
        yield process


def expect(process, *lines):
    assert [next_line(process.stdout) for _ in lines] == list(lines)


def interrupt(process):
    """Give what is still printed after SIGINT, which must then end the run."""
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == -signal.SIGINT
    return (process.stdout and process.stdout.read()), process.stderr.read()


def test_a_tail_and_then_whole_records():
    append("a.log.1.gz", gzip.compress(line(1)))
    append("a.log", line(2), line(3)[:9])
    with following("a.log*", "-f", "--tail=2") as process:
        expect(process, line(1), line(2))
        append("a.log", line(3)[9:], b"  more\n", line(4), line(5))
        expect(process, line(3), b"  more\n", line(4), line(5))
        append("a.log", line(6), line(7)[:9])
        assert interrupt(process) == (line(6), b"")


def test_a_head_ends_the_run():
    append("a.log", line(1))
    with following("a.log", "-f", "--head=2") as process:
        expect(process, line(1))
        append("a.log", line(2), line(3))
        assert process.communicate(timeout=PATIENCE) == (line(2), b"")
        assert process.returncode == 0


def test_truncation_deletion_and_return():
    append("a.log", line(1))
    with following("a.log", "-f") as process:
        expect(process, line(1))
        Path("a.log").write_bytes(line(2) + line(3))  # longer than before
        expect(process, line(2), line(3))
        with open("a.log", "ab", buffering=0) as writer:
            os.remove("a.log")
            writer.write(line(4))
        expect(process, line(4))
        append("a.log", line(5))
        expect(process, line(5))
        assert interrupt(process) == (b"", b"")


def test_files_that_appear_later():
    os.mkdir("pods")
    with following("pods", "b.log", "-f") as process:
        assert next_line(process.stderr) == Note("b.log: no such file yet")
        append("b.log", line(1))
        expect(process, b"b.log | " + line(1))
        os.mkdir("pods/api")
        append("pods/api/old.gz", gzip.compress(line(0)))
        append("pods/api/0.log", line(2))
        expect(process, b"pods/api/0.log | " + line(2))
        os.rename("pods/api/0.log", "pods/api/kept")
        append("pods/api/0.log", line(3))
        expect(process, b"pods/api/0.log | " + line(3))
        time.sleep(1.5)  # for the folder to be listed again
        assert interrupt(process) == (b"", b"")


def test_a_renamed_file_gives_its_last_record_first():
    append("a.log", line(1))
    with following("a.log", "-f") as process:
        expect(process, line(1))
        append("a.log", line(2))
        os.rename("a.log", "a.log.1")
        append("a.log", line(3), line(4))
        expect(process, line(2), line(3), line(4))


def test_several_streams_take_turns():
    os.mkfifo("b")
    with following("-", "b", "-f", "--show=n", "--as=tsv", "--no-heading") as process:
        process.stdin.write(line(1))
        with open("b", "wb", buffering=0) as other:
            other.write(line(2))
            expect(process, b"1\n", b"2\n")
            process.stdin.write(line(3))
            expect(process, b"3\n")
            process.stdin.close()
            other.write(line(4).rstrip())
        expect(process, b"4\n")
        assert process.wait(PATIENCE) == 0


class Writer(threading.Thread):
    """Appends numbered lines, and opens its file anew only when it is told to, as a daemon does."""

    def __init__(self):
        super().__init__()
        self.count = 1
        self.lock = threading.Lock()
        self.is_done = False
        self.fd = os.open("a.log", os.O_WRONLY | os.O_APPEND)

    def run(self):
        while not self.is_done:
            with self.lock:
                os.write(self.fd, line(self.count))
                self.count += 1
            time.sleep(0.002)

    def reopen(self):
        with self.lock:
            os.close(self.fd)
            self.fd = os.open("a.log", os.O_WRONLY | os.O_APPEND)


@pytest.mark.parametrize("way", ["create", "copytruncate"])
def test_under_logrotate(way):
    require("logrotate")
    Path("rules").write_text(f"{os.getcwd()}/a.log {{\nrotate 9\n{way}\n}}\n")
    append("a.log", line(0))
    writer = Writer()
    with following("a.log*", "-f") as process:
        expect(process, line(0))
        writer.start()
        try:
            for pause in 0.6, 0.02, 0.02, 0.6, 0.2:
                time.sleep(pause)
                subprocess.run(["logrotate", "-f", "-s", "state", "rules"], check=True)
                time.sleep(0.01)
                writer.reopen()
        finally:
            writer.is_done = True
            writer.join()
            os.close(writer.fd)
        out, err = interrupt(process)
    numbers = [0, *map(int, re.findall(rb"n=(\d+)\n", out))]
    kept = b"".join(path.read_bytes() for path in Path().glob("a.log*"))
    assert err == b""
    assert len(numbers) == len(set(numbers))
    assert set(map(int, re.findall(rb"n=(\d+)\n", kept))) <= set(numbers)
    if way == "create":  # With the other, logrotate itself may lose a line.
        assert sorted(numbers) == list(range(writer.count))


def test_groups_are_printed_again_when_they_have_changed():
    append("a.log", *map(line, range(999)))  # enough for the kernel
    with following("a.log", "-f", "--by=level", "--percentile=n:100", "--head=1") as process:
        expect(process, b"level  count  p100(n)\n", b"INFO     999      998\n")
        append("a.log", line(1, "WARN"))  # which changes nothing that is shown
        time.sleep(0.5)
        append("a.log", line(2000, "WARN"), b"2025-03-14T09:00:00Z INFO last\n")
        expect(process, b"\n", b"level  count  p100(n)\n", b"WARN       2     2000\n")
        append("a.log", line(3000))
        assert interrupt(process) == (b"\nlevel  count  p100(n)\nINFO    1001     3000\n", b"")


@pytest.mark.parametrize("name", ["a.log", "-"])
def test_a_closed_pipe_ends_an_idle_run(name):
    append("a.log", line(1))
    with following(name, "-f") as process:
        process.stdin.write(line(1))
        expect(process, line(1))
        process.stdout.close()
        assert process.wait(PATIENCE) == -signal.SIGPIPE
        assert process.stderr.read() == b""


class Terminal:
    """A pseudo-terminal of five rows, which knows only what is needed to draw over an answer."""

    def __init__(self):
        self._screen, self.fd = pty.openpty()
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", 5, 40, 0, 0))
        self._settings = termios.tcgetattr(self.fd)
        self._written = ""

    def lines(self):
        lines = []
        for at, part in enumerate(re.split(r"\x1b\[(\d+)A\r\x1b\[J", self._written)):
            lines = lines[: -int(part)] if at % 2 else lines + part.splitlines()
        return [" ".join(each.split()) for each in lines]

    def await_lines(self, *lines):
        while self.lines() != list(lines):
            assert select.select([self._screen], [], [], PATIENCE)[0], self._written
            self._written += os.read(self._screen, 9999).decode()

    def close(self):
        assert termios.tcgetattr(self.fd) == self._settings
        os.close(self._screen)
        os.close(self.fd)


def test_a_live_stdin_is_redrawn_on_a_terminal():
    terminal = Terminal()
    with following("--by=n", stdout=terminal.fd, env={"NO_COLOR": "1"}) as process:
        process.stdin.write(line(1))
        terminal.await_lines("n count", "1 1")
        process.stdin.write(b"".join(map(line, [1, 2, 3, 4])))
        terminal.await_lines("n count", "1 2", "2 1", "(2 more)")
        process.stdin.write(line(4) + line(4))
        terminal.await_lines("n count", "4 3", "1 2", "(2 more)")
        assert interrupt(process) == (None, b"")
    terminal.await_lines("n count", "4 3", "1 2", "2 1", "3 1")
    terminal.close()


def test_a_live_stdin_is_sorted_as_far_as_it_has_come():
    terminal = Terminal()
    with following("--sort=n", "--show=n", stdout=terminal.fd, env={"NO_COLOR": "1"}) as process:
        process.stdin.write(line(3) + line(2))
        terminal.await_lines("n", "2", "3")
        process.stdin.write(line(1))
        terminal.await_lines("n", "2", "3", "1")
        process.stdin.close()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == Note("later records are printed as they come")
    terminal.close()
