"""Timing of whole processes, interleaved, with their output written to a file."""

import hashlib
import os
import resource
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

ENV = {"PATH": os.environ["PATH"], "LC_ALL": "C"}
CPUS = sorted(os.sched_getaffinity(0))
CORES = dict([(1, "1 core"), (2, "2 cores")][: len(CPUS)])
# A child's peak counts its parent's size at the fork, so a small parent does the measuring.
PEAK = """
import os, sys
usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)[2]
print(usage.ru_maxrss, file=sys.stderr)
"""


class Run(NamedTuple):
    words: list
    cores: int = 1
    piped: object = None  # a file for `cat` to feed it
    feeder_cpu: int = -1  # an index into CPUS
    env: tuple = ()  # further variables, as pairs
    in_any_order: bool = False  # whether the lines of its output are compared so


class Timing(NamedTuple):
    seconds: float
    status: int
    digest: str


class Method(NamedTuple):
    """How runs become a figure. On a busy machine, the least processor time is the steadiest."""

    takes_best: bool  # and not the median
    counts_processor: bool  # and not the wall clock, for runs on one core

    def clock(self, run):
        return _processor_time if self.counts_processor and run.cores == 1 else time.perf_counter

    def summary(self, times):
        return min(times) if self.takes_best else statistics.median(times)


def _processor_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _once(run, output, clock):
    output.unlink(missing_ok=True)
    with output.open("wb") as file:
        start = clock()
        feeder = None
        if run.piped:
            os.sched_setaffinity(0, [CPUS[run.feeder_cpu]])
            feeder = subprocess.Popen(["cat", run.piped], stdout=subprocess.PIPE)
        os.sched_setaffinity(0, CPUS[: run.cores])
        stdin = feeder.stdout if feeder else subprocess.DEVNULL
        status = subprocess.call(
            run.words,
            stdin=stdin,
            stdout=file,
            stderr=subprocess.DEVNULL,
            env={**ENV, **dict(run.env)},
        )
        seconds = clock() - start
    if feeder:
        feeder.stdout.close()
        feeder.wait()
    return seconds, status


def _digest(path, in_any_order):
    if in_any_order:
        return hashlib.sha1(b"".join(sorted(path.read_bytes().splitlines()))).hexdigest()
    digest = hashlib.sha1()
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def interleaved(runs, rounds, output, method):
    """The time of each named run. Every round gives each of them one turn."""
    times = {name: [] for name in runs}
    results = {}
    for _ in range(rounds):
        for name, run in runs.items():
            seconds, status = _once(run, output, method.clock(run))
            times[name].append(seconds)
            if name not in results:
                results[name] = status, _digest(output, run.in_any_order)
    return {name: Timing(method.summary(times[name]), *results[name]) for name in runs}


def peak_megabytes(words, output):
    """Of the largest process, workers included, with every core available."""
    os.sched_setaffinity(0, CPUS)
    with output.open("wb") as file:
        done = subprocess.run(
            [sys.executable, "-S", "-c", PEAK, *words], stdout=file, stderr=subprocess.PIPE, env=ENV
        )
    return int(done.stderr.split()[-1]) * 1024 / 1e6
