"""The kernel finds the root of a trace where Python does, and prints nested JSON as it does."""

import json

import pytest

from dcbox.shared import kernel

import records
from engines import CONVERTED, on_each_instruction_set, on_engine
from harness import joined

pytestmark = pytest.mark.needs_kernel

T = "2025-03-14 09:01:17"
STARTS = ["", "", "", "Caused by: ", "\tat ", "  at", " ", "Traceback (most recent call last):"]
PIECES = "a.B KeyError a.b.IOException Throwable x a. .B A.B _a.B $a.B a$1.C$D 7 é : :".split()


def trace(rng):
    def line():
        pieces = rng.choices([*PIECES, " ", " ", "x" * 990], k=rng.randrange(4))
        return rng.choice(STARTS) + "".join(pieces)

    return "\n".join(line() for _ in range(rng.randint(1, 5)))


WRITERS = {
    "text": lambda text: f"{T} ERROR {text}",
    "json": lambda text: json.dumps({"time": T, "err": {"stack": text}}),
    "pairs": lambda text: f"level=error msg={json.dumps(text, ensure_ascii=False)}",
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_random_traces(write, seeds):
    argv = "ask", "--format=log", "--show=exception", "--as=tsv"
    for rng in seeds(24):
        saved = joined([write("a.B: x\n at y"), *(write(trace(rng)) for _ in range(200))])
        expected = on_engine("python", *argv, stdin=saved)
        assert len(set(expected.out.split())) > 4
        assert on_each_instruction_set(*argv, stdin=saved) == expected


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        (f"{T} ERROR down\na.IOException: x\n\tat a.B.c(B.java:7)", "exception", "a.IOException"),
        (WRITERS["json"]("TypeError: x\n    at f (a.js:1)"), "exception", "TypeError"),
        ('{"tags": ["a\\/\\u00e9", {"b": 1.0}, []]}', "tags", '["a/é",{"b":1.0},[]]'),
    ],
)
def test_the_kernel_takes_them(line, field, value):
    saved = joined([line] * 999)
    CONVERTED.clear()
    result = on_engine("native", "ask", f"--by={field}", "--as=tsv", "--no-heading", stdin=saved)
    assert result.out.decode() == f"{value}\t999\n"
    assert CONVERTED[kernel.LOG] > len(saved) * 0.9


def test_nested_values_with_odd_keys_and_escapes(seeds):
    spellings = [
        *'a b \\u0061 \\/ \\" \\\\ \\n \\u0022 \\u001b é e\\u0301 \t : } ,'.split(" "),
        " ",
    ]

    def value(rng, depth):
        members = [value(rng, depth - 1) for _ in range(rng.randrange(4) if depth else 0)]
        pairs = [f'"{rng.choice(spellings)}" : {member}' for member in members]
        text = '"' + "".join(rng.choices(spellings, k=rng.randrange(3))) + '"'
        return rng.choice([f"[ {', '.join(members)}]", f"{{{','.join(pairs)} }}", text, "-1.0"])

    argv = "rows", "--format=json", "--columns=a,a.a,a.0"
    for rng in seeds(24):
        saved = joined(f'{{"a":{value(rng, 3)}}}' for _ in range(200))
        with records.small_sample():
            expected = on_engine("python", *argv, stdin=saved)
            assert on_each_instruction_set(*argv, stdin=saved) == expected
