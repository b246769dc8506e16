"""Whatever `ask` is given, it gives an answer or one line."""

import gc
import gzip
import json

import pytest

from dcbox.shared.limits import EXPRESSION
from dcbox.shared.run import machine

import questions
from engines import each_engine, each_fast_engine, on_each_instruction_set, on_engine
from harness import assert_one_line, built, in_process, joined, raw

SAVED = "k,n,took,when,ip\na,1.5,2s,2025-03-14T09:02:10Z,10.0.0.1\nb,,5ms,,::1\n"
NAMES = "k n took when time ip line count $2 ${k} n:2 took:ms when:day n:milli max(took)".split()
OPERATORS = "== != < <= > >= = ~ !~ in".split()
LITERALS = (
    "1 -0 1.5 1e9 1e-9999 80% 2s 1m 1m30s 2GiB 5xx warn 10.0.0.0/8 ::/0 $n $took $when".split()
)
LITERALS += "09:02 2025-03-14 0001-01-01 9999-12-31 2025-03-14T09:02:10.5Z 1741942930 a".split()
LITERALS += ["''", '"a b"', "(1, a)", '"(a|b)*$"', "'Mar 14'", "9" * 30]
PIECES = [*NAMES, *OPERATORS, *LITERALS, *"()!,'\"\\${}:/.-%&| \n09", "and", "or", "not"]
PIECES += ["&&", "||", "é", "٣", "²", "\u0301", "\x1b[", "\udcff", "\xa0"]


def random_condition(rng):
    """Mostly a good one with a little damage, since that gets furthest."""
    if rng.random() < 0.1:
        return bytes(rng.choices(range(1, 256), k=rng.randrange(12)))
    words = []
    for _ in range(rng.randint(1, 2)):
        words += map(rng.choice, (["and", "or", "and not"], NAMES, OPERATORS, LITERALS))
    text = " ".join(words[1:])
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(["", *PIECES]) + text[at + rng.randrange(3) :]
    return raw(text)


def test_any_condition_gives_an_answer_or_one_line(seeds):
    groups = ["--by=k,when:day", "--max=took", "--min=when", "--sum=n", "--having"]
    for rng in seeds(1200):
        options = rng.choice([["--where"], ["--where"], ["--share"], groups])
        condition = random_condition(rng)
        result = in_process("ask", *options, condition, stdin=SAVED)
        if result.status == 2:
            assert_one_line(result, "ask: ")
            assert not result.out, condition
        else:
            assert result.status == (0 if result.out else 1), condition


def test_damaged_records_give_the_same_on_each_engine(seeds, monkeypatch):
    monkeypatch.setenv("DCBOX_NOTES", "0")
    for rng in seeds(60):
        form = rng.choice([*questions.WRITERS])
        records = questions.records(rng, form)[:60]
        saved = bytearray(joined(questions.WRITERS[form](records)))
        for _ in range(rng.randint(1, 9)):
            at = rng.randint(0, len(saved))
            saved[at : at + rng.randrange(3)] = [rng.choice(b'\0\t\n\r "\\,.-:=e09\xff')]
        argv = ["ask", *questions.question(rng, records).argv, *questions.naming(form)]
        result = on_engine("python", *argv, stdin=bytes(saved))
        assert on_each_instruction_set(*argv, stdin=bytes(saved)) == result, argv
        if result.status == 2:
            assert_one_line(result, "ask: ")


@each_fast_engine
@pytest.mark.parametrize("options", [["--by=k"], ["--sort=n"], ["--tail=1"]], ids=str)
def test_an_error_late_in_the_input_leaves_no_partial_answer(engine, options):
    packed = gzip.compress(joined(["k,n", *(f"k{n % 7},{n}" for n in range(20_000))]))
    result = on_engine(engine, "ask", *options, stdin=packed[:-100])
    assert_one_line(result, "ask: standard input: ")
    assert not result.out


def nested(depth):
    return "(" * depth + "n > 1" + ")" * depth


@each_engine
@pytest.mark.parametrize(
    "condition",
    [
        nested((EXPRESSION.tokens - 3) // 2),
        "!" * (EXPRESSION.tokens - 4) + "n > 1",
        "n > 1".ljust(EXPRESSION.query_bytes),
        "n>1&&(" * 340 + "k" + ")" * 340,
        f"n in ({'2,' * 1021}1.5)",
    ],
    ids=lambda condition: condition[:9],
)
def test_the_largest_conditions_work(engine, condition):
    result = on_engine(engine, "ask", "--where", condition, "--show=k", stdin=SAVED)
    assert result == (b"k\na\n", b"", 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--where", "n".ljust(4097)], "expression parse error: expression longer than 4096 bytes"),
        (["--share", nested(1023)], "expression parse error: more than 2048 tokens"),
        (["--where", "k||" * 700 + "k"], "expression parse error: more than 2048 nodes"),
        (["--where", "n".ljust(4096)] * 9, "the conditions are longer than 32768 bytes together"),
        (["--grep", "a" * (1 << 20) + "a"], "a pattern is longer than 1 MiB"),
    ],
    ids=["bytes", "tokens", "nodes", "together", "pattern"],
)
def test_a_larger_one_is_refused_before_any_file_is_opened(options, message):
    assert_one_line(in_process("ask", *options, "missing.log"), f"ask: {message}")


@each_fast_engine
def test_a_whole_sort_has_a_memory_limit_and_an_end_needs_little(engine, monkeypatch):
    monkeypatch.setattr(machine, "memory_limit", lambda: 2 << 20)
    saved = joined(["n,k", *(f"{n},{'x' * 100}" for n in range(12_000))])
    result = on_engine(engine, "ask", "--sort=n", stdin=saved)
    assert_one_line(result, "ask: the rows to sort need over 1 MiB")
    assert not result.out
    for end in "--top=1", "--tail=1":
        gc.collect()  # The limit is for all the jobs of a process.
        result = on_engine(engine, "ask", "--sort=n", end, "--no-heading", stdin=saved)
        assert result == (b"11999,%s\n" % (b"x" * 100), b"", 0)


@pytest.mark.parametrize("options", [["--as=table"], ["--by=v", "--chart"]], ids=str)
def test_a_table_holds_only_text(options):
    controls = [*map(chr, [*range(32), *range(127, 160)]), "\x1b]0;a\x07", "\u202e", "\u2028"]
    saved = joined(json.dumps({"v": f"a{x}b\nc{x}d", "k\x07": 1}) for x in controls)
    result = built("ask", *options, stdin=saved)
    assert result.status == 0
    assert "\\x07" in result.out.decode()
    assert result.out.decode().replace("\n", "").isprintable()
