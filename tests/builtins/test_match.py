"""`match` against an independent oracle, and its limits on each engine."""

import random
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcbox.builtins.match import Match, MatchParser
from dcbox.shared.errors import PatternError
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import dfa, native, sieve
from dcbox.shared.regex.nfa import close
from dcbox.shared.regex.program import Program

import oracles
from engines import agreed, each_engine, each_fast_engine, outcome
from harness import joined

LIMIT = "regex execution limit exceeded"


@given(oracles.match_patterns(), oracles.subjects)
def test_agrees_with_the_oracle(drawn, lines):
    pattern, meaning = drawn
    expected = joined(line for line in lines if oracles.occurs(meaning, line))
    assert agreed(Match(pattern), joined(lines)) == (expected, None)


@given(
    oracles.match_patterns(),
    oracles.subjects,
    st.integers(1, 80),
    st.sampled_from([2, 5, 8192, 8192]),
    st.sampled_from([0, 200, dfa.CACHE_CELLS]),
)
def test_engines_stop_at_the_same_line(drawn, lines, steps, states, cache):
    query, block = Match(drawn[0], REGEX.but(steps=steps, states=states)), joined(lines)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dfa, "CACHE_CELLS", cache)
        patch.setattr(native, "CACHE_CELLS", cache)
        patch.setattr(dfa, "_CHUNK_BYTES", 5)
        patch.setattr(sieve, "SMALL_BLOCK", 1)
        assert agreed(query, block)[1] in (None, LIMIT)


@each_engine
@pytest.mark.parametrize(
    ("pattern", "line", "steps"),
    [
        (b"b", b"aaaa", 5),  # one instruction at each of five positions
        (b"a", b"aaaa", 3),  # CHAR, then MATCH beside a fresh CHAR
        (b"^b", b"aaaa", 2),  # BEGIN and CHAR, after which no state is left
        (b"b|c", b"aa", 9),  # the SPLIT counts
        (b"a$", b"aa", 6),
        (b"(a*)*b", b"aa", 12),  # each of four instructions once a position, despite the cycle
    ],
)
def test_exact_step_counts_for_each_line(engine, pattern, line, steps):
    block = joined([line] * 3)
    assert outcome(Match(pattern, REGEX.but(steps=steps)), block, engine)[1] is None
    assert outcome(Match(pattern, REGEX.but(steps=steps - 1)), block, engine) == (b"", LIMIT)


@each_fast_engine
def test_the_budget_is_two_million_steps(engine):
    assert outcome(Match(b"b"), b"a" * 1_999_999 + b"\n", engine) == (b"", None)
    assert outcome(Match(b"b"), b"a" * 2_000_000 + b"\n", engine) == (b"", LIMIT)


@each_engine
def test_300_words_get_through_a_long_line(engine):
    rng = random.Random(1)
    words = ["".join(rng.choices(string.ascii_lowercase, k=rng.randint(6, 9))) for _ in range(300)]
    near_misses = " ".join(rng.choice(words)[:-1] for _ in range(3000))[:15_000]
    block = joined([near_misses, near_misses + words[-1]])
    expected = joined([near_misses + words[-1]])
    assert outcome(Match("|".join(words).encode()), block, engine) == (expected, None)


@each_engine
def test_active_state_limit(engine):
    block = b"b\naaa\n"
    assert outcome(Match(b"aaa", REGEX.but(states=4)), block, engine) == (b"aaa\n", None)
    assert outcome(Match(b"aaa", REGEX.but(states=3)), block, engine) == (b"", LIMIT)


def test_instruction_limit():
    assert len(Program(MatchParser(b"a|b*", REGEX.but(size=5)).pattern()).code) == 5
    with pytest.raises(PatternError, match="pattern needs over 4 instructions"):
        MatchParser(b"a|b*", REGEX.but(size=4)).pattern()


def test_closure_is_in_order_of_preference_without_duplicates():
    program = Program(MatchParser(b"(a|b)*c").pattern())
    assert list(close(program, [0, 0, 2], True, False)) == [0, 1, 2, 3, 4]


def test_the_dfa_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(dfa, "CACHE_CELLS", 1000)
    engine = dfa.Dfa(Program(MatchParser(b"a" + b"[ab]" * 10 + b"c").pattern()), REGEX)
    line = "".join(f"{n:b}" for n in range(500)).replace("0", "a").replace("1", "b")
    assert not engine.matches(joined([line]))
    assert 0 < len(engine._states) < 40
