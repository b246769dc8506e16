"""What the archive holds, what a run loads, and which way imports go."""

import ast
import sys
import zipfile
from pathlib import Path

import pytest

from harness import BUILT, ROOT, execute

SOURCES = [
    path
    for folder in ("multicall", "builtins", "shared")
    for path in sorted((ROOT / folder).rglob("*.py"))
]


def test_the_archive_holds_every_source_with_its_bytecode():
    assert BUILT.read_bytes().startswith(b"#!/usr/bin/env python3\n")
    archive = zipfile.ZipFile(BUILT)
    names = {*archive.namelist(), *zipfile.ZipFile(archive.open("bytecode.zip")).namelist()}
    assert {f"dcbox/{path.relative_to(ROOT)}{c}" for path in SOURCES for c in ("", "c")} <= names
    assert {f"dcbox/shared/kernel/{machine}.so" for machine in ("x86_64", "aarch64")} <= names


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
