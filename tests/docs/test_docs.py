"""The examples in the README, the manual and the help screens do what they show."""

import doctest
import json
import os
import re
import shlex
import sys
import time
from pathlib import Path

import pytest

from dcbox.multicall.applets import APPLETS, module_of

from harness import (
    BUILT,
    DIST,
    ENV,
    ROOT,
    assert_pastes,
    built,
    execute,
    joined,
    shell,
    transcripts,
)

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
    """Those with GNU parallel are in test_other_programs.py."""
    os.symlink(ROOT / "docs", "docs")
    os.symlink(DIST, "dist")
    assert_pastes(steps, PATH=f"{DIST}:{ENV['PATH']}")


def test_the_readme():
    """Without its builds, which test_installs.py and test_static.py paste into a fresh copy."""
    os.symlink(ROOT / "docs", "docs")
    os.symlink(DIST, "dist")
    blocks = [steps for steps in transcripts(PAGES[0]) if "build.sh static" not in str(steps)]
    assert_pastes([(x.removeprefix("./build.sh && "), y) for steps in blocks for x, y in steps])


def journal():
    """Three records, as `journalctl -o json` prints them."""
    records = [(7200, "nginx", 3, "old timeout"), (60, "cron", 3, "timeout"), (9, "nginx", 6, "up")]
    return joined(
        json.dumps(
            {
                "__REALTIME_TIMESTAMP": str(int(time.time() - age) * 10**6),
                "_SYSTEMD_UNIT": f"{unit}.service",
                "PRIORITY": str(priority),
                "MESSAGE": message,
            }
        )
        for age, unit, priority, message in records
    )


def test_the_ask_forms_of_other_commands():
    requests = (ROOT / "docs/samples/requests.jsonl").read_text()
    users = (ROOT / "docs/samples/users.tsv").read_text()
    inputs = {"journalctl": journal(), "jq": requests, "awk": users}
    answers = [
        "nginx.service | old timeout",
        "cron.service | timeout",
        "nginx.service | old timeout cron.service | timeout nginx.service | up",
        " ".join(requests.splitlines()[1::2]),
        "/health /orders upstream timeout /orders /report disk full",
        "count max(seconds) 4 30",
        "1 ada cleo dev",
        "4 count sum(3) staff 2 1214 admin 1 120 guest 2 98",
    ]
    table = re.findall(
        r"(?m)^\| `(\w+) .*` \| `(ask .*)` \|$", (ROOT / "docs/recipes.md").read_text()
    )
    assert len(table) == len(answers)
    for (tool, form), answer in zip(table, answers):
        out, err, status = built(*shlex.split(form), stdin=inputs[tool])
        assert (out.decode().split(), err, status) == (answer.split(), b"", 0), form


@pytest.mark.parametrize("place", ["manual", "man page", "dcbox.bash", "_dcbox"])
def test_every_option_of_ask_is_covered(place):
    if place == "manual":
        text = "".join(page.read_text() for page in PAGES)
    elif place == "man page":
        text = (DIST / "man/man1/ask.1").read_text().replace(r"\-", "-")
    else:
        assert execute([sys.executable, "-I", ROOT / "tools/completion.py", BUILT, "."]).status == 0
        (text,) = re.findall(r"ask:\*\) offers='(.*?)'", Path(place).read_text())
    named = set(re.findall(r"(?<![\w-])-[\w-]+", text))
    assert {option.decode() for option in module_of("ask").OPTIONS} - named == set()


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
