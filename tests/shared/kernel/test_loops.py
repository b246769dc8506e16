"""Each loop against the reference, on blocks large and odd enough to reach every part of it."""

import itertools
import random
from collections import Counter

import pytest

from dcbox.builtins.ag import Ag
from dcbox.builtins.filter import Filter
from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.builtins.match import Match
from dcbox.builtins.spans import SpansQuery
from dcbox.shared.engines import Engines
from dcbox.shared.errors import PatternError
from dcbox.shared.limits import REGEX
from dcbox.shared.query import Block
from dcbox.shared.regex import native, needles

from engines import outcome
from harness import joined, raw

EDGES = [edge + step for edge in (16, 32, 64, 128, 256) for step in (-2, -1, 0, 1)]
ODD = ["\t", "\r", "\\", "\0", "é", "€", "😀", *"\udcff\udcc3\udce2\udc82\udced\udca0\udcf4\udc90"]
ATOMS = {
    "match": ["[ab]", "[^a]", "[b-z]", "[a0é]", "."],
    "ag": ["[ab]", "[^a]", ".", "^", "$", "()"],
    "spans": [".", "é", "€", "😀"],
    "lexmatch": ["[ab]", "[^a]", "[é-€]", ".", "é", "^", "$", "()", "(?i:A)", r"\t"],
}
QUANTIFIERS = {"ag": "*?", "lexmatch": ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,3}", "{9,}"]}


def regex(rng, dialect, depth=2):
    def item():
        if depth and rng.random() < 0.15:
            atom = f"({regex(rng, dialect, depth - 1)})"
        else:
            atom = rng.choice(ATOMS[dialect] if rng.random() < 0.25 else "aabbcd")
        repeats = rng.random() < 0.2 and atom not in "^$"
        return atom + rng.choice(QUANTIFIERS.get(dialect, "*+?")) * repeats

    lengths = rng.choices([1, 2, 3, 4, 6, 20], k=rng.choice([1, 1, 1, 2, 3, 12 * depth + 1]))
    return "|".join("".join(item() for _ in range(size)) for size in lengths)


def text(rng):
    alphabet = rng.choice(["ab", "abcd", "abcd" + "x" * 40, "aaaaaaab", [*"abcd" * 3, *ODD]])
    sizes, count = rng.choice([(range(4), 700), (range(20), 60), (EDGES, 8), ([0, 9, 900], 3)])
    return joined(
        "".join(rng.choices(alphabet, k=rng.choice(sizes))) for _ in range(rng.randint(1, count))
    )


def limits(rng):
    steps = rng.choice([REGEX.steps, REGEX.steps, rng.randint(1, 300), rng.randint(300, 9000)])
    return REGEX.but(steps=steps, states=rng.choice([REGEX.states] * 7 + [9]))


def lines_case(rng):
    if rng.random() < 0.3:
        return Ag(raw(regex(rng, "ag"))), text(rng)
    form = rng.choice(["{}", "{}", "^{}", "{}$", "^{}$"])
    return Match(raw(form.format(regex(rng, "match"))), limits(rng)), text(rng)


def spans_case(rng):
    return SpansQuery(raw(regex(rng, "spans")), limits(rng)), text(rng)


def captures_case(rng):
    def arm():
        count = rng.choice([1, 1, 2, 3, 9])
        pieces = (f'("{regex(rng, "lexmatch", int(count < 3))}" as v{n})' for n in range(count))
        form = rng.choice(["({})", "({}, _)", "({}, rest)", "(_, {}, _)", "(skipped, {}, rest)"])
        return raw(form.format(" ".join(pieces)))

    arms = [arm() for _ in range(rng.choice([1, 1, 2, 4]))] + [b"other"] * (rng.random() < 0.2)
    options = {name: rng.random() < 0.5 for name in ("longest", "scan", "text")}
    return Lexmatch(arms, limits(rng), **options), text(rng)


