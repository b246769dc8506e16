"""Make a man page from each help text of the built file, so that there is no second copy.

usage: manpages.py PROGRAM FOLDER
"""

from __future__ import annotations

import re
import subprocess
import sys
from itertools import groupby
from pathlib import Path

SUMMARY = "answer questions about logs and tables"
# What an applet's one screen of help has no room for.
SUPPLEMENTS = {
    "ask": """
Further options:
  -f, -n N, -o FORM  short for --follow, --tail and --as
  --header           take a table's first row for its header
  --lenient          accepted, though an unreadable value is left empty anyway

These are as in rows(1):
  --format NAME   --separator C   --quote C   --encoding NAME   --each PATH
  --decimal-mark .|,   --dates dmy|mdy|ymd
"""
}
HEADING = re.compile(r"(Exit status|Examples|Applets|Environment|Further options):\s*")
ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "^": r"\(ha", "`": r"\(ga"})


def ask(program: str, *arguments: str) -> str:
    words = [sys.executable, "-I", program, *arguments]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def as_text(line: str) -> str:
    return r"\&" + line.translate(ESCAPES)


def paragraph(lines: list[str]) -> list[str]:
    """Make a paragraph. Indented lines are laid out already, and the others may be filled."""
    roff = [".PP"]
    for laid_out, run in groupby(lines, lambda line: line.startswith(" ")):
        texts = [as_text(line.removeprefix("  ")) for line in run]
        roff += [".nf", *texts, ".fi"] if laid_out else texts
    return roff


def page(name: str, summary: str, help_text: str, version: str, others: list[str]) -> str:
    usage, *paragraphs = help_text.split("\n\n")
    roff = [f'.TH {name.upper()} 1 "" "{version}"', ".nh", ".SH NAME", rf"{name} \- {summary}"]
    roff += [
        ".SH SYNOPSIS",
        ".nf",
        *(as_text(x[len("usage: ") :]) for x in usage.split("\n")),
        ".fi",
    ]
    roff += [] if HEADING.match(paragraphs[0]) else [".SH DESCRIPTION"]
    for text in paragraphs:
        if heading := HEADING.match(text):
            roff.append(f".SH {heading[1].upper()}")
            text = text[len(heading[0].rstrip()) + 1 :]
        roff += paragraph(text.splitlines())
    roff += [".SH SEE ALSO", ", ".join(f"{other}(1)" for other in others if other != name)]
    return "\n".join([*roff, ""])


def write_pages(program: str, folder: Path) -> None:
    main, version = ask(program, "--help"), ask(program, "--version").strip()
    summaries = {"dcbox": SUMMARY, **dict(re.findall(r"(?m)^  ([a-z]+)  +(.*)", main))}
    folder.mkdir(parents=True, exist_ok=True)
    for name, summary in summaries.items():
        text = main if name == "dcbox" else ask(program, name, "--help")
        text += SUPPLEMENTS.get(name, "")
        (folder / f"{name}.1").write_text(page(name, summary, text, version, [*summaries]))


if __name__ == "__main__":
    write_pages(sys.argv[1], Path(sys.argv[2]))
