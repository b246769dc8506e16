"""The overview: its exact figures, its bounds, its layout and its suggestions."""

import os
import pty
import re
import time
from pathlib import Path

import pytest

from dcbox.shared.answers.chart import width_of
from dcbox.shared.overview import census, counted
from dcbox.shared.overview.spread import Spread
from dcbox.shared.run.intake import Block

from engines import ENGINES, STDIN, on_engine
from harness import ROOT, Note, command, finish, in_process, joined, one_in, running, shell

SAMPLES = sorted((ROOT / "docs/samples").iterdir())
MESSAGES = ["lost db-{} after 3s", "user {} signed in", "cache is warm", "job {} of 9 is done"]
AWKWARD = {
    "-it's $a (b).csv": '名前,"a\'b $c",x:y,"p,q"\n'
    + "".join(f'{"日本語" * 30}{n % 2},{n}.5,"\a{n % 2}\n\x7f",{n % 3}\n' for n in range(30)),
    "wide.csv": "".join(
        ",".join(f"{'v' if row else 'name_'}{column}" for column in range(90)) + "\n"
        for row in range(9)
    ),
    "twice.csv": "n,n,-k,2020\n1,2,a,3\n4,5,a,6\n7,8,b,9\n7,8,b,9\n",
    "prose.txt": "It was a dark night, and the\nrain fell.\n\nNobody came.\n",
    "one.log": "2025-03-14T09:00:00Z ERROR down\n",
    "far.log": "0001-01-02T09:00:00Z INFO a\n9999-03-14T09:00:00Z INFO b\n",
}


def log_of(rng, count):
    seconds, step = 1741939200, rng.choice([2, 300, 90000])
    lines = []
    for _ in range(count):
        seconds += rng.randrange(step)
        stamp = time.strftime("%Y-%m-%dT%H:%M:%S+01:00", time.gmtime(seconds))
        level = rng.choice(["INFO"] * 5 + ["WARN", "ERROR", "FATAL"])
        lines.append(
            f"{stamp} {level} {rng.choice(MESSAGES).format(rng.randrange(99))} k={len(lines)}"
        )
    return joined(lines)


def answer(*options):
    out = in_process("ask", "a.log", "--as=tsv", "--no-heading", *options).out.decode()
    return [row.split("\t") for row in out.replace("+01:00", "").splitlines()]


def patterns_under(title, page):
    rows = page.split(title)[1].split("\n\n")[0].splitlines()[1:]
    return [row.split(None, 1)[::-1] for row in rows]


def test_the_exact_figures_are_those_of_single_questions(seeds, small_reads):
    for rng in seeds(8):
        Path("a.log").write_bytes(log_of(rng, rng.choice([60, 3000])))
        with small_reads(rng, (3000, 20000)):
            results = {on_engine(engine, "ask", "a.log") for engine in ENGINES[1:]}
        result = in_process("ask", "a.log")
        assert results == {result}
        page = result.out.decode()
        ((count, first, last),) = answer("--min=time", "--max=time")
        assert page.startswith(f"a.log: a text log, {count} records\ntime     {first} to {last} (")
        levels = ", ".join(map(" ".join, answer("--by=level", "--sort=-level")))
        assert f"\nlevels   {levels}\n" in page
        assert patterns_under("commonest patterns", page) == answer("--by=pattern")
        errors = "--where=level >= error"
        assert patterns_under("commonest errors", page) == answer("--by=pattern", errors)
        for label, options in ("records", []), ("errors ", [errors]):
            sparks, most, every = re.search(f"\n{label}  (.*)  up to (.*) in (.*)", page).groups()
            counts = [int(row[1]) for row in answer(f"--every={every}", *options)]
            assert max(counts) == int(most)
            assert [each != " " for each in sparks.strip()] == list(map(bool, counts))


@pytest.mark.parametrize("name", [*AWKWARD, *one_in(4, map(str, SAMPLES))], ids=os.path.basename)
def test_the_page_fits_and_its_suggestions_run(name):
    if name in AWKWARD:
        Path(name).write_text(AWKWARD[name])
    out, _, status = in_process("ask", "--dates=dmy", "--", name)
    page, _, commands = out.decode().partition("ask next\n")
    assert status == 0
    assert all(line.isprintable() and width_of(line) <= 80 for line in page.split("\n"))
    assert len(commands.splitlines()) == 3
    for each in commands.splitlines():
        assert "--dates dmy" in each
        result = shell(each)
        assert (bool(result.out), result.status) == (True, 0), each


def test_a_table():
    table = "host,status,took\n" + "a,200,20ms\nb,200,1.5s\na,503,3ms\na,200,\n"
    assert in_process("ask", stdin=table).out.decode().splitlines()[:6] == [
        "standard input: a table with commas, 4 records",
        "",
        "field   kind      filled  values",
        "host    text        100%  a 75%, b 25%",
        "status  number      100%  200 75%, 503 25%",
        "took    duration     75%  3ms to 1.5s, median 20ms",
    ]


