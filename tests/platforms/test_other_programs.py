"""What needs another program: the recipes for GNU parallel, and the man pages."""

import os
from pathlib import Path

import pytest

from dcbox.multicall.applets import APPLETS

from harness import DIST, ENV, ROOT, assert_pastes, built, execute, require, shell, transcripts

(RECIPES,) = (x for x in transcripts(ROOT / "docs/deploy.md") if "parallel " in str(x))
(MERGE,) = (x for x in transcripts(ROOT / "docs/recipes.md") if "parallel " in str(x))


@pytest.mark.parametrize("steps", [RECIPES, MERGE], ids=["deploy", "merge"])
def test_the_parallel_recipes(steps):
    require("parallel")
    os.symlink(ROOT / "docs", "docs")
    assert_pastes(steps, PATH=f"{DIST}:{ENV['PATH']}")


def test_the_recipe_takes_any_file_name_and_fails_where_python_does():
    require("parallel")
    Path("-f.log").write_text("denied\n")
    Path("other.log").write_text("fine\n")
    script = f"export HOME=$PWD; {RECIPES[0][0]}; {RECIPES[1][0].replace('docs/samples/', '')}"
    assert shell(script) == (b"denied\n", b"", 0)
    assert shell(f"export PYTHONHOME=/gone; {script}").status != 0


@pytest.mark.parametrize("name", ["dcbox", *APPLETS])
def test_a_man_page_has_all_of_its_help(name):
    require("man")
    words = ["man", "--warnings", "-M", DIST / "man", name]
    out, *rest = execute(words, env={"MANWIDTH": "100", "LC_ALL": "C"})
    assert rest == [b"", 0]
    assert f"{name} - {APPLETS[name].summary if name in APPLETS else 'answer'}" in out.decode()
    shown = iter(out.lower().split())
    help_text = built(*[name] * (name in APPLETS), "--help").out.removeprefix(b"usage:")
    for word in help_text.lower().split():
        assert any(each.rstrip(b":") == word.rstrip(b":") for each in shown), word
