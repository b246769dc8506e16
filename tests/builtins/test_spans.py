"""`spans` against brute force, its budget, and its Python interface."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcbox.builtins import spans
from dcbox.builtins.spans import Spans, SpansQuery
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import native, sieve, tagged

import oracles
from engines import agreed, each_fast_engine, outcome
from harness import joined, raw

LIMIT = "regex execution limit exceeded"
patterns = oracles.regexes(
    [*oracles.LETTERS, oracles.one_of("é", "é"), oracles.none_of(".", oracles.INVALID)]
)


def brute_force(meaning, text):
    longest = ((at, max(oracles.ends(meaning, text, {at}), default=at)) for at in range(len(text)))
    return [(start, end) for start, end in longest if start < end]


def in_bytes(text, found):
    return [(len(raw(text[:start])), len(raw(text[:end]))) for start, end in found]


@given(patterns, oracles.texts)
def test_agrees_with_brute_force(meaning, lines):
    expected = joined(
        b"%d\t%d\t%d\t%s" % (number, start, end, raw(line)[start:end])
        for number, line in enumerate(lines, 1)
        for start, end in in_bytes(line, brute_force(meaning, line))
    )
    query = SpansQuery(raw(oracles.spell(meaning)))
    assert agreed(query, joined(lines)) == (expected, None)


@given(patterns, oracles.texts)
def test_the_interface_agrees_with_brute_force(meaning, lines):
    compiled, text = Spans(oracles.spell(meaning)), "\n".join(lines)
    assert compiled.find(text) == brute_force(meaning, text)
    assert compiled.find(raw(text)) == in_bytes(text, brute_force(meaning, text))


@given(patterns, oracles.texts, st.integers(1, 120), st.sampled_from([0, 300, tagged.CACHE_CELLS]))
def test_engines_stop_at_the_same_line(meaning, lines, steps, cache):
    query = SpansQuery(raw(oracles.spell(meaning)), REGEX.but(steps=steps))
    block = joined([*lines, "".join(char * 3 for char in lines[0])])  # Runs are taken at once.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sieve, "SMALL_BLOCK", 1)
        patch.setattr(tagged, "CACHE_CELLS", cache)
        patch.setattr(native, "CACHE_CELLS", cache)
        assert agreed(query, block)[1] in (None, LIMIT)


@each_fast_engine
def test_the_budget_is_that_of_match(engine):
    query = SpansQuery(b"b")
    assert outcome(query, b"a" * 1_999_999 + b"\n", engine) == (b"", None)
    for size in 2_000_000, 9_000_000:
        assert outcome(query, b"b\n" + b"a" * size + b"\n", engine) == (b"1\t0\t1\tb\n", LIMIT)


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
    assert 0 < len(compiled._engine._states) < 100
