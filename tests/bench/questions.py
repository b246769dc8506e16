"""The benchmark's sections on whole questions, and on the applets that read tables and answer."""

import re
import shlex
import shutil
import subprocess

import data
from bench import ONE_PEER, STATIC, against_one, heading, ms, ratio, row
from measure import CORES, Run

MAWK = ["mawk", "-F\t", "-vOFS=\t"]
TOTAL = "regexp_replace(sum(total::DECIMAL(18,2))::VARCHAR, '\\.?0*$', '')"


def duckdb(query, cores):
    copy = f"COPY ({query}) TO '/dev/stdout' (HEADER false, DELIMITER '\t', QUOTE '')"
    return ["duckdb", "-c", f"SET threads={cores}; {copy}"]


def questions(bench):
    cases = {
        "CSV: two columns, then `filter`": (
            f"rows --columns user,status {bench.csv} :: filter '$2 >= 500'",
            f"SELECT user, status FROM '{bench.csv}' WHERE status >= 500",
        ),
        "CSV: count and sum by key": (
            f"rows --columns city,total {bench.csv} :: tally --by 1 --sum 2 --sort key",
            f"SELECT city, count(*), {TOTAL} FROM '{bench.csv}' GROUP BY 1 ORDER BY 1",
        ),
        "JSON Lines: two nested keys, then `filter`": (
            f"rows --columns req.user,req.status {bench.json} :: filter '$2 >= 500'",
            f"SELECT req.user, req.status FROM '{bench.json}' WHERE req.status >= 500",
        ),
        "Access log by `--separator space`, then `filter`": (
            f"rows --separator space --columns 1,7 {bench.access} :: filter '$2 >= 500'",
            ["mawk", "-vOFS=\t", "$9 >= 500 { print $1, $9 }", bench.access],
        ),
    }
    columns = [x for name in CORES.values() for x in (name, "Peer", "Ratio")]
    heading("Whole questions (ms)", "Question", "Peer", *columns, "Static ÷ zipapp", "Peak MB")
    for name, (stages, theirs) in bench.wanted(cases).items():
        words = ["pipe", *shlex.split(stages)]
        peer = "DuckDB" if isinstance(theirs, str) else theirs[0]
        runs = {count: Run(bench.dcbox(*words), count) for count in CORES}
        for count in CORES if shutil.which(peer.lower()) else ():
            runs[peer, count] = Run(duckdb(theirs, count) if peer == "DuckDB" else theirs, count)
        if STATIC.exists():
            runs["static"] = Run([STATIC, *words])
        timings = bench.time(runs)
        bench.agree(name, timings.values())
        cells = [
            x
            for n in CORES
            for x in (*map(ms, [timings[n], timings.get((peer, n))]), ratio(timings, n, (peer, n)))
        ]
        row(name, peer, *cells, ratio(timings, "static", 1), bench.peak(bench.dcbox(*words)))
        if ("DuckDB", 1) in timings:
            bench.results.setdefault("questions", []).append({**timings, peer: timings[peer, 1]})


def readers(bench):
    heading("`text` and `rows` (ms)", "Case", *ONE_PEER)
    # Without trailing spaces, which `text` would drop and its peers would keep.
    unit = re.sub(rb"(?m) +$", b"", bench.log_unit)
    tidy = bench.file("tidy", unit)
    subprocess.run(["gzip", "-kf", tidy], check=True)
    crlf, packed = bench.file("crlf", unit.replace(b"\n", b"\r\n")), bench.folder / "tidy.gz"
    cases = {
        "`text` on a clean file; `dd`": (["text"], ["dd", "bs=256K", "status=none"], tidy),
        "`text` on a .gz; `gzip -dc`": (["text"], ["gzip", "-dc"], packed),
        "`text` on CRLF; `tr -d '\\r'`": (["text"], ["sh", "-c", "exec tr -d '\r' <$0"], crlf),
        "`rows` on CSV, two columns; `qsv select`": (
            ["rows", "--columns", "2,5"],
            ["qsv", "select", "2,5"],
            bench.csv,
        ),
        "`rows` on JSON Lines; jq": (
            ["rows", "--columns", "req.status,msg"],
            ["jq", "-r", "[.req.status, .msg] | @tsv"],
            bench.json,
        ),
    }
    for name, (ours, theirs, path) in bench.wanted(cases).items():
        theirs = [*theirs, f"if={path}" if theirs[0] == "dd" else path]
        against_one(bench, name, bench.dcbox(*ours, path), theirs, compare="qsv" not in name)


