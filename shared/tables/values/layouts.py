"""The ways in which times are written. Python makes regexes of them, and the kernel walks them.

In a layout, `(a|b)` is the first of those that fits, and `[a|b]` may be missing too. A space stands
for any number of them, and:

    %Y %C %y  a year: any, one of 19xx or 20xx, and one of two digits
    %m %d %H  month, day and hour, of one or two digits      %N %D %h  the same, of two
    %i %j     minute and second, of one or two digits        %M %S     the same, of two
    %1 %2 %3  a date's parts, in an order to be settled      %4 %5 %6  the same, of two digits
    %b %a     the name of a month, and of a day              %p        AM or PM
    %f %F     a fraction with its mark, and without          %k        klog's letter for the level
    %L        a fraction of three or six digits              %l        a count of milliseconds
    %T        what parts a date from its clock               %P        a dot, dash or underscore
    %s %O %o  a zone's sign, hours and minutes               %n        any digit
    %Q %R     its hours up to 14: of two digits, and of one or two
    %Z %U %V  Z; UTC or GMT; one of the ZONES                %A        any other zone's name

These only look at what is next:

    %z  perhaps a zone              %!  no digit
    %w  no letter or digit          %e  nothing that goes on with a word, as `-web` does
    %q  no word of a message        %E  nothing that makes a host of the year before it

Nothing that is required follows anything optional that could give way to it, so no match needs
to go back. No two layouts read the same whole value differently, so their order does not matter.
What can follow the seconds is also listed in `ends_any_time` of heads.h.
"""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
# The offset of each in minutes, as in times.h. A name with several meanings has none.
ZONES: dict[str, int | None] = {
    "Z": 0,
    "WET": 0,
    "WEST": 60,
    "CET": 60,
    "CEST": 120,
    "MEZ": 60,
    "MESZ": 120,
    "EET": 120,
    "EEST": 180,
    "MSK": 180,
    "WAT": 60,
    "CAT": 120,
    "SAST": 120,
    "EAT": 180,
    "HKT": 480,
    "SGT": 480,
    "JST": 540,
    "KST": 540,
    "NZST": 720,
    "NZDT": 780,
    "AWST": 480,
    "ACST": 570,
    "ACDT": 630,
    "AEST": 600,
    "AEDT": 660,
    "BRT": -180,
    "EST": -300,
    "EDT": -240,
    "CDT": -300,
    "MST": -420,
    "MDT": -360,
    "PST": -480,
    "PDT": -420,
    "AKST": -540,
    "AKDT": -480,
    "HST": -600,
    **dict.fromkeys(["CST", "IST", "BST", "AST", "GST", "SST"]),
}
# These could start a message, so they are zones only where no word follows.
_ALSO_WORDS = "Z WET WEST WAT CAT EAT CST IST BST AST GST SST".split()

_OFFSET = "%s%O[:]%o[:00%w]%w"
_FROM_UTC = "%s%O%o%w|%s%R[:%o%e]%e"
_UTC = f"%U%w[{_FROM_UTC}]"
_IN_SYSLOG = f"[[ ]{_OFFSET}| %U({_FROM_UTC})| %U%e%q| %V%e%q]"  # where a word is a host
_ZONE = f"[%z(%Z%w|[ ]{_OFFSET}|%s%O%w|[ ]{_UTC}| %s%Q%e| %V%e)]"
_DIGITS = "(%H:%i:%j[%f|:%L]|%H:%M|%h%P%M%P%S%![%f|%P%L])"
_CLOCK = f"{_DIGITS}[[ ]%p%w]{_ZONE}"
_AND_CLOCK = f"[%T{_CLOCK}]"
_SECONDS = "%H:%M:%S[%f]"

