"""Time the built file against its peers, check that outputs agree, and print Markdown tables."""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import cached_property
from pathlib import Path

import data
import workloads
from measure import CPUS, Run, interleaved, peak_megabytes

BUILT = Path(__file__).resolve().parents[2] / "dist" / "dcbox"
GREPS = {
    "grep": ["grep", "-aE"],
    "ripgrep": ["rg", "-a", "--no-unicode", "--no-config"],
    "busybox": ["busybox", "grep", "-E"],
}
AWKS = {"mawk": ["mawk", "-F\t"], "gawk": ["gawk", "-F\t"], "busybox": ["busybox", "awk", "-F\t"]}


class Bench:
    def __init__(self, options, folder):
        self.options, self.folder = options, folder
        self.size = options.megabytes * 10**6
        self.output = folder / "output"
        self.disagreements = []
        # A bare environment: site hooks and version-manager shims would swamp start-up times.
        subprocess.run([options.python, "-m", "venv", "--without-pip", folder / "env"], check=True)
        self.python = folder / "env/bin/python"

    @cached_property
    def log_unit(self):
        return data.real_logs(self.options.logs) if self.options.logs else data.made_up_logs()

    @cached_property
    def log(self):
        return self.file("log", self.log_unit)

    @cached_property
    def table(self):
        return self.file("table", data.table())

    @cached_property
    def wide(self):
        return self.file("wide", data.wide_table())

    def file(self, name, unit, size=None):
        return data.write_repeated(self.folder / name, unit, size or self.size)

    def dcbox(self, *arguments):
        return [self.python, BUILT, *arguments]

    def time(self, runs, rounds=None):
        return interleaved(runs, rounds or self.options.rounds, self.output)

    def peak(self, words):
        return f"{peak_megabytes(words, self.output):.0f}"

    def agree(self, name, timings):
        if len({timing.digest for timing in timings}) > 1 or any(t.status > 1 for t in timings):
            self.disagreements.append(name)

    def wanted(self, cases):
        return {name: case for name, case in cases.items() if self.options.only in name}


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(str(cell).replace("|", r"\|") for cell in cells), "|", flush=True)


def ms(timing):
    return f"{timing.seconds * 1000:.0f}" if timing else "missing"


def against_peers(bench, applet, cases, peers):
    """`cases` maps a name to (query, file). Ratios are to the first peer."""
    cores = [1, 2][: len(CPUS)]
    first = next(iter(peers))
    present = {
        name: words
        for name, words in peers.items()
        if shutil.which(words[0]) and (name == first or not bench.options.quick)
    }
    columns = [f"{count} core{'s' * (count > 1)}" for count in cores]
    heading(
        f"`{applet}` (ms)",
        *["Case", *columns, *peers, *(f"{column} ÷ {first}" for column in columns), "Peak MB"],
    )
    ratios = []
    for name, (query, path) in bench.wanted(cases).items():
        words = bench.dcbox(applet, query, path)
        runs = {count: Run(words, count) for count in cores}
        runs.update({peer: Run([*start, query, path]) for peer, start in present.items()})
        timings = bench.time(runs)
        bench.agree(name, timings.values())
        shown = ["missing"] * len(cores)
        if first in timings:
            ratios.append([timings[count].seconds / timings[first].seconds for count in cores])
            shown = [f"{ratio:.2f}" for ratio in ratios[-1]]
        label = f"{name}: `{query}`" if len(query) < 50 else name
        row(label, *(ms(timings.get(key)) for key in [*cores, *peers]), *shown, bench.peak(words))
    for label, summary in ("Geometric mean", statistics.geometric_mean), ("Worst", max):
        figures = [f"**{summary(column):.2f}**" for column in zip(*ratios)]
        row(f"**{label}**", *[""] * (len(cores) + len(peers)), *figures, "")


def match(bench):
    cases = {name: (query, bench.log) for name, query in workloads.patterns(bench.log_unit).items()}
    against_peers(bench, "match", cases, GREPS)


def filter_(bench):
    cases = workloads.EXPRESSIONS.items()
    cases = {name: (query, getattr(bench, table)) for name, (table, query) in cases}
    against_peers(bench, "filter", cases, AWKS)


