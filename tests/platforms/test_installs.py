"""Builds and installs, from a copy of the checkout. These fetch setuptools, as a user's would."""

import os
import shutil
import subprocess
import sys

import pytest

from harness import BUILT, copy_checkout, execute, paste_readme


def run(*words, **options):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.run(words, check=True, env=environment, **options).stdout


@pytest.fixture
def checkout(tmp_path):
    return copy_checkout(tmp_path)


def test_a_fresh_copy_builds_the_same_bytes_and_can_take_another_shebang(checkout, monkeypatch):
    paste_readme(checkout, leaving_out="build.sh static")
    assert (checkout / "dist/dcbox").read_bytes() == BUILT.read_bytes()
    monkeypatch.setenv("CDPATH", str(checkout.parent))
    run(f"{checkout.name}/build.sh", "--shebang", f"{sys.executable} -IS")
    assert (checkout / "dist/dcbox").read_bytes().startswith(f"#!{sys.executable} -IS\n".encode())
    stale = {"PATH": "", "PYTHONHOME": "/gone"}
    assert execute([checkout / "dist/match", "a"], "a\n", env=stale) == (b"a\n", b"", 0)


@pytest.mark.parametrize("source", ["wheel", "git", "no compiler"])
def test_pip_installs_working_commands(source, checkout, tmp_path, monkeypatch):
    run(sys.executable, "-m", "venv", "env")
    if source == "no compiler":
        monkeypatch.setenv("CC", "false")
    if source != "git":
        run("env/bin/pip", "wheel", "--quiet", checkout)
        (target,) = tmp_path.glob("dcbox-*.whl")
    else:
        git = ["git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in ["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]:
            run(*git, *step)
        target = f"git+file://{checkout}"
    run("env/bin/pip", "install", "--quiet", target)
    shutil.rmtree(checkout)
    for words in ["match", "2"], ["filter", "$1 > 1"], ["dcbox", "match", "2"]:
        assert execute([f"env/bin/{words[0]}", *words[1:]], "1\n2\n") == (b"2\n", b"", 0)
    objects = '{"took":"9.5s"}\n{"took":"20ms"}\n' * 999
    answer = execute(["env/bin/dcbox", "ask", "--where=took > 1s", "--count", "-o", "tsv"], objects)
    assert answer == (b"count\n999\n", b"", 0)
    compiled = source != "no compiler" and shutil.which("cc")
    assert execute(["env/bin/dcbox", "--engine"]).out.startswith(
        b"native" if compiled else b"python"
    )


def test_a_build_without_the_compiler_says_so_and_works(checkout):
    (checkout / "tools/requirements-kernel.txt").write_text("--no-index\nziglang\n")
    said = run(checkout / "build.sh", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert said.endswith(b"so this build has no kernel\n")
    assert b"this build has no kernel" in execute([checkout / "dist/dcbox", "--engine"]).out
    assert execute([checkout / "dist/match", "b"], "a\n" * 9999 + "b\n") == (b"b\n", b"", 0)
    left_out = ("BUILT", "KERNEL", "NO_SKIPS", "THOROUGH", "PYTEST_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(left_out)}
    chosen = ["-q", "-k", "not test_built_file and not test_faults"]
    tested = subprocess.run(
        [checkout / "build.sh", "test", *chosen], env=env, stdout=subprocess.PIPE
    )
    assert tested.returncode == 0, tested.stdout[-5000:]
    assert b"this build has no kernel" in tested.stdout
