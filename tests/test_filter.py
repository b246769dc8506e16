"""`filter` against an independent oracle, and its limits on each engine."""

import pytest
from hypothesis import given

from dcbox.builtins.filter import Filter
from dcbox.builtins.filter.lexer import ExpressionError
from dcbox.builtins.filter.parser import parse
from dcbox.shared.limits import EXPRESSION

import oracles
from harness import joined, outcome

LIMIT = "expression evaluation limit exceeded"
each_engine = pytest.mark.parametrize("reference", [True, False], ids=["reference", "default"])


@each_engine
@given(oracles.expressions, oracles.tables)
def test_agrees_with_the_oracle(reference, expression, rows):
    query = Filter(oracles.spell_expression(expression).encode(), reference)
    expected = joined("\t".join(row) for row in rows if oracles.holds(expression, row))
    assert outcome(query, joined(map("\t".join, rows))) == (expected, None)


@each_engine
@pytest.mark.parametrize(
    ("source", "steps"),
    [(b"$1==1", 3), (b"!$1==2", 5), (b"$1==1 || $1==2", 5), (b"$1==1 && $1<2", 8)],
)
def test_exact_step_counts_for_each_line(reference, source, steps):
    block = b"1\n1\n"
    assert outcome(Filter(source, reference, EXPRESSION.but(steps=steps)), block) == (block, None)
    assert outcome(Filter(source, reference, EXPRESSION.but(steps=steps - 1)), block) == (
        b"",
        LIMIT,
    )


@each_engine
def test_rows_before_the_limit_are_kept(reference):
    query = Filter(b"$1==1 || $1==2", reference, EXPRESSION.but(steps=5))
    assert outcome(query, b"1\n2\n1\n") == (b"1\n", LIMIT)


def test_node_limit():
    assert parse(b"!$1==1 && 1<2", EXPRESSION.but(size=8)).size == 8
    with pytest.raises(ExpressionError, match="more than 7 nodes"):
        parse(b"!$1==1 && 1<2", EXPRESSION.but(size=7))


@pytest.mark.parametrize("field", [b" 100", b"100 ", b"1_00", b"100\r", b"100.0", b"1e2"])
def test_almost_an_integer_is_text(field):
    assert outcome(Filter(b"$1 >= 25"), field + b"\n") == (b"", None)