# Each layout stands beside a sample of it, which is on 14 March 2025.
CERTAIN = {
    f"%Y-%m-%d[(%T{_DIGITS}|(T|_|-)%h%M%S%![%f])[[ ]%p%w]{_ZONE}]": "2025-03-14T09:01:17Z",
    f"%Y/%m/%d{_AND_CLOCK}": "2025/03/14 - 09:01:17",
    f"%Y.%m.%d{_AND_CLOCK}": "2025.03.14 09:01:17",
    f"%Y:%m:%d%T{_CLOCK}": "2025:03:14-09:01:17",
    f"%Y_%m_%d%T{_CLOCK}": "2025_03_14_09_01_17",
    f"%Y-%b-%d{_AND_CLOCK}": "2025-Mar-14 09:01:17",
    f"%Y/%b/%d{_AND_CLOCK}": "2025/Mar/14 09:01:17",
    f"%C %b %d {_CLOCK}": "2025 Mar 14 09:01:17",
    f"%Y%N%D(T|t)%h%M[%S[%f]]{_ZONE}": "20250314T090117Z",
    f"%C%N%D%T(%H:%i:%j[%f|:%L|:%l]|%H:%M){_ZONE}": "20250314-9:1:17",
    f"%d/%b/%Y{_AND_CLOCK}": "14/Mar/2025:10:01:17 +0100",
    f"%d-%b-%Y{_AND_CLOCK}": "14-Mar-2025 09:01:17",
    f"%d %b[.][,] %Y{_AND_CLOCK}": "14 Mar 2025 09:01:17",
    f"%d%b%Y{_AND_CLOCK}": "14MAR2025:09:01:17",
    f"%d.%m.%Y{_AND_CLOCK}": "14.03.2025, 09:01:17",
    f"%d %b {_SECONDS}[ %C%E]": "14 Mar 09:01:17",
    f"%b %d[,] {_SECONDS}[ %z%p%e]{_IN_SYSLOG}[ %C%E]": "Mar 14 09:01:17",
    f"%b[.] %d[,] %Y{_AND_CLOCK}": "Mar 14, 2025 9:01:17 AM",
    f"%b %d(st|nd|rd|th)[,] %Y{_AND_CLOCK}": "March 14th 2025, 09:01:17",
    f"%b/%d/%Y{_AND_CLOCK}": "mar/14/2025 09:01:17",
    f"%b-%d-%Y{_AND_CLOCK}": "Mar-14-2025 09:01:17",
    f"%b-%d-%y {_CLOCK}": "Mar-14-25 09:01:17",
    f"%b-%d {_SECONDS}": "Mar-14 09:01:17",
    f"%a[,] %b %d {_CLOCK}[[ %A] %C%e[ {_OFFSET}]]": "Fri Mar 14 10:01:17 CET 2025",
    f"%a[,] %b %d[,] %Y{_AND_CLOCK}": "Friday, March 14, 2025 at 9:01:17 AM",
    f"%a[,] %d %b[,] %Y{_AND_CLOCK}": "Fri, 14 Mar 2025 09:01:17 GMT",
    f"%a[,] %d %b {_CLOCK}[[ %A] %C%e]": "Fri 14 Mar 09:01:17 GMT 2025",
    f"%a[,] %d-%b-(%Y|%y) {_CLOCK}": "Friday, 14-Mar-25 09:01:17 GMT",
    f"%a[,] %Y-%m-%d%T{_CLOCK}": "Fri 2025-03-14 09:01:17 UTC",
    f"%k%N%D {_SECONDS}": "E0314 09:01:17",
    f"%k%C%N%D {_SECONDS}": "E20250314 09:01:17",
    f"%N-%D {_SECONDS}[ {_OFFSET}]": "03-14 09:01:17",
    f"{_SECONDS}[,] %Y(-%m-|/%m/)%d%e": "09:01:17 2025-03-14",
    f"{_SECONDS}[,] %d.%m.%Y%e": "09:01:17 14.03.2025",
}
# The samples of those whose order has to be settled have the day first.
_IN_ANY_ORDER = {
    f"%1/%2/%Y{_AND_CLOCK}": "14/03/2025 09:01:17",
    f"%1-%2-%Y{_AND_CLOCK}": "14-03-2025 09:01:17",
    f"%1/%2/%3%T{_CLOCK}": "14/03/25 09:01:17",
    f"%1-%2-%3%T{_CLOCK}": "14-03-25 09:01:17",
    f"%1.%2.%3%T{_CLOCK}": "14.03.25 09:01:17",
    f"%1/%b/%3%T{_CLOCK}": "14/Mar/25 9:01:17 AM",
    f"%1-%b-%3%T{_CLOCK}": "14-MAR-25 09.01.17 AM",
    f"%1 %b %3 {_CLOCK}": "14 Mar 25 09:01:17",
    f"{_SECONDS}[,] %1(/%2/|-%2-)%Y%e": "09:01:17 14/03/2025",
}
# In a log, these are times only if most lines have them in one place.
_LIKE_NUMBERS = {
    f"%4.%5[.] {_SECONDS}": "14.03 09:01:17",
    f"%4/%5( |-){_SECONDS}": "14/03-09:01:17",
    f"%4%5%6 (%h%M%S%![%f]|{_SECONDS})": "140325 090117",
    f"%C%N%D%T%h%M%S%![%f]{_ZONE}": "20250314-090117",
    "%N%D/%h%M%S%![%f]": "0314/090117",
    f"%C%N%D%h%M[%S[%f|%L]]%!{_ZONE}": "20250314090117",
}
_ONLY_AS_VALUES = {
    f"%N%D {_SECONDS}": "0314 09:01:17",
    "%Y%N%D": "20250314",
    "%1/%2/%3": "14/3/25",
    "%1-%2-%3": "14-03-25",
    "%1.%2.%3": "14.03.25",
    "%1/%b/%3": "14/Mar/25",
    "%1-%b-%3": "14-Mar-25",
    "%1 %b %3": "14 Mar 25",
    "%b-%d-%y%!": "Mar-14-25",
}
# These only find a time in a line. Unix time is read without a layout, and a clock has no date.
_ONLY_IN_LOGS = {
    _SECONDS: "09:01:17",
    "1%n%n%n%n%n%n%n%n%n[%n%n%n][%n%n%n][%n%n%n]%![.%F]": "1741942877",
    "1.%F(e|E)[+][0]9%!": "1.741942877e+09",
}
OF_LOGS = [*CERTAIN, *_IN_ANY_ORDER]
DOUBTFUL = [*_LIKE_NUMBERS, *_ONLY_IN_LOGS]
OF_VALUES = [*OF_LOGS, *_LIKE_NUMBERS, *_ONLY_AS_VALUES]
SAMPLES = {**CERTAIN, **_IN_ANY_ORDER, **_LIKE_NUMBERS, **_ONLY_AS_VALUES, **_ONLY_IN_LOGS}

