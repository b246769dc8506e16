"""Not an applet: the options that say how to read a table or a log."""

from __future__ import annotations

from ..shared.arguments import Arguments
from ..shared.errors import UsageError, encode
from ..shared.logs.by_name import FORMATS
from ..shared.tables.columns import Item, Options
from ..shared.text.decode import as_utf8, check_name
from ..shared.text.hidden import without_hidden

OPTIONS = {
    b"--header": "",
    b"--lenient": "",
    b"--format": "|".join(FORMATS),
    b"--separator": "C|tab|space",
    b"--quote": "C|none",
    b"--each": "PATH",
    b"--decimal-mark": ".|,",
    b"--dates": "dmy|mdy|ymd",
    b"--encoding": "NAME",
}
_SEPARATORS = {"tab": "\t", r"\t": "\t", "space": " "}


def options_of(given: Arguments, items: list[Item]) -> Options:
    options = Options(items)
    options.encoding = given.text(b"--encoding")
    if options.encoding:
        check_name(options.encoding)
    options.header |= b"--header" in given.flags
    options.lenient = b"--lenient" in given.flags
    options.format = given.choice(b"--format")
    options.decimal_mark = given.choice(b"--decimal-mark")
    options.dates = given.choice(b"--dates")
    options.each = plain(given.text(b"--each")).removeprefix(".").removesuffix("[]")
    options.quote = _quote(given.text(b"--quote"))
    options.separator = _separator(given.text(b"--separator"), options.quote)
    if options.each and options.format not in ("", "json"):
        raise UsageError("--each is only for --format json")
    if options.separator and (options.each or options.format not in ("", "separated")):
        raise UsageError("--separator is only for --format separated")
    if options.each:
        options.format = "json"
    return options


def _quote(given: str) -> str:
    if given == "none":
        return ""
    quote = plain(given) or '"'
    if len(quote) > 1 or quote in " \t\n\r\\":
        raise UsageError("--quote takes none, or one character other than a space or a backslash")
    return quote


def _separator(given: str, quote: str) -> str:
    separator = _SEPARATORS.get(given.lower(), plain(given))
    if len(separator) > 1 or (separator and separator in (quote, "\n", "\r")):
        raise UsageError("--separator takes tab, space, or one character other than a quote")
    return separator


def plain(argument: str) -> str:
    """Clean an argument as the text is that it is compared with."""
    return without_hidden(as_utf8(encode(argument))).decode()
