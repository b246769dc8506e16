"""`spans` against brute force, its budget, and its Python interface."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from dcbox.builtins import spans
from dcbox.builtins.spans import Spans, SpansQuery
from dcbox.shared import race
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import tagged

import oracles
from harness import joined, outcome, raw

LIMIT = "regex execution limit exceeded"
patterns = oracles.regexes(
    [*oracles.LETTERS, oracles.one_of("é", "é"), oracles.none_of(".", oracles.INVALID)]
)


def brute_force(meaning, text):
    longest = ((at, max(oracles.ends(meaning, text, {at}), default=at)) for at in range(len(text)))
    return [(start, end) for start, end in longest if start < end]


def in_bytes(text, found):
    return [(len(raw(text[:start])), len(raw(text[:end]))) for start, end in found]


@pytest.mark.parametrize("engine", ["reference", "default", "planned"])
@given(patterns, oracles.texts)
def test_agrees_with_brute_force(engine, meaning, lines):
    expected = joined(
        b"%d\t%d\t%d\t%s" % (number, start, end, raw(line)[start:end])
        for number, line in enumerate(lines, 1)
        for start, end in in_bytes(line, brute_force(meaning, line))
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(race, "SMALL_INPUT", 0 if engine == "planned" else race.SMALL_INPUT)
        query = SpansQuery(raw(oracles.spell(meaning)), engine == "reference")
        assert outcome(query, joined(lines)) == (expected, None)


@given(patterns, oracles.texts)
def test_the_interface_agrees_with_brute_force(meaning, lines):
    compiled, text = Spans(oracles.spell(meaning)), "\n".join(lines)
    assert compiled.find(text) == brute_force(meaning, text)
    assert compiled.find(raw(text)) == in_bytes(text, brute_force(meaning, text))


@given(patterns, oracles.texts, st.integers(1, 120), st.sampled_from([0, 300, tagged.CACHE_CELLS]))
def test_engines_stop_at_the_same_line(meaning, lines, steps, cache):
    pattern, limits = raw(oracles.spell(meaning)), REGEX.but(steps=steps)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(race, "SMALL_INPUT", 0)
        patch.setattr(tagged, "CACHE_CELLS", cache)
        results = [outcome(SpansQuery(pattern, on, limits), joined(lines)) for on in (True, False)]
    assert results[0] == results[1]


def test_idle_runs_are_skipped_with_the_same_steps(monkeypatch):
    monkeypatch.setattr(tagged, "_IDLE_STEPS", -99)
    skipped = []

    @example(oracles.LETTERS[0], ["bbbbab"], 300)
    @given(patterns, oracles.texts, st.integers(1, 300))
    def check(meaning, lines, steps):
        pattern, limits = raw(oracles.spell(meaning)), REGEX.but(steps=steps)
        block = joined("".join(char * 3 for char in line) for line in lines)
        fast, slow = SpansQuery(pattern, False, limits), SpansQuery(pattern, True, limits)
        assert outcome(fast, block) == outcome(slow, block)
        skipped.extend(state.run for state in fast._finder._engine._states.values())

    check()
    assert any(skipped)


def test_the_budget_is_that_of_match():
    assert outcome(SpansQuery(b"b"), b"a" * 1_999_999 + b"\n") == (b"", None)
    for size in 2_000_000, 9_000_000:
        assert outcome(SpansQuery(b"b"), b"b\n" + b"a" * size + b"\n") == (b"1\t0\t1\tb\n", LIMIT)


def test_one_pass_serves_every_start():
    """A pass for each start would take five thousand million steps."""
    assert Spans("a+b").find("a" * 100_000 + "b") == [(at, 100_001) for at in range(100_000)]


def test_the_interface_has_a_budget_for_each_line():
    assert Spans("b").find(("a" * 999_999 + "\n") * 3) == []
    with pytest.raises(spans.LimitError):
        Spans("b").find("a" * 3_000_000)


@pytest.mark.parametrize(
    ("pattern", "kind", "byte"),
    [
        ("a|", spans.EmptyExpressionError, 2),
        ("é)", spans.UnbalancedParenthesesError, 3),
        (r"\d", spans.InvalidEscapeError, 1),
        ("+", spans.NoOperandError, 1),
        (b"a\xff", spans.InvalidUtf8Error, 2),
        ("a\ud800", spans.InvalidUtf8Error, 2),
    ],
)
def test_errors_are_typed(pattern, kind, byte):
    with pytest.raises(spans.PatternError) as caught:
        Spans(pattern)
    assert (type(caught.value), caught.value.byte) == (kind, byte)


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(tagged, "CACHE_CELLS", 5000)
    compiled = Spans("c" + "(a|b)" * 10 + "a")
    text = "".join(f"{n:b}" for n in range(500)).replace("0", "a").replace("1", "b")
    assert compiled.find(text) == []
    assert 0 < len(compiled._finder._engine._states) < 100
