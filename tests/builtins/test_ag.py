"""`ag` against an independent oracle, and on lines that `match` would refuse."""

from hypothesis import given

from dcbox.builtins.ag import Ag

import oracles
from engines import each_engine, outcome
from harness import built, joined


@each_engine
@given(oracles.ag_patterns, oracles.subjects)
def test_agrees_with_the_oracle(engine, meaning, lines):
    expected = joined(f"-:{line}" for line in lines if oracles.occurs(meaning, line))
    query = Ag(oracles.spell(meaning).encode())
    assert outcome(query, joined(lines), engine) == (expected, None)


def test_a_line_has_no_budget():
    line = b"a" * 2_100_000 + b"b\n"
    assert built("ag", "(a*)*b", stdin=line) == (b"-:" + line, b"", 0)
    assert built("ag", "c", stdin=line) == (b"", b"", 1)
