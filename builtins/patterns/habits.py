"""Valid patterns that mean something else in grep. Each habit is a test of a pattern's tokens."""

from __future__ import annotations

from ...shared.errors import PatternError
from ...shared.findings import AS_IT_IS, NO_REMEDY, Finding, Remedy
from ...shared.notes.subject import Outcome

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ...shared.regex.parser import Parser

    Tokens = list[str]

_CURLY = "\u201c\u201d\u201e\u2018\u2019"
_SHORTHANDS = [f"\\{letter}" for letter in "dDwWsS"]
_OPENINGS = "", "^", "(", r"\(", r"\|"
_CLOSINGS = "", "$", ")", r"\)", "*", "+", "?"
_LONGEST_COUNT = 12  # tokens


class _Habit:
    """A habit, in which `char` was taken as itself. With none, it is always noted."""

    def __init__(self, char: str, cause: str, is_grep: bool = True) -> None:
        self.char = char
        self.cause = cause
        self.is_grep = is_grep  # whether `grep -E` reads the same pattern as it was meant


def find(source: bytes, dialect: type[Parser], outcome: Outcome) -> Finding | None:
    try:
        tokens = dialect(source).tokens()
    except PatternError:
        return None
    found = [*_spelling_habits(tokens), *_dialect_habits(tokens, dialect)]
    found = [habit for habit in found if not habit.char or outcome.casts_doubt_on(habit.char)]
    if not found:
        return None
    remedy = Remedy(AS_IT_IS if all(habit.is_grep for habit in found) else NO_REMEDY)
    remedy.pattern = source
    return Finding("; ".join(habit.cause for habit in found), remedy)


def _spelling_habits(tokens: Tokens) -> Iterator[_Habit]:
    """Find those that any dialect can have."""
    if curly := next((token for token in tokens if token in _CURLY), ""):
        yield _Habit(curly, "curly quotes are part of the pattern (write straight ones)", False)
    source = "".join(tokens)
    if "\n" in tokens and len(list(filter(None, source.splitlines()))) > 1:
        cause = "no line holds a newline, so it does not part alternatives"
        if "\r" in tokens or "" in source.split("\n"):
            yield _Habit("", f"{cause} (write | between them, or use dcbox search -f)", False)
        else:
            yield _Habit("", cause)
    if _has_escaped_alternatives(tokens):
        yield _Habit("|", r"\| is a bar itself (write | and ( ) without backslashes)", False)
    if shorthand := next((token for token in tokens if token in _SHORTHANDS), ""):
        yield _Habit(shorthand[1], f"{shorthand} is the letter {shorthand[1]}")
    if _has_count(tokens, "{"):
        yield _Habit("{", "{ is an ordinary character, so it counts nothing")
    if _has_count(tokens, r"\{"):
        cause = r"\{ is a brace, so it counts nothing (dcbox search counts with { and } alone)"
        yield _Habit("{", cause, False)


def _dialect_habits(tokens: Tokens, dialect: type[Parser]) -> Iterator[_Habit]:
    """Find those that come of what this dialect lacks."""
    if not dialect.has_classes and _has_class(tokens):
        yield _Habit("[", "[ is an ordinary character")
    if not dialect.text and _splits_a_character(tokens):
        yield _Habit("", "a class or repeat splits a character of several bytes")
    if "+" not in dialect.quantifiers and _has_plus(tokens):
        yield _Habit("+", "+ is an ordinary character")
    if dialect.outer_anchors and (anchor := _misplaced_anchor(tokens)):
        yield _Habit(anchor, "anchors bind only the whole pattern")


def _has_escaped_alternatives(tokens: Tokens) -> bool:
    r"""Say whether each `\|` stands between two things, in a pattern that has no plain bar."""
    around = zip(["", *tokens], tokens, [*tokens[1:], ""])
    sides = [(before, after) for before, token, after in around if token == r"\|"]
    if not sides or "|" in tokens:
        return False
    return not any(before in _OPENINGS or after in _CLOSINGS for before, after in sides)


def _has_count(tokens: Tokens, brace: str) -> bool:
    for at, token in enumerate(tokens):
        if token == brace and at and tokens[at - 1] not in ("(", "|", "*", "+", "?", "^", "$"):
            following = "".join(tokens[at + 1 : at + 1 + _LONGEST_COUNT])
            bounds, closed, _ = following.replace(r"\}", "}").partition("}")
            if closed and bounds.isascii() and bounds.replace(",", "", 1).isdigit():
                return True
    return False


def _has_class(tokens: Tokens) -> bool:
    """Say whether brackets hold a range or a few characters. `[INFO]` is meant as itself."""
    for part in "".join(tokens).split("[")[1:]:
        inside, closed, _ = part.partition("]")
        if closed and inside and ("-" in inside[1:-1] or len(inside) < 4):
            return True
    return False


def _splits_a_character(tokens: Tokens) -> bool:
    for token, following in zip(tokens, [*tokens[1:], ""]):
        is_bytes = any("\udc80" <= char <= "\udcff" for char in token)  # and so meant as bytes
        if not (token.isascii() or is_bytes) and (token[0] == "[" or following in ("*", "+", "?")):
            return True
    return False


def _has_plus(tokens: Tokens) -> bool:
    """Say whether one follows a set or a group. After a letter, as in `C++`, it may be meant."""
    repeated = (before for before, token in zip(tokens, tokens[1:]) if token == "+")
    return any(each in (".", ")", *_SHORTHANDS) or each.startswith("[") for each in repeated)


def _misplaced_anchor(tokens: Tokens) -> str:
    """Give the first that stands beside a bar or at the edge of a group, or nothing."""
    for pair in zip(tokens, tokens[1:]):
        if pair in (("|", "^"), ("(", "^")):
            return "^"
        if pair in (("$", "|"), ("$", ")")):
            return "$"
    return ""