_NO_WORD = "(?![ :-]*[A-Za-z])"
_SURE_NAMES = "|".join(name for name in ZONES if name not in _ALSO_WORDS)
_CODES = {
    "Y": "([0-9]{4})",
    "C": "((?:19|20)[0-9]{2})",
    **dict.fromkeys("mdHij123", "([0-9]{1,2})(?![0-9])"),
    **dict.fromkeys("yMS456", "([0-9]{2})"),
    "N": "(0[1-9]|1[0-2])",
    "D": "(0[1-9]|[12][0-9]|3[01])",
    **dict.fromkeys("hO", "([01][0-9]|2[0-3])"),
    "o": "([0-5][0-9])",
    "Q": "(0[0-9]|1[0-4])",
    "R": "(1[0-4]|0?[0-9])(?![0-9])",
    "b": f"((?i:{'|'.join(MONTHS)}))[a-z]*",
    "a": "(?i:mon|tue|wed|thu|fri|sat|sun)[a-z]*",
    "f": "[.,]([0-9]+)",
    "F": "([0-9]+)",
    "L": r"([0-9]{6}|[0-9]{3})(?!\.?[0-9])",
    "l": r"([0-9]{1,2})(?!\.?[0-9])",
    "s": "([+-])",
    "Z": "([Zz])",
    "U": "(UTC|GMT)",
    "V": f"({_SURE_NAMES}|(?:{'|'.join(_ALSO_WORDS)}){_NO_WORD})",
    "A": "[A-Z]{2,4}T",
    "p": "([APap])[Mm]",
    "k": "[IWEF]",
    "T": r"(?:[Tt]|[\t -*,-/:-@\[-`{-~]+(?:at +|T +)?)",  # not a plus, which starts a zone
    "P": "[._-]",
    "n": "[0-9]",
    "z": "(?= ?[-+A-Zz])",
    "!": "(?![0-9])",
    "w": "(?![0-9A-Za-z])",
    "e": "(?![-+.]?[0-9A-Za-z]|[_=%])",
    "q": _NO_WORD,
    "E": r"(?![-+.:]?[0-9A-Za-z]|[_=%]|::| [A-Za-z][!-Z^-~]*\[[0-9]+\]:)",
}
_WITHOUT_PART = "aAkTPnz!weqE"
_SAME_PARTS = dict(zip("CNDhijLFQRU456", "YmdHMSffOOZ123"))
_PUNCTUATION = {"[": "(?:", "]": ")?", "(": "(?:", ")": ")", "|": "|", " ": " +"}
_CLOSERS = "|", ")", "]"

