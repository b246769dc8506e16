"""What the benchmark's sections share: inputs, timing, agreement and Markdown tables."""

import shutil
import subprocess
from functools import cached_property
from pathlib import Path

import data
from measure import Method, Run, interleaved, peak_megabytes

BUILT = Path(__file__).resolve().parents[2] / "dist" / "dcbox"
STATIC = BUILT.parent / "static/dcbox"
ONE_PEER = ["dcbox", "Peer", "Ratio", "Peak MB"]


class Bench:
    def __init__(self, options, folder):
        self.options, self.folder = options, folder
        self.size = options.megabytes * 10**6
        self.output = folder / "output"
        self.disagreements = []
        self.results = {}  # for each applet, the timings of each case
        # A bare environment: site hooks and version-manager shims would swamp start-up times.
        subprocess.run([options.python, "-m", "venv", "--without-pip", folder / "env"], check=True)
        self.python = folder / "env/bin/python"

    @cached_property
    def log_unit(self):
        return data.real_logs(self.options.logs) if self.options.logs else data.made_up_logs()

    @cached_property
    def plain_unit(self):
        """The log without what `lexmatch` would escape, since its peers escape nothing."""
        return self.log_unit.translate(bytes.maketrans(b"\t\\", b" /"))

    @cached_property
    def log(self):
        return self.file("log", self.log_unit)

    @cached_property
    def table(self):
        return self.file("table", data.table())

    @cached_property
    def wide(self):
        return self.file("wide", data.wide_table())

    @cached_property
    def csv(self):
        return self.file("events.csv", data.csv_rows(), header=data.CSV_HEADER)

    @cached_property
    def json(self):
        return self.file("events.jsonl", data.json_lines())

    @cached_property
    def access(self):
        return self.file("access.log", data.access_log())

    @cached_property
    def logfmt(self):
        return self.file("logfmt", data.logfmt())

    @cached_property
    def text_log(self):
        return self.file("plain.log", data.plain_log())

    @cached_property
    def syslog(self):
        return self.file("syslog", data.syslog())

    def file(self, name, unit, size=None, header=b""):
        return data.write_repeated(self.folder / name, unit, size or self.size, header)

    def dcbox(self, *arguments):
        return [self.python, BUILT, *arguments]

    def time(self, runs, rounds=None):
        method = Method(self.options.best, self.options.cpu)
        return interleaved(runs, rounds or self.options.rounds, self.output, method)

    def peak(self, words):
        return f"{peak_megabytes(words, self.output):.0f}"

    def agree(self, name, timings):
        if len({timing.digest for timing in timings}) > 1 or any(t.status > 1 for t in timings):
            self.disagreements.append(name)

    def wanted(self, cases):
        return {name: case for name, case in cases.items() if self.options.only in name}


def against_one(bench, name, ours, theirs, compare=True, in_any_order=False):
    """A row of two times on one core, their ratio, and dcbox's peak memory."""
    commands = [ours, theirs] if shutil.which(theirs[0]) else [ours]
    runs = [Run(words, in_any_order=in_any_order) for words in commands]
    timings = bench.time(dict(enumerate(runs)), 3)
    bench.agree(name, timings.values() if compare else [timings[0]])
    row(name, ms(timings[0]), ms(timings.get(1)), ratio(timings, 0, 1), bench.peak(ours))


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(str(cell).replace("|", r"\|") for cell in cells), "|", flush=True)


def ms(timing):
    return f"{timing.seconds * 1000:.0f}" if timing else "missing"


def ratio(timings, ours, theirs):
    if ours not in timings or theirs not in timings:
        return "missing"
    return f"{timings[ours].seconds / timings[theirs].seconds:.2f}"
