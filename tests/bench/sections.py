"""The benchmark's sections. Each prints one table."""

import re
import shlex
import shutil
import statistics

import asking
import data
import growth
import patterns
import questions
import times
import workloads
from bench import ONE_PEER, STATIC, against_one, heading, ms, row
from measure import CORES, Run

GREPS = {
    "grep": ["grep", "-aE"],
    "ripgrep": ["rg", "-a", "--no-unicode", "--no-config"],
    "busybox": ["busybox", "grep", "-E"],
}
AWKS = {"mawk": ["mawk", "-F\t"], "gawk": ["gawk", "-F\t"], "busybox": ["busybox", "awk", "-F\t"]}


def against_peers(bench, applet, cases, peers, rivals=1):
    """`cases` maps a name to (query, file). Ratios are to the first `rivals` peers."""
    peers = dict([*peers.items()][: rivals if bench.options.quick else None])
    present = {name: words for name, words in peers.items() if shutil.which(words[0])}
    pairs = [(count, rival) for rival in [*peers][:rivals] if rival in present for count in CORES]
    columns = [*CORES.values(), *peers, *(f"{CORES[count]} ÷ {rival}" for count, rival in pairs)]
    heading(f"`{applet}` (ms)", "Case", *columns, "Peak MB")
    results, ratios = [], []
    for name, (query, path) in bench.wanted(cases).items():
        words = bench.dcbox(applet, query, path)
        runs = {count: Run(words, count) for count in CORES}
        runs.update({peer: Run([*start, query, path]) for peer, start in present.items()})
        timings = bench.time(runs)
        bench.agree(name, timings.values())
        results.append(timings)
        ratios.append([timings[count].seconds / timings[rival].seconds for count, rival in pairs])
        times = [ms(timings.get(key)) for key in [*CORES, *peers]]
        label = f"{name}: `{query}`" if len(query) < 50 else name
        row(label, *times, *(f"{ratio:.2f}" for ratio in ratios[-1]), bench.peak(words))
    for label, summary in ("Geometric mean", statistics.geometric_mean), ("Worst", max):
        figures = [f"**{summary(column):.2f}**" for column in zip(*ratios)]
        row(f"**{label}**", *[""] * (len(CORES) + len(peers)), *figures, "")
    bench.results.setdefault(applet, results)


def match(bench):
    cases = {name: (query, bench.log) for name, query in workloads.patterns(bench.log_unit).items()}
    against_peers(bench, "match", cases, GREPS, rivals=2)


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
    heading("`lexmatch` taking three fields, against `rg -o -r` (ms)", "Case", *ONE_PEER)
    log = bench.file("plain", bench.plain_unit)
    for name, (arm, regex) in bench.wanted(workloads.CAPTURES).items():
        peer = [*GREPS["ripgrep"], "-o", "-r", "$1\t$2\t$3", regex, log]
        against_one(bench, name, bench.dcbox("lexmatch", arm, log), peer)


def dense(bench):
    heading("Many matches, against `grep -oE` (ms)", "Command", *ONE_PEER)
    log = bench.file("plain", bench.plain_unit)
    for arguments, pattern in workloads.DENSE:
        ours, theirs = bench.dcbox(*arguments, log), ["grep", "-aoE", pattern, log]
        against_one(bench, f"`{shlex.join(arguments)}`", ours, theirs, arguments[0] != "spans")


def search(bench):
    columns = [f"÷ `match`, {name}" for name in CORES.values()]
    heading("`search` (ms)", "Pattern", "ms", *columns, "`-in`, ms", "÷ `grep -Ein`")
    ratios = []
    for name, pattern in bench.wanted(workloads.patterns(bench.log_unit)).items():
        runs = {
            (x, n): Run(bench.dcbox(x, pattern, bench.log), n)
            for x in ("match", "search")
            for n in CORES
        }
        runs["-in"] = Run(bench.dcbox("search", "-in", pattern, bench.log))
        runs["grep"] = Run(["grep", "-Ein", pattern, bench.log])
        timings = bench.time(runs)
        bench.agree(name, [timings["match", 1], *(timings["search", n] for n in CORES)])
        bench.agree(name, [timings["-in"], timings["grep"]])
        pairs = [*((("search", n), ("match", n)) for n in CORES), ("-in", "grep")]
        ratios.append([timings[ours].seconds / timings[theirs].seconds for ours, theirs in pairs])
        *to_match, to_grep = (f"{ratio:.2f}" for ratio in ratios[-1])
        row(name, ms(timings["search", 1]), *to_match, ms(timings["-in"]), to_grep)
    *to_match, to_grep = (f"**{statistics.geometric_mean(each):.2f}**" for each in zip(*ratios))
    row("**Geometric mean**", "", *to_match, "", to_grep)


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
        "text": Run(bench.dcbox("text", rows)),
        "rows": Run(bench.dcbox("rows", rows)),
        "ask --where 'age > 25'": Run(bench.dcbox("ask", "--where", "age > 25", rows)),
        "ask --by name --sum age": Run(bench.dcbox("ask", "--by", "name", "--sum", "age", rows)),
        "search -i err": Run(bench.dcbox("search", "-i", "err", rows)),
        "tally --by 1": Run(bench.dcbox("tally", "--by", "1", rows)),
        "pipe rows :: filter '$2 > 25' :: tally": Run(
            bench.dcbox("pipe", "rows", rows, "::", "filter", "$2 > 25", "::", "tally")
        ),
    }
    if STATIC.exists():
        runs["static/dcbox match 'err(or)?[0-9]+'"] = Run([STATIC, "match", "err(or)?[0-9]+", rows])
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


def piped(bench):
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
    log = bench.file("large", bench.log_unit, 10 * bench.size)
    cases = {name: (query, log) for name, query in workloads.patterns(bench.log_unit).items()}
    print("\nWith ten times the input:")
    against_peers(bench, "match", cases, {"ripgrep": GREPS["ripgrep"]})
    log.unlink()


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
        search,
        questions.questions,
        questions.readers,
        questions.formats,
        questions.tally,
        questions.joined,
        questions.notes,
        patterns.patterns,
        asking.ask,
        asking.values,
        asking.layers,
        asking.earlier,
        times.windows,
        times.intervals,
        times.follow,
        growth.rotations,
        growth.documents,
        growth.strings,
        growth.odd_rows,
        growth.long_lines,
        startup,
        piped,
        scale,
        huge,
        hostile,
    )
}
