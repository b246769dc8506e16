"""`lexmatch` against `re` and brute force, its engines and budget, and its Python interface."""

import itertools
import re
from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dcbox.builtins import lexmatch
from dcbox.builtins.lexmatch import Lexer
from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import sieve

import oracles
from engines import agreed, each_engine, each_fast_engine, outcome
from harness import joined, raw

LIMIT = "regex execution limit exceeded"
LEAVES = [*oracles.LETTERS, *oracles.CLASSES, oracles.DOT, oracles.one_of("é", "é")]
LEAVES += [("^",), ("$",), ("empty",)]
GREEDY = list(oracles.BOUNDS)
ANY_QUANTIFIER = GREEDY + [f"{quantifier}?" for quantifier in GREEDY]
# lexmatch's spelling and re's of each form, around the captures
FORMS = {
    "({})": r"{}\Z",
    "({}, _)": "{}",
    "({}, rest)": "{}(.*)",
    "(_, {}, _)": ".*?{}",
    "(before, {}, rest)": "(.*?){}(.*)",
}


def arms(quantifiers, forms):
    pieces = st.lists(oracles.regexes(LEAVES, quantifiers, max_leaves=4), min_size=1, max_size=3)
    return st.lists(st.tuples(st.sampled_from(forms), pieces), min_size=1, max_size=3)


any_arms = arms(ANY_QUANTIFIER, list(FORMS))


def spell(form, pieces):
    return form.format(" ".join(f'("{oracles.spell(p)}" as v{n})' for n, p in enumerate(pieces)))


def sources(drawn):
    return [raw(spell(*arm)) for arm in drawn]


def for_re(form, pieces):
    groups = "".join("({})".format(oracles.spell(piece, "(?:", r"\Z")) for piece in pieces)
    return re.compile(FORMS[form].format(groups), re.DOTALL)


def first_match(drawn, target):
    for number, arm in enumerate(drawn, 1):
        if found := for_re(*arm).match(target):
            return number, *found.groups()
    return None


@settings(max_examples=3 * settings().max_examples)
@given(any_arms, oracles.texts)
def test_first_match_captures_are_those_of_re(drawn, lines):
    lexer = Lexer(*(spell(*arm) for arm in drawn))
    for target in [*lines, "\n".join(lines[:2])]:
        found = lexer.match(target)
        assert (found and (found.arm, *found.variables.values())) == first_match(drawn, target)


@pytest.mark.parametrize("outer", ANY_QUANTIFIER)
def test_loops_that_can_match_nothing_end_as_in_re(outer):
    targets = ["", "a", "b", "ab", "ba", "aab", "abab", "bbac", "abbac"]
    for body in "|a", "a||b", "a*|b", "a*?", "a??b??", "(?:|a)*b?", "^|a", "(?:b||a){1,2}":
        for tail in "", "b", "c":
            regex = f"(?:{body}){outer}{tail}"
            lexer = Lexer(f'("{regex}", _)')
            for target in targets:
                ours, theirs = lexer.match(target), re.match(regex, target)
                assert (ours and ours.end) == (theirs and theirs.end()), (regex, target)


@given(arms(GREEDY, ["({})", "({}, _)"]), oracles.texts)
def test_the_longest_match_is_that_of_brute_force(drawn, lines):
    lexer = Lexer(*(spell(*arm) for arm in drawn), longest=True)
    for target in lines:
        options = [
            (end, -number)
            for number, (form, pieces) in enumerate(drawn, 1)
            for end in oracles.ends(("cat", pieces), target, {0})
            if form != "({})" or end == len(target)
        ]
        found = lexer.match(target)
        assert (found and (found.end, -found.arm)) == max(options, default=None)
        if found:
            at = 0
            for piece, value in zip(drawn[found.arm - 1][1], found.variables.values()):
                assert target.startswith(value, at)
                assert at + len(value) in oracles.ends(piece, target, {at})
                at += len(value)
            assert at == found.end


@given(any_arms, oracles.texts)
def test_scanning_is_matching_again_on_the_rest(drawn, lines):
    lexer = Lexer(*(spell(*arm) for arm in drawn))
    for target in lines:
        expected, rest = [], target
        while found := lexer.match(rest):
            expected.append((found.arm, found.text))
            rest = rest[found.end :]
            if not (rest and found.end):
                break
        assert [(found.arm, found.text) for found in lexer.scan(target)] == expected


def test_engines_equal_the_reference_and_stop_at_the_same_line(monkeypatch):
    monkeypatch.setattr(sieve, "SMALL_BLOCK", 1)
    seen = {True: Counter(), False: Counter()}
    letter = oracles.LETTERS[0]

    @example([("({}, _)", [letter])], ["a", "b"], REGEX.steps, False)
    @example([("({}, _)", [letter])], ["aab"], REGEX.steps, True)
    @example([("({}, _)", [letter])], ["a"], 1, True)
    @example([("({}, _)", [letter])], ["bbbbbbbbb"], 20, True)
    @given(any_arms, oracles.texts, st.integers(1, 200) | st.just(REGEX.steps), st.booleans())
    def check(drawn, lines, steps, scan):
        for text in True, False:
            query = Lexmatch(sources(drawn), REGEX.but(steps=steps), scan=scan, text=text)
            out, error = agreed(query, joined([*lines, "a\t\\\rb"]))
            seen[text].update({"limit": bool(error), "scan" if scan else "once": bool(out)})

    check()
    assert set(+seen[True]) == set(+seen[False]) == {"limit", "once", "scan"}


