"""A CONDITION as it is written: `filter`'s syntax, with names, words, lists and patterns."""

from __future__ import annotations

from ...shared.answers.conditions import ORDERS, Junction, Node, Not
from ...shared.answers.logic import END, SPACE, ExpressionError, Token, Tokens, parse_logic
from ...shared.errors import PatternError, UsageError, decode
from ...shared.limits import EXPRESSION
from ...shared.text import hidden
from ...shared.text.decode import as_utf8
from . import literals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.regex.captures import Pattern

WORD, STRING, FIELD = "word", "string", "field"  # the kinds of term
MATCHES, IS_FILLED = "~", "is filled"  # beside the operators of order
_NO_MATCH = "!~"
_WORD_ENDS = SPACE + b"=!<>&|()\"'~,"
_OPERATORS = {b"=~": MATCHES, b"!~": _NO_MATCH, b"~": MATCHES, b"==": "==", b"=": "=="}
_OPERATORS |= {each.encode(): each for each in "!= <= >= && || < > ! ( ) ,".split()}
_KEYWORDS = {"and": "&&", "or": "||", "not": "!", "in": "in"}
_CURLY = 'write straight quotes: "text"'
_WRONG_SIGNS = {b"===": "write ==", b"!==": "write !=", b"<>": "write !=", b"~=": "write ~ or !="}
_WRONG_SIGNS |= {b"=>": "write >=", b"=<": "write <=", "\u2018".encode(): _CURLY}
_WRONG_SIGNS |= {"\u201c".encode(): _CURLY}
_HALVES = {b"&": "write && or and", b"|": "write || or or; put a pattern with a | in quotes"}
_WRONG_WORDS = {
    **dict.fromkeys(["like", "ilike"], 'write ~ and a regex, as in path ~ "^/api/.*json$"'),
    **dict.fromkeys("contains matches has regexp rlike".split(), 'write ~, as in path ~ "api"'),
    **dict.fromkeys(["startswith", "starts"], 'write ~, as in path ~ "^/api"'),
    **dict.fromkeys(["endswith", "ends"], 'write ~, as in path ~ "json$"'),
    "is": "write == to compare, FIELD alone for is not null, and not FIELD for is null",
    "between": "write FIELD >= A and FIELD <= B",
    **dict.fromkeys("+-*/%", "there is no arithmetic"),
    **{word: f"write {op}" for word, op in zip("eq ne lt le gt ge".split(), ORDERS)},
}
_QUOTING = "if the shell ate a $NAME, put the condition in single quotes"
_LONGEST_PATTERN = 1 << 20


class Term:
    """One side of a test: a WORD, a STRING, or a FIELD."""

    def __init__(self, kind: str, text: str, byte: int) -> None:
        self.kind = kind
        self.text = text
        self.byte = byte


class Test(Junction):
    """A test as it is written. Its one child is what it means, which is set once that is known.

    With several terms on the right, it holds if it does for any of them.
    """

    def __init__(self, left: Term, op: str, right: list[Term]) -> None:
        super().__init__(conjunction=True, children=[])
        self.size = 2 + len(right)
        self.left = left
        self.op = op
        self.right = right
        self.pattern: Pattern | None = None

    def may_fit(self) -> bool:
        """Say whether it sets `pattern` equal to texts, in which `*` may then be any run."""
        fields = [x.text.casefold() for x in (self.left, *self.right) if x.kind == FIELD]
        return self.op == "==" and fields == ["pattern"]

    def texts(self) -> list[str]:
        return [term.text for term in (self.left, *self.right) if term.kind != FIELD]


