"""The options of `tally`, as a question."""

from __future__ import annotations

from ...shared.answers.grouping import KINDS, PERCENTILE, TO_THE_END, Question, Range, Statistic
from ...shared.arguments import Arguments
from ...shared.errors import UsageError, decode, quoted
from ...shared.limits import LINE_BYTES

_MOST_FIELDS = 16_384  # of a key
_LAST_FIELD = LINE_BYTES + 2  # No line has this field, so it stands for every later one too.


def parse(given: Arguments) -> Question:
    listed = given.text(b"--by")
    by = [_range(item.strip(" ")) for item in listed.split(",")] if listed else []
    if sum(len(each.fields()) for each in by) > _MOST_FIELDS:
        raise UsageError(f"--by gives more than {_MOST_FIELDS} fields")
    statistics = [
        _statistic(decode(option[2:]), decode(value))
        for option, value in given.pairs
        if decode(option[2:]) in KINDS
    ]
    question = Question(by, statistics)
    question.sort = given.choice(b"--sort")
    if top := given.text(b"--top"):
        question.top = _positive(top, 1 << 62)
        if not question.top:
            raise UsageError(f"--top takes a positive integer, not {quoted(top)}")
    return question


def _range(item: str) -> Range:
    start, dash, end = item.partition("-")
    first, last = _positive(start, _LAST_FIELD), _positive(end or start, _LAST_FIELD)
    if not 0 < first <= last:
        raise UsageError(f"--by: {quoted(item)} is no field or range ({_advice(item, '1,3-5')})")
    return Range(first, TO_THE_END if dash and not end else last)


def _statistic(kind: str, text: str) -> Statistic:
    position, colon, percent = text.partition(":") if kind == PERCENTILE else (text, "", "")
    field = _positive(position, _LAST_FIELD)
    if not field:
        raise UsageError(f"--{kind}: {quoted(position)} is no field ({_advice(position, '2')})")
    name = f"p{percent}" if colon else kind
    statistic = Statistic(kind, field, f"{name} ${field}")
    if kind == PERCENTILE and not statistic.set_percent(percent):
        raise UsageError(
            f"--percentile takes N:P with 0 < P <= 100, as in 2:95, not {quoted(text)}"
        )
    return statistic


def _positive(text: str, most: int) -> int:
    """Read a number that counts from 1, or give 0."""
    return min(int(text.lstrip("0")[:20] or 0), most) if text.isascii() and text.isdigit() else 0


def _advice(text: str, example: str) -> str:
    if text[:1].isalpha():
        return "fields have only numbers here; dcbox rows --columns picks them by name"
    return f"fields count from 1, as in {example}"
