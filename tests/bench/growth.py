"""The benchmark's sections on rotated logs, and on inputs that must not fall off a cliff."""

import gzip
import json
import random
import shlex
import shutil

import data
from bench import ONE_PEER, STATIC, against_one, heading, ms, ratio, row
from measure import CORES, Run
from questions import duckdb

ROTATIONS = 8


def _rotated(bench, name, unit):
    """Write the packed rotations of a log, and give the pattern of their names."""
    packed = gzip.compress(bench.file(name, unit, 2 * bench.size // ROTATIONS).read_bytes(), 6)
    for number in range(1, ROTATIONS + 1):
        (bench.folder / f"{name}.{number}.gz").write_bytes(packed)
    return f"{bench.folder}/{name}.*.gz"


def rotations(bench):
    columns = [x for name in CORES.values() for x in (name, "Peer", "Ratio")]
    heading(f"Groups over {ROTATIONS} .gz files (ms)", "Log", "Peer", *columns, "Peak MB")
    lines = _rotated(bench, "rotated.jsonl", data.json_lines())
    access = _rotated(bench, "rotated.log", data.access_log())
    query = f"SELECT level, count(*) FROM read_json('{lines}') GROUP BY 1"
    script = f"gzip -dc {access} | agrind -o logfmt '* | apache | count by status'"
    cases = {
        "JSON Lines": (lines, "level", "duckdb", lambda cores: duckdb(query, cores)),
        "Access log": (access, "status", "agrind", lambda _: ["sh", "-c", script]),
    }
    for name, (pattern, key, peer, theirs) in bench.wanted(cases).items():
        words = bench.dcbox("ask", pattern, "--by", key, "--as=tsv", "--no-heading")
        runs = {count: Run(words, count, in_any_order=True) for count in CORES}
        for count in CORES if shutil.which(peer) else ():
            runs[peer, count] = Run(theirs(count), count, in_any_order=True)
        timings = bench.time(runs, 3)
        bench.agree(name, timings.values() if peer == "duckdb" else map(timings.get, CORES))
        cells = [
            cell
            for n in CORES
            for cell in (ms(timings[n]), ms(timings.get((peer, n))), ratio(timings, n, (peer, n)))
        ]
        row(name, peer, *cells, bench.peak(words))


def documents(bench):
    heading("JSON documents ÷ the same objects as lines", "Form", "ms", "Zipapp", "Static")
    lines = bench.json.read_bytes().splitlines()
    indented = [json.dumps(json.loads(line), indent=4).encode() for line in lines]
    forms = {
        "An array on one line": lambda: b"[%s]" % b",".join(lines),
        "Indented, under a key": lambda: b'{\n"items": [\n%s\n]\n}' % b",\n".join(indented),
        "Many of 300 members": lambda: b"".join(
            b'{"Records":[%s]}\n' % b",".join(lines[at : at + 300])
            for at in range(0, len(lines), 300)
        ),
    }
    starts = {"zipapp": bench.dcbox(), **({"static": [STATIC]} if STATIC.exists() else {})}
    for name, make in bench.wanted(forms).items():
        (document := bench.folder / "document").write_bytes(make())
        runs = {
            (flavour, path): Run([*start, "rows", "--columns=req.user,req.status", path])
            for flavour, start in starts.items()
            for path in (document, bench.json)
        }
        timings = bench.time(runs, 3)
        bench.agree(name, timings.values())
        ratios = (ratio(timings, (x, document), (x, bench.json)) for x in ("zipapp", "static"))
        row(name, ms(timings["zipapp", document]), *ratios)


def strings(bench):
    heading("10,000 fixed strings, against grep (ms)", "Strings", *ONE_PEER)
    rng = random.Random(8)
    keyed = data.many_keys(bench.size // 10)
    words = sorted(set(bench.log_unit.split()))
    cases = {
        "ids that occur": ([x.partition(b"\t")[0] for x in keyed.splitlines()], keyed),
        "words that occur": (rng.sample(words, min(len(words), 10_000)), bench.log_unit),
        "ids that do not": (
            [b"%016x" % rng.getrandbits(64) for _ in range(10_000)],
            bench.log_unit,
        ),
    }
    for name, (wanted, unit) in bench.wanted(cases).items():
        (listed := bench.folder / "strings").write_bytes(b"\n".join(wanted[:10_000]))
        path = bench.file("searched", unit)
        for options in "-cFf", "-Ff":
            arguments = [options, listed, path]
            ours, theirs = bench.dcbox("search", *arguments), ["grep", *arguments]
            against_one(bench, f"`{options}`, {name}", ours, theirs)


def odd_rows(bench):
    heading("One odd row in a tally of very many groups", "Row", "ms", "÷ without it", "Peak MB")
    plain = bench.folder / "many"
    plain.write_bytes(data.many_keys(bench.size // 2))
    rows = {
        "A printed float": b"k\t0.0012345678901234567\n",
        "A line of 70 KB": b"k" * 70_000 + b"\t1\n",
        "A number of 40 digits": b"k\t" + b"9" * 40 + b"\n",
    }
    for name, odd_row in bench.wanted(rows).items():
        (odd := bench.folder / "odd").write_bytes(plain.read_bytes() + odd_row)
        commands = [bench.dcbox("tally", "--by=1", "--sum=2", path) for path in (odd, plain)]
        timings = bench.time(dict(enumerate(map(Run, commands))), 3)
        row(name, ms(timings[0]), ratio(timings, 0, 1), bench.peak(commands[0]))


def long_lines(bench):
    heading("A line of 30 MB", "Command", "Line", "Peak ÷ line")
    size = 30_000_000
    value = ("a" * size + "😀").encode()
    for command, about, saved in [
        ("rows --columns a", "a JSON value with an emoji", b'{"a":"%s"}\n' % value),
        ("rows", "a CSV value with an emoji", b'a,b\n"%s",2\n' % value),
        ("rows", "ten million columns", b"ab," * (size // 3) + b"c\n"),
        ("search -o a+", "a match at every byte", value + b"\n"),
    ]:
        (path := bench.folder / "long").write_bytes(saved)
        peak = float(bench.peak(bench.dcbox(*shlex.split(command), path)))
        row(f"`{command}`", about, f"{peak * 1e6 / size:.1f}")
