r"""One row of separated values that holds a quote, and so may go on over several lines.

RFC 4180's reading comes first. If that leaves a quote astray and the row has a `\"`, the reading in
which that is a quote is tried. Failing both, a stray quote is taken as written.
"""

from __future__ import annotations

from ...errors import InputError
from ...limits import SAMPLE_BYTES
from ..cursor import Cursor

# What can come of a reading, from best to worst.
_SOUND, _STRAY, _OPEN, _SWALLOWING = range(4)


class Reading:
    def __init__(self) -> None:
        self.values: list[str] = []
        self.end = 0  # of the row's last line, or of the text if a quote is open
        self.verdict = _SOUND


class Quoting:
    def __init__(self, separator: str, quote: str) -> None:
        self._separator = separator
        self._quote = quote
        self._escaped = "\\" + quote

    def row(self, cursor: Cursor) -> Reading | None:
        """Read the row at the cursor, unless only more text can tell where it ends."""
        text, start = cursor.text, cursor.at
        reading = self._read(text, start, escapes=False)
        is_far = reading.end - start > SAMPLE_BYTES  # too far to wait, if there is another reading
        may_close = reading.verdict == _OPEN and not cursor.is_complete
        if may_close and not is_far:
            return None
        if (reading.verdict != _SOUND or is_far) and self._has_escape(text, start):
            other = self._read(text, start, escapes=True)
            is_near = other.end - start <= SAMPLE_BYTES or text.index("\n", start) == other.end
            if other.verdict == _SOUND and is_near:
                return other
            if other.verdict == _OPEN and is_near and not cursor.is_complete:
                return None
        if may_close:
            return None
        if reading.verdict == _OPEN:
            raise InputError("a quote never closes", cursor.line)
        if reading.verdict == _SWALLOWING:
            what = "a quote never closes (the next one has text right after it)"
            raise InputError(what, cursor.line)
        return reading

    def _has_escape(self, text: str, start: int) -> bool:
        return text.find(self._escaped, start, text.index("\n", start)) >= 0

    def _read(self, text: str, at: int, escapes: bool) -> Reading:
        reading = Reading()
        reading.end = text.index("\n", at)
        while at <= reading.end and reading.verdict < _OPEN:
            quote = text.find(self._quote, at, reading.end)
            if quote < 0:
                reading.values += self._split(text[at : reading.end])
                break
            start = text.rfind(self._separator, at, quote) + 1 or at
            if start > at:
                reading.values += self._split(text[at : start - 1])
            if text[start:quote].strip(" "):
                at = self._take_as_written(reading, text, start, quote)
            else:
                at = self._take_quoted(reading, text, quote, escapes)
        return reading

    def _split(self, text: str) -> list[str]:
        values = text.split(self._separator)
        return list(filter(None, values)) if self._separator == " " else values

    def _take_as_written(self, reading: Reading, text: str, start: int, past: int) -> int:
        """Take a value with a stray quote, such as `5" nail`, and give the start of the next."""
        end = self._end_of_value(text, past, reading.end)
        reading.values.append(text[start:end])
        reading.verdict = _STRAY
        return end + 1

    def _take_quoted(self, reading: Reading, text: str, opening: int, escapes: bool) -> int:
        """Take the value in quotes at `opening`, and give the start of the next."""
        closing = self._closing(text, opening + 1, escapes)
        if closing < 0:
            reading.verdict, reading.end = _OPEN, len(text)
            return len(text)
        spans_lines = closing > reading.end
        if spans_lines:
            reading.end = text.index("\n", closing)
        end = self._end_of_value(text, closing + 1, reading.end)
        value, after = text[opening + 1 : closing], text[closing + 1 : end]
        if after.strip(" "):
            if spans_lines:  # A stray quote has swallowed all the rows up to the next.
                reading.verdict = _SWALLOWING
                return end
            if self._separator not in value and self._quote not in value:  # `"Heroes" (live)`
                return self._take_as_written(reading, text, opening, end)
            reading.verdict = _STRAY
        value = value.replace(self._escaped if escapes else self._quote * 2, self._quote)
        reading.values.append(value + after)
        return end + 1

    def _closing(self, text: str, at: int, escapes: bool) -> int:
        """Find the quote that closes a value whose inside starts at `at`, or give -1."""
        while (found := text.find(self._quote, at)) >= 0:
            if escapes and self._is_escaped(text, at, found):
                at = found + 1
            elif not escapes and text.startswith(self._quote, found + 1):
                at = found + 2
            else:
                break
        return found

    def _is_escaped(self, text: str, start: int, quote: int) -> bool:
        at = quote
        while at > start and text[at - 1] == "\\":
            at -= 1
        return (quote - at) % 2 == 1

    def _end_of_value(self, text: str, at: int, line_end: int) -> int:
        end = text.find(self._separator, at, line_end)
        return line_end if end < 0 else end
