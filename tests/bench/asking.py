"""The benchmark's sections on `ask`, on the layers of a log, and on an earlier build."""

import shlex
import shutil

import data
from bench import heading, ms, ratio, row
from measure import CORES, Run
from questions import TOTAL, duckdb


def asked(bench, question, path):
    """The words of a question whose answer has only exact values."""
    return bench.dcbox("ask", path, *shlex.split(question), "--as", "tsv", "--no-heading")


def ask(bench):
    """Each case is a file, a question, the same as stages of `pipe`, and perhaps in SQL."""
    cases = {
        "CSV: select two columns": (
            bench.csv,
            "--where 'status >= 500' --show user,status",
            "--columns user,status :: filter '$2 >= 500'",
            "SELECT user, status FROM '{}' WHERE status >= 500",
        ),
        "CSV: count and sum by key": (
            bench.csv,
            "--by city --sum total --sort city",
            "--columns city,total :: tally --by 1 --sum 2 --sort key",
            f"SELECT city, count(*), {TOTAL} FROM '{{}}' GROUP BY 1 ORDER BY 1",
        ),
        "JSON Lines: select two nested keys": (
            bench.json,
            "--where 'req.status >= 500' --show req.user,req.status",
            "--columns req.user,req.status :: filter '$2 >= 500'",
            "SELECT req.user, req.status FROM '{}' WHERE req.status >= 500",
        ),
        "Access log: the top paths among errors": (
            bench.access,
            "--where 'status >= 500' --by path --top 10",
            "--columns path,status :: filter '$2 >= 500' :: tally --by 1 --top 10",
            None,
        ),
        "Text log: count by level": (
            bench.text_log,
            "--by level",
            "--columns level :: tally --by 1",
            None,
        ),
    }
    columns = [x for name in CORES.values() for x in (name, "÷ `pipe`", "÷ DuckDB")]
    heading("`ask` (ms)", "Question", *columns, "Peak MB")
    for name, (path, question, stages, query) in bench.wanted(cases).items():
        words = asked(bench, question, path)
        piped = bench.dcbox("pipe", "rows", path, *shlex.split(stages))
        runs = {n: Run(words, n) for n in CORES} | {("pipe", n): Run(piped, n) for n in CORES}
        if query and shutil.which("duckdb"):
            runs |= {("DuckDB", n): Run(duckdb(query.format(path), n), n) for n in CORES}
        timings = bench.time(runs)
        bench.agree(name, timings.values())
        cells = [
            x
            for n in CORES
            for x in (ms(timings[n]), *(ratio(timings, n, (y, n)) for y in ("pipe", "DuckDB")))
        ]
        row(name, *cells, bench.peak(words))


def values(bench):
    """A question that left the kernel would take tens of times as long as the first of its file."""
    cases = [
        (bench.csv, "--where 'status >= 500' --count"),
        (bench.csv, "--where 'total > 9500.5' --count"),
        (bench.csv, "--where 'took > 9.5s' --count"),
        (bench.csv, "--where 'remark ~ \"^a.*z$\"' --count"),
        (bench.csv, "--by city --percentile took:99 --top 10"),
        (bench.csv, "--sort total --top 10"),
        (bench.csv, "--head 10"),
        (bench.csv, "--tail 10"),
        (bench.json, "--by req.city"),
        (bench.json, "--by req.tags"),
        (bench.access, "--where 'status >= 500' --count"),
        (bench.access, "--where 'bytes > 9.5kB' --count"),
        (bench.access, "--sort bytes --top 10"),
        (bench.text_log, "--where 'level >= error' --count"),
        (bench.text_log, "--by exception"),
        (bench.text_log, "--grep 'smith: a' --count"),
        (bench.text_log, "--grep ' in (?<span>\\S+)' --max span"),
    ]
    heading("Kinds of question (ms)", "File", "Question", *CORES.values(), "Peak MB")
    for path, question in bench.wanted({x[1] + x[0].name: x for x in cases}).values():
        words = bench.dcbox("ask", path, *shlex.split(question))
        timings = bench.time({n: Run(words, n) for n in CORES})
        bench.agree(question, timings.values())
        row(path.name, f"`{question}`", *map(ms, timings.values()), bench.peak(words))