class Condition:
    def __init__(self, source: bytes) -> None:
        self.tests: list[Test] = []
        self._source = source
        tokens = Tokens(source, _token_at, EXPRESSION)
        if not source.strip():
            raise ExpressionError(f"empty condition ({_QUOTING})", 1)
        _mark_keywords(tokens.all)
        self.tree = parse_logic(tokens, self._test, EXPRESSION)
        if not any(x.kind == FIELD for test in self.tests for x in (test.left, *test.right)):
            raise ExpressionError(f"no field is named (write $2 for a position; {_QUOTING})", 1)

    def matches(self) -> list[Test]:
        return [test for test in self.tests if test.pattern]

    def _test(self, tokens: Tokens) -> Node:
        left = self._left(tokens)
        is_negated = tokens.peek().kind == "!" and tokens.peek(1).kind == "in"
        if is_negated:
            tokens.take()
        op = tokens.peek().kind
        if op == "in":
            test = Test(_as_field(left), "==", _list(tokens))
        elif op in (MATCHES, _NO_MATCH):
            test = Test(_as_field(left), MATCHES, [])
            test.pattern = self._pattern(tokens)
        elif op in ORDERS:
            test = _comparison(left, "==" if op == "!=" else op, self._right(tokens))
        else:
            test = Test(_as_field(left), IS_FILLED, [])
        _refuse_stray_word(tokens, test)
        self.tests.append(test)
        return Not(test) if is_negated or op in ("!=", _NO_MATCH) else test

    def _left(self, tokens: Tokens) -> Term:
        token = tokens.take()
        if token.kind not in (WORD, STRING, FIELD):
            raise ExpressionError(f"missing field, as in status >= 500 ({_QUOTING})", token.byte)
        return _term(token) if token.kind == STRING else self._name(token, tokens)

    def _right(self, tokens: Tokens) -> Term:
        operator = tokens.take()
        if tokens.peek().kind == FIELD:
            return self._name(tokens.take(), tokens)
        return _value(tokens, operator)

    def _name(self, token: Token, tokens: Tokens) -> Term:
        """Read a word with any brackets right after it, as in `p99(took)` or `CPU(cores):milli`."""
        if not _touches(token, tokens.peek(), "("):
            return _term(token)
        last = _closing_bracket(tokens)
        if _touches(last, tokens.peek(), WORD) and _raw(tokens.peek()).startswith(b":"):
            last = tokens.take()
        name = _term(token).text + plain(self._source[token.end : last.end])
        return Term(FIELD, name, token.byte)

    def _pattern(self, tokens: Tokens) -> Pattern:
        operator, token = tokens.take(), tokens.take()
        if token.kind not in (WORD, STRING):
            what = f'missing pattern in quotes after {operator.kind}, as in path ~ "^/api"'
            raise ExpressionError(what, token.byte)
        source = _raw(token)
        if token.kind == STRING:
            source = _unescaped(source, token.byte, keeps_backslashes=True)
        try:
            pattern = pattern_of(source)
        except PatternError as error:
            raise PatternError(error.what, token.byte - (token.kind == WORD) + error.byte) from None
        if pattern.names:
            raise ExpressionError("a named group makes a field only in --grep", token.byte)
        return pattern


def pattern_of(source: bytes) -> Pattern:
    from ...shared.regex.captures import Pattern

    if len(source) > _LONGEST_PATTERN:
        raise UsageError(f"a pattern is longer than {_LONGEST_PATTERN >> 20} MiB")
    return Pattern(plain(source).replace("\n", "|"))


def plain(source: bytes) -> str:
    """Spell the characters of a query as those of the input are spelled."""
    return hidden.composed(hidden.with_plain_spaces(as_utf8(source))).decode()


def _token_at(source: bytes, at: int) -> Token:
    _refuse(_WRONG_SIGNS, source, at)
    for spelled, kind in _OPERATORS.items():
        if source.startswith(spelled, at):
            return Token(kind, at, at + len(spelled))
    _refuse(_HALVES, source, at)
    if source[at] in b"\"'":
        end = _end_of_string(source, at)
        return Token(STRING, at, end, source[at:end])
    end = at + 1
    if source.startswith(b"${", at):
        end = source.find(b"}", at) + 1
        if not end:
            raise ExpressionError("unclosed '${'", at + 1)
    while end < len(source) and source[end] not in _WORD_ENDS:
        end += 1
    return Token(FIELD if source[at] == ord("$") else WORD, at, end, source[at:end])


def _refuse(habits: dict[bytes, str], source: bytes, at: int) -> None:
    for habit, advice in habits.items():
        if source.startswith(habit, at):
            raise ExpressionError(f"unexpected '{habit.decode()}' ({advice})", at + 1)


def _end_of_string(source: bytes, start: int) -> int:
    at = start + 1
    while at < len(source):
        if source[at] == source[start]:
            return at + 1
        at += 2 if source[at] == ord("\\") else 1
    raise ExpressionError("unterminated string", start + 1)


def _mark_keywords(tokens: list[Token]) -> None:
    """Make operators of `and`, `or`, `not` and `in`, but not where they are compared."""
    comparing = (*ORDERS, MATCHES, _NO_MATCH, ",")
    for before, token, after in zip([tokens[-1], *tokens], tokens, tokens[1:]):
        keyword = _KEYWORDS.get(decode(_raw(token)).lower()) if token.kind == WORD else None
        if keyword and before.kind not in comparing and after.kind not in (*comparing, ")"):
            token.kind = keyword


