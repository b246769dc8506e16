"""The parser for a Python without `json` agrees with that module."""

import json

from dcbox.shared.tables.readers import json_syntax
from dcbox.shared.tables.readers.json_values import Parser

PIECES = [
    *'{}[],:"\\ \n\t\r/-+.0189eEu\x01\x7fé😀٣',
    *r"\n \" \\ \/ \b \u00e9 \ud83d \uDE00 \ud83d\ude00 \u12_3 \u-202 \x".split(),
    *'null true false nul NaN Infinity -Infinity 1.5e-3 "a": "a" {} []'.split(),
]


def text_of(rng):
    return "".join(rng.choices(PIECES, k=rng.randrange(4)))


def value_of(rng, depth=3):
    kind = rng.randrange(5 if depth else 3)
    if kind == 0:
        return rng.choice([None, True, False, 0, -7, 1.5, 1e30])
    if kind < 3:
        return text_of(rng)
    members = [value_of(rng, depth - 1) for _ in range(rng.randrange(4))]
    return members if kind == 3 else {text_of(rng): member for member in members}


def damaged_json(rng):
    text = json.dumps(value_of(rng), indent=rng.choice([None, 1]), ensure_ascii=rng.random() < 0.5)
    for _ in range(rng.randrange(3)):
        at = rng.randint(0, len(text))
        text = text[:at] + text_of(rng) + text[at + rng.choice([0, 1, 99]) :]
    return f"{text} \n"


def outcome(value_at, text):
    try:
        return repr(value_at(text))
    except ValueError as error:
        return error.msg, error.pos


def test_it_reads_and_fails_as_the_module_does(seeds):
    theirs = Parser(None).value_at
    assert theirs != json_syntax.value_at
    for rng in seeds(20_000):
        text = damaged_json(rng)
        found, expected = outcome(json_syntax.value_at, text), outcome(theirs, text)
        if isinstance(expected, tuple) and "trailing comma" in expected[0]:  # since Python 3.13
            assert isinstance(found, tuple), text
        else:
            assert found == expected, text


def test_a_pair_of_surrogates_is_one_character():
    assert json_syntax.value_at(r'"\uD83D\uDE00\ud83d\ude00\ud83d"')[0] == "😀😀\ud83d"


def test_it_quotes_as_the_module_does():
    text = "".join(map(chr, range(300))) + "😀\u2028"
    assert json_syntax.quote(text) == json.dumps(text, ensure_ascii=False)
