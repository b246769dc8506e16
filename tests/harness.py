"""Ways to run dcbox, and the shape of a row in a case table."""

import os
import re
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pytest

from dcbox.multicall import main

ROOT = Path(__file__).resolve().parent.parent
ZIPAPP, STATIC = ROOT / "dist/dcbox", ROOT / "dist/static/dcbox"
BUILT = Path(os.environ.get("BUILT", ZIPAPP))  # the one under test
DIST = BUILT.parent
# The shebang finds this interpreter, and nothing else of the caller's environment gets in.
ENV = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
QUERY_APPLETS = ["match", "filter", "ag", "spans", "lexmatch"]
PATIENCE = 120  # seconds after which a run counts as hung
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root")


class Result(NamedTuple):
    out: bytes
    err: bytes
    status: int


class Note:
    """Equal to a stderr that is one note with this in it."""

    def __init__(self, words):
        self.words = words

    def __eq__(self, err):
        return bool(re.fullmatch(rb"[a-z]+: note: .*%s.*\n" % re.escape(raw(self.words)), err))

    def __repr__(self):
        return f"Note({self.words!r})"


@dataclass
class Case:
    """A command, its input, and all that it gives. Text stands for its UTF-8 bytes."""

    argv: list
    stdin: object = b""
    out: object = b""
    err: object = b""
    status: object = None  # by default 0 if there is output, else 1
    files: dict = field(default_factory=dict)

    def expected(self):
        status = self.status if self.status is not None else 0 if self.out else 1
        err = self.err if isinstance(self.err, Note) else raw(self.err)
        return Result(raw(self.out), err, status)

    def write_files(self, folder):
        for name, content in self.files.items():
            (folder / os.fsdecode(raw(name))).write_bytes(raw(content))

    def __str__(self):
        return f"{self.argv!a:.70} {raw(self.stdin)[:30]}"


def slow(*values):
    """Parameters with which a test runs only if THOROUGH is set."""
    return [pytest.param(value, marks=pytest.mark.slow) for value in values]


def one_in(count, values):
    """Parameters, of which all but one in every `count` are slow."""
    return [slow(value)[0] if n % count else value for n, value in enumerate(values)]


def raw(value):
    return value if isinstance(value, bytes) else str(value).encode("utf-8", "surrogateescape")


def joined(lines):
    return b"".join(raw(line) + b"\n" for line in lines)


def selects(applet, query, yes, no, note="", prefix=b""):
    """A case in which the lines `yes` are selected from among the lines `no`."""
    argv = [applet, query] if applet == "ag" else [applet, "--", query]
    out = joined(prefix + raw(line) for line in yes)
    return Case(argv, joined([*no, *yes, *no]), out, note and Note(note))


def fails(argv, message, status=2, **rest):
    name = "dcbox" if not argv or argv[0] not in main.APPLETS else argv[0]
    return Case(argv, err=f"{name}: {message}\n", status=status, **rest)


def command(*argv):
    """The built file's command line for `dcbox ARGV...`, through a link where there is one."""
    linked = argv and argv[0] in ("match", "filter")
    return [raw(word) for word in ([DIST / argv[0], *argv[1:]] if linked else [BUILT, *argv])]


def execute(words, stdin=b"", env=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": PATIENCE, **options}
    options.update({"input": raw(stdin)} if isinstance(stdin, (bytes, str)) else {"stdin": stdin})
    done = subprocess.run(words, env={**ENV, **(env or {})}, **options)
    return Result(done.stdout or b"", done.stderr or b"", done.returncode)


def built(*argv, **options):
    return execute(command(*argv), **options)


@contextmanager
def running(words, env=None, **options):
    """A process with pipes, in a group of its own, none of which outlives the test."""
    options = {**dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE), **options}
    options.update(env={**ENV, **(env or {})}, bufsize=0, start_new_session=True)
    with subprocess.Popen(words, **options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def finish(process, stdin=None):
    out, err = process.communicate(stdin, timeout=PATIENCE)
    return Result(out or b"", err or b"", process.returncode)


def next_line(file):
    assert select.select([file], [], [], PATIENCE)[0], "no output came"
    return file.readline()


def shell(script, **options):
    """Run a bash script with the built file and its links on PATH."""
    return execute(["bash", "-c", script], env={"PATH": f"{DIST}:{ENV['PATH']}"}, **options)


def in_process(*argv, stdin=b""):
    """Run the sources in this process, with files as its standard descriptors."""
    saved = [os.dup(fd) for fd in range(3)]
    zone = os.environ.get("TZ")
    files = [tempfile.TemporaryFile(buffering=0) for _ in range(3)]  # noqa: SIM115
    try:
        files[0].write(raw(stdin))
        files[0].seek(0)
        for fd, file in enumerate(files):
            os.dup2(file.fileno(), fd)
        status = main.run(lambda: [b"dcbox", *map(raw, argv)])
        out, err = (file.seek(0) or file.readall() for file in files[1:])
        return Result(out, err, status)
    finally:
        set_zone(zone)
        for fd, file in enumerate(files):
            os.dup2(saved[fd], fd)
            os.close(saved[fd])
            file.close()


def set_zone(name):
    """Set this process's own zone, as --zone does. None leaves it to the machine."""
    os.environ.pop("TZ", None)
    os.environ.update({"TZ": name} if name else {})
    time.tzset()


def as_from_a_terminal():
    """For `preexec_fn`. Tests that run in the background may ignore these signals."""
    for number in signal.SIGHUP, signal.SIGINT:
        signal.signal(number, signal.SIG_DFL)


def require(tool):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")


def copy_checkout(folder, with_kernels=False):
    """The zipapp's kernels take long to compile. One test shows that they come out the same."""
    left_out = shutil.ignore_patterns(".*", "dist", "build", "__pycache__", "*.egg-info")
    copy = shutil.copytree(ROOT, folder / "elsewhere", ignore=left_out, copy_function=shutil.copy)
    if with_kernels and (ROOT / ".cache/kernels").exists():
        shutil.copytree(ROOT / ".cache/kernels", copy / ".cache/kernels")
    return copy


def transcripts(page):
    """Each console block of a Markdown page, as a list of (command, output)."""
    blocks = re.findall("```console\n(.*?)```", page.read_text(), re.DOTALL)
    return [re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block) for block in blocks]


def assert_pastes(steps, cwd=None, **variables):
    """Into one shell, in order. What pip may say during a build is not compared."""
    script = [f"{{ {x}; }} 2>/dev/null" if "build.sh" in x else x for x, _ in steps]
    env = {"HOME": os.getcwd(), "TMPDIR": os.getcwd(), **variables}
    words = ["bash", "-c", "\n".join(script)]
    result = execute(words, env=env, cwd=cwd, stderr=subprocess.STDOUT, timeout=10 * PATIENCE)
    assert result.out.decode() == "".join(shown for _, shown in steps)


def paste_readme(checkout, leaving_out=None):
    """With the caller's environment, which pip may need, but a home of its own."""
    blocks = transcripts(checkout / "README.md")
    steps = [step for x in blocks if not leaving_out or leaving_out not in str(x) for step in x]
    kept = {name: value for name, value in os.environ.items() if name not in ("HOME", "PYTHONPATH")}
    assert_pastes(
        steps, checkout, **{"XDG_CONFIG_HOME": str(Path.home() / ".config"), **kept, **ENV}
    )


def assert_one_line(result, start, status=2):
    assert result.status == status, result
    assert result.err.startswith(raw(start)), result
    assert result.err.endswith(b"\n"), result
    assert result.err[:-1].decode().isprintable(), result
    assert b"internal error" not in result.err, result
