"""The benchmark's sections. Each prints one table."""

import re
import shlex
import shutil
import statistics

import data
import workloads
from bench import heading, ms, row
from measure import CPUS, Run

CORES = dict([(1, "1 core"), (2, "2 cores")][: len(CPUS)])
GREPS = {
    "grep": ["grep", "-aE"],
    "ripgrep": ["rg", "-a", "--no-unicode", "--no-config"],
    "busybox": ["busybox", "grep", "-E"],
}
AWKS = {"mawk": ["mawk", "-F\t"], "gawk": ["gawk", "-F\t"], "busybox": ["busybox", "awk", "-F\t"]}


def against_peers(bench, applet, cases, peers):
    """`cases` maps a name to (query, file). Ratios are to the first peer."""
    cores, columns = list(CORES), list(CORES.values())
    first = next(iter(peers))
    peers = {first: peers[first]} if bench.options.quick else peers
    present = {name: words for name, words in peers.items() if shutil.which(words[0])}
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


def ag(bench):
    patterns = workloads.patterns(bench.log_unit).items()
    cases = {name: (workloads.without_plus(query), bench.log) for name, query in patterns}
    against_peers(bench, "ag", cases, {"grep": ["grep", "-aHE"]})


def sparse(bench):
    columns = [f"`{name}` ÷ `match`, {n}" for name in ("spans", "lexmatch") for n in CORES.values()]
    heading("Few lines match", "Pattern", "Lines, %", "`match`, ms", *columns)
    for pattern in workloads.SPARSE:
        queries = {"match": pattern, "spans": pattern, "lexmatch": f'(a, "{pattern}" as b, c)'}
        commands = {name: bench.dcbox(name, query, bench.log) for name, query in queries.items()}
        timings = bench.time({(name, n): Run(commands[name], n) for name in queries for n in CORES})
        for name in queries:
            bench.agree(pattern, [timings[name, count] for count in CORES])
        lines = bench.log_unit.decode("latin-1").split("\n")
        share = 100 * sum(bool(re.search(pattern, line)) for line in lines) / len(lines)
        ratios = [
            f"{timing.seconds / timings['match', count].seconds:.2f}"
            for (name, count), timing in timings.items()
            if name != "match"
        ]
        row(f"`{pattern}`", f"{share:.3f}", ms(timings["match", 1]), *ratios)


def captures(bench):
    columns = [*CORES.values(), "`re` loop", "`sed -E`", "1 core ÷ `re` loop", "Peak MB"]
    heading("`lexmatch` taking three fields (ms)", "Case", *columns)
    log = bench.file("plain", bench.plain_unit)
    for name, (arm, regex, script) in bench.wanted(workloads.CAPTURES).items():
        words = bench.dcbox("lexmatch", arm, log)
        runs = {count: Run(words, count) for count in CORES}
        runs["re"] = Run([bench.python, "-c", workloads.RE_LOOP, regex, log])
        if shutil.which("sed"):
            runs["sed"] = Run(["sed", "-nE", script, log])
        timings = bench.time(runs, 3)
        bench.agree(name, timings.values())
        ratio = f"{timings[1].seconds / timings['re'].seconds:.2f}"
        row(
            name, *(ms(timings.get(key)) for key in [*CORES, "re", "sed"]), ratio, bench.peak(words)
        )


def dense(bench):
    heading(
        "Many matches, on a tenth of the log and one core (ms)", "Command", "dcbox", "`grep -oE`"
    )
    log = bench.file("tenth", bench.plain_unit, bench.size // 10)
    for arguments, pattern in workloads.DENSE:
        runs = [Run(bench.dcbox(*arguments, log))]
        runs += [Run(["grep", "-aoE", pattern, log])] if shutil.which("grep") else []
        timings = bench.time(dict(enumerate(runs)), 3)
        bench.agree(pattern, [timings[0]] if arguments[0] == "spans" else timings.values())
        row(f"`{shlex.join(arguments)}`", ms(timings[0]), ms(timings.get(1)))


def startup(bench):
    heading("Start-up, on ten lines", "Command", "ms", "÷ bare Python")
    rows = bench.folder / "ten"
    rows.write_text("name\tage\n" + "".join(f"error{n}\t{n * 7}\n" for n in range(9)))
    runs = {
        "python3 -c pass": Run([bench.python, "-c", "pass"]),
        "match 'err(or)?[0-9]+'": Run(bench.dcbox("match", "err(or)?[0-9]+", rows)),
        "filter '$2 > 25'": Run(bench.dcbox("filter", "$2 > 25", rows)),
        "ag 'err(or)?[0-9]'": Run(bench.dcbox("ag", "err(or)?[0-9]", rows)),
        "spans 'err(or)?'": Run(bench.dcbox("spans", "err(or)?", rows)),
        """lexmatch '("[a-z]+", rest)'""": Run(bench.dcbox("lexmatch", '("[a-z]+", rest)', rows)),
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
        row(name, ms(short), ms(long), ratio, statuses, peak)


SECTIONS = {
    section.__name__.rstrip("_"): section
    for section in (
        match,
        filter_,
        ag,
        sparse,
        dense,
        captures,
        startup,
        pipe,
        scale,
        huge,
        hostile,
    )
}
