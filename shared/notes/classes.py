"""Classes of characters, respelled for a dialect whose classes hold bytes, or that has none."""

from __future__ import annotations

from ..errors import PatternError, decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .habits import Tokens

_MOST_MEMBERS = 2048
_CONTINUATION = b"\x80-\xbf"


def whole(tokens: Tokens) -> Tokens:
    """`é+` becomes `(é)+`, and `[aéè]` becomes `([a]|é|è)`. Invalid bytes are meant as bytes."""
    done = []
    for token, following in zip(tokens, [*tokens[1:], ""]):
        if token.isascii() or any("\udc80" <= char <= "\udcff" for char in token):
            done.append(token)
        elif token.startswith("["):
            done.append(_by_characters(token))
        else:
            done.append(f"({token})" if following in ("*", "+", "?") else token)
    return done


def as_alternatives(tokens: Tokens) -> Tokens:
    """`[0-2]` becomes `(0|1|2)`. A word in brackets, such as `[INFO]`, is meant as itself."""
    done: Tokens = []
    for token in tokens:
        start = len(done) - done[::-1].index("[") if token == "]" and "[" in done else len(done)
        inner = [each[-1] for each in done[start:]]
        members = _members(inner)
        if inner and (members != inner or len(inner) < 4):
            if inner[0] == "^":
                raise PatternError("a negated class", 1)
            escaped = ("\\" * (char in "?*+|.()\\") + char for char in dict.fromkeys(members))
            done[start - 1 :] = [f"({'|'.join(escaped)})"]
        else:
            done.append(token)
    return done


def _members(chars: list[str]) -> list[str]:
    """With each range spelled out."""
    members: list[str] = []
    at = 0
    while at < len(chars):
        first, dash, last = [*chars[at : at + 3], "", ""][:3]
        is_range = dash == "-" and last > first
        codes = range(ord(first[-1]), ord(last[-1]) + 1) if is_range else ()
        if len(codes) > _MOST_MEMBERS:
            raise PatternError("too long", 1)
        members += map(chr, codes) if is_range else [first]
        at += 3 if is_range else 1
    return members


def _by_characters(token: str) -> str:
    negated = token.startswith("[^")
    members: list[str] = []
    chars = list(token[1 + negated : -1])
    while chars:  # A range of ASCII stays as it is written.
        size = 3 if chars[1:2] == ["-"] and not "".join(chars[2:3]).isascii() else 1
        members, chars = members + _members(chars[:size]), chars[size:]
    narrow = "".join(filter(str.isascii, members))
    wide = [member for member in members if not member.isascii()]
    if negated:
        return f"({decode(_all_but([*map(encode, wide)], _CONTINUATION, encode(narrow)))})"
    narrow = narrow[1:] + "^" if narrow.startswith("^") else narrow
    kept = [r"\^" if narrow == "^" else f"[{narrow}]"] if narrow else []
    return f"({'|'.join([*kept, *dict.fromkeys(wide)])})"


def _all_but(chars: list[bytes], barred: bytes = b"", narrow: bytes = b"") -> bytes:
    """Any other character: it differs in this byte, or shares it and differs in a later one."""
    heads = list(dict.fromkeys(char[:1] for char in chars))
    members = b"%s%s%s" % (narrow.removesuffix(b"-"), b"".join(heads), barred)
    dash = b"-" * narrow.endswith(b"-")
    branches = [b"[^%s%s][%s]*" % (members, dash, _CONTINUATION)]
    for head in heads:
        if tails := [char[1:] for char in chars if char.startswith(head) and char != head]:
            branches.append(b"%s(%s)" % (head, _all_but(tails)))
    return b"|".join(branches)
