"""Seeded: what was saved comes back, however the reads fall. Any bytes give at worst one line."""

import csv
import io
import random
from decimal import ROUND_HALF_EVEN, Decimal, localcontext

import pytest

from dcbox.shared import dc_lr
from dcbox.shared.forms.scaling import Mark, Scale

import saving
from harness import assert_one_line, in_process, joined

PIECES = [
    *'"",,;|\t\n\n\r   {}[]:-+.\\e01\0\x1b',
    "\ufeff",
    "é",
    "\u0301",
    "ann",
    '{"item":',
    "---",
]
OPTIONS = [[], ["--header"], ["--columns=2:1,1-"], ["--columns=item"], ["--separator=space"]]


@pytest.fixture
def run(monkeypatch):
    """Runs a command twice, once in small reads, and gives the result on which both agree."""

    def twice(rng, *argv, stdin):
        whole = in_process(*argv, stdin=stdin)
        with monkeypatch.context() as patch:
            patch.setattr(dc_lr, "_READ_BYTES", rng.choice([1, 2, 3, 7, 100]))
            assert in_process(*argv, stdin=stdin) == whole, stdin
        return whole

    return twice


def assert_clean(result, clean, saved):
    assert (result.out, result.status) == (clean, 0), saved
    assert not result.err or b"Windows-1252 (--encoding names another)\n" in result.err, saved


def test_a_log(seeds, run):
    for rng in seeds(300):
        clean, saved = saving.log(rng)
        assert_clean(run(rng, "text", stdin=saved), clean, saved)


def test_a_table(seeds, run):
    for rng in seeds(600):
        columns, clean, saved = saving.table(rng)
        assert_clean(run(rng, "rows", "--columns", columns, stdin=saved), clean, saved)


def test_valid_quoting_is_never_mended(seeds, run):
    def value():
        inside = rng.choices([*'"""\n\n\\ a', sign, sign], k=rng.randrange(9))
        return "".join(inside).strip(" ")

    for rng in seeds(400):
        sign, saved = rng.choice(",;\t"), io.StringIO()
        rows = [[value(), "x", value()] for _ in range(rng.randint(1, 4))]
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(saved, delimiter=sign, quoting=quoting, lineterminator="\n").writerows(rows)
        clean = joined("\t".join(map(saving.escaped, row)) for row in rows)
        result = run(rng, "rows", f"--separator={sign}", stdin=saved.getvalue())
        assert result == (clean, b"", 0), rows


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
    for rng in seeds(600):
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


def test_scaling_agrees_with_decimal_and_its_shortcut_with_its_rules():
    rng = random.Random(1)
    with localcontext() as context:
        context.prec = 99
        for places in range(5):
            scale = Scale(places, Mark(".", [], "\t", {}))
            for _ in range(3000):
                digits = ["".join(rng.choices("00599123", k=rng.randrange(n, 6))) for n in (1, 0)]
                value = rng.choice(["", "-"]) + rng.choice([digits[0], ".".join(digits)])
                value += rng.choice(["", "", f"e{rng.randint(-6, 6)}"])
                exact = int(Decimal(value).scaleb(places).to_integral_value(ROUND_HALF_EVEN))
                assert scale.integer(value) == scale.by_the_rules(value) == str(exact), value
