"""Where a line of text names its level: in its head, or failing that as a word of its message."""

from __future__ import annotations

import re

from .levels import level_of

# How much it takes for a word to count, as in levels.h.
STRONG, WEAK, LETTER = range(3)
_KEPT = """TRACE DEBUG INFO NOTICE WARN WARNING ERROR ERR SEVERE FATAL CRITICAL CRIT ALERT EMERG
PANIC FINE FINER FINEST VERBOSE DBG INF WRN FTL""".split()  # These are given as they are.
_OTHERS = "ERRO DEBU FATA PANI TRC VRB EROR DPANIC EMERGENCY INFORMATION".split()
_STRENGTHS = dict.fromkeys([*_KEPT, *_OTHERS], STRONG)
_STRENGTHS |= dict.fromkeys(["LOG", "NOTE", "SYSTEM"], WEAK) | dict.fromkeys("VTDINWEFC", LETTER)
PRIORITIES = "FATAL FATAL FATAL ERROR WARN NOTICE INFO DEBUG".split()  # syslog's, from 0
KLOG_LEVELS = {"I": "INFO", "W": "WARNING", "E": "ERROR", "F": "FATAL"}
MARKS = {".": "DEBUG", "-": "DEBUG", "*": "NOTICE", "#": "WARN"}  # after a pid and a role
MOST_TOKENS = 8
_TOKEN = re.compile(r"\[[^]]*\][^ \t|[]*|[^ \t|]+")
_RUN = re.compile("[A-Za-z]+")
_LATER_WORD = r'(?<![^ \t[(<|:="])[A-Za-z]{3,8}(?![^][ \t)>|:,"])'
_QUERY = r"\?[^ \t]*"  # of a URL, whose words are the client's
_MNEMONIC = "%[A-Z][A-Z0-9_]*-([0-7])-[A-Z0-9]"
_FACILITIES = "kern user mail daemon auth syslog lpr news uucp cron authpriv ftp local".split()
_CRASHES = "panic:", "fatal error:", "Traceback", "Exception in thread"


class Word:
    """A word that names a level, in capitals, and the `level` that is given for it."""

    def __init__(self, word: str) -> None:
        self.word = word
        self.strength = _STRENGTHS[word]
        self.level = word if word in _KEPT else level_of(word)


WORDS = {word: Word(word) for word in _STRENGTHS}


class Found:
    """A level in the token at `index`. The rest of the line starts at `end`."""

    def __init__(self, word: Word, index: int, end: int) -> None:
        self.level = word.level
        self.strength = word.strength
        self.index = index
        self.end = end
        self.is_plain = False  # whether it could as well be the first word of a sentence


def in_head(text: str, start: int, end: int, reach: int, takes_letters: bool) -> Found | None:
    """Find the level among the tokens that a head can hold. Past `reach`, a word ends those."""
    weak = None
    for index, token in zip(range(MOST_TOKENS), _TOKEN.finditer(text, start, end)):
        if _starts_body(token[0]):
            break
        found = _in_token(token, index, index <= reach, takes_letters)
        if found and (found.strength == STRONG or token[0][0] != "["):
            found.is_plain = token[0].isalpha() and not token[0].isupper()
            return found
        weak = weak or found
        if index >= reach and _is_plain_word(token[0]):
            break
    return weak


def in_message(text: str) -> str:
    """Find the first word that names a level. In small letters, it has to stand out as one."""
    first = len(text) - len(text.lstrip(" \t"))
    for found in re.finditer(f"{_QUERY}|{_LATER_WORD}", text):
        word, start, end = found[0], found.start(), found.end()
        known = WORDS.get(word.upper())
        if known and text.startswith("LOG:", start):
            return known.level
        if known and known.strength == STRONG:
            stands_out = text[start - 1 : start] not in " \t" or text[end : end + 1] == ":"
            if word[0].isupper() or start == first or stands_out:
                return known.level
    return ""


def in_mnemonic(line: str) -> str:
    """Give the level of a code such as `%LINK-3-UPDOWN`, or nothing."""
    found = re.search(_MNEMONIC, line) if "%" in line else None
    return PRIORITIES[int(found[1])] if found else ""


def after_facility(word: str) -> str:
    """Give the level of a word such as `daemon.err` or `<local0.info>`, or nothing."""
    facility, _, name = word.removeprefix("<").removesuffix(">").partition(".")
    is_known = facility.rstrip("01234567") in _FACILITIES and is_strong(name)
    return WORDS[name.upper()].level if is_known else ""


def before_colon(line: str) -> str:
    """Give the level of a line such as `SEVERE: down`, or nothing."""
    word, colon, _ = line[:16].partition(":")
    known = WORDS.get(word) if colon else None
    return known.level if known and known.strength == STRONG else ""


def is_strong(word: str) -> bool:
    return word.isascii() and _STRENGTHS.get(word.upper()) == STRONG


def is_crash(line: str) -> bool:
    return line.startswith(_CRASHES)


def _in_token(
    token: re.Match[str], index: int, is_placed: bool, takes_letters: bool
) -> Found | None:
    text = token[0]
    for run in _RUN.finditer(text):
        if not (word := WORDS.get(run[0].upper())):
            continue
        before, after = text[run.start() - 1 : run.start()], text[run.end() : run.end() + 1]
        if before == " " and text[: run.start()].rstrip(" ") == "[":
            before = "["
        if word.strength == STRONG:
            counts = _is_set_off(run[0], before, after, is_placed)
        else:
            counts = _is_marked(run[0], before, after, takes_letters)
        if counts:
            joint = "/" if word.strength == LETTER else ":"  # as in `W/db` and `ERROR:db:down`
            has_more = after == joint and text[0] != "["
            return Found(word, index, token.start() + run.end() + 1 if has_more else token.end())
    return None


def _is_set_off(run: str, before: str, after: str, is_placed: bool) -> bool:
    """Say whether a strong word is meant as a level, by its case and what is around it.

    At the edges of its token, `before` and `after` are empty, and so are in each set below.
    """
    if run.isupper():
        return (before in "[(<:. " and after in "])>:,[ +/0123456789") or before + after == "/]"
    if before in "," and after in ",":  # alone, or in a list of topics
        return is_placed or (not before and after == ",")
    is_numbered = before == ":" and after in "0123456789"
    return is_numbered or (before in "[(<:" and after in "])>:, ")


def _is_marked(run: str, before: str, after: str, takes_letters: bool) -> bool:
    """Say whether a weak word or a letter is meant as a level."""
    if before + after in ("[]", "<>"):
        return run[0].isupper()
    if before or not run.isupper():
        return False
    return run + after == "LOG:" or (takes_letters and len(run) == 1 and after in "/,!")


def _starts_body(token: str) -> bool:
    is_object = token == "{" or token.startswith('{"')
    return is_object or token[0] == '"' or (token[0] != "[" and "=" in token)


def _is_plain_word(token: str) -> bool:
    word = token[:-1] if token[-1] in ",.:" else token
    return word.isascii() and word.isalpha() and (not word.isupper() or token[-1] == ":")
