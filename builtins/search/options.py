"""The command line of `search`, by grep's rules: options may be joined, and may come anywhere."""

from __future__ import annotations

from ...shared import dc_lr
from ...shared.arguments import as_operand
from ...shared.errors import UsageError, decode, encode, quoted
from ...shared.text import hidden
from ...shared.text.decode import as_utf8, check_name, wide_encoding
from ...shared.text.line_ends import with_newlines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MOST_PATTERN_BYTES = 1 << 20
_FLAGS = {
    "ignore-case": "i",
    "invert-match": "v",
    "word-regexp": "w",
    "line-regexp": "x",
    "fixed-strings": "F",
    "extended-regexp": "E",
    "only-matching": "o",
    "line-number": "n",
    "count": "c",
    "files-with-matches": "l",
    "quiet": "q",
    "silent": "q",
    "with-filename": "H",
    "no-filename": "h",
    "recursive": "r",
}
_VALUED = {
    "regexp": "e",
    "file": "f",
    "max-count": "m",
    "after-context": "A",
    "before-context": "B",
    "context": "C",
    "encoding": "encoding",
}
_VALUE_NAMES = {"e": "PATTERN", "f": "FILE", "encoding": "NAME", **dict.fromkeys("mABC", "N")}
OPTIONS = {
    spelled.encode(): _VALUE_NAMES.get(letter, "")
    for name, letter in {**_FLAGS, **_VALUED}.items()
    for spelled in (f"--{name}", f"-{letter}" if len(letter) == 1 else f"--{name}")
}
_HABITS = {
    "-P": r"patterns are always extended, and have \d",
    "-G": "patterns are always extended",
    "-R": "write -r, which follows no link",
    "-a": "every input is read as text, so leave it out",
    "-I": "-r always skips binary files, so leave it out",
    "--color": "matches are coloured on a terminal, unless NO_COLOR is set",
    "--include": "give a pattern as a FILE, such as 'logs/*.log'",
    "--help": "it must be the only argument",
    **{f"-{digit}": "write -C and the number" for digit in range(10)},
}


class Options:
    def __init__(self) -> None:
        self.flags: set[str] = set()
        self.patterns: list[str] = []
        self.files: list[bytes] = []
        self.without_files: list[bytes] = []  # the arguments
        self.encoding = ""
        self.numbers: dict[str, int] = {}  # of -m, -A, -B and -C
        self.has_patterns = False  # from -e or -f, though a file may hold none
        self.pattern_files: list[bytes] = []

    def add(self, letter: str, value: bytes = b"") -> None:
        self.without_files.append(encode(f"-{letter}" if len(letter) == 1 else f"--{letter}"))
        if letter not in _VALUED.values():
            if letter in "Hh":
                self.flags -= {"H", "h"}  # The last of the two counts.
            self.flags.add(letter)
            return
        self.without_files.append(value)
        if letter == "encoding":
            self.encoding = decode(value)
            check_name(self.encoding)
        elif letter in "ef":
            self.has_patterns = True
            if letter == "f":
                self.pattern_files.append(value)
            self.patterns += _plain(value).split("\n") if letter == "e" else _patterns_in(value)
        else:
            self.numbers[letter] = _number(letter, decode(value))

    def context(self, letter: str) -> int:
        return self.numbers.get(letter, self.numbers.get("C", 0))

    def has_context(self) -> bool:
        return not self.numbers.keys().isdisjoint("ABC")


def parse(arguments: list[bytes]) -> Options:
    options = Options()
    rest = iter(arguments)
    for argument in rest:
        if argument == b"--":
            options.files += rest
        elif argument.startswith(b"--"):
            _add_long(options, argument, rest)
        elif argument.startswith(b"-") and argument != b"-":
            _add_short(options, argument, rest)
        else:
            options.files.append(argument)
    if not options.has_patterns:
        if not options.files:
            raise UsageError("missing PATTERN (see --help)")
        pattern = options.files.pop(0)
        options.patterns = _plain(pattern).split("\n")
        options.without_files += as_operand(pattern)
    if {"E", "F"} <= options.flags:
        raise UsageError("-E and -F contradict each other")
    if len(encode("".join(options.patterns))) > MOST_PATTERN_BYTES:
        raise _too_long()
    return options


def _add_long(options: Options, argument: bytes, rest: Iterator[bytes]) -> None:
    spelled, has_value, value = argument.partition(b"=")
    name, known = decode(spelled[2:]), {**_FLAGS, **_VALUED}
    letters = {known[name]} if name in known else {known[x] for x in known if x.startswith(name)}
    if len(letters) != 1:
        raise _unknown(decode(spelled))
    (letter,) = letters
    if letter in _VALUED.values():
        options.add(letter, value if has_value else _following(rest, decode(spelled)))
    elif has_value:
        raise UsageError(f"{decode(spelled)} takes no value")
    else:
        options.add(letter)


def _add_short(options: Options, argument: bytes, rest: Iterator[bytes]) -> None:
    for at, letter in enumerate(decode(argument[1:]), 2):
        if letter in _VALUED.values():
            options.add(letter, argument[at:] or _following(rest, f"-{letter}"))
            return
        if letter not in _FLAGS.values():
            raise _unknown(f"-{letter}")
        options.add(letter)


def _following(rest: Iterator[bytes], option: str) -> bytes:
    if (value := next(rest, None)) is None:
        raise UsageError(f"missing value after {option}")
    return value


def _unknown(option: str) -> UsageError:
    advice = _HABITS.get(option, "see --help; put -e before a pattern that starts with -")
    return UsageError(f"unknown option '{option}' ({advice})")


def _number(letter: str, text: str) -> int:
    digits = text.removeprefix("-" if letter == "m" else "+")
    if not (digits.isascii() and digits.isdigit()):
        raise UsageError(f"-{letter} takes a number of lines, not {quoted(text)}")
    number = int(digits.lstrip("0")[:19] or 0)
    return 1 << 64 if text.startswith("-") and number else number  # As in grep, -1 is no limit.


def _patterns_in(name: bytes) -> list[str]:
    source, buffer, data = dc_lr.Input(name), dc_lr.new_buffer(MOST_PATTERN_BYTES), bytearray()
    try:
        while piece := source.read(buffer):
            data += piece.view()
            if len(data) > 4 * MOST_PATTERN_BYTES:
                raise _too_long()
    finally:
        source.close()
    if wide := wide_encoding(bytes(data)):
        data = bytearray(data.decode(wide, "replace"), "utf-8")
    text = _plain(hidden.without_boms(with_newlines(bytes(data))))
    return text.removesuffix("\n").split("\n") if text else []


def _too_long() -> UsageError:
    return UsageError(f"the patterns are longer than {MOST_PATTERN_BYTES >> 20} MiB")


def _plain(pattern: bytes) -> str:
    """Spell the characters of a pattern as those of the lines are spelled."""
    return hidden.composed(hidden.with_plain_spaces(as_utf8(pattern))).decode()
