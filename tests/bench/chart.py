"""The README's chart: a bar for each program, as SVG."""

import statistics

WIDTH, LEFT, LONGEST, STEP = 720, 150, 480, 24
OURS, THEIRS = "#1f6feb", "#9aa4af"
OWN = {1: "dcbox, one core", 2: "dcbox, two cores"}
PANELS = {
    "match": ("patterns on logs, with match", {**OWN, "ripgrep": "ripgrep", "grep": "GNU grep"}),
    "filter": ("conditions on tables, with filter", {**OWN, "mawk": "mawk"}),
    "questions": (
        "whole questions on CSV and JSON, through pipe",
        {**OWN, "DuckDB": "DuckDB, one core"},
    ),
}


def _text(x, y, words, more=""):
    return f'<text x="{x:.0f}" y="{y}"{more}>{words}</text>'


def _panel(top, title, times):
    yield _text(16, top, title, ' font-weight="bold"')
    for row, (label, ms) in enumerate(times.items(), 1):
        y, length = top + row * STEP, LONGEST * ms / max(times.values())
        fill = OURS if label in OWN.values() else THEIRS
        yield _text(LEFT - 8, y, label, ' text-anchor="end"')
        yield f'<rect x="{LEFT}" y="{y - 13}" width="{length:.0f}" height="17" fill="{fill}"/>'
        yield _text(LEFT + length + 8, y, f"{ms:.0f} ms")


def draw(results, megabytes):
    """`results` has the timings of each case, for each applet."""
    parts, top = [], 28
    for applet, (what, labels) in PANELS.items():
        cases = results[applet]
        times = {
            label: 1000 * statistics.geometric_mean(case[key].seconds for case in cases)
            for key, label in labels.items()
            if key in cases[0]
        }
        parts += _panel(top, f"{len(cases)} {what}", times)
        top += (len(times) + 1) * STEP + 16
    caption = f"Whole processes on {megabytes} MB, geometric means. Shorter is faster."
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top + 8}"'
            ' font-family="sans-serif" font-size="14" fill="#1f2328">',
            '<rect width="100%" height="100%" fill="white"/>',
            *parts,
            _text(16, top - 8, caption, ' font-size="12" fill="#59636e"'),
            "</svg>\n",
        ]
    )
