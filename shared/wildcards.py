"""One part of a path with `*`, `?` and `[...]` in it, as a shell reads it in a UTF-8 locale."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Test = Callable[[str], bool]  # of one character

_CLASSES: dict[str, Test] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "blank": lambda char: char in " \t",
    "cntrl": lambda char: char < " " or "\x7f" <= char <= "\x9f",
    "digit": lambda char: "0" <= char <= "9",
    "graph": lambda char: char.isprintable() and char != " ",
    "lower": str.islower,
    "print": str.isprintable,
    "punct": lambda char: char.isprintable() and char != " " and not char.isalnum(),
    "space": str.isspace,
    "upper": str.isupper,
    "xdigit": lambda char: char in "0123456789abcdefABCDEF",
}


class Wildcard:
    """If it `is_plain`, the one name that fits is its `text`."""

    def __init__(self, pattern: str) -> None:
        self.text = ""
        self.is_plain = True
        self._runs: list[list[Test]] = [[]]  # between the stars
        self._takes_hidden = pattern.startswith((".", "\\."))
        while pattern:
            pattern = self._take(pattern)

    def fits(self, name: str) -> bool:
        if name.startswith(".") and not self._takes_hidden:
            return False
        first, *others = self._runs
        if not others:
            return len(name) == len(first) and _fits_at(first, name, 0)
        *middle, last = others
        at, end = len(first), len(name) - len(last)
        if at > end or not (_fits_at(first, name, 0) and _fits_at(last, name, end)):
            return False
        for run in middle:
            while at + len(run) <= end and not _fits_at(run, name, at):
                at += 1
            at += len(run)
        return at <= end

    def _take(self, pattern: str) -> str:
        """Take the first element of a pattern, and give the rest."""
        if pattern[0] == "*":
            self._runs.append([])
            rest = pattern[1:]
        elif pattern[0] == "?":
            self._runs[-1].append(bool)
            rest = pattern[1:]
        elif pattern[0] == "[" and (bracket := _Bracket(pattern[1:])).is_closed:
            self._runs[-1].append(bracket.holds)
            rest = bracket.rest
        else:
            char, rest = _first_char(pattern)
            self._runs[-1].append(char.__eq__)
            self.text += char
            return rest
        self.is_plain = False
        return rest


class _Bracket:
    """Reads what follows a `[`. The `rest` is what follows its `]`."""

    def __init__(self, text: str) -> None:
        self._is_negated = text.startswith(("!", "^"))
        self._tests: list[Test] = []
        text = text[1:] if self._is_negated else text
        while text and not (text[0] == "]" and self._tests):
            text = self._take(text)
        self.is_closed = bool(text)
        self.rest = text[1:]

    def holds(self, char: str) -> bool:
        return any(test(char) for test in self._tests) != self._is_negated

    def _take(self, text: str) -> str:
        if text.startswith("[:") and ":]" in text[2:]:
            name, _, rest = text[2:].partition(":]")
            self._tests.append(_CLASSES.get(name, lambda _: False))
            return rest
        low, rest = _first_member(text)
        high = low
        if rest.startswith("-") and rest[1:2] not in ("", "]"):
            high, rest = _first_member(rest[1:])
        self._tests.append(lambda char: low <= char <= high)
        return rest


def _first_member(text: str) -> tuple[str, str]:
    """Split off a character in brackets, where it may also be written `[.a.]` or `[=a=]`."""
    if text[:2] + text[3:5] in ("[..]", "[==]"):
        return text[2], text[5:]
    return _first_char(text)


def _first_char(text: str) -> tuple[str, str]:
    """Split off a character, which may have a backslash before it."""
    at = 1 if text[0] == "\\" and len(text) > 1 else 0
    return text[at], text[at + 1 :]


def _fits_at(run: list[Test], name: str, at: int) -> bool:
    return all(test(char) for test, char in zip(run, name[at:]))
