"""`ask` on random input, against oracles that share no code with it."""

import csv
import io
import ipaddress
import json
import re
from pathlib import Path

import pytest

from dcbox.shared.kernel import DERIVE, KEEP, PRINT, ROWS, SEPARATED, TALLY

import questions
from engines import CONVERTED, ENGINES, SELECTED, on_each_instruction_set, on_engine
from harness import in_process, joined, raw
from saving import escaped

PIECES = [*"ab,;\"'\\=+-@.e01 \t\n\x01\x7f", "é", "日", "\\n", "x" * 61]
ATOMS = [*"aab.", "é", "[ab]", "[^a]", "\\w", "\\s", "\\d", "B"]
QUANTIFIERS = ["", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}"]


@pytest.fixture
def answer(small_reads, monkeypatch):
    """Gives the result of a question, which must be the same however it is run."""
    monkeypatch.setenv("DCBOX_NOTES", "0")

    def agreed(rng, *argv, stdin=b""):
        result = on_each_instruction_set("ask", *argv, stdin=stdin)
        for engine in ENGINES[:2]:
            assert on_engine(engine, "ask", *argv, stdin=stdin) == result, (engine, argv)
        with small_reads(rng, (30, 300, 3000)):
            assert on_engine("native", "ask", *argv, stdin=stdin) == result, argv
            assert in_process("ask", *argv, stdin=stdin) == result, argv
        return result

    return agreed


def as_csv(rows):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


@pytest.mark.parametrize("form", questions.WRITERS)
def test_a_question_equals_the_oracle(form, seeds, answer):
    for rng in seeds(32):
        rng.seed(f"{form} {rng.random()}")
        records = questions.records(rng, form)
        saved = joined(questions.WRITERS[form](records))
        question = questions.question(rng, records)
        argv = [*question.argv, *questions.naming(form)]
        assert answer(rng, *argv, stdin=saved) == question.expected(), argv


def random_value(rng):
    return "".join(rng.choices(PIECES, k=rng.choice([0, 1, 2, 3, 9]))).strip(" \t\n")


def as_a_spreadsheet_needs(value):
    is_number = re.fullmatch(r"[+-](\d+\.?\d*|\.\d+)(e[+-]?\d+)?|-", value)
    return "'" + value if value.startswith(tuple("=+-@")) and not is_number else value


def test_what_is_printed_reads_back(seeds, answer):
    for rng in seeds(32):
        rows = [
            [f"r{at}", random_value(rng), random_value(rng)] for at in range(rng.randint(1, 60))
        ]
        saved = joined(json.dumps(dict(zip("kab", row))) for row in rows)
        tsv, as_cells, objects = (
            answer(rng, "--show=k,a,b", "--no-heading", "--as", form, stdin=saved).out.decode()
            for form in ("tsv", "csv", "json")
        )
        assert tsv == "".join("\t".join(map(escaped, row)) + "\n" for row in rows)
        cells = list(csv.reader(io.StringIO(as_cells), strict=True))
        assert cells == [list(map(as_a_spreadsheet_needs, row)) for row in rows]
        read = [json.loads(x, parse_int=str, parse_float=str) for x in objects.split("\n")[:-1]]
        assert read == [dict(zip("kab", (value or None for value in row))) for row in rows]


def random_pattern(rng, names, depth=2):
    """What a loop holds cannot be empty, since there Perl and `re` differ from each other."""

    def item():
        if not depth or rng.random() < 0.6:
            return rng.choice(ATOMS) + rng.choice(QUANTIFIERS)
        opening = "(?:"
        if rng.random() < 0.7:
            names.append(f"g{len(names)}")
            opening = f"(?P<{names[-1]}>"
        inside, quantifier = random_pattern(rng, names, depth - 1), rng.choice(QUANTIFIERS)
        can_be_empty = re.fullmatch(inside, "")
        return f"{opening}{inside}){'' if can_be_empty else quantifier}"

    branches = range(rng.choice([1, 1, 2]))
    return "|".join("".join(item() for _ in range(rng.randint(1, 2))) for _ in branches)


def test_captures_equal_those_of_re(seeds, answer):
    for rng in seeds(100):
        names = ["whole"]
        pattern = f"(?P<whole>{random_pattern(rng, names)})"
        pattern = rng.choice(["", "", ","]) + pattern + rng.choice(["", "", "$"])
        letters = rng.choice(["aabB 1\\", "aabBéÉ 1\t"])
        lines = [f"x,{''.join(rng.choices(letters, k=rng.randrange(9)))}a" for _ in range(20)]
        compiled = re.compile(pattern, 0 if "B" in pattern else re.IGNORECASE)
        matches = filter(None, map(compiled.search, lines))
        expected = joined("\t".join(escaped(x[name] or "") for name in names) for x in matches)
        argv = "--grep", pattern, "--show", ",".join(names), "--as=tsv", "--no-heading"
        result = answer(rng, *argv, "--separator=,", "--no-header", stdin=joined(lines))
        assert result[:2] == (expected, b""), pattern


