"""The one note of a run, on input or a query that is probably not what the user thinks.

Each check leaves the sample as its remedy would, so the next sees what the user would see next, and
one note gives the whole remedy. What a clean sample does not need is imported late.
"""

from __future__ import annotations

from ..limits import SAMPLE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..dc_lr import Input
    from ..query import Query

_PLAIN = bytes([*b"\t\n", *range(0x20, 0x7F), *range(0x80, 0xC0), *range(0xC3, 0xCC)])  # to U+02FF


class Sample:
    """The start of one input, what was found in it, and the remedy. `output` runs the query."""

    def __init__(self, head: bytes, whole: bool, output: Callable[[bytes], bytes]) -> None:
        self.data, self.whole, self.output = head, whole, output
        self.is_everything = whole  # that the run reads
        self.causes: list[str] = []
        self.adapter = ""  # `text`, `rows` or neither
        self.options: list[str] = []
        self.corrected = b""  # the query, if it has to change
        self.curable = True

    def is_plain(self) -> bool:
        """Printable ASCII and Latin letters in UTF-8, which `text` would leave as they are."""
        data = self.data
        if data.translate(None, _PLAIN) or b" \n" in data or data.endswith(b" "):
            return False
        return data.isascii() or "\ufffd" not in data.decode("utf-8", "replace")

    def found(self, cause: str, adapter: str = "", *options: str) -> None:
        self.causes.append(cause)
        self.adapter = adapter or self.adapter
        self.options += options


class Notes:
    def __init__(self, query: Query, names: list[bytes], output: Callable[[bytes], bytes]) -> None:
        self._query, self._names, self._output = query, names, output
        self._sample, self._label = Sample(b"", True, output), ""
        self._absent = bytes(range(256))  # from every sample so far
        self._given = False

    def inspect(self, source: Input) -> None:
        if self._given or self._sample.causes:
            return
        head = bytes(source.head)
        whole = len(head) <= SAMPLE_BYTES and not source.live
        # The byte after the sample only tells whether a last CR is half of a CRLF.
        head = head if head.endswith(b"\r\n") else head[:SAMPLE_BYTES]
        self._sample, self._label = Sample(head, whole, self._output), source.label
        self._sample.is_everything &= len(self._names) < 2
        self._query.inspect(self._sample)
        self._absent = self._absent.translate(None, self._sample.data)

    def take(self, selected: bool) -> str:
        """The note, if one is due and none has been given."""
        if self._given:
            return ""

        def is_suspect(char: str) -> bool:
            return not selected or any(byte in self._absent for byte in char.encode())

        self._query.check_habits(self._sample, is_suspect)
        if not self._sample.causes:
            return ""
        from .remedy import remedy

        self._given = True
        cure = f"; try: {remedy(self._sample, self._query, self._names)}" * self._sample.curable
        return f"{self._label}: {'; '.join(self._sample.causes)}{cure}"
