"""A remedy as a whole command, to paste into a shell."""

from __future__ import annotations

from ..errors import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..query import Query
    from . import Sample


def remedy(sample: Sample, query: Query, names: list[bytes]) -> str:
    applet, *arguments = query.command
    arguments[-1] = sample.corrected or arguments[-1]
    if not sample.adapter:
        return _command(applet, arguments[:-1], [arguments[-1], *names])
    from ..forms.encoding import as_utf8

    *options, last = (as_utf8(each)[0] for each in arguments)  # as its input will be
    first = _command(encode(sample.adapter), [*map(encode, sample.options)], names)
    return f"{first} | {_command(applet, options, [last])}"


def _command(applet: bytes, options: list[bytes], operands: list[bytes]) -> str:
    """`ag` has no `--`, and the last of several arms belongs to its `-e`."""
    free = operands[options[-1:] == [b"-e"] :]
    if applet != b"ag" and any(each.startswith(b"-") and each != b"-" for each in free):
        operands = [*operands[: len(operands) - len(free)], b"--", *free]
    return " ".join(["dcbox", *(_word(decode(each)) for each in [applet, *options, *operands])])


def _word(text: str) -> str:
    if text and all(char.isalnum() or char in "%+,-./:=@_" for char in text):
        return text
    if text.isprintable():
        return "'{}'".format(text.replace("'", r"'\''"))
    spelled = (c if c.isprintable() and c not in "\\'" else _in_octal(c) for c in text)
    return f"$'{''.join(spelled)}'"


def _in_octal(char: str) -> str:
    return "".join(f"\\{byte:03o}" for byte in encode(char))
