"""Seeded: what was saved comes back, however the reads fall. Any bytes give at worst one line."""

import csv
import io
import os
import random
from datetime import datetime, timedelta, timezone
from decimal import ROUND_HALF_EVEN, Decimal, localcontext

import pytest

from dcbox.shared import kernel

import log_lines
import saving
from engines import CONVERTED, ENGINES, RAN, each_fast_engine, on_engine
from harness import Note, assert_one_line, in_process, joined

PIECES = [
    *'"",,;|\t\n\n\r   {}[]:-+.\\e01\0\x1b',
    "\ufeff",
    "é",
    "\u0301",
    "ann",
    '{"item":',
    "---",
]
ASK = "ask", "--show=time,level,message", "--as=tsv", "--no-heading"
OPTIONS = [[], ["--header"], ["--columns=2:1,1-"], ["--columns=item"], ["--separator=space"]]


@pytest.fixture
def run(small_reads):
    """Runs a command in Python, and in small reads on the best engine. Both must agree."""

    def twice(rng, *argv, stdin):
        whole = on_engine("python", *argv, stdin=stdin)
        with small_reads(rng, (1, 2, 3, 7, 100, 700) if len(stdin) < 500 else (7, 100, 700)):
            assert on_engine(ENGINES[-1], *argv, stdin=stdin) == whole, stdin
        assert ("native" in RAN) == ("native" in ENGINES)
        return whole

    return twice


def assert_clean(result, clean, saved):
    assert (result.out, result.status) == (clean, 0), saved
    guesses = Note("Windows-1252 (--encoding names another)"), Note("give --quote none)")
    assert result.err in (b"", *guesses), saved


def test_a_log(seeds, run):
    for rng in seeds(150):
        clean, saved = saving.log(rng)
        assert_clean(run(rng, "text", stdin=saved), clean, saved)


def test_a_table(seeds, run):
    for rng in seeds(400):
        columns, clean, saved = saving.table(rng)
        assert_clean(run(rng, "rows", "--columns", columns, stdin=saved), clean, saved)


@pytest.mark.parametrize("wrap", log_lines.WRAPPERS, ids=lambda wrap: wrap.__name__)
def test_a_log_in_layers(wrap, seeds, run):
    for rng in seeds(32):
        forms = rng.sample(saving.FORMS, rng.choice([1, 1, 2]))
        clean, text = saving.layered_log(rng, wrap, forms, rng.choice([1, 2, 5, 30]))
        assert_clean(run(rng, *ASK, stdin=saving.as_file(rng, text)), clean, text)


@pytest.mark.parametrize("form", [saving.as_json, saving.as_text], ids=lambda form: form.__name__)
@pytest.mark.parametrize("wrap", log_lines.WRAPPERS, ids=lambda wrap: wrap.__name__)
def test_the_kernel_takes_most_of_a_log(wrap, form):
    clean, text = saving.layered_log(random.Random(0), wrap, [form, form], 1500)
    CONVERTED.clear()
    assert on_engine("native", *ASK, stdin=text) == (clean, b"", 0)
    assert CONVERTED[kernel.LOG] > 0.7 * len(text)


def test_valid_quoting_is_never_mended(seeds, run):
    def value():
        inside = rng.choices([*'"""\n\n\\ a', sign, sign], k=rng.randrange(9))
        return "".join(inside).strip(" ")

    for rng in seeds(250):
        sign, saved = rng.choice(",;\t"), io.StringIO()
        rows = [[value(), "x", value()] for _ in range(rng.randint(1, 4))]
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(saved, delimiter=sign, quoting=quoting, lineterminator="\n").writerows(rows)
        clean = joined("\t".join(map(saving.escaped, row)) for row in rows)
        result = run(rng, "rows", f"--separator={sign}", stdin=saved.getvalue())
        assert result in ((clean, b"", 0), (clean, Note("--quote none"), 0)), rows


def damaged(rng):
    if rng.random() < 0.5:
        return "".join(rng.choices(PIECES, k=rng.randrange(40))).encode()
    data = bytearray(rng.choice([saving.log, saving.table])(rng)[-1])
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 9999])] = rng.choice(
            [rng.randbytes(1), rng.choice(PIECES).encode()]
        )
    return bytes(data)


@pytest.mark.parametrize("applet", ["text", "rows", "filter", "match"])
def test_any_bytes(applet, seeds):
    queries = {
        "filter": ["$2 > 5 || $1 < $3", '$1 == "é"', '!($1 >= "2.5")'],
        "match": ["^é+ $", "1$"],
    }
    for rng in seeds(400):
        options = {"text": [], "rows": rng.choice(OPTIONS)}.get(applet)
        saved = damaged(rng)
        result = in_process(
            applet, *[rng.choice(queries[applet])] if options is None else options, stdin=saved
        )
        assert b"internal error" not in result.err, saved
        if result.status == 2:
            assert_one_line(result, f"{applet}: standard input: ")
        elif result.err:
            assert_one_line(result, f"{applet}: note: standard input: ", 0 if result.out else 1)
        if options is not None:
            assert not {"\r", "\0", "\x1b"} & {*result.out.decode()}, saved
            assert result.out[-1:] in b"\n", saved


@each_fast_engine
@pytest.mark.parametrize("places", range(5))
def test_scaling_agrees_with_decimal(places, engine, seeds):
    for rng in seeds(1):
        values = []
        for _ in range(3000):
            digits = ["".join(rng.choices("00599123", k=rng.randrange(n, 6))) for n in (1, 0)]
            value = rng.choice(["", "-"]) + rng.choice([digits[0], ".".join(digits)])
            values.append(value + rng.choice(["", "", f"e{rng.randint(-6, 6)}"]))
        with localcontext() as context:
            context.prec = 99
            exact = [
                int(Decimal(x).scaleb(places).to_integral_value(ROUND_HALF_EVEN)) for x in values
            ]
        argv = "rows", "--decimal-mark=.", f"--columns=1:{places}"
        assert on_engine(engine, *argv, stdin=joined(values)) == (joined(exact), b"", 0)


@each_fast_engine
def test_times_agree_with_datetime(engine, seeds):
    for rng in seeds(1):
        values, moments = [], []
        for _ in range(3000):
            moment = datetime(1001, 1, 1, tzinfo=timezone.utc) + timedelta(
                seconds=rng.randrange(1 << 38)
            )
            local = moment.astimezone(timezone(timedelta(minutes=15 * rng.randint(-48, 56))))
            values.append(rng.choice([local.isoformat(), f"{local:%d/%b/%Y:%H:%M:%S %z}"]))
            moments.append(f"{moment:%Y-%m-%d %H:%M:%S}")
        result = on_engine(
            engine, "rows", "--separator=tab", "--columns=1:time", stdin=joined(values)
        )
        assert result == (joined(moments), b"", 0)


@each_fast_engine
def test_a_time_without_a_year_is_at_most_a_day_after_the_last_change(engine, tmp_path):
    days = {
        "Dec 31": "2024-12-31",
        "Jan  2": "2025-01-02",
        "Jan  3": "2024-01-03",
        "Feb 29": "2024-02-29",
    }
    (tmp_path / "log").write_bytes(joined(f"{day} 09:00:00 a" for day in days))
    os.utime("log", (0, datetime(2025, 1, 1, 12, tzinfo=timezone.utc).timestamp()))
    assert on_engine(engine, "rows", "--columns=time:day", "log") == (joined(days.values()), b"", 0)