def rows_case(rng):
    def value():
        digits = "".join(rng.choices(alphabet, k=rng.choice([0, 1, 2, 7, 8, 9, 15, 16, 17, 70])))
        return rng.choice(["", "", "", "-", "+"]) + digits

    def operand():
        return f"${rng.randint(1, width + 1)}" if rng.random() < 0.6 else f'"{rng.choice(values)}"'

    def expression(depth):
        if not depth or rng.random() < 0.4:
            return f"{operand()} {rng.choice(['==', '!=', '<', '<=', '>', '>='])} {operand()}"
        sides = expression(depth - 1), rng.choice(["&&", "||"]), expression(depth - 1)
        return rng.choice(["({} {} {})", "!({} {} {})"]).format(*sides)

    alphabet = rng.choice(["01", "0123456789", "00000009", "0000000001/:a\0\udcff\udcb0"])
    width, values = (
        rng.choice([1, 3, 8, 70]),
        [value() for _ in range(12)] + [""] * rng.randrange(40),
    )
    sizes = rng.choices([width, width, rng.randint(1, width)], k=rng.randint(1, 700 // width))
    return Filter(raw(expression(3))), joined("\t".join(rng.choices(values, k=n)) for n in sizes)


@pytest.mark.parametrize("make", [lines_case, spans_case, captures_case, rows_case])
def test_a_loop_equals_the_reference(make, seeds, monkeypatch):
    seen, whole = Counter(), (native.CACHE_CELLS, native.CACHE_WORDS)
    for rng in seeds(250):
        cells, words = rng.choice([whole, whole, (0, whole[1]), (300, whole[1]), (whole[0], 40)])
        monkeypatch.setattr(native, "CACHE_CELLS", cells)
        monkeypatch.setattr(native, "CACHE_WORDS", words)
        monkeypatch.setattr(needles, "_TOO_COMMON", rng.choice([0, 99, 99]))
        try:
            query, block = make(rng)
        except PatternError:
            continue
        out, error = outcome(query, block, "reference")
        assert outcome(query, block, "native") == (out, error)
        seen["limit" if error else "output" if out else "nothing"] += 1
    assert set(seen) == {"output", "nothing"} | (set() if make is rows_case else {"limit"})


@pytest.mark.parametrize(
    ("query", "hit", "row"),
    [
        (Match(b"xyz"), "xyz", "{line}"),
        (Match(b"x+y*z$"), "xyz", "{line}"),
        (Filter(b"$2 == 7"), "\t7", "{line}"),
        (Filter(b'$2 == "x"'), "\tx", "{line}"),
        (SpansQuery(b"x.z"), "xéz", "{number}\t{size}\t{end}\txéz"),
        (Lexmatch([b'(before, "x", rest)']), "x\t", "{before}\t\\t"),
    ],
)
def test_a_hit_at_every_place_in_a_vector(query, hit, row):
    for size, others in itertools.product(range(200), [[], ["a" * 61]]):
        line, before = "a" * size + hit, "a" * size
        number, end = len(others) + 1, len(raw(line))
        expected = joined([row.format(line=line, before=before, number=number, size=size, end=end)])
        assert outcome(query, joined([*others, line, *others]), "native") == (expected, None)


def test_a_cache_of_full_size_that_fills_many_times():
    rng = random.Random(1)
    lines = ["".join(rng.choices("ab", k=300)) + "c" for _ in range(500)]
    expected = joined(line for line in lines if line[-22] == "a")
    assert outcome(Match(b"a" + b"[ab]" * 20 + b"[^ab]"), joined(lines), "native") == (
        expected,
        None,
    )


def test_a_refusal_by_the_receiver_stops_the_loop():
    def refuse(piece):
        pieces.append(piece)
        raise MemoryError

    pieces, block = [], b"a" * 5000 + b"\n"
    with pytest.raises(MemoryError):
        Engines(SpansQuery(b"a+"), "native").select("native", block)(Block(block), refuse)
    assert len(pieces) == 1
