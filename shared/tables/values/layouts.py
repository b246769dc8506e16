"""The ways in which times are written. Python makes regexes of them, and the kernel walks them.

In a layout, brackets hold what may be missing, a space stands for any number of them, and:

    %Y  year         %m %d %H  month, day and hour, of one or two digits
    %b  month's name %N %D %h  the same, of two digits
    %a  day's name   %M %S     minute and second
    %f  fraction     %s %O %o  a zone's sign, hours and minutes
    %p  AM or PM     %k        klog's letter for the level
    %n  any digit    %T        T, _ or spaces
    %Z  Z, for UTC   %U        UTC or GMT
    %z  a zone may be next     %w  no letter or digit is next

Nothing that is required follows anything optional that could give way to it, so no match needs
to go back.
"""

from __future__ import annotations

import re

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_ZONE = "[%z[%Z%w][[ ]%s%O[:]%o%w][%s%O%w][ %U%w]]"
_CLOCK = f"%H:%M[:%S[%f]][ %p%w]{_ZONE}"
_SECONDS = "%H:%M:%S[%f]"
CERTAIN = [
    f"%Y-%m-%d[%T{_CLOCK}]",
    f"%d/%b/%Y[:{_SECONDS}{_ZONE}][ {_SECONDS}]",  # access logs
    f"%b %d {_SECONDS}[ %Y%w]",  # syslog
    f"%Y/%m/%d[%T{_CLOCK}]",
    f"%a %b %d {_SECONDS}[ %U%w] %Y",  # Apache's errors, and date
    f"%k%N%D {_SECONDS}",  # klog
    f"%d.%m.%Y[[,] {_CLOCK}]",
    f"%Y.%m.%d[ {_CLOCK}]",
    f"%b[.] %d[,] %Y[[,] {_CLOCK}]",
    f"%d %b %Y[[,] {_CLOCK}]",
    f"%d-%b-%Y[ {_CLOCK}]",
    f"%a, %d %b %Y {_CLOCK}",  # mail and HTTP
    f"%a %Y-%m-%d {_CLOCK}",  # systemd
    f"%N-%D {_SECONDS}",  # Android
    f"%Y%N%DT%h%M%S[%f]{_ZONE}",
]
_BARE = [f"%N%D {_SECONDS}", "%Y%N%D"]  # as values, but not at the start of a line
# These have the day first, unless the input shows otherwise.
EITHER_WAY = [f"%d/%m/%Y[[,] {_CLOCK}]", f"%d-%m-%Y[ {_CLOCK}]"]
OF_VALUES = [*CERTAIN, *_BARE]
OF_LOGS = [*CERTAIN, *EITHER_WAY]
# These start a record of a log, but only if its first record starts so. Few can be converted.
DOUBTFUL = [
    f"%n%n/%n%n/%n%n {_SECONDS}",
    f"%n%n.%n%n {_SECONDS}",
    "%Y%N%D-%H:%m:%d[:%n[%n][%n]]",
    "%n%n%n%n%n%n %n%n%n%n%n%n",
    _SECONDS,
    "1%n%n%n%n%n%n%n%n%n[%n%n%n][%f]",
]
_CODES = {
    "Y": "([0-9]{4})",
    **dict.fromkeys("mdH", "([0-9]{1,2})(?![0-9])"),
    **dict.fromkeys("NDhMSOo", "([0-9]{2})"),
    "b": f"((?i:{'|'.join(MONTHS)}))[a-z]*",
    "a": "(?i:mon|tue|wed|thu|fri|sat|sun)[a-z]*",
    "f": "[.,]([0-9]+)",
    "s": "([+-])",
    "Z": "(Z)",
    "U": "(UTC|GMT)",
    "p": "([APap])[Mm]",
    "k": "[IWEF]",
    "T": "(?:[T_]| +)",
    "n": "[0-9]",
    "z": "(?= ?[-+ZUG])",
    "w": "(?![0-9A-Za-z])",
}
_PUNCTUATION = {"[": "(?:", "]": ")?", " ": " +"}
_SAME_PARTS = {"N": "m", "D": "d", "h": "H", "U": "Z"}
_compiled: dict[str, Layout] = {}


class Layout:
    def __init__(self, layout: str) -> None:
        self._codes = []  # of the pattern's groups
        source = ""
        for token in re.findall("%.|.", layout):
            if token.startswith("%"):
                source += _CODES[token[1]]
                if token[1] not in "akTnwz":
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


def month_first(layout: str) -> str:
    return f"%m{layout[2]}%d{layout[5:]}"


def for_kernel(layouts: list[str]) -> bytes:
    """Pack layouts as times.h reads them.

    A code is its letter with the high bit set, and `[` has the distance to its `]` after it.
    """
    packed = bytearray()
    for layout in layouts:
        start = len(packed)
        openings = []
        packed.append(0)
        for token in re.findall("%.|.", layout):
            packed.append(ord(token[1]) | 0x80 if token.startswith("%") else ord(token))
            if token == "[":
                openings.append(len(packed))
                packed.append(0)
            elif token == "]":
                opening = openings.pop()
                packed[opening] = len(packed) - opening
        packed.append(ord("]"))
        packed[start] = len(packed) - start
    return bytes(packed) + b"\0"
