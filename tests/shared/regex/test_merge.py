"""Merging alternatives changes no result, and never costs a step."""

import re

from hypothesis import given
from hypothesis import strategies as st

from dcbox.builtins.lexmatch import Lexer
from dcbox.builtins.match import MatchParser
from dcbox.shared.regex.merge import merged
from dcbox.shared.regex.nfa import advance, close
from dcbox.shared.regex.program import Program

pieces = st.sampled_from([*"aaabbc.", "[ab]", "a*", "b?", "(a|ab)"])
branches = st.lists(st.lists(pieces, min_size=1, max_size=4).map("".join), min_size=2, max_size=7)
patterns = st.tuples(branches.map("|".join), st.sampled_from(["({})", "({})+c", "b({})?a"]))
patterns = patterns.map(lambda drawn: drawn[1].format(drawn[0]))
lines = st.text("aabbc", max_size=12)


def trace(tree, line):
    """At each position, the steps taken so far and whether a match ends there."""
    program, threads, steps = Program(tree), [], 0
    for byte in line.encode() + b"\n":
        entered = close(program, [*threads, 0], False, False)
        steps += len(entered)
        yield steps, program.match in entered
        threads = advance(program, entered, byte)


def test_words_share_their_start():
    assert (
        merged(MatchParser(b"abc|x|abd").pattern()).size == MatchParser(b"ab(c|d)|x").pattern().size
    )


@given(patterns, lines)
def test_the_same_matches_for_no_more_steps(pattern, line):
    tree = MatchParser(pattern.encode()).pattern()
    for before, after in zip(trace(tree, line), trace(merged(tree), line)):
        assert after[0] <= before[0]
        assert after[1] == before[1]


@given(patterns, st.lists(st.text("aabbc", max_size=5)))  # short, since `re` backtracks
def test_preference_is_kept(pattern, targets):
    lexer = Lexer(f'(_, "{pattern}", _)')
    for target in targets:
        ours, theirs = lexer.match(target), re.search(pattern, target)
        assert (ours and (ours.start, ours.end)) == (theirs and theirs.span())
