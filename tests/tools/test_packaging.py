"""Builds and installs, from a copy of the checkout. These fetch setuptools, as a user's would."""

import ast
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from harness import BUILT, ROOT, copy_checkout, execute, paste_readme

SOURCES = [
    path
    for folder in ("multicall", "builtins", "shared")
    for path in sorted((ROOT / folder).rglob("*.py"))
]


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


def test_the_archive_holds_every_source_with_its_bytecode():
    assert BUILT.read_bytes().startswith(b"#!/usr/bin/env python3\n")
    archive = zipfile.ZipFile(BUILT)
    names = {*archive.namelist(), *zipfile.ZipFile(archive.open("bytecode.zip")).namelist()}
    assert {f"dcbox/{path.relative_to(ROOT)}{c}" for path in SOURCES for c in ("", "c")} <= names
    assert {f"dcbox/shared/kernel/{machine}.so" for machine in ("x86_64", "aarch64")} <= names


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


@pytest.mark.parametrize("argv", [["match", "a(b|c)*"], ["filter", "$1 > 5"]], ids=str)
def test_match_and_filter_load_nothing_that_only_the_companions_need(argv):
    script = "import sys; from dcbox.multicall.main import run"
    script += "; run(lambda: [*map(str.encode, sys.argv)]); print(*sys.modules, file=sys.stderr)"
    words = [sys.executable, "-c", script, *argv]
    loaded = execute(words, "1\n" * 99_999, env={"PYTHONPATH": str(BUILT)}).err.decode().split()
    parts = {part for name in loaded if name.startswith("dcbox.") for part in name.split(".")}
    assert "kernel" in parts
    assert not parts & {"ag", "spans", "lexmatch", "tagged", "tsv", "forms", "habits"}


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_run_one_way_and_applets_stay_apart(path):
    own = path.relative_to(ROOT).with_suffix("").parts
    allowed = {"multicall": [()], "builtins": [("shared",), own[:2]], "shared": [("shared",)]}
    for node in ast.walk(ast.parse(Path(path).read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            target = (*own[: -node.level], *(node.module or "").split("."))
            assert any(target[: len(prefix)] == prefix for prefix in allowed[own[0]]), target