def formats(bench):
    cases = [  # the file, its columns, and those with conversions
        (bench.csv, "user,status", ["user,total:2", "time:time,status", "user,took:ms"]),
        (bench.access, "path,status", ["time:minute,status", "path,bytes:bytes"]),
        (bench.logfmt, "user,status", ["user,took:ms"]),
        (bench.text_log, "time,level,message", ["time:time,level,message"]),
    ]
    heading(
        "Formats and conversions, on one core",
        "File",
        "Columns",
        "ms",
        "÷ CSV",
        "÷ unconverted",
        "Peak MB",
    )
    for path, plain, converted in cases:
        commands = {x: bench.dcbox("rows", "--columns", x, path) for x in [plain, *converted]}
        runs = {columns: Run(words) for columns, words in commands.items()}
        timings = bench.time(
            {**runs, "csv": Run(bench.dcbox("rows", "--columns", cases[0][1], bench.csv))}, 3
        )
        for columns, words in commands.items():
            bench.agree(columns, [timings[columns]])
            ratios = ratio(timings, columns, "csv"), ratio(timings, columns, plain)
            row(path.name, f"`{columns}`", ms(timings[columns]), *ratios, bench.peak(words))


def tally(bench):
    heading("`tally --by K --sum N`, against mawk (ms)", "Groups", *ONE_PEER)
    many = bench.folder / "many"
    many.write_bytes(data.many_keys(bench.size))
    for name, (path, key, field) in {
        "121": (bench.table, 3, 5),
        "over a million": (many, 1, 2),
    }.items():
        program = (
            f"{{ n[${key}]++; s[${key}] += ${field} }} END {{ for (k in n) print k, n[k], s[k] }}"
        )
        ours = bench.dcbox("tally", f"--by={key}", f"--sum={field}", path)
        against_one(bench, name, ours, [*MAWK, program, path], in_any_order=True)


def joined(bench):
    heading("`pipe` ÷ the same stages in a shell", "Stages", *CORES.values())
    for stages in (
        f"text {bench.log} :: match error :: tally",
        f"match INFO {bench.log} :: lexmatch '(_, \"[0-9]+\", _)' :: tally --by 1 --top 5",
        f"rows --columns city,total {bench.csv} :: filter '$1 < \"M\"' :: tally --by 1 --sum 2",
    ):
        script = " | ".join(
            f"{shlex.join(map(str, bench.dcbox()))} {x}" for x in stages.split("::")
        )
        runs = {n: Run(bench.dcbox("pipe", *shlex.split(stages)), n) for n in CORES}
        runs |= {("shell", n): Run(["sh", "-c", script], n) for n in CORES}
        timings = bench.time(runs)
        bench.agree(stages, timings.values())
        label = stages.replace(f"{bench.folder}/", "")
        row(f"`{label}`", *(ratio(timings, n, ("shell", n)) for n in CORES))


def notes(bench):
    def files(name, text, count):
        paths = [bench.folder / f"{name}{number}" for number in range(count)]
        return [data.write_repeated(path, text, max(len(text), 64_000)) for path in paths]

    decimals = "".join(f"a\t{n}.5\n" for n in range(9000)).encode()
    cases = {
        "200 files with quotes": ["filter", "$2 > 900", *files("q", b'a\t7\t"GET /a"\n', 200)],
        "280 comparisons on decimals": [
            "filter",
            " || ".join(f"$2=={n}" for n in range(280)),
            *files("d", decimals, 1),
        ],
        "`spans '.+'` on 4 KB before a CRLF": [
            "spans",
            ".+",
            *files("s", b"a" * 4000 + b"\r\n", 1),
        ],
        "`filter` on CSV": ["filter", "$5 > 499", *files("c", data.csv_rows()[:64_000], 1)],
        "`tally` on a log": ["tally", "--by=3", *files("l", bench.log_unit[:64_000], 1)],
        "`match` on colours": ["match", "^a", *files("e", b"b \x1b[1ma\x1b[m\n", 200)],
    }
    heading("What notes add, on one core", "Case", "ms", "MB")
    for name, arguments in bench.wanted(cases).items():
        words = bench.dcbox(*arguments)
        on, off = bench.time({1: Run(words), 0: Run(words, env=[("DCBOX_NOTES", "0")])}).values()
        bench.agree(name, [on, off])
        megabytes = float(bench.peak(words)) - float(bench.peak(["env", "DCBOX_NOTES=0", *words]))
        row(name, f"{1000 * (on.seconds - off.seconds):.0f}", f"{megabytes:.0f}")
