"""Needles never lose a match: not in the kernel's sieve, and not in the one for Python."""

import itertools

import pytest
from hypothesis import given

from dcbox.builtins.ag import Ag
from dcbox.builtins.match import Match, MatchParser
from dcbox.shared.regex import needles, sieve

import oracles
from cases import match_cases
from engines import agreed
from harness import joined, raw, slow


@pytest.fixture(autouse=True, scope="module")
def always_sift():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(needles, "_TOO_COMMON", 99)
        patch.setattr(needles, "_TOO_COMMON_FOR_OTHERS", 99)
        patch.setattr(sieve, "SMALL_BLOCK", 1)
        yield


@pytest.mark.parametrize(
    ("pattern", "found", "exact"),
    [
        (b"error", [b"error"], True),
        (b"^ab$", [b"\nab\n"], True),
        (b"colou?r", [b"color", b"colour"], True),
        (b"a.*zzz", [b"zzz"], False),
        (b"a*", [], False),
    ],
)
def test_what_is_sought(pattern, found, exact):
    chosen = needles.Needles(MatchParser(pattern).pattern(), b"aaaa", text=False)
    assert ([b"".join(each) for each in chosen.found], chosen.exact) == (found, exact)


@pytest.mark.parametrize(
    ("pattern", "others"),
    [(b"a.*zzz", [b"a"]), (b"a.*zzz|yy", [b"a", b"yy"]), (b"zzz.*a$", [b"a\n"]), (b"zz.*", [])],
)
def test_what_else_is_sought(pattern, others):
    chosen = needles.Needles(MatchParser(pattern).pattern(), b"aaaa", text=False)
    assert [b"".join(each) for each in chosen.others()] == others


@pytest.mark.parametrize("pattern", [b"^a.*zzz", b"zzz.*a$", b"zzz.*ab", b"b.*zzz"])
def test_another_needle_at_each_place_in_a_line(pattern):
    shapes = "a{}zzz", "zzz{}a", "zzz{}ab", "{}bzzz", "zzz{}"
    agreed(Match(pattern), joined(x.format("-" * n) for n in range(140) for x in shapes))


@given(oracles.match_patterns(), oracles.subjects)
def test_any_pattern(drawn, lines):
    agreed(Match(drawn[0]), joined([*lines, *(line + "eeeeeee" for line in lines), "-" * 99]))


@given(oracles.ag_patterns, oracles.subjects)
def test_anchors_anywhere(meaning, lines):
    agreed(Ag(oracles.spell(meaning).encode()), joined(lines))


@pytest.mark.parametrize("step", [7, *slow(1)])
def test_every_short_sequence(step):
    """Required literals are lost at the joints between parts, so every joint is tried."""
    texts = ("".join(text) for size in range(5) for text in itertools.product("abc", repeat=size))
    block = joined(texts)
    pieces = ["a", "b+", "a*", "c?", "[ab]", "[^a]+", "(ab|a)", "(ab)+"]
    for index, parts in [*enumerate(itertools.product(pieces, repeat=3))][::step]:
        pattern = ["{}", "^{}", "{}$", "^{}$", "c{}c"][index % 5].format("".join(parts))
        agreed(Match(pattern.encode()), block)


@pytest.mark.parametrize("row", match_cases.MATCHES, ids=lambda row: ascii(row[0])[:30])
def test_the_case_table(row):
    agreed(Match(raw(row[0])), joined([*row[1], *row[2]]))


@pytest.mark.parametrize(
    "size", [14, 15, 16, 17, 63, 64, 65, 127, 128, *slow(130, 255, 256, 257, 300)]
)
@pytest.mark.parametrize("unit", ["a", "[ab]", "a+b"])
def test_needles_that_are_cut_short(size, unit):
    text = "ab" if unit == "a+b" else "a"
    block = joined([text * size + "c", text * (size - 1) + "c", text * size, "c" + text * size])
    agreed(Match(f"{unit * size}c".encode()), block)


@pytest.mark.parametrize("step", [9, *slow(1)])
def test_every_byte_is_sought_as_itself(step):
    block = joined(bytes([97, byte, 98]) for byte in range(256) if byte != 10)
    for byte in range(1, 130, step):
        member = b"\\" * (byte in b"\\]^-") + bytes([byte])
        for pattern in b"a[%s]b" % member, b"a[%s-\xff]b" % member, b"a[^%s]b" % member:
            agreed(Match(pattern), block)
