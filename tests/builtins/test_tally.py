"""`tally` against an oracle in exact fractions."""

import fcntl
import gc
import math
import os
import pty
import re
import termios
import tty
from fractions import Fraction

import pytest

from dcbox.shared.answers.groups import Groups
from dcbox.shared.kernel import TALLY
from dcbox.shared.run import machine

from engines import CONVERTED, ENGINES, each_fast_engine, on_each_instruction_set, on_engine
from generators import tally_call
from harness import assert_one_line, built, in_process, joined, raw


def spelled(number):
    places = next(n for n in range(999) if (number * 10**n).denominator == 1)
    digits = str(abs(number) * 10**places).zfill(places + 1)
    return "-" * (number < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def statistic(option, argument, rows):
    field, _, percent = argument.partition(":")
    texts = [row[int(field) - 1] for row in rows if len(row) >= int(field) and row[int(field) - 1]]
    if option == "--distinct":
        return Fraction(len(set(texts)))
    if not (values := sorted(map(Fraction, texts))):
        return None
    if option == "--percentile":
        return values[math.ceil(Fraction(percent) * len(values) / 100) - 1]
    if option == "--mean":
        return round(sum(values) / len(values), 6)
    return {"--sum": sum, "--min": min, "--max": max}[option](values)


def key_of(row, by):
    key = []
    for item in by.split(",") if by else []:
        first, dash, last = item.partition("-")
        end = int(last) if last else max(len(row), int(first)) if dash else int(first)
        key += [row[at] if at < len(row) else "" for at in range(int(first) - 1, end)]
    return tuple(key)


def key_order(key):
    return [(0, int(x), raw(x)) if re.fullmatch("[+-]?[0-9]+", x) else (1, 0, raw(x)) for x in key]


def oracle(argv, rows):
    pairs = list(zip(argv[::2], argv[1::2]))
    given = dict(pairs)
    groups = {} if "--by" in given else {(): []}
    for row in rows:
        groups.setdefault(key_of(row, given.get("--by")), []).append(row)
    wanted = [pair for pair in pairs if pair[0] not in ("--by", "--sort", "--top")]
    results = {
        key: [Fraction(len(members)), *(statistic(*pair, members) for pair in wanted)]
        for key, members in groups.items()
    }
    keys = sorted(results, key=key_order)
    if given.get("--sort") != "key":
        at = 1 if wanted and "--sort" not in given else 0
        keys.sort(key=lambda key: (results[key][at] is None, -(results[key][at] or 0)))
    cells = ([*key, *("" if x is None else spelled(x) for x in results[key])] for key in keys)
    return joined([*map("\t".join, cells)][: int(given.get("--top", len(keys)))])


def may_idle(argv, saved):
    """The kernel has nothing to do without rows, and leaves the finest percentiles to Python."""
    return not saved or any(word.endswith(":99.9999999999") for word in argv)


def test_it_equals_the_oracle(seeds, small_reads, monkeypatch):
    monkeypatch.setenv("DCBOX_NOTES", "0")
    CONVERTED.clear()
    for rng in seeds(200):
        argv, rows = tally_call(rng)
        saved = joined(map("\t".join, rows))
        expected = oracle(argv, rows), b"", 0 if rows else 1
        idle = may_idle(argv, saved)
        for engine in ENGINES[:2]:
            assert on_engine(engine, "tally", *argv, stdin=saved, may_idle=idle) == expected, argv
        assert on_each_instruction_set("tally", *argv, stdin=saved, may_idle=idle) == expected, argv
        with small_reads(rng, (30, 300, 3000)):
            assert on_engine("native", "tally", *argv, stdin=saved, may_idle=idle) == expected, argv
            assert in_process("tally", *argv, stdin=saved) == expected, argv
    assert CONVERTED[TALLY]


def test_damaged_rows_stop_both_engines_at_the_same_line(seeds, small_reads):
    for rng in seeds(100):
        argv, rows = tally_call(rng)
        saved = bytearray(joined(map("\t".join, rows)))
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(saved))
            saved[at : at + rng.randrange(2)] = rng.choice([b".", b"-", b"\t", b"\n", b"\0", b"e"])
        given = {"stdin": bytes(saved), "may_idle": may_idle(argv, saved)}
        expected = on_engine("python", "tally", *argv, **given)
        assert expected.status < 2 or not expected.out
        with small_reads(rng, (30, 300, 3000)):
            assert on_engine("native", "tally", *argv, **given)[::2] == expected[::2]
        if expected.status == 2:
            assert on_each_instruction_set("tally", *argv, stdin=bytes(saved)) == expected


@each_fast_engine
def test_a_sum_that_passes_64_bits(engine):
    saved = b"9223372036854775807.5\t-9223372036854775807.25\n" * 1000
    result = on_engine(engine, "tally", "--sum=1", "--sum=2", "--mean=1", stdin=saved)
    assert (
        result.out
        == b"1000\t9223372036854775807500\t-9223372036854775807250\t9223372036854775807.5\n"
    )


@pytest.mark.parametrize(
    ("row", "keys_in_python"),
    [("7\t0.0012345678901234567", 0), ("x" * 70_000 + "\t1", 0), ("7\t" + "9" * 40, 1)],
    ids=["a printed float", "a long line", "a huge number"],
)
def test_an_odd_row_costs_only_its_own_group(row, keys_in_python, monkeypatch):
    argv = "tally", "--by=1", "--sum=2", "--percentile=2:50", "--distinct=2"
    saved = joined([*(f"{n % 500}\t{n}.5" for n in range(2000)), row])
    expected = on_engine("python", *argv, stdin=saved)
    keys, group = set(), Groups.group
    monkeypatch.setattr(Groups, "group", lambda groups, key: keys.add(key) or group(groups, key))
    assert on_engine("native", *argv, stdin=saved) == expected
    assert len(keys) == keys_in_python


def test_keys_that_share_long_starts_are_put_in_order():
    keys = [b"a" * length for length in range(1, 3000)]
    result = on_engine("native", "tally", "--by=1", stdin=joined(keys[::-1]))
    assert result.out == joined(key + b"\t1" for key in keys)


@each_fast_engine
@pytest.mark.parametrize("argv", [["--by=1"], ["--distinct=1"], ["--percentile=1:50"]], ids=str)
def test_memory_has_a_limit(engine, argv, monkeypatch):
    monkeypatch.setattr(machine, "memory_limit", lambda: 2 << 20)
    result = on_engine(engine, "tally", *argv, stdin=joined(range(100_000)))
    assert_one_line(result, "tally: the groups and their values need over 1 MiB")
    assert not result.out
    gc.collect()  # The limit is for all the tallies of a process.
    assert on_engine(engine, "tally", *argv, stdin=joined(range(100))).status == 0


def test_a_chart_fits_the_terminal():
    screen, terminal = pty.openpty()
    tty.setraw(terminal)
    size = (24).to_bytes(2, "little") + (30).to_bytes(2, "little") + bytes(4)
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, size)
    saved = joined(["日本" * 20] * 2 + ["b"])
    assert built("tally", "--by=1", "--chart", stdin=saved, stdout=terminal) == (b"", b"", 0)
    assert os.read(screen, 999).decode().splitlines() == [
        "$1           count",
        "日本日本日…      2  ██████████",
        "b                1  █████",
    ]
    os.close(screen)
    os.close(terminal)
