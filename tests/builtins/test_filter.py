"""`filter` against an independent oracle, and its limits on each engine."""

import itertools

import pytest
from hypothesis import given

from dcbox.builtins.filter import Filter
from dcbox.builtins.filter.parser import parse
from dcbox.shared.answers import evaluate
from dcbox.shared.answers.conditions import EQUAL
from dcbox.shared.answers.logic import ExpressionError
from dcbox.shared.limits import EXPRESSION

import oracles
from engines import agreed, each_engine, each_fast_engine, outcome
from harness import joined

LIMIT = "expression evaluation limit exceeded"


@given(oracles.expressions, oracles.tables)
def test_agrees_with_the_oracle(expression, rows):
    query = Filter(oracles.spell_expression(expression).encode())
    expected = joined("\t".join(row) for row in rows if oracles.holds(expression, row))
    assert agreed(query, joined(map("\t".join, rows))) == (expected, None)


@each_engine
@pytest.mark.parametrize(
    ("source", "steps"),
    [(b"$1==1", 3), (b"!$1==2", 5), (b"$1==1 || $1==2", 5), (b"$1==1 && $1<2", 8)],
)
def test_exact_step_counts_for_each_line(engine, source, steps):
    block = b"1\n1\n"
    assert outcome(Filter(source, EXPRESSION.but(steps=steps)), block, engine) == (block, None)
    assert outcome(Filter(source, EXPRESSION.but(steps=steps - 1)), block, engine) == (
        b"",
        LIMIT,
    )


@each_engine
def test_rows_before_the_limit_are_kept(engine):
    query = Filter(b"$1==1 || $1==2", EXPRESSION.but(steps=5))
    assert outcome(query, b"1\n2\n1\n", engine) == (b"1\n", LIMIT)


def test_node_limit():
    assert parse(b"!$1==1 && 1<2", EXPRESSION.but(size=8)).size == 8
    with pytest.raises(ExpressionError, match="more than 7 nodes"):
        parse(b"!$1==1 && 1<2", EXPRESSION.but(size=7))


@each_engine
@pytest.mark.parametrize("field", [b" 100", b"100 ", b"1_00", b"100\r", b"100.0", b"1e2"])
def test_almost_an_integer_is_text(engine, field):
    assert outcome(Filter(b"$1 >= 25"), field + b"\n", engine) == (b"", None)


SHORT_VALUES = [bytes(v) for size in range(5) for v in itertools.product(b"-+0125.a", repeat=size)]
LITERALS = "0,-0,00,+0,1,-1,+2,10,12,-12,012,-020,201,-,1a,"


@each_fast_engine
@pytest.mark.parametrize("op", oracles.OPERATORS)
def test_a_literal_against_every_short_value(engine, op):
    compare = oracles.OPERATORS[op]
    for literal in LITERALS.encode().split(b","):
        expected = joined(v for v in SHORT_VALUES if compare(evaluate.order(v, literal), EQUAL))
        query = Filter(b'$1 %s "%s"' % (op.encode(), literal))
        assert outcome(query, joined(SHORT_VALUES), engine) == (expected, None)


@each_fast_engine
@pytest.mark.parametrize("op", oracles.OPERATORS)
def test_every_pair_of_short_values(engine, op):
    values = [v for v in SHORT_VALUES if len(v) < 4 and not set(v) & set(b"25.")]
    rows = joined(map(b"\t".join, itertools.product(values, values)))
    query = Filter(f"$1 {op} $2".encode())
    assert outcome(query, rows, engine) == outcome(query, rows, "reference")
