"""Every plan that a planner can offer equals the reference engine, and each kind is really run."""

import itertools
import random
from collections import Counter

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from dcbox.builtins import ag, match
from dcbox.builtins import filter as filter_applet
from dcbox.builtins.filter import as_loop, as_regex, evaluate, normal
from dcbox.builtins.filter import plans as filter_plans
from dcbox.shared import race
from dcbox.shared.limits import REGEX
from dcbox.shared.regex import bitstream, chains, long_lines, needles, plans
from dcbox.shared.regex.nfa import Nfa
from dcbox.shared.regex.program import Program
from dcbox.shared.regex.simplify import simplify
from dcbox.shared.regex.tree import SHALLOW, walk

import oracles
from cases import filter_cases, match_cases
from harness import joined, outcome, raw


@pytest.fixture
def taken(monkeypatch):
    """`taken.watch(owner, name, label)` counts the calls that return something."""

    class Taken(Counter):
        def watch(self, owner, name, label=None):
            original = getattr(owner, name)

            def spy(*arguments):
                result = original(*arguments)
                self[label or name] += bool(result)
                return result

            monkeypatch.setattr(owner, name, spy)

        def watch_plans(self, owner, name, label):
            """For a function that makes plans: `label` tells their kinds apart by its arguments."""
            original = getattr(owner, name)

            def spy(*arguments):
                plan = original(*arguments)

                def counted(block):
                    selected = plan(block)
                    self[label(*arguments)] += bool(selected)
                    return selected

                return plan and counted

            monkeypatch.setattr(owner, name, spy)

    return Taken()


@pytest.fixture
def every_plan(monkeypatch):
    """Have planners offer even the plans that the sample says will lose."""
    monkeypatch.setattr(plans._View, "is_rare", lambda *_: False)
    monkeypatch.setattr(plans._View, "is_crowded", lambda *_: False)


def check_regex_plans(tree, block, sample=None):
    reference = race.line_by_line(Nfa(Program(tree), REGEX).matches)
    expected = reference(block)
    for plan in plans.Planner(tree, reference)(sample or block):
        assert plan(block) == expected


def check_filter_plans(source, block, sample=None):
    expected, _ = outcome(filter_applet.Filter(source, reference=True), block)
    planner = filter_plans.Planner(filter_applet.parse(source), lambda _: expected)
    for plan in planner(sample or block):
        assert plan(block) == expected


def test_regex_plans(taken, every_plan):
    def kind(found, table):
        return type(found[0]).__name__, bool(table), len(found) > 1

    taken.watch_plans(plans, "holding", kind)
    taken.watch_plans(plans, "search_each_line", lambda _, table: ("each line", bool(table)))
    taken.watch_plans(plans, "bitstream", lambda *_: "bit streams")
    taken.watch_plans(plans, "narrowed", lambda *_: "narrowed")

    @example((b"a[b-d]", None), ["ab"], ["ab"])
    @example((b"a[b-d]|e[b-d]", None), ["ab"], ["ab"])
    @given(oracles.match_patterns(), oracles.subjects, oracles.subjects)
    def check(drawn, lines, others):
        for padding in "", "eeeeeee":  # Short lines and longer ones leave bit streams differently.
            block = joined(line + padding for line in lines)
            check_regex_plans(match.parse(drawn[0]), block, joined(others))

    check()
    flags = False, True
    assert set(+taken) == {
        *itertools.product(["Literal", "Pivoted"], flags, flags),
        *(("each line", flag) for flag in flags),
        "bit streams",
        "narrowed",
    }


@given(oracles.ag_patterns, oracles.subjects)
def test_regex_plans_with_anchors_anywhere(meaning, lines):
    check_regex_plans(ag.parse(oracles.spell(meaning).encode()), joined(lines))


@pytest.mark.parametrize(
    ("pattern", "simple"),
    [("aa*b", "ab"), ("aaa*b", "aab"), ("[ab][ab]*c", "[ab]c"), ("ba*c", "ba*c"), ("aa?c", "aa?c")],
)
def test_a_run_is_trimmed_however_it_is_written(pattern, simple):
    def shape(tree):
        return [getattr(node, "ranges", type(node)) for node in walk(tree)]

    assert shape(simplify(match.parse(raw(pattern)))) == shape(match.parse(raw(simple)))