def random_address(rng):
    if rng.random() < 0.5:
        return ipaddress.ip_address(bytes(rng.choices([0, 1, 10, 127, 128, 255], k=4)))
    groups = rng.choices(["0", "0", "0", "1", "db8", "8000", "fffe"], k=8)
    return ipaddress.ip_address(":".join(groups))


def perhaps_damaged(rng, text):
    """No damage gives a port, or a leading zero in IPv4, which `ipaddress` does not read."""
    at = rng.randrange(len(text))
    more = rng.choice(["", "g", ".", "::" if ":" in text else "999", "12345"])
    damaged = text[:at] + more + text[at + 1 :]
    return damaged if rng.random() < 0.2 and not re.search(r"(^|\.)0\d", damaged) else text


def is_in(text, network):
    try:
        return ipaddress.ip_address(text) in network
    except ValueError:
        return False


def test_addresses_equal_those_of_ipaddress(seeds, answer):
    for rng in seeds(40):
        addresses = [random_address(rng) for _ in range(60)]
        texts = [rng.choice([str(x), str(x).upper(), x.exploded]) for x in addresses]
        texts = [perhaps_damaged(rng, text) for text in texts]
        literal = f"{addresses[0]}/{rng.choice([0, 1, 8, 9, 17, 31, addresses[0].max_prefixlen])}"
        network = ipaddress.ip_network(literal, strict=False)
        saved = as_csv([["k", "ip"], *(["x", text] for text in texts)])
        argv = "--where", f"ip == {literal}", "--show=ip", "--as=tsv", "--no-heading"
        expected = joined(text for text in texts if is_in(text, network))
        assert answer(rng, *argv, stdin=saved)[:2] == (expected, b""), literal


def runs_in(lines, before, after):
    """The selected lines with their neighbours, as lists of lines that follow each other."""
    hits = [at for at, line in enumerate(lines) if "hit" in line]
    kept = [at for at in range(len(lines)) if any(-before <= at - hit <= after for hit in hits)]
    runs = []
    for at in kept:
        if at - 1 not in kept:
            runs.append([])
        runs[-1].append(lines[at])
    return runs


def test_context_equals_the_oracle(seeds, answer):
    for rng in seeds(40):
        before, after = rng.choices([0, 1, 2, 9], k=2)
        names, runs = ["a.log", "b.log"][: rng.randint(1, 2)], []
        for name in names:
            words = rng.choices(["hit", "miss"], [1, rng.choice([1, 9])], k=rng.randint(1, 80))
            lines = [f"n={at} word={word}" for at, word in enumerate(words)]
            Path(name).write_bytes(joined(lines))
            label = f"{name} | " if len(names) > 1 else ""
            runs += runs_in([label + line for line in lines], before, after)
        selecting = rng.choice(["--grep=hit", "--where=word == hit"])
        result = answer(rng, *names, selecting, f"-B{before}", f"-A{after}")
        assert result == (b"--\n".join(map(joined, runs)), b"", 0 if runs else 1)


@pytest.mark.parametrize(
    ("options", "jobs", "first_row"),
    [
        (["--where=n > 498.75"], [ROWS], "499.25,499.5ms,499KiB,10.0.1.243,w499"),
        (["--where=took > 0.499s"], [ROWS], "499.25,499.5ms,499KiB,10.0.1.243,w499"),
        (["--where=size > 0.5MB"], [ROWS], "489.25,489.5ms,489KiB,10.0.1.233,w489"),
        (["--where=ip == 10.0.1.0/24"], [ROWS], "256.25,256.5ms,256KiB,10.0.1.0,w256"),
        (["--where=word ~ 77"], [DERIVE, ROWS], "77.25,77.5ms,77KiB,10.0.0.77,w77"),
        (["--sort=took", "--top=3"], [KEEP], "499.25,499.5ms,499KiB,10.0.1.243,w499"),
        (["--by=word", "--sum=size", "--top=3", "--as=csv"], [TALLY], "w499,1,510976"),
    ],
    ids=str,
)
def test_the_kernel_does_the_work(options, jobs, first_row):
    rows = joined(f"{n}.25,{n}.5ms,{n}KiB,10.0.{n >> 8}.{n & 255},w{n}" for n in range(500))
    CONVERTED.clear()
    SELECTED.clear()
    saved = b"n,took,size,ip,word\n" + rows
    result = on_engine("native", "ask", *options, "--no-heading", stdin=saved)
    assert result.out.split(b"\n")[0] == raw(first_row)
    assert CONVERTED[SEPARATED] > 0.99 * len(rows)
    assert all(CONVERTED[job] or SELECTED[job] for job in [*jobs, PRINT])
