"""Not an applet: the hint that the applets with a pattern give for one of grep's options."""

from __future__ import annotations

from ..shared.reporter import shell_words

_SHORT = b"ivwxFEonclqmHrABCef"
_LONG = b"""ignore-case invert-match word-regexp line-regexp fixed-strings extended-regexp
only-matching line-number count files-with-matches quiet silent max-count with-filename no-filename
recursive after-context before-context context regexp file"""
_LACKING = b"GPRLUIZTabsyz"  # which `search` does not have either


def grep_options(arguments: list[bytes]) -> dict[bytes, str]:
    """Give the hint for each of grep's options. It repeats the `arguments`, if there are any."""
    if arguments and not any(argument.startswith(b"-") for argument in arguments):
        return {}
    hint = "dcbox search has grep's options"
    if arguments:
        hint = f"for grep's options, run {shell_words([b'dcbox', b'search', *arguments])}"
    options = [b"-%c" % letter for letter in _SHORT] + [b"--" + name for name in _LONG.split()]
    lacking = [b"-%c" % letter for letter in _LACKING]
    hints = dict.fromkeys([*lacking, b"--color"], "dcbox search has grep's everyday options")
    return {**hints, **dict.fromkeys(options, hint)}
