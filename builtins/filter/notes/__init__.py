"""Values that an expression compares as text, although a person would read them otherwise."""

from __future__ import annotations

from ....shared.answers.conditions import Node
from ....shared.notes import table_forms
from ....shared.notes.sample import Sample, bound
from .dates import dates_as_text
from .numbers import numbers_as_text
from .query import NODE_COST, Expression

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ....shared.notes.sample import Check


def checks(sample: Sample, tree: Node, source: bytes) -> list[Check]:
    sample.spend(NODE_COST * tree.size)
    query = Expression(tree, source)
    return [*table_forms.checks(query), *bound([numbers_as_text, dates_as_text], query)]
