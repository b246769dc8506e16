"""Pipelines and faults, through the built file: the right output, or one line and a failure."""

import ctypes
import os
import pty
import resource
import shlex
import signal
import sys
import time
import tty
from pathlib import Path

import pytest

from dcbox.multicall.applets import APPLETS
from dcbox.shared.limits import SAMPLE_BYTES
from dcbox.shared.run import machine
from dcbox.shared.run.runner import LARGE_FILE

from engines import ENGINES
from harness import (
    PATIENCE,
    QUERY_APPLETS,
    as_from_a_terminal,
    assert_one_line,
    built,
    command,
    finish,
    joined,
    next_line,
    running,
    shell,
    slow,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and /dev/full")

# Each selects the lines that hold `a`, from those below. `text` and `rows` print them all.
QUERIES = {"match": "a", "filter": '$1 < "b"', "ag": "a", "spans": "a.*", "lexmatch": '"a.*"'}
QUERIES |= {"search": "a", "pipe": "a"}
STREAMING = [name for name in APPLETS if name != "tally"]
ALIKE = ["filter", "ag", "spans", "lexmatch", "text"]  # which meet faults as `match` or `rows` does
LATER_STAGES = ["::", "filter", '$1 < "b"', "::", "match", "^a"]
FEW = b"a1\nz\na2\n"
MANY = joined(f"{'az'[n % 2]}{n:098}" for n in range(10_000))  # more than a pipe holds
LARGE = MANY * (LARGE_FILE // len(MANY) + 1)
each_size = pytest.mark.parametrize("text", [MANY, LARGE], ids=["one core", "several"])


class Applet:
    def __init__(self, name):
        self.name = name
        self.script = shlex.join(["dcbox", *self.argv()])

    def argv(self, *files):
        if self.name == "pipe":
            return ["pipe", "match", "a", *files, *LATER_STAGES]
        if self.name == "ask":  # which would otherwise put the name of its file before each line
            return ["ask", "--show=line", "--as=tsv", "--no-heading", *files]
        return [self.name, *["-h"] * (self.name == "search"), QUERIES.get(self.name, "--"), *files]

    def with_files(self, files):
        """A script, in which `files` may hold redirections."""
        return shlex.join(["dcbox", *self.argv("FILES")]).replace("FILES", files)

    def answer(self, text):
        """What it gives for `text` on stdin when nothing is in its way."""
        result = built(*self.argv(), stdin=text)
        assert (result.err, result.status) == (b"", 0)
        return result

    def assert_fails(self, result, message):
        stage = "match" if self.name == "pipe" else self.name
        assert_one_line(result, f"{stage}: {message}", APPLETS[self.name].failure)


@pytest.fixture(params=[*(name for name in STREAMING if name not in ALIKE), *slow(*ALIKE)])
def applet(request):
    return Applet(request.param)


each_query = pytest.mark.parametrize("applet", QUERY_APPLETS, indirect=True)
each_unbound_applet = pytest.mark.parametrize(
    "applet", ["text", "rows", "search", "pipe"], indirect=True
)


def saved(text, name="f"):
    Path(name).write_bytes(text)
    return Path(name)


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def wait_until_asleep(process):
    """A process that spins never gets here."""
    deadline = time.monotonic() + PATIENCE
    while Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[0] != "S":
        assert time.monotonic() < deadline, "it never waits"
        time.sleep(0.01)


def first_output(process, file, text):
    """Read on until the run is under way, and check on how many threads. Its pipe then holds it up.

    One thread alone takes the start of a large file.
    """
    output = next_line(file)
    while text is LARGE and len(output) < 3 * SAMPLE_BYTES:
        output += file.read(SAMPLE_BYTES) or pytest.fail("the output ends early")
    several = text is LARGE and machine.processors() > 1 and "native" in ENGINES
    assert (len(os.listdir(f"/proc/{process.pid}/task")) > 1) == several
    return output


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@each_query
def test_a_closed_pipe_stops_an_endless_input(applet):
    result = shell(f"yes a | {applet.script} | head -n 1; exit ${{PIPESTATUS[1]}}")
    applet.assert_fails(result, "write error: Broken pipe")
    assert result.out == applet.answer(b"a\n").out


@each_unbound_applet
def test_a_closed_pipe_ends_an_unbound_applet_as_it_would_cat(applet, closed_pipe):
    assert shell(f"yes a | {applet.script} | head -n 1; exit ${{PIPESTATUS[1]}}") == (
        b"a\n",
        b"",
        141,
    )
    assert built(*applet.argv(), stdin=b"a\xe9\n", stdout=closed_pipe) == (
        b"",
        b"",
        -signal.SIGPIPE,
    )


@each_query
def test_a_closed_pipe_for_help(applet, closed_pipe):
    applet.assert_fails(built(applet.name, "--help", stdout=closed_pipe), "write error")


@pytest.mark.parametrize("option", ["--help", "--version", "--list"])
def test_a_closed_pipe_for_dcbox_itself(option, closed_pipe):
    assert_one_line(built(option, stdout=closed_pipe), "dcbox: write error: Broken pipe")


def test_a_full_disk(applet):
    result = shell(f"{applet.script} >/dev/full", stdin=FEW)
    applet.assert_fails(result, "write error: No space left on device")


@each_size
@pytest.mark.parametrize("share", [0.3, *slow(0.1, 0.99)])
def test_a_disk_that_fills_keeps_all_that_fitted(applet, text, share):
    whole = applet.answer(text).out
    room = int(len(whole) * share)
    with saved(text).open() as stdin, open("out", "w") as out:
        result = built(
            *applet.argv(), stdin=stdin, stdout=out, preexec_fn=limited(resource.RLIMIT_FSIZE, room)
        )
    applet.assert_fails(result, "write error: File too large")
    assert Path("out").read_bytes() == whole[:room]


def test_closed_descriptors(applet):
    saved(FEW)
    by_name = built(*applet.argv("f"))
    applet.assert_fails(shell(f"{applet.script} <&-"), "standard input: Bad file descriptor")
    applet.assert_fails(shell(applet.with_files("f >&-")), "write error: Bad file descriptor")
    assert shell(applet.with_files("f <&- 2>&-")) == by_name
    assert shell(f"{applet.script} >&-", stdin="z\n" * (applet.name in QUERIES)) == (b"", b"", 1)
    failure = APPLETS[applet.name].failure
    for stderr in "2>&-", "2>/dev/full":
        assert shell(applet.with_files(f"f gone {stderr}")) == (by_name.out, b"", failure)


def test_a_note_that_cannot_be_written_leaves_the_status():
    assert shell("match 'a$' 2>/dev/full", stdin="a\nb\r\n") == (b"a\n", b"", 0)


def test_non_blocking_stdin(applet):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with running(command(*applet.argv()), stdin=reader) as process:
        os.write(writer, b"a1\nz\na")
        first = next_line(process.stdout)
        wait_until_asleep(process)
        os.write(writer, b"2\n")
        os.close(writer)
        out, *rest = finish(process)
    os.close(reader)
    assert (first + out, *rest) == applet.answer(FEW)


@each_size
def test_non_blocking_stdout_and_its_short_writes(applet, text):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    words = command(*applet.argv())
    with saved(text).open() as stdin, running(words, stdin=stdin, stdout=writer) as process:
        os.close(writer)
        with open(reader, "rb") as file:
            first = first_output(process, file, text)
            wait_until_asleep(process)
            assert (first + file.read(), *finish(process)[1:]) == applet.answer(text)


def test_a_slow_fifo_passes_each_line_on_at_once(applet):
    os.mkfifo("f")
    with running(command(*applet.argv("f"))) as process:
        with open("f", "wb", buffering=0) as fifo:
            fifo.write(b"a1\nz\na")
            first = next_line(process.stdout)
            fifo.write(b"2\n")
        out, *rest = finish(process)
    os.remove("f")
    assert (first + out, *rest) == built(*applet.argv(saved(FEW)))


def test_output_is_flushed_before_a_fifo_is_opened(applet):
    os.mkfifo("fifo")
    with running(command(*applet.argv(saved(b"a\n"), "fifo"))) as process:
        assert next_line(process.stdout) == built(*applet.argv("f")).out


def test_a_pipeline_passes_each_line_on_at_once():
    script = "{} a | {} '$2 > 1'".format(
        *(command(name)[0].decode() for name in ("match", "filter"))
    )
    with running(["sh", "-c", script]) as process:
        for number in range(2, 5):
            process.stdin.write(b"a\t1\nz\t2\na\t%d\n" % number)
            assert next_line(process.stdout) == b"a\t%d\n" % number


def test_process_substitution():
    assert shell("match a <(echo a1) <(printf 'z\\na2')") == (b"a1\na2", b"", 0)


def test_a_terminal_is_read_again_for_a_second_dash(applet):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"a1\nz\n\x04a2\n\x04")
    assert built(*applet.argv("-", "-"), stdin=terminal) == applet.answer(FEW)
    os.close(keyboard)
    os.close(terminal)


def test_a_terminal_gets_the_same_bytes(applet):
    screen, terminal = pty.openpty()
    tty.setraw(terminal)
    assert built(*applet.argv(), stdin=b"a\n", stdout=terminal, env={"NO_COLOR": "1"}) == (
        b"",
        b"",
        0,
    )
    assert os.read(screen, 99) == applet.answer(b"a\n").out
    os.close(screen)
    os.close(terminal)


@each_size
@pytest.mark.parametrize("change", [-1000, 1000], ids=["shrinks", "grows"])
def test_a_file_that_changes_while_it_is_read(applet, text, change):
    after = (text + MANY)[: len(text) + change]
    with saved(text).open() as stdin, running(command(*applet.argv()), stdin=stdin) as process:
        first = first_output(process, process.stdout, text)  # It is still far from the end.
        with open("f", "ab") as file:
            file.write(after[len(text) :])
            file.truncate(len(after))
        out, *rest = finish(process)
    assert (first + out, *rest) == applet.answer(after)


def test_a_proc_file_of_size_zero():
    assert os.path.getsize("/proc/version") == 0
    assert built("match", "^", "/proc/version") == (Path("/proc/version").read_bytes(), b"", 0)


@each_size
def test_stdin_at_an_offset(applet, text):
    with saved(text).open("rb", buffering=0) as stdin:
        stdin.seek(300)
        assert built(*applet.argv("-", "-"), stdin=stdin) == applet.answer(text[300:])
        assert stdin.tell() == len(text)


def test_an_unreadable_file(applet):
    def as_anyone():
        for capability in 1, 2:  # PR_CAPBSET_DROP of the two that let root read anything
            ctypes.CDLL(None).prctl(24, capability, 0, 0, 0)

    saved(FEW, "secret").chmod(0)
    result = built(*applet.argv("-", "secret"), stdin=FEW, preexec_fn=as_anyone)
    applet.assert_fails(result, "secret: Permission denied")
    assert result.out == applet.answer(FEW).out


def test_more_files_than_descriptors(applet):
    names = [saved(FEW)] * 200
    out, *rest = built(*applet.argv(*names), preexec_fn=limited(resource.RLIMIT_NOFILE, 64))
    assert (out.count(b"\n"), *rest) == (200 * applet.answer(FEW).out.count(b"\n"), b"", 0)


def test_too_few_descriptors_for_the_kernel(applet):
    with saved(LARGE).open() as stdin:
        result = built(*applet.argv(), stdin=stdin, preexec_fn=limited(resource.RLIMIT_NOFILE, 5))
    assert result == applet.answer(LARGE)


@pytest.mark.parametrize(("words", "label"), [("f", "f"), ("<f", "standard input")])
def test_an_input_that_is_also_the_output(applet, words, label):
    saved(FEW)
    result = shell(applet.with_files(f"{words} >>f"))
    applet.assert_fails(result, f"{label}: input file is also the output")
    assert Path("f").read_bytes() == FEW
    saved(b"")
    assert shell(applet.with_files(f"{words} >>f")) == (b"", b"", 1)


def test_an_endless_line(applet):
    result = built(*applet.argv("-", "/dev/zero"), stdin=FEW)
    line = "line 1: " if applet.name in ("text", "rows", "search", "ask") else ""
    applet.assert_fails(result, f"/dev/zero: {line}line too long (over 256 MiB)")
    assert result.out == applet.answer(FEW).out


def test_running_out_of_memory(applet):
    script = "ulimit -v 150000; " + applet.with_files("- <(tr '\\0' a </dev/zero 2>&-)")
    result = shell(script, stdin=FEW)
    applet.assert_fails(result, "out of memory")
    assert result.out == applet.answer(FEW).out


each_signal = pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=str)


