"""All that says how a log is being read, which is what a plan for the kernel is made from."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .entries import Forms
    from .layers import Layers
    from .spots import Spot

# What a record must have, or else be skipped, as in log.h.
ANYTHING, AN_OBJECT, A_REQUEST, A_PAIR, A_TIME = range(5)


class Reading:
    def __init__(self, layers: Layers, forms: Forms, fields: list[list[Spot]]) -> None:
        self.layers = layers
        self.forms = forms
        self.fields = fields
        self.needs = ANYTHING
        self.takes_prefix = True  # before the object that it needs
        self.joins = True
        self.unseen: list[int] = []  # the fields that no record has had, by their indexes
        self.awaits_any = False  # record, so that the first is handed back
        self.watches_repeats = True