def test_regex_plans_on_every_short_sequence(every_plan):
    """Required literals are lost at the joints between parts, so every joint is tried."""
    texts = ("".join(text) for size in range(5) for text in itertools.product("abc", repeat=size))
    block = joined(texts)
    pieces = ["a", "b+", "a*", "c?", "[ab]", "[^a]+", "(ab|a)", "(ab)+"]
    for index, parts in enumerate(itertools.product(pieces, repeat=3)):
        pattern = ["{}", "^{}", "{}$", "^{}$", "c{}c"][index % 5].format("".join(parts))
        check_regex_plans(match.parse(pattern.encode()), block)


@pytest.mark.parametrize("row", match_cases.MATCHES, ids=lambda row: ascii(row[0])[:30])
def test_regex_plans_on_the_case_table(row, every_plan):
    tree = match.parse(raw(row[0]))
    if tree.depth <= SHALLOW:
        check_regex_plans(tree, joined([*row[1], *row[2]]))
    else:
        assert not isinstance(match.Match(raw(row[0]))._search._scan, race.Race)


@pytest.mark.parametrize("size", [63, 64, 65, 130, 255, 256, 257, 300])
@pytest.mark.parametrize("unit", ["a", "[ab]", "a+b"])
def test_regex_plans_where_needles_are_cut_short(size, unit, every_plan):
    text = "ab" if unit == "a+b" else "a"
    block = joined([text * size + "c", text * (size - 1) + "c", text * size, "c" + text * size])
    check_regex_plans(match.parse(f"{unit * size}c".encode()), block)


def test_every_byte_is_spelled_as_itself(every_plan):
    block = joined(bytes([97, byte, 98]) for byte in range(256) if byte != 10)
    for byte in range(1, 130):
        member = b"\\" * (byte in b"\\]^-") + bytes([byte])
        for pattern in b"a[%s]b" % member, b"a[%s-\xff]b" % member, b"a[^%s]b" % member:
            check_regex_plans(match.parse(pattern), block)


@pytest.mark.parametrize(
    ("pattern", "safe"),
    [
        (b"x[0-9]+y", True),
        (b"^a*b", True),
        (b"a[a-z]+0", False),
        (b"x[a-c]+c", False),
        (b"xa*b*c", False),
    ],
)
def test_re_gets_only_runs_that_are_fenced(pattern, safe):
    found = chains.chains_of(match.parse(pattern), 1)
    assert (needles.search_each_line(found, None) is not None) == safe
    assert any(b"*" in needle.text[:-2] for needle in needles.pivots(found[0])) == safe


def test_bit_streams_give_up_on_a_long_repeated_group():
    plan = bitstream.bitstream(match.parse(b"x(ab)+c"), lambda _: b"fallback")
    assert plan(b"x" + b"ab" * 20 + b"c\n") == b"x" + b"ab" * 20 + b"c\n"
    assert plan(b"x" + b"ab" * 2000 + b"c\n") == b"fallback"


def test_long_line_verdicts_hold_within_the_budget(monkeypatch):
    monkeypatch.setattr(race, "SMALL_INPUT", 0)
    seen = Counter()

    @example((b"abcd", None), ["aaaaaaaaabcd", "aaaaaaaaabc"])
    @given(oracles.match_patterns(), oracles.subjects)
    def check(drawn, lines):
        tree = match.parse(drawn[0])
        program = Program(tree)
        for steps in 8, 15, 30, 60, 120:
            limits = REGEX.but(steps=steps)
            proofs = long_lines.LongLines(tree, program, limits)
            for line in joined(lines).splitlines(keepends=True):
                verdict = proofs.verdict(line)
                if verdict is not None:
                    assert verdict == Nfa(program, limits).matches(line)
                seen[verdict] += len(line) - 1 > limits.safe_length(len(program.code))

    check()
    assert set(+seen) == {True, False, None}


def test_huge_lines_are_decided_by_their_literals(monkeypatch):
    monkeypatch.setattr(long_lines, "LONGEST_LINE", 0)
    seen = set()

    @example(oracles.LETTERS[0], ["a", "b"])
    @example(oracles.CLASSES[0], ["a"])
    @given(oracles.ag_patterns, oracles.subjects)
    def check(meaning, lines):
        tree = ag.parse(oracles.spell(meaning).encode())
        proofs = long_lines.LongLines(tree, Program(tree), REGEX)
        for line in lines:
            verdict = proofs.verdict(joined([line]))
            assert verdict in (None, oracles.occurs(meaning, line))
            seen.add(verdict)

    check()
    assert seen == {True, False, None}


