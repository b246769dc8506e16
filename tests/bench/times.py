"""The benchmark's sections on time: windows, the end of a log, intervals and following."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import data
from asking import asked
from bench import heading, ms, ratio, row
from measure import CPUS, ENV, Run
from questions import duckdb

IDLE_SECONDS = 20


def windows(bench):
    """Count the errors of five minutes in the middle of an ordered log, and print its end."""
    large, medium = bench.folder / "large.log", bench.folder / "medium.log"
    day = data.write_days(large, 10 * bench.size)
    medium_day = data.write_days(medium, 3 * bench.size)
    small = bench.file("small.log", data.access_log(), 10**6)
    runs = {
        "window": Run(asked(bench, _window(day), large)),
        "the same with `--whole`": Run(asked(bench, _window(day) + " --whole", large)),
        "the same in a log of 0.3 times the size": Run(asked(bench, _window(medium_day), medium)),
    }
    timings = bench.time(runs) | bench.time(_peers_of_window(large, day), 1)
    bench.agree("window", timings.values())
    heading("Seeking, on one core", "Case", "ms", "Against", "ms", "Ratio")
    for name in [*timings][1:]:
        figures = ms(timings[name]), ratio(timings, "window", name)
        row("Five minutes", ms(timings["window"]), name, *figures)
    ends = bench.time({x: Run(bench.dcbox("ask", "--tail=100", x)) for x in (large, small)})
    row("`--tail 100`", ms(ends[large]), "on 1 MB", ms(ends[small]), ratio(ends, large, small))
    large.unlink()
    medium.unlink()


def _window(day):
    return f"--since '{day} 01:00' --until '{day} 01:05' --where 'status >= 500' --count"


def _peers_of_window(path, day):
    source = f"read_csv('{path}', delim=' ', header=false, all_varchar=true)"
    moment = "strptime(column3, '[%d/%b/%Y:%H:%M:%S')"
    within = f"{{0}} >= '{day} 01:00:00' AND {{0}} < '{day} 01:05:00'"
    in_duckdb = f"SELECT count(*) FROM {source} WHERE column6::INT >= 500 AND {within}"
    in_lnav = f";SELECT count(*) FROM access_log WHERE sc_status >= 500 AND {within}"
    lnav = ["lnav", "-n", "-c", in_lnav.format("log_time"), "-c", ":write-csv-to -", path]
    runs = {
        "DuckDB": Run(duckdb(in_duckdb.format(moment), 1)),
        "lnav": Run(["sh", "-c", '"$@" | tail -n 1', "-", *lnav], env=[("HOME", path.parent)]),
    }
    return {name: run for name, run in runs.items() if shutil.which(name.lower())}


def intervals(bench):
    """The window holds every record, so that it saves nothing."""
    cases = {
        bench.csv: "--share 'status >= 500'",
        bench.json: "--share 'req.status >= 500'",
        bench.access: "--share 'status >= 500'",
        bench.text_log: "--share 'level >= error'",
    }
    options = ["--since 2025-03-01", "--every 5m", "--since 2025-03-01 --every 5m"]
    heading("What time adds, on one core", "File", "ms", *(f"÷ with `{x}`" for x in options))
    for path, question in cases.items():
        timings = bench.time(
            {x: Run(asked(bench, f"{question} {x}", path)) for x in ["", *options]}
        )
        bench.agree(path.name, [timings[""], timings[options[0]]])
        row(path.name, ms(timings[""]), *(ratio(timings, x, "") for x in options))


def follow(bench):
    heading("`--follow`", "Case", "Figure")
    row("Idle on 200 files: % of a core", f"{100 * _idle_share(bench):.2f}")
    for lines, megabytes in _peaks_while_following(bench):
        row(f"Peak MB after {lines:,} lines", f"{megabytes:.1f}")


def _idle_share(bench):
    folder = bench.folder / "idle"
    folder.mkdir()
    unit = data.access_log()
    for number in range(200):
        data.write_repeated(folder / f"{number}.log", unit, 10_000)
    with _following(bench, folder) as pid:
        before = _settled_seconds(pid)
        time.sleep(IDLE_SECONDS)
        return (_processor_seconds(pid) - before) / IDLE_SECONDS


def _peaks_while_following(bench):
    """Give the lines written and the peak of memory, after a tenth of the lines and after all."""
    unit = data.access_log()
    path = bench.file("growing.log", unit, len(unit))
    copies = max(10, bench.options.megabytes)
    with _following(bench, path) as pid, path.open("ab", buffering=0) as file:
        _settled_seconds(pid)
        for count in range(1, copies + 1):
            file.write(unit)
            if count in {copies // 10, copies}:
                _settled_seconds(pid)
                peak = Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]
                yield count * unit.count(b"\n"), int(peak) * 1024 / 1e6
    path.unlink()


@contextmanager
def _following(bench, path):
    os.sched_setaffinity(0, CPUS)
    words = bench.dcbox("ask", path, "--follow", "--where", "status >= 500")
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, env=ENV) as process:
        try:
            yield process.pid
            if process.poll() is not None:
                bench.disagreements.append(f"--follow {path.name}")
        finally:
            process.terminate()


def _settled_seconds(pid):
    """Wait until a process has next to nothing to do, and give the processor time it has taken."""
    before = -1
    while (now := _processor_seconds(pid)) > before + 0.1:
        before = now
        time.sleep(2)
    return now


def _processor_seconds(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
