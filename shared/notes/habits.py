"""Valid patterns that mean something else in grep, and how to spell that here.

Each habit is a function from a pattern's tokens to corrected ones: the same if it does not
apply. A correction that has no spelling raises PatternError.
"""

from __future__ import annotations

from ..errors import PatternError, encode
from . import anchors, classes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..regex.parser import Parser
    from . import Sample

    Tokens = list[str]
    # What is taken literally, the cause, and the correction.
    Habit = tuple[str, str, Callable[[Tokens], Tokens]]

_STRAIGHT = {"\u201c": '"', "\u201d": '"', "\u201e": '"', "\u2018": "'", "\u2019": "'"}
_SHORTHANDS = {"d": "0-9", "w": "A-Za-z0-9_", "s": " \t"}
_CLASSES = {f"\\{name}": f"[{members}]" for name, members in _SHORTHANDS.items()}
_CLASSES |= {f"\\{name.upper()}": f"[^{members}]" for name, members in _SHORTHANDS.items()}
_OPENINGS, _CLOSINGS = ("", "^", "(", r"\(", r"\|"), ("", "$", ")", r"\)", "*", "+", "?")
_MOST_TOKENS = 4096


def check(
    sample: Sample, source: bytes, parser: type[Parser], suspect: Callable[[str], bool]
) -> None:
    tokens = parser(source).tokens()
    for char, cause, correct in _habits(parser, tokens):
        try:
            if (not char or suspect(char)) and (corrected := correct(tokens)) != tokens:
                source = encode("".join(corrected))
                tokens, sample.corrected = parser(source).tokens(), source
                sample.found(cause)
        except PatternError:
            sample.found(f"{cause} (dcbox lexmatch has the syntax for this)")
            sample.curable = False


def _habits(dialect: type[Parser], tokens: Tokens) -> Iterator[Habit]:
    """Those with no character are noted whatever was selected."""
    if curly := next((token for token in tokens if token in _STRAIGHT), ""):
        yield curly, "curly quotes are part of the pattern", _straight_quotes
    yield "", "no line holds a newline, so it does not part alternatives", _word_list
    yield "|", r"\| is a bar itself, and | alone parts alternatives", _plain_bars
    if shorthand := next((token for token in tokens if token in _CLASSES), ""):
        yield shorthand[1], f"{shorthand} is the letter {shorthand[1]}", _spelled_shorthands
    if not dialect.has_classes:
        yield "[", "[ is an ordinary character", classes.as_alternatives
    if not dialect.text:
        yield "", "a class or repeat splits a character of several bytes", classes.whole
    if "+" not in dialect.quantifiers:
        yield "+", "+ is an ordinary character", _spelled_plus
    yield "{", "{ is an ordinary character, so it counts nothing", _spelled_counts
    if dialect.outer_anchors:
        yield anchors.misplaced(tokens), "anchors bind only the whole pattern", anchors.moved_out


def _straight_quotes(tokens: Tokens) -> Tokens:
    """Around the whole pattern, they were meant for the shell."""
    if len(tokens) > 2 and tokens[0] in _STRAIGHT and tokens[-1] in _STRAIGHT:
        tokens = tokens[1:-1]
    return [_STRAIGHT.get(token, token) for token in tokens]


def _word_list(tokens: Tokens) -> Tokens:
    words: list[Tokens] = [[]]
    for token, following in zip(tokens, [*tokens[1:], ""]):
        if token == "\n":
            words.append([])
        elif token != "\r" or following != "\n":
            words[-1].append(token)
    words = list(filter(None, words))
    return [token for word in words for token in ["|", *word]][1:] if len(words) > 1 else tokens


def _plain_bars(tokens: Tokens) -> Tokens:
    r"""Who writes `\|` between two things also writes `\(` and `\)` for a group."""
    around = zip(["", *tokens], tokens, [*tokens[1:], ""])
    bars = [(before, after) for before, token, after in around if token == r"\|"]
    if not bars or "|" in tokens or any(a in _OPENINGS or b in _CLOSINGS for a, b in bars):
        return tokens
    operators = [r"\|", *[r"\(", r"\)"] * (tokens.count(r"\(") == tokens.count(r"\)"))]
    return [token[1] if token in operators else token for token in tokens]


def _spelled_shorthands(tokens: Tokens) -> Tokens:
    return [_CLASSES.get(token, token) for token in tokens]


def _spelled_plus(tokens: Tokens) -> Tokens:
    """After a letter, as in `C++`, it is more likely meant as itself."""
    done: Tokens = []
    for token in tokens:
        repeats = token == "+" and done and (done[-1] in ".)" or done[-1].startswith("["))
        done += [*_last_atom(done), "*"] if repeats else [token]
        _check_length(len(done))
    return done


def _spelled_counts(tokens: Tokens) -> Tokens:
    done: Tokens = []
    at = 0
    while at < len(tokens):
        atom = _last_atom(done) if tokens[at] in ("{", r"\{") else []
        if atom and (count := _count(tokens[at + 1 : at + 13])):
            least, most, length = count
            _check_length(len(done) + len(atom) * (most or least))
            more = [*atom, "*"] if most is None else [*atom, "?"] * (most - least)
            done[-len(atom) :] = atom * least + more
            at += length
        else:
            done.append(tokens[at])
        at += 1
    return done


def _count(tokens: Tokens) -> tuple[int, int | None, int] | None:
    """The bounds that follow a `{`, and how many tokens they take."""
    close = next((at for at, token in enumerate(tokens) if token in ("}", r"\}")), 0)
    least, comma, most = "".join(tokens[:close]).partition(",")
    if not ((least + most).isascii() and (least + most).isdigit()):
        return None
    low, high = int(least or 0), int(most) if most else None if comma else int(least)
    return (low, high, close + 1) if high is None or high >= max(low, 1) else None


def _last_atom(tokens: Tokens) -> Tokens:
    """What a quantifier after these would repeat."""
    if not tokens or tokens[-1] in ("(", "|", "*", "+", "?", "^", "$"):
        return []
    depth = 0
    for start in reversed(range(len(tokens))):
        depth += (tokens[start] == ")") - (tokens[start] == "(")
        if not depth:
            atom = tokens[start:]
            return atom if len(atom) > 1 or atom[0].isascii() else ["(", *atom, ")"]
    return []


def _check_length(tokens: int) -> None:
    if tokens > _MOST_TOKENS:
        raise PatternError("too long", 1)
