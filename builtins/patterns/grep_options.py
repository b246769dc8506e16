"""The hint that the applets with a pattern give for one of grep's options."""

from __future__ import annotations

from ...shared.reporter import shell_words

_SHORT = b"ivwxFEonclqmHrABCef"
_LONG = b"""ignore-case invert-match word-regexp line-regexp fixed-strings extended-regexp
only-matching line-number count files-with-matches quiet silent max-count with-filename no-filename
recursive after-context before-context context regexp file"""
# `search` does not have these either.
_LACKING_SHORT = b"GPRLUIZTDdabsyz"
_LACKING_LONG = b"""color colour include exclude exclude-dir exclude-from null null-data text binary
binary-files byte-offset perl-regexp basic-regexp files-without-match no-messages line-buffered
dereference-recursive directories devices label initial-tab group-separator no-group-separator"""


def grep_options(arguments: list[bytes]) -> dict[bytes, str]:
    """Give the hint for each of grep's options. It repeats the `arguments`, if there are any."""
    if arguments and not any(argument.startswith(b"-") for argument in arguments):
        return {}
    hint = "dcbox search has grep's options"
    if arguments:
        hint = f"for grep's options, run {shell_words([b'dcbox', b'search', *arguments])}"
    lacking = _spelled(_LACKING_SHORT, _LACKING_LONG)
    hints = dict.fromkeys(lacking, "dcbox search has grep's everyday options")
    for digit in range(10):
        hints[b"-%d" % digit] = "put -- before an operand that starts with -; dcbox search has -C"
    return {**hints, **dict.fromkeys(_spelled(_SHORT, _LONG), hint)}


def _spelled(letters: bytes, names: bytes) -> list[bytes]:
    return [b"-%c" % letter for letter in letters] + [b"--" + name for name in names.split()]
