"""`ag` against an independent oracle, and on lines that `match` would refuse."""

from hypothesis import given

from dcbox.builtins.ag import Ag

import oracles
from engines import agreed
from harness import built, joined


@given(oracles.ag_patterns, oracles.subjects)
def test_agrees_with_the_oracle(meaning, lines):
    expected = joined(f"-:{line}" for line in lines if oracles.occurs(meaning, line))
    query = Ag(oracles.spell(meaning).encode())
    assert agreed(query, joined(lines)) == (expected, None)


def test_a_line_has_no_budget():
    line = b"a" * 2_100_000 + b"b\n"
    assert built("ag", "(a*)*b", stdin=line) == (b"-:" + line, b"", 0)
    assert built("ag", "c", stdin=line) == (b"", b"", 1)