# What each code stands for in an outline. Any other code ends that.
_FILLERS = {
    **dict.fromkeys("YC", "0000"),
    **dict.fromkeys("ymdHijNDhMS123456", "00"),
    **dict.fromkeys("abk", "a"),
    "n": "0",
}
_ALIKE = bytes.maketrans(
    b"123456789ABCDEFGHIJKLMNOPQRSTUVWXYZbcdefghijklmnopqrstuvwxyz", b"0" * 9 + b"a" * 51
)
_NAMES = {*MONTHS, *"mon tue wed thu fri sat sun".split()}
_RUNS_OF_DIGITS = "%Y%N%D", "%C%N%D", "%4%5%6", "1%n%n%n%n%n"  # of six or more
LOOKED_AT = 16  # characters at the start of a time
_MOST_SHAPES = 4096
_compiled: dict[str, Layout] = {}
_plain: dict[str, str] = {}
_outlines: dict[str, bytes] = {}
_fitting: dict[bytes, list[str]] = {}
_SHARED = {"\1": _DIGITS, "\2": _ZONE}  # Most of most layouts is these, so each is packed once.
_packed: dict[str, bytes] = {}


class Layout:
    def __init__(self, layout: str) -> None:
        self._codes = []  # of the pattern's groups
        source = ""
        for token in _tokens(layout):
            if token.startswith("%"):
                source += _CODES[token[1]]
                if token[1] not in _WITHOUT_PART:
                    self._codes.append(_SAME_PARTS.get(token[1], token[1]))
            else:
                source += _PUNCTUATION.get(token) or re.escape(token)
        self.pattern = re.compile(source, re.ASCII)

    def parts(self, value: str) -> dict[str, str]:
        """Give each code's text, if the whole value has this layout."""
        found = self.pattern.match(value)
        if not found or found.end() < len(value):
            return {}
        return {code: text for code, text in zip(self._codes, found.groups()) if text}


def compiled(layout: str) -> Layout:
    if layout not in _compiled:
        _compiled[layout] = Layout(layout)
    return _compiled[layout]


def parts_of(layout: str, value: str) -> dict[str, str]:
    """Give each code's text, if the whole value has a layout.

    Zones are most of the work of compiling one, so a value that ends in its clock is spared that.
    """
    end = value[-len("00:00:00") :].removesuffix("Z")
    if not end.strip("0123456789:.,") and (parts := compiled(_without_zone(layout)).parts(value)):
        return parts
    return compiled(layout).parts(value)


def _without_zone(layout: str) -> str:
    if layout not in _plain:
        _plain[layout] = layout.replace(_ZONE, "[%Z]")
    return _plain[layout]


