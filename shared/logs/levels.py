"""The levels of records: the seven standard ones, and all that stands for each."""

from __future__ import annotations

from ..tables.values.conversion import LOOKED_UP, Conversion, KernelConversion

# In order of severity, with their other words, letters, syslog priorities and pino's numbers.
SPELLINGS = {
    "TRACE": "trc verbose vrb finest finer silly t v 10",
    "DEBUG": "dbg debu dbug fine config d 7 20",
    "INFO": "inf information informational log default i 6 30",
    "NOTICE": "note notc system n 5",
    "WARN": "warning wrn w 4 40",
    "ERROR": "err erro eror fail failure severe e 3 50",
    "FATAL": "ftl fata crit critical crt alert emerg emergency panic pani dpanic f c a 2 1 0 60",
}
LEVELS = list(SPELLINGS)
_COMMONEST = ["INFO", "DEBUG", "WARN", "ERROR"]
_KEY_SIZE = 8  # letters, as in words.h
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_BY_KEY = {level.lower(): level for level in [*_COMMONEST, *LEVELS]}
_BY_KEY |= {word[:_KEY_SIZE]: x for x, words in SPELLINGS.items() for word in words.split()}


def level_of(value: str) -> str:
    """Give the level that a value stands for, or nothing. `INFO+4` goes by its word."""
    start = value[:_KEY_SIZE]
    word = start.removesuffix(start.lstrip(_LETTERS)) or start
    return _BY_KEY.get(word.lower(), "") if word.isascii() else ""


def is_level_with_sign(line: str) -> bool:
    """Say whether a line starts with a level's word, and has a colon or a bracket after that."""
    text = line[: 2 * _KEY_SIZE].removeprefix("[")
    rest = text.lstrip(_LETTERS)
    word = text.removesuffix(rest)
    return len(word) > 2 and rest.startswith((":", "[", "]")) and bool(level_of(word))


def rank_of(level: str) -> str:
    return str(LEVELS.index(level) + 1)


class Level(Conversion):
    """Gives a level's standard name, or else its rank. Any other value is empty."""

    def __init__(self, as_rank: bool) -> None:
        self._results = {level: rank_of(level) if as_rank else level for level in LEVELS}

    def __call__(self, value: str) -> str:
        return self._results.get(level_of(value), "")

    def for_kernel(self) -> KernelConversion:
        pairs = (key.ljust(8) + self._results[x].ljust(8, "\0") for key, x in _BY_KEY.items())
        return KernelConversion(LOOKED_UP, table="".join(pairs).encode())
