"""EXPR as tokens. Mistakes that are habits from other tools say what to write here."""

from __future__ import annotations

from ...shared.answers.logic import OPERAND, SPACE, ExpressionError, Token
from ...shared.errors import decode
from ...shared.limits import LINE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    pass

LAST_FIELD = LINE_BYTES + 2  # No line has this field, so it stands for every later one too.

_WORD_ENDS = SPACE + b"=!<>&|()\"'$~"
_OPERATORS = (b"==", b"!=", b"<=", b">=", b"&&", b"||", b"<", b">", b"!", b"(", b")")
_NO_REGEX = "filter has no regexes; use match"
_WRONG_OPERATORS = {
    b"===": "write ==",
    b"!==": "write !=",
    b"<>": "write !=",
    b"=>": "write >=",
    b"=<": "write <=",
    b"=~": _NO_REGEX,
    b"!~": _NO_REGEX,
}
_WRONG_BYTES = {
    b"=": "write == to compare",
    b"&": "write &&",
    b"|": "write ||",
    b"~": _NO_REGEX,
    b"'": 'strings take double quotes: "text"',
    **{curly.encode(): 'strings take straight double quotes: "text"' for curly in "\u2018\u201c"},
}
_WORDS = {b"and": "&&", b"or": "||", b"not": "!", b"eq": "==", b"ne": "!="}


def token_at(source: bytes, at: int) -> Token:
    _refuse(_WRONG_OPERATORS, source, at)
    for operator in _OPERATORS:
        if source.startswith(operator, at):
            return Token(operator.decode(), at, at + len(operator))
    _refuse(_WRONG_BYTES, source, at)
    if source.startswith(b'"', at):
        return _string(source, at)
    end = at + 1
    while end < len(source) and source[end] not in _WORD_ENDS:
        end += 1
    word = source[at:end]
    return Token(OPERAND, at, end, _field(word, at) if word[:1] == b"$" else _integer(word, at))


def _refuse(habits: dict[bytes, str], source: bytes, at: int) -> None:
    for habit, advice in habits.items():
        if source.startswith(habit, at):
            shown = "single quote" if habit == b"'" else f"'{habit.decode()}'"
            raise ExpressionError(f"unexpected {shown} ({advice})", at + 1)


def _string(source: bytes, start: int) -> Token:
    value = bytearray()
    at = start + 1
    while at < len(source):
        if source.startswith(b'"', at):
            return Token(OPERAND, start, at + 1, bytes(value))
        if source.startswith(b"\\", at):
            at += 1
            if source[at : at + 1] not in (b'"', b"\\", b""):
                escape = decode(source[at - 1 : at + 1])
                raise ExpressionError(f"invalid escape '{escape}' (only \\\" and \\\\ exist)", at)
        value += source[at : at + 1]
        at += 1
    raise ExpressionError("unterminated string", start + 1)


def _field(word: bytes, at: int) -> int:
    if not word[1:].isdigit():
        what = f"invalid field '{decode(word)}' (write $ and a number, such as $1)"
        raise ExpressionError(what, at + 1)
    digits = word[1:].lstrip(b"0")
    if not digits:
        raise ExpressionError(f"invalid field '{decode(word)}' (fields start at $1)", at + 1)
    return min(int(digits[:20]), LAST_FIELD)


def _integer(word: bytes, at: int) -> bytes:
    digits, shown = word.removeprefix(b"-"), decode(word)
    if digits.isdigit():
        return word
    if word.lower() in _WORDS:
        what = f"unexpected '{shown}' (write {_WORDS[word.lower()]})"
    elif word[:1] == b"+" and word[1:].isdigit():
        what = f"unexpected '+' (write {shown[1:]})"
    elif word in (b"+", b"-", b"*", b"/", b"%"):
        what = f"unexpected '{shown}' (there is no arithmetic)"
    elif digits.replace(b".", b"", 1).isdigit():
        what = f"'{shown}' is not an integer (dcbox ask --where takes the same EXPR, with decimals)"
    elif digits[:1].isdigit():
        what = f"'{shown}' is not an integer (write digits only, or \"{shown}\" to compare as text)"
    else:
        what = f"bare word '{shown}' (write \"{shown}\" for a string, or $N for a field)"
    raise ExpressionError(what, at + 1)