@pytest.mark.parametrize(
    ("pattern", "streams"),
    [(b"a" * 4096, 0), (b"a" + b"(a|b)" * 40 + b"c", 1)],
    ids=["opening", "count"],
)
def test_long_lines_are_spared_the_dfa(pattern, streams, taken, monkeypatch):
    monkeypatch.setattr(race, "SMALL_INPUT", 0)
    taken.watch(long_lines, "Planes")
    query = match.Match(pattern)
    query._search._matches = None  # calling it would fail
    line = bytes(random.Random(1).choices(b"abb", k=20_000)) + b"\n"
    assert (outcome(query, line), taken["Planes"]) == ((b"", None), streams)


def test_filter_plans(taken):
    taken.watch_plans(filter_plans, "as_regex", lambda _: "regex")
    taken.watch_plans(filter_plans, "narrowed", lambda *_: "narrowed")
    taken.watch_plans(
        as_loop.Loops, "_loop", lambda _, split, *rest: (split.split("(b")[0], rest[2:] == (True,))
    )

    @example(("==", 1, '"a"'), [["a", "b"]], [["a"]])
    @example(("<", 3, 4), [["", "", "1", "2"]], [[""] * 5])
    @example(("<", 4, 3), [["", "", "2", "1", ""]], [[""]])
    @given(oracles.expressions, oracles.tables, oracles.tables)
    def check(expression, rows, others):
        source = oracles.spell_expression(expression).encode()
        for sample in rows, others:
            check_filter_plans(source, joined(map("\t".join, rows)), joined(map("\t".join, sample)))

    check()
    assert set(+taken) == {
        "regex",
        "narrowed",
        ("(row[:-1] + padding).split", False),
        *itertools.product(["row.split", "row.rsplit"], [False, True]),
    }


@pytest.mark.parametrize("row", filter_cases.MATCHES, ids=lambda row: ascii(row[0])[:30])
def test_filter_plans_on_the_case_table(row):
    check_filter_plans(raw(row[0]), joined([*row[1], *row[2]]))


SHORT_VALUES = [bytes(v) for size in range(5) for v in itertools.product(b"-+0125.a", repeat=size)]
LITERALS = [
    "0",
    "-0",
    "00",
    "+0",
    "1",
    "-1",
    "+2",
    "10",
    "12",
    "-12",
    "012",
    "-020",
    "201",
    "-",
    "1a",
    "",
]


@pytest.mark.parametrize("op", oracles.OPERATORS)
@pytest.mark.parametrize("literal", LITERALS)
def test_a_literal_against_every_short_value(op, literal):
    tree = normal.normal(filter_applet.parse(f'$1 {op} "{literal}"'.encode()))
    compare = oracles.OPERATORS[op]
    expected = joined(v for v in SHORT_VALUES if compare(evaluate.order(v, literal.encode()), 0))
    for plan in as_regex.as_regex(tree), as_loop.Loops(tree).general:
        assert plan(joined(SHORT_VALUES)) == expected


@pytest.mark.parametrize("op", oracles.OPERATORS)
def test_every_pair_of_short_values(op):
    values = [v for v in SHORT_VALUES if len(v) < 4 and not set(v) & set(b"25.")]
    check_filter_plans(
        f"$1 {op} $2".encode(), joined(map(b"\t".join, itertools.product(values, values)))
    )


def test_a_small_input_is_not_planned_and_a_growing_one_is_planned_again():
    samples = []
    plan = race.Race(lambda _: b"plain", lambda: lambda sample: samples.append(sample) or [bytes])
    block = b"abcdefg\n" * (race.SMALL_INPUT // 8)
    assert (plan(block), samples) == (b"plain", [])
    assert {plan(block) for _ in range(100)} == {block}
    assert len(samples) == 2
    assert {line for sample in samples for line in sample.splitlines()} == {b"abcdefg"}


@given(st.permutations([1.0, 1.2, 3.0, 50.0]))
def test_the_race_picks_the_quickest_despite_a_cold_start(costs):
    clock = [0.0]

    def costing(cost):
        runs = itertools.count()
        return lambda _: clock.append(clock[-1] + cost + (cost == 1.0 and not next(runs)))

    candidates = [costing(cost) for cost in costs]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(race, "perf_counter", lambda: clock[-1])
        assert race.fastest(candidates, b"\n") is candidates[costs.index(1.0)]