def layers(bench):
    """A wrapped log has the objects of the bare one, so it is larger. Others are of one size."""
    objects = data.json_lines()
    copies = max(1, round(bench.size / len(objects)))
    bare, cri, docker = (
        bench.file(name, unit, copies * len(unit))
        for name, unit in [
            ("bare", objects),
            ("cri", data.in_cri(objects)),
            ("docker", data.in_docker(objects)),
        ]
    )
    errors = "--where 'req.status >= 500' --by req.city"
    by_level, shown = "--by level", "--where 'level == ERROR' --show time,"
    cases = {
        "JSON in CRI; bare": ((errors, cri), (errors, bare)),
        "JSON in Docker's wrapper; bare": ((errors, docker), (errors, bare)),
        "Text log, by level; CSV": ((by_level, bench.text_log), (by_level, bench.csv)),
        "Text log, its errors; CSV": (
            (shown + "message", bench.text_log),
            (shown + "remark", bench.csv),
        ),
        "Syslog, by program; CSV": (("--by program", bench.syslog), (by_level, bench.csv)),
    }
    heading("Layers of a log, on one core (ms)", "Case", "Log", "Other", "Ratio", "Peak MB")
    for name, pair in bench.wanted(cases).items():
        commands = [asked(bench, *each) for each in pair]
        timings = bench.time(dict(enumerate(map(Run, commands))))
        bench.agree(name, timings.values() if pair[1][1] == bare else [timings[0]])
        row(name, *map(ms, timings.values()), ratio(timings, 0, 1), bench.peak(commands[0]))
    for path in bare, cri, docker:
        path.unlink()


def earlier(bench):
    """Compare with the build that --against names, on whole files and on their first ten lines."""
    if not bench.options.against:
        return
    cases = {
        "match 'error|failed'": bench.log,
        "filter '$2 > 25 && $3 > 83'": bench.table,
        "tally --by 3 --sum 5": bench.table,
        "rows --columns user,status": bench.csv,
        "rows --columns req.user,req.status": bench.json,
        "rows --columns user,took": bench.logfmt,
        "rows --columns path,status": bench.access,
        "rows --columns time,level,message": bench.text_log,
        "rows --columns level,message": bench.syslog,
    }
    columns = [x for name in (*CORES.values(), "Ten lines") for x in (name, "Ratio")]
    heading("Against an earlier build (ms)", "Command", "File", *columns)
    for command, path in bench.wanted(cases).items():
        start = bench.folder / f"start-{path.name}"
        with path.open("rb") as file:
            start.write_bytes(b"".join(file.readline() for _ in range(10)))
        cells = [x for n in CORES for x in _against_earlier(bench, command, path, n)]
        cells += _against_earlier(bench, command, start, 1, 6 * bench.options.rounds)
        row(f"`{command}`", path.name, *cells)
    heading("The same from a pipe, on one core (ms)", "Command", "ms", "Ratio")
    for command, path in bench.wanted(cases).items():
        if command.startswith(("match", "filter")):
            rounds = 4 * bench.options.rounds
            row(f"`{command}`", *_against_earlier(bench, command, "-", 1, rounds, piped=path))


def _against_earlier(bench, command, path, cores, rounds=None, piped=None):
    arguments = [*shlex.split(command), path]
    commands = bench.dcbox(*arguments), [bench.python, bench.options.against, *arguments]
    timings = bench.time({n: Run(words, cores, piped) for n, words in enumerate(commands)}, rounds)
    bench.agree(command, timings.values())
    return ms(timings[0]), ratio(timings, 0, 1)
