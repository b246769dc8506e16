"""`lexmatch` against `re` and brute force, its fast path and budget, and its Python interface."""

import itertools
import re
from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dcbox.builtins import lexmatch
from dcbox.builtins.lexmatch import Lexer, by_re, proof, query
from dcbox.builtins.lexmatch.machine import Machine
from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.shared import race
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import tagged
from dcbox.shared.regex.program import Program
from dcbox.shared.regex.sieve import Sieve

import oracles
from harness import joined, outcome, raw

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


@pytest.mark.parametrize("text", [True, False], ids=["text", "bytes"])
def test_fast_paths_equal_the_reference_and_stop_at_the_same_line(text, monkeypatch):
    monkeypatch.setattr(race, "SMALL_INPUT", 0)
    monkeypatch.setattr(query, "SMALL_INPUT", 0)
    monkeypatch.setattr(by_re, "_MOST_STARTS", 2)
    monkeypatch.setattr(tagged, "_IDLE_STEPS", -99)
    seen = Counter()
    letter = oracles.LETTERS[0]
    cannot_match = Sieve._cannot_match

    def counted(sieve, line):
        dropped = cannot_match(sieve, line)
        seen.update(long=dropped)
        return dropped

    monkeypatch.setattr(Sieve, "_cannot_match", counted)

    @example([("({}, _)", [letter])], ["a", "b"], REGEX.steps, False)
    @example([("({}, _)", [letter])], ["aab"], REGEX.steps, True)
    @example([("({}, _)", [letter])], ["a"], 1, True)
    @example([("({}, _)", [letter])], ["bbbbbbbbb"], 20, True)
    @given(any_arms, oracles.texts, st.integers(1, 200) | st.just(REGEX.steps), st.booleans())
    def check(drawn, lines, steps, scan):
        block, limits = joined([*lines, "a\t\\\rb"]), REGEX.but(steps=steps)
        slow, fast = (Lexmatch(sources(drawn), on, limits, scan=scan, text=text) for on in (1, 0))
        result = outcome(fast, block)
        assert result == outcome(slow, block)
        seen.update(limit=bool(result[1]))
        seen["re scan" if scan else "re"] += bool(fast._extractor and result[0])
        seen.update(slow=bool(slow._extractor))

    check()
    assert set(+seen) == {"limit", "re", "re scan", "long"}


@pytest.mark.parametrize(
    ("arm", "linear"),
    [
        ('(("[^ ]+" as a) " " ("[^ ]+" as b) " " (".*" as c))', True),
        ('(_, "ERROR " ("[[:digit:]]+" as code) " ", rest)', True),
        ('(_, "[0-9]+", _)', True),
        ('((".*" as key) "=" (".*" as value))', True),
        ('((".*?" as key) "=" (".*" as value))', True),
        ('"(ab|ac)*"', True),
        ('(_, "[0-9]+ ms", _)', False),
        ('".*=.*;"', False),
        ('"(a|aa)+"', False),
        ('"(a+)+b"', False),
        ('"(a*)*(b*)*"', True),
        ('"(a?|b?){20}c"', False),
        ('"(a|)*"', False),
        ('"(a|a){30}"', False),
    ],
)
def test_the_proof_that_backtracking_is_linear(arm, linear):
    (parsed,) = Machine([arm], REGEX, text=True, longest=False).arms
    assert proof.is_linear(Program(parsed.tree())) == linear


def test_re_gets_no_arm_without_a_proof():
    machine = Machine(['"a"', '"(a+)+b"'], REGEX, text=True, longest=False)
    assert by_re.extractor(machine.arms[:1], False, list)
    assert not by_re.extractor(machine.arms, False, list)


def test_a_line_with_too_many_starts_goes_to_the_tagged_engine():
    machine = Machine(['(_, "<[^>]*>;", _)'], REGEX, text=True, longest=False)
    extract = by_re.extractor(machine.arms, False, lambda _: [("tagged",)])
    targets = ["<>" * 64 + "<a>;", "<>" * 65 + "<a>;", "<>" * 64]
    assert extract(targets) == [("<a>;",), ("tagged",)]


@pytest.mark.parametrize("lead", ["a+", "a*?", "[ab]{2,}", "[^b]+?", ".*", "(^b|a)[^c]*", "a.*"])
@pytest.mark.parametrize("form", ["(_, {}, _)", "(before, {}, rest)"])
def test_re_skips_only_starts_that_cannot_be_the_first(lead, form, monkeypatch):
    monkeypatch.setattr(query, "SMALL_INPUT", 0)
    monkeypatch.setattr(by_re, "_MOST_STARTS", 1)
    block = joined("".join(text) for text in itertools.product("abc", repeat=6))
    for tail in "b", "ac", "$":
        arm = [raw(form.format(f'("{lead}" as x) "{tail}"'))]
        for scan in False, True:
            fast, slow = (Lexmatch(arm, reference, scan=scan) for reference in (False, True))
            assert outcome(fast, block) == outcome(slow, block)


def test_nested_captures_keep_their_order_in_re():
    block = b"abc\n" * race.SMALL_INPUT
    compiled = Lexmatch([b'((("a" as x) "b") as y, rest)'])
    assert outcome(compiled, block) == (b"a\tab\tc\n" * race.SMALL_INPUT, None)
    assert compiled._extractor


def test_a_huge_value_comes_out_whole():
    value = "é\t" * race.LONGEST_LINE + "end"
    expected = joined(["1\ta\t" + value.replace("\t", r"\t")])
    assert outcome(Lexmatch([b'("a" as x, rest)', b"_"]), joined(["a" + value])) == (expected, None)


def test_no_blow_up():
    for regex in "(a*)*b", "(a|aa)+b", "(a?){30}a{30}b", ".*.*.*=.*;":
        assert Lexer(f'(_, "{regex}" as x, _)').match("a" * 5000) is None


def test_the_budget_is_that_of_match_and_covers_a_whole_scan():
    long = b"b\n" + b"a" * 2_100_000 + b"\n"
    assert outcome(Lexmatch([b'(_, "b", _)']), long) == (b"b\n", LIMIT)
    assert outcome(Lexmatch([b'("a", _)']), long) == (b"a\n", None)
    looks_far_ahead = Lexmatch([b'("a*b|a", _)'], scan=True)
    assert outcome(looks_far_ahead, b"a" * 5000 + b"\n")[1] == LIMIT
    with pytest.raises(lexmatch.LimitError):
        Lexer('(_, "b", _)').match(long[2:-1])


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