def _touches(token: Token, following: Token, kind: str) -> bool:
    """Say whether the token that follows is of some kind, with no space before it."""
    return following.kind == kind and following.byte == token.end + 1


def _closing_bracket(tokens: Tokens) -> Token:
    """Take a `(` and all as far as its `)`, and give that."""
    opening = last = tokens.take()
    depth = 1
    while depth:
        last = tokens.take()
        if last.kind == END:
            raise ExpressionError("unclosed '('", opening.byte)
        depth += {"(": 1, ")": -1}.get(last.kind, 0)
    return last


def _raw(token: Token) -> bytes:
    return token.value if isinstance(token.value, bytes) else b""


def _term(token: Token) -> Term:
    raw = _raw(token)
    if token.kind == STRING:
        raw = _unescaped(raw, token.byte, keeps_backslashes=False)
    elif token.kind == FIELD:
        raw = raw[2:].replace(b"}", b"", 1) if raw.startswith(b"${") else raw[1:]
        if not raw.strip(b"0"):
            what = "a field is $ and a name or a position from 1, as in $status or $2"
            raise ExpressionError(what, token.byte)
    return Term(token.kind, plain(raw), token.byte)


def _unescaped(string: bytes, byte: int, keeps_backslashes: bool) -> bytes:
    """Give what is between the quotes of a string."""
    quote, value = string[:1], bytearray()
    at = 1
    while at < len(string) - 1:
        size = 2 if string[at] == ord("\\") else 1
        piece = string[at : at + size]
        if size == 2 and (piece[1:] == quote or not keeps_backslashes):
            if piece[1:] not in (b'"', b"'", b"\\"):
                what = f"invalid escape '{decode(piece)}' (write \\\\ for a backslash)"
                raise ExpressionError(what, byte + at)
            piece = piece[1:]
        value += piece
        at += size
    return bytes(value)


def _as_field(term: Term) -> Term:
    if term.kind == STRING:
        what = f"a string is no field (write ${{{term.text}}} for a name, or --grep to find text)"
        raise ExpressionError(what, term.byte)
    return Term(FIELD, term.text, term.byte)


def _comparison(left: Term, op: str, right: Term) -> Test:
    """Make a test. Two literals are compared only where `filter` would take them too."""
    if _is_name(left, right):
        left = _as_field(left)
    elif left.kind != FIELD and right.kind == WORD and not _is_integer(right.text):
        name = left.text if left.kind == WORD else f"{{{left.text}}}"
        advice = f"write ${name} or ${right.text} for the one that is"
        raise ExpressionError(f"neither side is a field ({advice})", left.byte)
    return Test(left, op, [right])


def _is_name(left: Term, right: Term) -> bool:
    """Say whether a term is a bare name. An integer is not, nor is a value before a field."""
    if left.kind != WORD or _is_integer(left.text):
        return False
    return right.kind != FIELD or not literals.is_value(left.text)


def _is_integer(text: str) -> bool:
    return text.removeprefix("-").isdigit()


def _value(tokens: Tokens, after: Token) -> Term:
    token = tokens.take()
    if token.kind not in (WORD, STRING, FIELD):
        raise ExpressionError(f"missing value after '{after.kind}' ({_QUOTING})", token.byte)
    return _term(token)


def _list(tokens: Tokens) -> list[Term]:
    """Read `in` and its list. One network needs no brackets."""
    tokens.take()
    token = tokens.take()
    if token.kind == WORD and literals.network(_term(token).text):
        return [_term(token)]
    if token.kind != "(":
        raise ExpressionError("expected a list, as in status in (500, 503)", token.byte)
    terms = [_value(tokens, token)]
    while (token := tokens.take()).kind == ",":
        terms.append(_value(tokens, token))
    if token.kind != ")":
        raise ExpressionError("expected a comma or ')' (put text in quotes)", token.byte)
    return terms


def _refuse_stray_word(tokens: Tokens, test: Test) -> None:
    """Say what to write for a word where an operator should be."""
    token = tokens.peek(tokens.peek().kind == "!")
    if token.kind == ",":
        advice = "write in (A, B) for a list, and between conditions, and 1200 for 1,200"
        raise ExpressionError(f"unexpected ',' ({advice})", token.byte)
    if token.kind != WORD:
        return
    word = decode(_raw(token))
    advice = "put a value with spaces in quotes, and write and between conditions"
    if test.op == IS_FILLED:
        advice = f"write ${{{test.left.text} {word}}} for a name with spaces"
    raise ExpressionError(
        f"unexpected '{word}' ({_WRONG_WORDS.get(word.lower(), advice)})", token.byte
    )
