"""One ARM: a lex pattern, with its regex literals, sequences, captures and binders."""

from __future__ import annotations

from ...shared.regex.parser import DIGITS, LETTERS
from ...shared.regex.tree import (
    ANY,
    BEGIN,
    EMPTY,
    END,
    SKIP,
    Node,
    Repeat,
    Save,
    concat,
    parts,
    repeat,
    walk,
)
from .literal import LiteralParser

# A variable holds the text between two slots. These two are the target's own start and end.
ORIGIN, FINISH = 0, 1
_SPACE = " \t\n\r"
_NEEDS_PARENTHESES = 'a capture or a sequence needs parentheses: ("re" as x)'


class Slots:
    """The two slots whose positions a value lies between."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


class Arm:
    """One arm, whose regex saves into the slots `whole`, and each capture into a later pair."""

    def __init__(self, first_slot: int) -> None:
        self.whole = Slots(first_slot, first_slot + 1)
        self.next_slot = first_slot + 2
        self.regex: Node = EMPTY
        self.variables: dict[str, Slots] = {}  # in written order
        self.skips = False  # whether it has a part before its regex
        self.leaves_rest = False  # whether it has one after
        self.catches_all = False

    def anchored(self) -> Node:
        """Give the regex, with the anchors that the arm's form stands for."""
        return concat([EMPTY if self.skips else BEGIN, self.regex, self._ending()])

    def tree(self) -> Node:
        """Give all that the arm does from the start of a target."""
        saved = [Save(self.whole.start), self.regex, Save(self.whole.end)]
        return concat([SKIP if self.skips else EMPTY, *saved, self._ending()])

    def searches(self) -> bool:
        """Say whether to fail on a target is to fail on all its tails. A `^` could match anew."""
        return self.skips and BEGIN not in walk(self.regex)

    def bound(self, with_rest: bool) -> dict[str, Slots]:
        """Give the variables, perhaps without the one for the rest of the target."""
        return {name: x for name, x in self.variables.items() if with_rest or x.end != FINISH}

    def columns(self, with_rest: bool) -> list[Slots]:
        return list(self.bound(with_rest).values()) or [self.whole]

    def _ending(self) -> Node:
        return EMPTY if self.leaves_rest or _takes_all(self.regex) else END


def _takes_all(regex: Node) -> bool:
    """Say whether it ends in a greedy `.*`, which reaches the end by itself and cannot fail."""
    consuming = [part for part in parts(regex) if not isinstance(part, Save)]
    last = consuming[-1] if consuming else EMPTY
    return isinstance(last, Repeat) and last.body is ANY and last.most is None and not last.lazy


class ArmParser(LiteralParser):
    def arm(self, slot: int) -> Arm:
        self._arm = arm = Arm(slot)
        start = self._skip_space()
        if self.peek() == '"':
            arm.regex = self.literal()
        elif self.skip("("):
            self._parenthesized(start)
        elif self._binder(arm.whole):
            arm.regex = repeat(ANY, 0, None)
            arm.catches_all = True
        else:
            raise self._expected('an arm (a regex goes in double quotes: "re")')
        if self._skip_space() < self.end:
            raise self._expected(f"the end of the arm ({_NEEDS_PARENTHESES})")
        return arm

    def _parenthesized(self, start: int) -> None:
        arm = self._arm
        arm.skips = self._binder(Slots(ORIGIN, arm.whole.start))
        if arm.skips and not self._punctuation(","):
            raise self._expected("',' after the prefix (a regex goes in double quotes)")
        if arm.skips and self.longest:
            raise self.error("a three-part arm cannot be used with --longest", start)
        arm.regex = self._sequence()
        arm.leaves_rest = self._punctuation(",")
        if arm.skips and not arm.leaves_rest:
            raise self._expected("',' and a name or _ for the rest")
        if arm.leaves_rest and not self._binder(Slots(arm.whole.end, FINISH)):
            raise self._expected("a name or _ for the rest")
        if not self._punctuation(")"):
            raise self._expected("')'")

    def _sequence(self) -> Node:
        """Read regexes and captures in a row, with a stack for open parentheses of any depth."""
        stack: list[list[Node]] = [[]]
        while True:
            start = self._skip_space()
            if self.peek() == '"':
                stack[-1].append(self.literal())
            elif self.skip("("):
                stack.append([])
            elif not stack[-1]:
                raise self._expected("a regex in double quotes")
            elif self._keyword_as():
                stack[-1] = [self._capture(stack[-1], start)]
            elif len(stack) == 1:
                return concat(stack[0])
            elif self.skip(")"):
                closed = concat(stack.pop())
                stack[-1].append(closed)
            else:
                raise self._expected("')'")

    def _capture(self, items: list[Node], start: int) -> Node:
        if len(items) > 1:
            what = '\'as\' after a sequence (write "a" ("b" as x), or ("a" "b") as x)'
            raise self.error(what, start)
        slot = self._arm.next_slot
        self._arm.next_slot += 2
        if not self._binder(Slots(slot, slot + 1)):
            raise self._expected("a name after 'as'")
        return concat([Save(slot), items[0], Save(slot + 1)])

    def _binder(self, slots: Slots) -> bool:
        """Read a name or `_`, if one is next."""
        start = self._skip_space()
        name = self._word()
        if not name or name == "as" or name[0] in DIGITS:
            self.at = start
            return False
        if name in self._arm.variables:
            raise self.error(f"'{name}' is bound twice", start)
        if name != "_":
            self._arm.variables[name] = slots
        return True

    def _keyword_as(self) -> bool:
        start = self.at
        if self._word() != "as":
            self.at = start
        return self.at > start

    def _word(self) -> str:
        return self.take_while(LETTERS + DIGITS + "_")

    def _punctuation(self, char: str) -> bool:
        self._skip_space()
        return self.skip(char)

    def _skip_space(self) -> int:
        """Pass any white space, and give the place after it."""
        self.take_while(_SPACE)
        return self.at

    def _expected(self, what: str) -> Exception:
        return self.error(f"expected {what}", self.at)
