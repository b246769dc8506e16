"""The pattern of a message or a path: its text, with `*` for each part that varies.

The text always fits its pattern, if `*` is any run of characters and a space may be a TAB.
No regex here reads a character more than a few times, so the time is linear. masks.h does the same.
"""

from __future__ import annotations

import re

SEPARATORS = " =,;()[]{}\"'<>|"  # of words
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
_MONTHS = """January February March April May June July August September October November
December""".split()
_SIZES = "B kB KB MB GB TB KiB MiB GiB TiB byte bytes".split()
_DURATIONS = """ns us ms s sec secs second seconds millisecond milliseconds min mins minute minutes
hour hours""".split()
_ZONES = "AM PM UTC GMT CET CEST EST EDT CST CDT MST MDT PST PDT".split()
# The words that belong to a number: those before it, and those after it.
LEADERS = list(dict.fromkeys(x for name in _DAYS + _MONTHS for x in (name[:3], name)))
FOLLOWERS = [*_SIZES, *_DURATIONS, *_ZONES, *LEADERS]
# What ends the name of a host or a file, after a dot.
ENDINGS = (
    "com net org io local exe dll so jar py js txt log csv json xml yaml yml conf html php".split()
)

_SIGNS = r"0-9@\\\x00-\x1f\x7f"  # of which one is enough for a word to vary
_LETTER = f"[^{re.escape(SEPARATORS)}]"
_WORD = f"[^/{re.escape(SEPARATORS)}]*(?:/(?:{_LETTER}|=)*)?"  # A URL's query is a part of it.
_SUSPECT = re.compile(rf"(?<!{_LETTER})(?={_LETTER}*?[{_SIGNS}/.]|-\]){_WORD}")
_SIGN = re.compile(f"[{_SIGNS}]")
_LABEL_BEFORE = re.compile(r":*(?:[A-Za-z_]{3,}(?::+(?![:/])|\.{2,}))?")
_LABEL_AFTER = re.compile(r"::?[A-Za-z_]{3,}\Z")
_BEFORE_STAR = f"(?<!{_LETTER})(?:(?:{'|'.join(LEADERS)}),? +){{1,2}}|(?<= )<"
_AFTER_STAR = f" (?:{'|'.join(FOLLOWERS)})(?![A-Za-z_=-])"
_QUANTITY = re.compile(rf"(?:{_BEFORE_STAR})?\*(?:{_AFTER_STAR})*")
_JOINT = r"[ ,;:=|-]*\*"
_INSIDE = rf"(?:\*(?:{_JOINT})*)?"
_RUN = re.compile(rf"\*(?:{_JOINT}| ?\({_INSIDE}\)| ?\[{_INSIDE}\])+")
_PADDING = re.compile(r"(?<=\*)  +|(?<! )  +(?=\*)")
_VERSION = re.compile("v[0-9]{1,2}")


def first_line(message: str) -> str:
    return message.lstrip(" \t\n").partition("\n")[0].replace("\t", " ").rstrip(" ")


def of_message(message: str) -> str:
    """Give the pattern of a message."""
    masked = _SUSPECT.sub(_of_word, first_line(message))
    return joined(_QUANTITY.sub("*", masked))


def of_path(path: str) -> str:
    """Give the pattern of the path of a request. A version such as `v2` stays."""
    return "/".join("*" if _is_varying_segment(x) else x for x in path.split("/"))


def joined(pattern: str) -> str:
    """Make one `*` of each run of them, so that the length of a list does not count."""
    return _PADDING.sub(" ", _RUN.sub("*", pattern))


def _of_word(found: re.Match[str]) -> str:
    """Mask a word if it varies, but keep its labels, as in `port:80`, and its punctuation.

    A dash gets here only before a closing bracket, where it stands for a missing value.
    """
    word = found[0]
    core = word.rstrip(".:!?")
    if word != "-" and not _varies(core):
        return word
    before = _LABEL_BEFORE.match(core)
    after = _LABEL_AFTER.search(core)
    return f"{before[0] if before else ''}*{after[0] if after else ''}{word[len(core) :]}"


def _varies(word: str) -> bool:
    """Say whether a word is a number, an id, an address, a path or a dotted name."""
    is_path = word.startswith("/") or ("/" in word and len(word.encode()) > len("I/O"))
    if is_path or _SIGN.search(word):
        return True
    if word.count(".") > 1:
        return not word.endswith(("Exception", "Error"))
    return word.partition(".")[2] in ENDINGS


def _is_varying_segment(segment: str) -> bool:
    return bool(_SIGN.search(segment)) and not _VERSION.fullmatch(segment)
