"""Each loop against the reference, on blocks large and odd enough to reach every part of it."""

import itertools
import random
from collections import Counter

import pytest

from dcbox.builtins.filter import Filter
from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.builtins.match import Match
from dcbox.builtins.spans import SpansQuery
from dcbox.shared.errors import PatternError
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import native, needles
from dcbox.shared.regex.dfa import Dfa
from dcbox.shared.regex.nfa import Nfa
from dcbox.shared.regex.weights import weights
from dcbox.shared.run.intake import Block

from engines import STDIN, outcome
from generators import LOOPS, lines_case, rows_case
from harness import joined, raw

pytestmark = pytest.mark.needs_kernel


@pytest.mark.parametrize("make", LOOPS)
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


def test_the_weights_of_a_line_bound_its_steps(seeds):
    for rng in seeds(200):
        try:
            query, block = lines_case(rng)
        except PatternError:
            continue
        for line in block.splitlines(keepends=True)[:5]:
            found = weights(query.program, lambda members, rng=rng: rng.random(), text=False)
            steps = sum(map(found.__getitem__, line)) + len(query.program.code)
            reference = Nfa(query.program, REGEX.but(steps=steps))
            assert reference.matches(line) == Nfa(query.program, REGEX).matches(line)  # or raises


@pytest.mark.parametrize("engine", ["python", "native"])
def test_a_long_line_that_cannot_break_the_limit_is_sifted_out(engine, monkeypatch):
    tried, matches = [], Dfa.matches
    monkeypatch.setattr(Dfa, "matches", lambda dfa, line: tried.append(line) or matches(dfa, line))
    lines = ["".join(random.Random(n).choices("ab", k=20_000)) for n in range(10)]
    query = Match(b"(a|b)*a" + b"(a|b)" * 40 + b"c")
    hit = "a" * 41 + "c"
    assert outcome(query, joined([*lines, hit]), engine) == (joined([hit]), None)
    assert tried == ([joined([hit])] if engine == "python" else [])
    assert outcome(query, joined(["a" * 20_000] * 2), engine)[1] == REGEX.message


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
        SpansQuery(b"a+").worker().feed(Block(block, STDIN, "native"), refuse)
    assert len(pieces) == 1
