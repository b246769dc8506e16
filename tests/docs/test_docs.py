"""The examples in the README, the manual and the help screens do what they show."""

import doctest
import os
import re
import shutil
import subprocess

import pytest

from dcbox.multicall.applets import APPLETS

from harness import DIST, ROOT, built, shell, transcripts

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAMPLES = {"export.csv": "customer,total\na,1\n", "app.jsonl": '{"req":{"status":1},"msg":""}\n'}


@pytest.mark.parametrize(
    "steps",
    [steps for page in PAGES for steps in transcripts(page) if "./build.sh" not in steps[0][0]],
    ids=lambda steps: steps[0][0][:40],
)
def test_a_console_block(steps, tmp_path):
    """The one that builds is run by test_packaging.py, in a copy of the checkout."""
    os.symlink(ROOT / "docs", "docs")
    os.symlink(DIST, "dist")
    for script, shown in steps:
        if "parallel " in script and not shutil.which("parallel"):
            pytest.skip("GNU parallel is not installed")
        result = shell(f"export HOME={tmp_path}; {script}", stderr=subprocess.STDOUT)
        assert result.out.decode() == shown


@pytest.mark.parametrize("name", ["spans", "lexmatch"])
def test_a_python_block(name):
    (block,) = re.findall("```pycon\n(.*?)```", (ROOT / f"docs/{name}.md").read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest(block, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted) == (0, block.count(">>>"))


@pytest.mark.parametrize("applet", APPLETS)
def test_the_examples_in_help_are_valid(applet, tmp_path):
    assert built("--install", "bin", *APPLETS).status == 0
    examples = built(applet, "--help").out.decode().partition("Examples:\n")[2].splitlines()
    assert examples
    for example in examples:
        for name in re.findall(r"[a-z*]+\.(?:log|txt|tsv|csv|jsonl|c)(?:\.1\.gz)?\b", example):
            (tmp_path / name).write_text(SAMPLES.get(name, "if\t1\n"))
        result = shell(f"PATH=bin:$PATH; {example}")
        assert result.err == b""
        assert result.status < 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^:#)]+)#?([^:)]*)\)", page.read_text()):
        assert f"# {anchor.replace('-', ' ')}" in (page.parent / path).read_text().lower()
