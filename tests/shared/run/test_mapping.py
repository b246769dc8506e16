"""A mapped file gives what reading it gives, also if it shrinks or changes meanwhile."""

import mmap
import os
import signal
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from dcbox.shared.dc_lr import Input
from dcbox.shared.limits import REGEX
from dcbox.shared.run import engines, machine, mapping, runner

from engines import on_engine
from harness import assert_one_line, joined

pytestmark = pytest.mark.needs_kernel

PAGE = mmap.PAGESIZE
ENDINGS = ["", "", "", "\r", " é", " \x1b[1m", " " + "x" * 700]
TEXT = joined(f"line {n}\t{n % 97}{ENDINGS[n % 7]}" for n in range(3000))
CALLS = [
    ["match", "7"],
    ["match", "^line [0-9]*[37]|99"],
    ["filter", "$2 > 50"],
    ["ag", "7.*x"],
    ["spans", "77"],
    ["lexmatch", '(a, "7+" as b, c)'],
    ["search", "-n", "77|é"],
    ["search", "-nv", "x"],
    ["search", "-o", "[0-9]7"],
    ["search", "-c", "7"],
    ["search", "-m", "2800", "e"],
]
each_call = pytest.mark.parametrize("argv", CALLS, ids=" ".join)


@pytest.fixture(params=[1, 3], ids=["one thread", "three"])
def attempts(request, monkeypatch):
    """Small windows. Gives a list of the sizes of the blocks whose attempts have counted."""
    monkeypatch.setenv("DCBOX_NOTES", "0")
    monkeypatch.setattr(machine, "processors", lambda: request.param)
    monkeypatch.setattr(runner, "LARGE_FILE", 1)
    monkeypatch.setattr(mapping, "ALIGNMENT", PAGE)
    monkeypatch.setattr(mapping, "WINDOW_BYTES", 3 * PAGE)
    monkeypatch.setattr(mapping, "_MOST_OUTPUT", 6 * PAGE)
    sizes, attempt = [], mapping.Window.attempt

    def counted(window, *arguments):
        attempt(window, *arguments)
        sizes.append(window.end - window.start)

    monkeypatch.setattr(mapping.Window, "attempt", counted)
    return sizes


def answer(engine, argv, text):
    Path("f").write_bytes(text)
    return on_engine(engine, *argv, "f")


def before_window(number, change, monkeypatch):
    """Change the file once some windows have been mapped, and before the last of them is read."""
    made, make = [], mapping.Window.__init__

    def making(window, *arguments):
        make(window, *arguments)
        made.append(window)
        if len(made) == number:
            change()

    monkeypatch.setattr(mapping.Window, "__init__", making)


@each_call
def test_a_file_that_stays_as_it_is(argv, attempts):
    assert answer("native", argv, TEXT + b"77") == answer("python", argv, TEXT + b"77")
    assert sum(attempts) > len(TEXT) / 2


@each_call
@pytest.mark.parametrize("more", [1, PAGE, PAGE + 77, 2 * PAGE])
def test_a_file_that_shrinks_under_a_window(argv, more, attempts, monkeypatch):
    """Its fourth window starts in the 41st page."""
    size = 41 * 4096 + more
    expected = answer("python", argv, TEXT[:size])
    before_window(4, lambda: os.truncate("f", size), monkeypatch)
    assert answer("native", argv, TEXT) == expected
    assert len(attempts) >= 3


def test_a_file_that_is_written_anew_under_a_window(attempts, monkeypatch):
    """No page faults then. A reader meets the new bytes, in which the old lines' ends are gone."""
    new = b"x" * (len(TEXT) - 5) + b"line\n"
    before_window(4, lambda: Path("f").write_bytes(new), monkeypatch)
    out, err, status = answer("native", ["match", "line|x"], TEXT)
    old, _, last = out[:-1].rpartition(b"\n")
    assert (err, status) == (b"", 0)
    assert TEXT.startswith(old)
    assert last + b"\n" == new[len(old) + 1 :]


