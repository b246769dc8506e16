"""Which character separates the values of a table, as its start shows."""

from __future__ import annotations

from ..header import commonest
from ..values.numerals import numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..start import Start

NAMES = {"\t": "TABs", ",": "commas", ";": "semicolons", "|": "bars", " ": "spaces"}
_MILLISECONDS = r",(?<=\d\d:\d\d:\d\d,)\d{3}(?=[] ])"
_BARE_COMMA = r"(?<!\d),(?! )|,(?![\d ])"  # in neither a number nor a sentence


def declared(line: str) -> str:
    """Give the separator that a spreadsheet's `sep=` line names, or nothing."""
    text = line.removeprefix('"')
    start, separator, rest = text[:4], text[4:5], text[5:]
    is_declaration = start.lower() == "sep=" and not rest.removeprefix('"').strip(" ,;")
    return separator if is_declaration and separator != '"' else ""


def bare_rows(start: Start) -> list[str]:
    """Give the rows without what separates nothing: what is quoted, and a log's milliseconds."""
    text = "\n".join(start.filled)
    quote = start.options.quote
    if quote and quote in text:
        text = _without_quoted_values(text, quote)
    if ":" in text and "," in text:
        import re

        text = re.sub(_MILLISECONDS, "", text)
    rows = text.split("\n")
    comments = next((at for at, row in enumerate(rows) if not row.startswith("#")), 0)
    return rows[max(comments - 1, 0) :] if _likely(rows[comments:]) else rows


def _without_quoted_values(text: str, quote: str) -> str:
    import re

    q = re.escape(quote)
    value = rf"{q}[^{q}]*(?:{q}{q}[^{q}]*)*(?:{q} *(?=[\t,;|]|$)|\Z)"
    word = rf"{q}(?:[^{q}\\\t\n]|\\.)*{q}(?![^ \n])"
    text = re.sub(rf"(?m)(?<![^\n\t,;|]) *{value}", "x", text)
    return re.sub(rf"(?<![^ \n]){word}", "x", text)


def has_quoted_words(lines: list[str]) -> bool:
    """Say whether lines that are not padded have words in quotes, as an access log has."""
    return any(' "' in f" {line}" for line in lines) and not all("  " in line for line in lines)


def likely(start: Start) -> list[str]:
    """List the separators that fit best. There are several only if nothing tells them apart."""
    rows = start.view(bare_rows)
    found = _likely(rows)
    if found in ([","], [";"]) and _is_one_column_of_phrases(rows, found[0], start):
        return []
    return found


def _likely(rows: list[str]) -> list[str]:
    """List those that give most rows one number of values. TAB wins a tie, and a comma may lose."""
    fits = {separator: _fit(rows, separator) for separator in "\t,;|"}
    best = [separator for separator, fit in fits.items() if fit == max(fits.values()) > 0]
    if "\t" in best:
        return ["\t"]
    if len(best) < 2:
        return best
    import re

    has_bare_comma = re.search(_BARE_COMMA, "\n".join(rows))
    return best if has_bare_comma else [separator for separator in best if separator != ","]


def _fit(rows: list[str], separator: str) -> int:
    """Count the rows that a separator suits. It must be in most, but for titles and footers."""
    places = [at for at, row in enumerate(rows) if separator in row]
    if not places:
        return 0
    stretch = places[-1] - places[0] + 1
    most_rows = 4 * len(places) if len(places) > 1 else 2
    if 2 * len(places) <= stretch or len(rows) > most_rows:
        return 0
    if separator == "," and len(places) < len(rows) and all(numeral(rows[at]) for at in places):
        return 0  # one column, of numbers such as 0,75
    if separator == "\t":
        return len(places)
    counts = [rows[at].count(separator) for at in places]
    return counts.count(commonest(counts, 0))


def _is_one_column_of_phrases(rows: list[str], separator: str, start: Start) -> bool:
    """Say whether a name without the separator stands right above phrases such as `Doe, Jo`."""
    text = "\n".join(rows)
    if separator in rows[0] or not all(start.lines[:2]):
        return False
    if text.count(separator) > text.count(f"{separator} "):
        return False
    values = {value.strip(" ").casefold() for row in rows[1:] for value in row.split(separator)}
    if any(item.name.casefold() in values for item in start.options.names):
        return False
    is_title = rows[0][0].isupper() and rows[1].islower()  # above names in small letters
    return not (is_title or any(map(numeral, values)))
