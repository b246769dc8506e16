"""The Containerfiles, built and run, and the life of a container's first process."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from cases.pipe_cases import GUESSERS, LOGS, top_guessers
from harness import (
    PATIENCE,
    ROOT,
    STATIC,
    ZIPAPP,
    as_from_a_terminal,
    execute,
    needs_root,
    next_line,
    raw,
    require,
    running,
)

pytestmark = needs_root
each_flavour = pytest.mark.parametrize("program", [ZIPAPP, STATIC], ids=["zipapp", "static"])


@pytest.mark.parametrize("flavour", ["static", "zipapp"])
def test_an_image(flavour, debian_root, tmp_path):
    require("buildah")
    os.makedirs("context/dist/static")
    shutil.copy(ZIPAPP, "context/dist")
    for path in STATIC.parent.glob("dcbox-*"):
        shutil.copy(path, "context/dist/static")
    os.mkdir("logs")
    for name, text in LOGS.items():
        Path("logs", name).write_bytes(raw(text))
    if flavour == "zipapp":
        shutil.move(debian_root(), "context/dist/root")

    def buildah(*words, stdin=b""):
        store = ["--root", tmp_path / "store", "--runroot", tmp_path / "run"]
        words = ["buildah", "--storage-driver", "vfs", *store, *words]
        return execute(words, stdin, {"BUILDAH_ISOLATION": "chroot"})

    recipe = ROOT / f"containers/{flavour}.Containerfile"
    made = buildah("build", "-f", recipe, "-t", "dcbox", "context")
    assert made.status == 0, made.err
    container = buildah("from", "--pull-never", "dcbox").out.strip()
    assert buildah("copy", container, "logs", "/logs").status == 0
    run = ["run", container, "--"]
    entry = buildah("inspect", "--format", "{{index .OCIv1.Config.Entrypoint 0}}", "dcbox").out
    assert buildah(*run, entry.strip(), "--engine").out.startswith(b"native")
    assert buildah(*run, "match", "b", stdin="a\n" * 9999 + "b\n") == (b"b\n", b"", 0)
    assert buildah(*run, "filter", "$1 > 5", stdin="4\n40\n") == (b"40\n", b"", 0)
    assert buildah(*run, "match", "b", stdin="a\n").status == 1
    question = top_guessers("/logs/auth.log*")
    assert buildah(*run, "dcbox", "pipe", *question) == (raw(GUESSERS), b"", 0)
    question = "/logs/auth.log*", r"--grep=failed .* from (?<ip>\S+)", "--by=ip", "--as=tsv"
    assert buildah(*run, "dcbox", "ask", *question) == (raw(f"ip\tcount\n{GUESSERS}"), b"", 0)
    if flavour == "static" and (other := STATIC.parent / "dcbox-arm64").exists():
        made = buildah("build", "--platform", "linux/arm64", "-f", recipe, "-t", "arm", "context")
        assert made.status == 0, made.err
        container = buildah("from", "--pull-never", "arm").out.strip()
        root = Path(buildah("mount", container).out.decode().strip())
        assert (root / "bin/dcbox").read_bytes() == other.read_bytes()
        assert os.readlink(root / "bin/match") == "/bin/dcbox"


def test_a_debug_container_reads_the_files_of_another():
    """Two processes share their process IDs, as `kubectl debug --target` has them, but no file."""
    require("unshare")
    for root in "app", "debug":
        os.makedirs(f"{root}/proc")
        shutil.copy(STATIC, root)
    Path("app/access.log").write_text("a\nb\na\n")
    words = ["unshare", "--pid", "--fork", "--root=app", "/dcbox", "match", "a"]
    with running(words) as application:
        application.stdin.write(b"a\n")
        assert next_line(application.stdout) == b"a\n"
        visit = ["nsenter", "--pid", f"--target={first_process(application)}"]
        visit += "unshare", "--mount-proc", "--root=debug", "/dcbox"
        assert execute([*visit, "text", "/access.log"]).status == 2
        result = execute([*visit, "pipe", "text", "/proc/1/root/*.log", "::", "tally", "--by", "1"])
    assert result == (b"a\t2\nb\t1\n", b"", 0)


def first_process(outer):
    (pid,) = Path(f"/proc/{outer.pid}/task/{outer.pid}/children").read_text().split()
    return int(pid)


@each_flavour
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP], ids=str)
@pytest.mark.parametrize("state", ["reading", "writing", "searching"])
def test_the_first_process_ends_on_a_signal(program, number, state):
    require("unshare")
    coins = os.urandom(9 << 20).translate(b"ab" * 128)  # minutes of work in a single line
    texts = {"reading": b"", "writing": b"c\n" * (9 << 20), "searching": coins}
    Path("first").write_bytes(b"c\n")
    Path("f").write_bytes(texts[state])
    words = ["unshare", "--pid", "--fork", program, "ag", f"c|a{'[ab]' * 999}d", "first", "f", "-"]
    with running(words, preexec_fn=as_from_a_terminal) as process:
        assert next_line(process.stdout) == b"first:c\n"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)
        os.kill(first_process(process), number)
        assert (process.wait(PATIENCE), process.stderr.read()) == (128 + number, b"")


@each_flavour
def test_the_first_process_prints_its_last_answer_at_sigint(program):
    require("unshare")
    Path("a.log").write_bytes(b"n=1\n")
    words = ["unshare", "--pid", "--fork", program, "ask", "a.log", "-f", "--count", "--no-heading"]
    with running(words, preexec_fn=as_from_a_terminal) as process:
        assert next_line(process.stdout) == b"1\n"
        with open("a.log", "ab") as file:
            file.write(b"n=2\n")
        os.kill(first_process(process), signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == (b"\n2\n", b"")
        assert process.returncode == 128 + signal.SIGINT
