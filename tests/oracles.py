"""Random queries with their meanings, worked out without any of dcbox's code.

A regex is drawn as nested tuples. `ends` gives its meaning straight from the definitions, as the
set of places where a match from one start can end. `spell` writes it in a dialect.
"""

import operator
import re

from hypothesis import strategies as st


def regexes(leaves, quantifiers=("*", "+", "?"), max_leaves=10):
    """`leaves` are ("set", spelling, test), ("^",), ("$",) or ("empty",)."""

    def grow(inner):
        several = st.lists(inner, min_size=2, max_size=4)
        return st.one_of(
            st.tuples(st.just("cat"), several),
            st.tuples(st.just("cat"), several),
            st.tuples(st.just("alt"), several),
            st.tuples(st.just("rep"), inner, st.sampled_from(quantifiers)),
        )

    leaf = st.sampled_from(leaves)
    repeated = st.tuples(st.just("rep"), leaf, st.sampled_from(quantifiers))
    return st.recursive(st.one_of(leaf, leaf, repeated), grow, max_leaves=max_leaves)


def one_of(spelling, members):
    return ("set", spelling, members.__contains__)


def none_of(spelling, members):
    return ("set", spelling, lambda char: char not in members)


LETTERS = [one_of(char, char) for char in "aabbc"]
CLASSES = [one_of("[ab]", "ab"), one_of("[b-d]", "bcd"), none_of("[^a]", "a")]
DOT = none_of(".", "")
BOUNDS = {"*": (0, None), "+": (1, None), "?": (0, 1), "{2}": (2, 2), "{2,}": (2, None)}
BOUNDS.update({"{0,2}": (0, 2), "{1,3}": (1, 3), "{0}": (0, 0)})


def spell(node, opening="(", end="$"):
    def inner(child, bare):
        text = spell(child, opening, end)
        return text if child[0] in bare else f"{opening}{text})"

    kind = node[0]
    if kind == "cat":
        return "".join(inner(child, ("set", "rep", "cat", "^", "$")) for child in node[1])
    if kind == "alt":
        return "|".join(spell(child, opening, end) for child in node[1])
    if kind == "rep":
        return inner(node[1], ("set",)) + node[2]
    return node[1] if kind == "set" else {"^": "^", "$": end, "empty": ""}[kind]


def ends(node, text, starts):
    kind = node[0]
    if kind == "set":
        return {at + 1 for at in starts if at < len(text) and node[2](text[at])}
    if kind == "cat":
        for child in node[1]:
            starts = ends(child, text, starts)
        return starts
    if kind == "alt":
        return set().union(*(ends(child, text, starts) for child in node[1]))
    if kind == "rep":
        return _repeated(node[1], *BOUNDS[node[2]], text, starts)
    return starts & {"^": {0}, "$": {len(text)}, "empty": starts}[kind]


def _repeated(body, least, most, text, starts):
    for _ in range(least):
        starts = ends(body, text, starts)
    for _ in range(len(text) if most is None else most - least):
        if (more := starts | ends(body, text, starts)) == starts:
            break
        starts = more
    return starts


def occurs(node, text):
    return bool(ends(node, text, set(range(len(text) + 1))))


@st.composite
def match_patterns(draw):
    """(PATTERN, its meaning) in the dialect of `match`."""
    body = draw(regexes([*LETTERS, *CLASSES, DOT, one_of(r"\.", "."), one_of("\n", "")]))
    begin, end = draw(st.sampled_from(["", "", "^"])), draw(st.sampled_from(["", "", "$"]))
    meaning = ("cat", [(begin or "empty",), body, (end or "empty",)])
    return (begin + spell(body) + end).encode(), meaning


ag_patterns = regexes(
    [*LETTERS, *CLASSES, none_of(".", "\0"), one_of("[].]", "]."), ("^",), ("$",), ("empty",)], "*?"
)
subjects = st.lists(st.text("aaabbbcd.\0", max_size=12), min_size=1, max_size=12)
INVALID = "\udcff"  # the byte FF, which is not UTF-8
_text = st.lists(st.sampled_from(f"aaabbbcé€{INVALID}"), max_size=8).map("".join)
texts = st.lists(_text, min_size=1, max_size=8)

OPERATORS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
OPERATORS.update({">": operator.gt, ">=": operator.ge})

values = st.one_of(
    st.integers(-12, 120).map(str),
    st.text("0019+-", max_size=4),
    st.text("019-a _.\r\x01é", max_size=3),
    st.sampled_from(["", "a", "ab", "25", "9" * 20, "1" + "0" * 20]),
)
_fields = st.integers(1, 4)
_literals = st.one_of(
    values.map(lambda value: f'"{value}"'),
    st.sampled_from(['"a\tb"', '"\n"', "-0", "007", "-01", "9" * 20]),
    st.integers(-12, 120).map(str),
)
_operators = st.sampled_from(list(OPERATORS))
expressions = st.recursive(
    st.one_of(
        st.tuples(_operators, _fields, _literals),
        st.tuples(_operators, _fields | _literals, _fields | _literals),
    ),
    lambda inner: (
        st.tuples(st.just("!"), inner) | st.tuples(st.sampled_from(["&&", "||"]), inner, inner)
    ),
    max_leaves=5,
)
ragged_tables = st.lists(st.lists(values, min_size=1, max_size=5), min_size=1, max_size=12)
even_tables = st.integers(1, 5).flatmap(
    lambda width: st.lists(st.lists(values, min_size=width, max_size=width), min_size=1, max_size=8)
)
tables = ragged_tables | even_tables


def spell_expression(node, tightness=0):
    """With only the parentheses that precedence needs."""
    op, *sides = node
    if op in OPERATORS:
        return f" {op} ".join(f"${side}" if isinstance(side, int) else side for side in sides)
    own = ["||", "&&", "!"].index(op)
    texts = [spell_expression(side, own) for side in sides]
    text = "!" + texts[0] if op == "!" else f" {op} ".join(texts)
    return f"({text})" if own < tightness else text


def holds(node, row):
    op, *sides = node
    if op not in OPERATORS:
        results = [holds(side, row) for side in sides]
        return {"!": not results[0], "&&": all(results), "||": any(results)}[op]
    padded = [*row, *[""] * 4]
    pair = [padded[side - 1] if isinstance(side, int) else side.strip('"') for side in sides]
    numeric = all(re.fullmatch("[+-]?[0-9]+", value) for value in pair)
    return OPERATORS[op](*map(int if numeric else str.encode, pair))