def fitting(text: str, at: int = 0) -> list[str]:
    """List the layouts that may match at a place, by a look that compiles none of them."""
    start = text[at : at + LOOKED_AT]
    if start[:2].isalpha() and start[:3].lower() not in _NAMES:
        return []
    shape = start.encode("ascii", "replace").translate(_ALIKE)
    if shape not in _fitting:
        if len(_fitting) == _MOST_SHAPES:
            _fitting.clear()
        found = _fitting_shape(shape)
        has_run = shape.startswith(b"000000")
        _fitting[shape] = [x for x in found if has_run or not x.startswith(_RUNS_OF_DIGITS)]
    return _fitting[shape]


def _fitting_shape(shape: bytes) -> list[str]:
    if b"0" not in shape and len(shape) < LOOKED_AT:
        return []
    if not _outlines:
        _outlines.update((layout, _outline(_shape_of_start(layout))) for layout in SAMPLES)
    own = _outline(shape)
    if len(shape) < LOOKED_AT:
        return [layout for layout, start in _outlines.items() if own.startswith(start)]
    if not own.endswith((b"a", b"N")):
        own = own[:-1]  # which what follows may change
    return [x for x, start in _outlines.items() if own.startswith(start) or start.startswith(own)]


def _shape_of_start(layout: str) -> bytes:
    """Give the shape of what a layout starts with, as far as it has no choice."""
    shape = ""
    for token in _tokens(layout[:40].replace("[,] ", " ").replace("%b[.]", "%b")):
        if token in "[(" or (token.startswith("%") and token[1:] not in _FILLERS):
            break
        shape += _FILLERS.get(token[1:], token)
    return shape.encode().translate(_ALIKE)


def _outline(shape: bytes) -> bytes:
    """Shorten each run: to `a` for letters, `0` for one or two digits, and `N` for more."""
    outline = shape.replace(b"a.", b"a").replace(b", ", b" ").replace(b"000", b"N")
    for run in (b"NN", b"N0", b"00", b"aa", b"  "):
        while run in outline:
            outline = outline.replace(run, run[:1])
    return outline


def in_order(layout: str, order: str) -> str:
    """Settle the order of a layout's date, which is such as `dmy`."""
    for part, loose, fixed in zip(order, "123", "456"):
        layout = layout.replace(f"%{loose}", f"%{part}")
        layout = layout.replace(f"%{fixed}", {"d": "%D", "m": "%N", "y": "%y"}[part])
    return layout


def for_kernel(layouts: Iterable[str]) -> bytes:
    """Pack layouts as times.h reads them.

    Each has its size before it and `]` after it, and a zero ends the list. A code is its letter
    with the high bit set. A bracket opens a size, and then a list of its choices.
    """
    return b"".join(map(_pack, layouts)) + b"\0"


def _pack(layout: str) -> bytes:
    for mark, part in _SHARED.items():
        layout = layout.replace(part, mark)
    return _pack_choices(_tokens(layout))[:-1]


def _pack_token(token: str) -> bytes:
    if token not in _SHARED:
        return bytes([ord(token[1]) | 0x80 if token.startswith("%") else ord(token)])
    if token not in _packed:
        _packed[token] = _pack_choices(_tokens(_SHARED[token]))[1:-2]
    return _packed[token]


def _pack_choices(tokens: Iterator[str]) -> bytes:
    """Pack the choices up to the next closing bracket."""
    packed = b""
    token = "|"
    while token == "|":
        choice = bytearray()
        while (token := next(tokens, "]")) not in _CLOSERS:
            choice += _pack_token(token)
            if token in "[(":
                choices = _pack_choices(tokens)
                choice += bytes([1 + len(choices)]) + choices
        packed += bytes([len(choice) + 2]) + choice + b"]"
    return packed + b"\0"


def _tokens(layout: str) -> Iterator[str]:
    chars = iter(layout)
    return (char + next(chars, "") if char == "%" else char for char in chars)