def startup(bench):
    heading("Start-up, on ten lines", "Command", "ms", "÷ bare Python")
    rows = bench.folder / "ten"
    rows.write_text("name\tage\n" + "".join(f"error{n}\t{n * 7}\n" for n in range(9)))
    runs = {
        "python3 -c pass": Run([bench.python, "-c", "pass"]),
        "match 'err(or)?[0-9]+'": Run(bench.dcbox("match", "err(or)?[0-9]+", rows)),
        "filter '$2 > 25'": Run(bench.dcbox("filter", "$2 > 25", rows)),
    }
    timings = bench.time(runs, 16 * bench.options.rounds)
    for name, timing in timings.items():
        ratio = timing.seconds / timings["python3 -c pass"].seconds
        row(f"`{name}`", f"{timing.seconds * 1000:.1f}", f"{ratio:.2f}")


def everyday(bench):
    return [
        (["match", "error"], bench.log),
        (["match", "a.*b.*c"], bench.log),
        (["filter", "$2 > 25 && $3 > 83"], bench.table),
    ]


def pipe(bench):
    columns = ["File, ms", "`cat` on another core ÷ file", "`cat` on the same core ÷ file"]
    heading("From a pipe, on one core", "Command", *columns)
    for arguments, path in everyday(bench):
        words = bench.dcbox(*arguments)
        runs = [Run([*words, path]), Run(words, piped=path), Run(words, piped=path, feeder_cpu=0)]
        file, *piped = bench.time(dict(enumerate(runs))).values()
        bench.agree(f"piped {arguments}", [file, *piped])
        ratios = [f"{timing.seconds / file.seconds:.2f}" for timing in piped]
        row("`{} '{}'`".format(*arguments), ms(file), *ratios)


def scale(bench):
    heading("Ten times the input, on one core", "Command", "Time ÷ time at 1x", "Peak MB")
    for arguments, path in everyday(bench):
        large = bench.file("large", path.read_bytes(), 10 * path.stat().st_size)
        commands = [bench.dcbox(*arguments, file) for file in (path, large)]
        once, tenfold = bench.time(dict(enumerate(map(Run, commands))), 3).values()
        ratio = f"{tenfold.seconds / once.seconds:.1f}"
        row("`{} '{}'`".format(*arguments), ratio, bench.peak(commands[1]))
        large.unlink()


def huge(bench):
    heading("One huge line", "Command", "ms", "Twice the line ÷ once", "Peak ÷ line")
    paths = [bench.folder / "half", bench.folder / "whole"]
    for path, size in zip(paths, (bench.size // 2, bench.size)):
        path.write_bytes(b"7" * size)
    for arguments in workloads.ON_A_HUGE_LINE:
        commands = [bench.dcbox(*arguments, path) for path in paths]
        half, whole = bench.time(dict(enumerate(map(Run, commands))), 3).values()
        ratios = whole.seconds / half.seconds, float(bench.peak(commands[1])) * 1e6 / bench.size
        row("`{} '{}'`".format(*arguments), ms(whole), *(f"{ratio:.1f}" for ratio in ratios))


def hostile(bench):
    size = bench.size // 10
    columns = ["200-byte lines", "20,000-byte lines", "Ratio", "Statuses", "Peak MB"]
    heading(f"Hostile input, {size // 10**6} MB on one core (ms)", "Case", *columns)
    for name, (arguments, lead, text) in bench.wanted(workloads.hostile(size)).items():
        commands = []
        for width in (200, 100_000 if "100,000" in name else 20_000):
            (bench.folder / f"{width}").write_bytes(data.folded(text, width, lead))
            commands.append(bench.dcbox(*arguments, bench.folder / f"{width}"))
        short, long = bench.time(dict(enumerate(map(Run, commands))), 3).values()
        ratio, statuses = f"{long.seconds / short.seconds:.2f}", f"{short.status}, {long.status}"
        peak = max(map(bench.peak, commands), key=int)
        row(f"{arguments[0]}: {name}", ms(short), ms(long), ratio, statuses, peak)


SECTIONS = {
    section.__name__.rstrip("_"): section
    for section in (match, filter_, startup, pipe, scale, huge, hostile)
}


def main():
    parser = argparse.ArgumentParser(prog="./build.sh bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--logs", type=Path, help="a folder of real *.log files (default: seeded)")
    parser.add_argument("--megabytes", type=int, default=100, help="the size of each input")
    parser.add_argument("--rounds", type=int, default=5, help="runs behind each median")
    parser.add_argument("--python", default=sys.executable, help="the interpreter to time")
    parser.add_argument("--only", default="", help="only cases whose names contain this")
    parser.add_argument("--quick", action="store_true", help="only the main peer")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        for name in options.sections or SECTIONS:
            SECTIONS[name](bench)
    if bench.disagreements:
        sys.exit(f"outputs differ, or a command failed: {', '.join(bench.disagreements)}")


if __name__ == "__main__":
    main()
