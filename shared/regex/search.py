"""Select the lines of a block that hold a pattern. This is where an engine is chosen."""

from __future__ import annotations

from ..dc_lr import lines
from ..limits import Limits
from .dfa import Dfa
from .nfa import Nfa
from .program import Program
from .tree import Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..pump import Emit


class Search:
    def __init__(self, tree: Node, limits: Limits, reference: bool) -> None:
        self._engine = (Nfa if reference else Dfa)(Program(tree), limits)

    def select(self, block: bytes, emit: Emit) -> None:
        for line in filter(self._engine.matches, lines(block)):
            emit(line)
