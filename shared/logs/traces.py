"""The exception at the root of a stack trace, as Java and Python print them.

traces.h does the same.
"""

from __future__ import annotations

import re

_TYPE = r"[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*"
_PYTHON_START = "Traceback (most recent call last):"
_CAUSE = "Caused by: "
_JAVA_TYPE = r"(?<![\w$.])(?:[a-z_][\w$]*\.)*[A-Z][\w$]*(?=:|$)"
_FRAME = r"\s+at [\w$.<>/]+ ?\([^\t)]*\)[^\t]*"
_USUAL_ENDINGS = "Exception", "Error", "Throwable"
_LONGEST = 1000  # characters of a line that are looked at


def root_exception(text: str) -> str:
    """Give the type that began it all: Python prints that first, and Java last."""
    if "\n" not in text:
        return ""
    lines = [line[:_LONGEST] for line in text.split("\n")]
    return _of_python(lines) or _of_java(lines)


def is_of_trace(line: str) -> bool:
    """Say whether a line is one that only a trace has."""
    is_frame = line.startswith((" ", "\t")) and re.fullmatch(_FRAME, line[:_LONGEST])
    return line == _PYTHON_START or bool(is_frame)


def _of_python(lines: list[str]) -> str:
    start = next((at for at, line in enumerate(lines) if line.endswith(_PYTHON_START)), len(lines))
    for line in lines[start + 1 :]:
        if found := re.match(f"({_TYPE})(?::|$)", line, re.ASCII):
            return found[1]
    return ""


def _of_java(lines: list[str]) -> str:
    for line in reversed(lines):
        if line.startswith(_CAUSE) and (found := re.match(_TYPE, line[len(_CAUSE) :], re.ASCII)):
            return found[0]
    first_frame = next((at for at, line in enumerate(lines) if re.match(r"[ \t]+at ", line)), 0)
    return next(filter(None, map(_thrown_in, reversed(lines[:first_frame]))), "")


def _thrown_in(line: str) -> str:
    """Give the first type that is named as exceptions are, or else a dotted one at the start."""
    types = list(re.finditer(_JAVA_TYPE, line, re.ASCII))
    usual = [each for each in types if each[0].endswith(_USUAL_ENDINGS)]
    likely = usual or [each for each in types if "." in each[0] and not each.start()]
    return likely[0][0] if likely else ""