@each_signal
def test_a_signal_ends_it_quietly(applet, number):
    with running(command(*applet.argv()), preexec_fn=as_from_a_terminal) as process:
        process.stdin.write(b"a\n")
        next_line(process.stdout)
        process.send_signal(number)
        assert finish(process) == (b"", b"", -number)


@each_signal
def test_a_signal_ends_every_thread(number):
    with running(command("match", "a", saved(LARGE)), preexec_fn=as_from_a_terminal) as process:
        first_output(process, process.stdout, LARGE)
        process.send_signal(number)
        assert (process.wait(PATIENCE), process.stderr.read()) == (-number, b"")


def test_tally_prints_nothing_after_a_fault(closed_pipe):
    saved(FEW)
    assert built("tally", "f", "gone") == (b"", b"tally: gone: No such file or directory\n", 2)
    assert_one_line(
        shell("dcbox tally f >/dev/full"), "tally: write error: No space left on device"
    )
    assert built("tally", "f", stdout=closed_pipe) == (b"", b"", -signal.SIGPIPE)
    result = shell("ulimit -v 150000; seq 99999999 2>&- | dcbox pipe match . :: tally --by 1")
    assert_one_line(result, "tally: out of memory")
    assert not result.out


@pytest.mark.parametrize("megabytes", range(60, 420, 30))
def test_little_address_space_leaves_one_thread(megabytes):
    limit = limited(resource.RLIMIT_AS, megabytes << 20)
    result = built("pipe", "match", "a", saved(LARGE), "::", "tally", preexec_fn=limit)
    assert result == (b"%d\n" % LARGE.count(b"a"), b"", 0)