@pytest.mark.parametrize("lead", ["a+", "a*?", "[ab]{2,}", "[^b]+?", ".*", "(^b|a)[^c]*", "a.*"])
@pytest.mark.parametrize("form", ["(_, {}, _)", "(before, {}, rest)"])
def test_a_search_finds_the_first_start(lead, form):
    block = joined("".join(text) for text in itertools.product("abc", repeat=5))
    for tail, scan in itertools.product(["b", "ac", "$"], [False, True]):
        query = Lexmatch([raw(form.format(f'("{lead}" as x) "{tail}"'))], scan=scan)
        agreed(query, block)


@each_engine
def test_nested_captures_keep_their_order(engine):
    query = Lexmatch([b'((("a" as x) "b") as y, rest)'])
    assert outcome(query, b"abc\n" * 999, engine) == (b"a\tab\tc\n" * 999, None)


@each_engine
def test_a_huge_value_comes_out_whole(engine):
    value = "é\t" * (1 << 20) + "end"
    expected = joined(["1\ta\t" + value.replace("\t", r"\t")])
    query = Lexmatch([b'("a" as x, rest)', b"_"])
    assert outcome(query, joined(["a" + value]), engine) == (expected, None)


def test_no_blow_up():
    for regex in "(a*)*b", "(a|aa)+b", "(a?){30}a{30}b", ".*.*.*=.*;":
        assert Lexer(f'(_, "{regex}" as x, _)').match("a" * 5000) is None


@each_fast_engine
def test_the_budget_is_that_of_match_and_covers_a_whole_scan(engine):
    long = b"b\n" + b"a" * 2_100_000 + b"\n"
    assert outcome(Lexmatch([b'(_, "b", _)']), long, engine) == (b"b\n", LIMIT)
    assert outcome(Lexmatch([b'("a", _)']), long, engine) == (b"a\n", None)
    looks_far_ahead = Lexmatch([b'("a*b|a", _)'], scan=True)
    assert outcome(looks_far_ahead, b"a" * 5000 + b"\n", engine)[1] == LIMIT


def test_the_interface_has_the_budget_too():
    with pytest.raises(lexmatch.LimitError):
        Lexer('(_, "b", _)').match("a" * 2_100_000)


def test_counting_words():
    lexer = Lexer(
        r'("\n", rest)', r'("[^ \t\r\n]+" as word, rest)', '(".", rest)', '""', "_", longest=True
    )
    data, lines, words, chars = b"Hello World\nThis is MoonBit.", 0, 0, 0
    while (found := lexer.match(data)).arm != 4:
        lines, words = lines + (found.arm == 1), words + (found.arm == 2)
        chars += len(found["word"]) if found.arm == 2 else found.arm == 3
        data = found["rest"]
    assert (lines, words, chars) == (1, 5, 27)


def test_taking_a_protocol():
    lexer = Lexer('(("(?i:ftp|http(s)?)" as protocol) "://", _)', longest=True)
    assert lexer.match("https://example.com")["protocol"] == "https"
    assert lexer.match(b"FTP://example.com").variables == {"protocol": b"FTP"}
    assert lexer.match("mailto:x") is None


def test_searching_a_log_whose_last_line_is_unterminated():
    entries = [
        ("INFO", "12:00:00", "Starting"),
        ("ERROR", "12:05:00", "No start"),
        ("WARN", "12:10:00", "Short of memory"),
        ("ERROR", "12:20:00", "Crashed"),
        ("ERROR", "12:25:00", "No restart"),
    ]
    log = "\n".join(f"{level} 2024-01-01 {time} {text}" for level, time, text in entries)
    two = "[[:digit:]]{2}"
    stamp = f'"[[:digit:]]{{4}}-{two}-{two} {two}:{two}:{two}" as time'
    lexer = Lexer(rf'(_, "ERROR[ ]*" ({stamp}) "[ ]*" ("[^\n]*" as text) "\n", next)')
    assert [found.variables for found in lexer.scan(log)] == [
        {"time": "2024-01-01 12:05:00", "text": "No start"},
        {"time": "2024-01-01 12:20:00", "text": "Crashed"},
    ]
    assert lexer.match(log)["next"] == log[log.index("WARN") :]


def test_a_dot_takes_a_newline_and_a_dollar_only_the_end():
    assert Lexer('"a.b"').match("a\nb").text == "a\nb"
    assert Lexer('("a$", _)').match("a\n") is None


def test_errors_are_typed():
    with pytest.raises(lexmatch.PatternError) as caught:
        Lexer('"a"', '"é{"')
    assert (caught.value.what[:20], caught.value.byte) == ("arm 2: invalid count", 4)
    with pytest.raises(lexmatch.PatternError, match="the target is bytes"):
        Lexer(r'"\u00e9"').match(b"")
