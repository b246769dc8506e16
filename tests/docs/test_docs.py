"""The examples in the README, the manual and the help screens do what they show."""

import doctest
import os
import re

import pytest

from dcbox.multicall.applets import APPLETS

from harness import DIST, ENV, ROOT, assert_pastes, built, in_process, shell, transcripts

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAMPLES = {
    "access.log": (ROOT / "docs/samples/access.log").read_text(),
    **{
        x: (ROOT / f"docs/samples/{x}").read_text()
        for x in ("app.logfmt", "auth.log", "orders.csv")
    },
    "users.tsv": "if\t1\n",
    "export.csv": "customer,total\na,1\n",
    "app.jsonl": '{"req":{"status":1},"msg":""}\n',
}


@pytest.mark.parametrize(
    "steps",
    [steps for page in PAGES[1:] for steps in transcripts(page) if "parallel " not in str(steps)],
    ids=lambda steps: steps[0][0][:40],
)
def test_a_console_block(steps):
    """The README is pasted into a fresh copy by test_installs.py. GNU parallel is a platform."""
    os.symlink(ROOT / "docs", "docs")
    os.symlink(DIST, "dist")
    assert_pastes(steps, PATH=f"{DIST}:{ENV['PATH']}")


@pytest.mark.parametrize("flavour", ["static", "zipapp"])
def test_the_containerfiles_are_shown_as_they_are(flavour):
    recipe = (ROOT / f"containers/{flavour}.Containerfile").read_text()
    assert f"```dockerfile\n{recipe}```" in (ROOT / "docs/deploy.md").read_text()


def test_the_table_of_dialects():
    """Each feature has a pattern, and a line that it matches only where it works."""
    probes = {"`+`": ("xa+y", "xaay"), "`{2,4}`": ("a{2,4}", "aa"), "Lazy `*?`": ("xa*?y", "xay")}
    probes |= {"`[a-z]`, `[^a]`": ("[a-z]", "b"), "`[[:digit:]]`": ("[[:digit:]]", "1")}
    probes |= {
        r"`\w`": (r"\w", "a"),
        "Empty alternative": ("x(a|)y", "xy"),
        r"`\1`": (r"(a)\1", "aa"),
    }
    lines = (ROOT / "docs/recipes.md").read_text().splitlines()
    table = {cells[0]: cells[2:] for cells in (line[2:-2].split(" | ") for line in lines)}
    for feature, (pattern, line) in probes.items():
        queries = dict.fromkeys(["search", "match", "ag", "spans"], pattern)
        queries["lexmatch"] = f'"{pattern}"'
        statuses = [min(in_process(*query, stdin=line).status, 2) for query in queries.items()]
        shown = [{"yes": 0, "greedy": 0, "error": 2}.get(cell, 1) for cell in table[feature]]
        assert statuses == shown, feature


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
        for name in re.findall(
            r"[a-z*]+\.(?:log|logfmt|txt|tsv|csv|jsonl|c)(?:\.1\.gz)?\b", example
        ):
            (tmp_path / name).write_text(SAMPLES.get(name, "if\t1\n"))
        result = shell(f"PATH=bin:$PATH; {example}")
        assert result.err == b""
        assert result.status < 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^:#)]*)#?([^:)]*)\)", page.read_text()):
        linked = page.parent / path if path else page
        assert linked.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.read_text().lower()