def test_a_file_that_is_emptied_and_written_to_at_its_old_end(attempts, monkeypatch):
    def rotate():
        os.truncate("f", 0)
        os.truncate("f", len(TEXT))

    before_window(4, rotate, monkeypatch)
    out, err, status = answer("native", ["match", "line"], TEXT)
    assert (err, status) == (b"", 0)
    assert TEXT.startswith(out)
    assert out.endswith(b"\n")


def test_a_read_error_is_one_line_after_the_lines_before_it(attempts, monkeypatch):
    def fail():
        os.truncate("f", 0)  # so that the pages fault, as those of a bad disk do
        monkeypatch.setattr(Input, "read", lambda file, _: file.bytes_at(-1, 1))

    before_window(4, fail, monkeypatch)
    result = answer("native", ["match", "line"], TEXT)
    assert_one_line(result, "match: f: Invalid argument")
    assert TEXT.startswith(result.out)
    assert len(result.out) > 30 * 4096


@pytest.mark.parametrize(
    "middle", [b"7" * 5 * PAGE + b"\n", b"7\n" * 5 * PAGE], ids=["a long line", "much output"]
)
def test_what_does_not_fit_a_window_is_read(middle, attempts):
    text = TEXT + middle + TEXT
    assert answer("native", ["spans", "7"], text) == answer("python", ["spans", "7"], text)
    assert 0 < sum(attempts) < len(TEXT)


def test_a_limit_is_met_at_the_same_line(attempts, monkeypatch):
    monkeypatch.setattr(REGEX, "steps", 4000)
    text = TEXT + b"l" * 3000 + b"\n" + TEXT
    result = answer("native", ["match", "l7"], text)
    assert (result, result.status) == (answer("python", ["match", "l7"], text), 2)
    assert attempts


@pytest.mark.parametrize("is_cached", [True, False])
def test_a_file_that_cannot_be_mapped_or_is_not_cached_is_read(is_cached, attempts, monkeypatch):
    if is_cached:
        monkeypatch.setattr(engines.kernel().loops, "map", lambda *_: None)
    else:
        monkeypatch.setattr(Input, "cached_bytes_at", lambda *_: b"")
    assert answer("native", ["match", "line"], TEXT) == (TEXT, b"", 0)
    assert not attempts


def test_sigbus_may_be_blocked_at_the_start(attempts, monkeypatch):
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGBUS])
    before_window(4, lambda: os.truncate("f", 41 * 4096), monkeypatch)
    assert answer("native", ["match", "line"], TEXT).out == TEXT[: 41 * 4096]


@contextmanager
def scribbled_on(name, rng):
    """The file is opened first, as a run in this process closes descriptor 1 for a while."""
    is_done = threading.Event()

    def scribble(fd):
        while not is_done.is_set():
            at = rng.randrange(40 * 4096, len(TEXT))
            for data in rng.choice([b"\0", b"7", b"\xc3"]) * len(TEXT), TEXT[at:]:
                os.pwrite(fd, data[: min(len(TEXT) - at, 9 * PAGE)], at)

    with open(name, "r+b", buffering=0) as file:
        scribbler = threading.Thread(target=scribble, args=[file.fileno()])
        scribbler.start()
        try:
            yield
        finally:
            is_done.set()
            scribbler.join()


@each_call
def test_the_loops_keep_to_a_block_whose_bytes_change(argv, attempts, seeds, monkeypatch):
    """Under the sanitizers above all. Every attempt counts here, so that there are many."""
    monkeypatch.setattr(mapping.Window, "_is_still_there", lambda _: True)
    for rng in seeds(8):
        Path("f").write_bytes(TEXT)
        with scribbled_on("f", rng):
            result = on_engine("native", *argv, "f")
        assert result.err == b""
    assert attempts