def test_no_records():
    assert in_process("ask") == (b"standard input: no records\n", b"", 1)
    result = in_process("ask", "--since=2026-01-01", stdin=AWKWARD["one.log"])
    title = b"standard input: a text log, no records in the window\n"
    assert result == (title, Note("no record is as late"), 1)


def test_no_records_under_a_long_name():
    name = "n" * 90
    Path(name).write_text(AWKWARD["one.log"])
    out, _, status = in_process("ask", "--since=2026-01-01", name)
    assert (out.endswith(b"no records in the window\n"), status) == (True, 1)


def test_among_many_fields_the_rare_ones_are_only_named():
    lines = [f"2025-03-14 09:00:00 INFO up n={n} key{n}=1" for n in range(20)]
    page = in_process("ask", stdin=joined(lines)).out.decode()
    fields = page.split("\nfield ")[1].split("\n\n")[0].splitlines()[1:]
    assert [row.split()[0] for row in fields[:4]] == ["time", "level", "message", "n"]
    assert fields[4].startswith("and 20 more: key0, key1, ")


def test_a_few_decimals_are_amounts_and_not_codes():
    page = in_process("ask", stdin="cpu,n\n" + "0.0,a\n0.0,b\n0.0,c\n1.5,d\n").out.decode()
    assert "0.0 to 1.5, median 0.0" in page
    assert "--sort cpu --top 5" in page


def test_dates_that_would_need_a_guess_are_left_out():
    out, err, status = in_process("ask", stdin="on,n\n01/02/2025,1\n03/04/2025,2\n")
    assert (err, status) == (Note("times are left out: the input does not show"), 0)
    assert out.startswith(b"standard input: a table with commas, 2 records\n\nfield")


def test_too_many_patterns_are_not_all_kept(monkeypatch, seeds):
    monkeypatch.setattr(census, "_PATTERN_BYTES", 5000)
    for rng in seeds(1):
        words = ("".join(rng.choices("ghjklmn", k=9)) for _ in range(999))
        messages = (each for word in words for each in (f"{word} {word}", "disk full"))
        log = joined(f"2025-03-14T09:00:00Z ERROR {each}" for each in messages)
        page = in_process("ask", stdin=log).out
        assert (
            b"errors (too many to count exactly: each has at least its count)\n  999  disk full\n"
            in page
        )


@pytest.mark.parametrize("engine", ENGINES[1:])
def test_errors_are_exact_among_too_many_other_patterns(engine, monkeypatch, seeds, small_reads):
    monkeypatch.setattr(census, "_PATTERN_BYTES", 5000)
    monkeypatch.setattr(census, "_COMMONEST", 1)
    monkeypatch.setattr(counted, "_MOST_BYTES", 0)
    for rng in seeds(4):
        words = ("".join(rng.choices("ghjklmn", k=9)) for _ in range(999))
        said = [f"INFO {word} {word}" for word in words] + ["INFO up"] * 999 + ["ERROR down"] * 7
        log = joined(f"2025-03-14T09:00:00Z {each}" for each in rng.sample(said, len(said)))
        with small_reads(rng, (3000, 9000)):
            page = on_engine(engine, "ask", stdin=log).out.decode()
        assert "\ncommonest errors\n  7  down\n" in page
        assert patterns_under("patterns (too many to count exactly", page)[0][0] == "up"


def test_the_sample_is_spread_evenly_however_rows_come(seeds):
    for rng in seeds(4):
        numbers = range(rng.randrange(5000, 60000))
        rows = [b"%d%s\n" % (n, b" " * (n // 99 % 3 * 40)) for n in numbers]
        at_once, in_parts = Spread(), Spread()
        at_once.take(Block(b"".join(rows), STDIN))
        size = rng.randrange(1, 999)
        for at in range(0, len(rows), size):
            in_parts.take(Block(b"".join(rows[at : at + size]), STDIN))
        numbers = list(map(int, at_once.rows()))
        assert in_parts.rows() == at_once.rows()
        assert 1024 <= len(numbers) <= 2048
        assert abs(numbers[len(numbers) // 2] / len(rows) - 0.5) < 0.01
        for period in 2, 3, 4, 5, 8:
            share = [number % period for number in numbers].count(0) / len(numbers)
            assert abs(share - 1 / period) < 0.06


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_on_a_terminal_and_cleared(is_terminal):
    screen, terminal = pty.openpty() if is_terminal else os.pipe()
    with running(command("ask", "--count", "--no-heading"), stderr=terminal) as process:
        process.stdin.write(b"n=1\n" * 99999)
        time.sleep(1.1)
        assert finish(process, b"n=2\n") == (b"100000\n", b"", 0)
    os.write(terminal, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 999)
    assert re.fullmatch(rb"(\r0 MiB read\x1b\[K)+\r\x1b\[Kend" if is_terminal else b"end", shown)
    os.close(screen)
    os.close(terminal)
