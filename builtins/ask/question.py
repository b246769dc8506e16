"""The command line of `ask`, as a question. Whatever is wrong with it is found here."""

from __future__ import annotations

import os

from ...shared.answers.grouping import DISTINCT, KINDS, MAX, MIN, PERCENTILE, Statistic
from ...shared.arguments import Arguments
from ...shared.errors import UsageError, decode, quoted
from ...shared.limits import EXPRESSION, UNLIMITED
from ...shared.tables import columns
from ...shared.tables.columns import Item
from .. import reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.regex.captures import Pattern
    from .syntax import Condition

SHARE = "share"
TIME_ITEM = Item("time")
LINES, TABLE, TSV, CSV, JSON = FORMS = "lines table tsv csv json".split()
OPTIONS = {
    **dict.fromkeys([b"--where", b"--having", b"--share"], "CONDITION"),
    **dict.fromkeys([b"--since", b"--until", b"--new-since"], "TIME"),
    b"--every": "DURATION",
    b"--zone": "ZONE",
    b"--grep": "PATTERN",
    **dict.fromkeys([b"-A", b"-B", b"-C", b"--top", b"--head", b"--tail", b"-n"], "N"),
    **dict.fromkeys([b"--by", b"--sort", b"--show"], "LIST"),
    **dict.fromkeys([b"--sum", b"--min", b"--max", b"--mean", b"--distinct", b"--time"], "FIELD"),
    b"--percentile": "FIELD:P",
    **dict.fromkeys([b"--as", b"-o"], "|".join(FORMS)),
    **dict.fromkeys([b"--count", b"--chart", b"--no-heading", b"--no-header"], ""),
    **dict.fromkeys([b"--follow", b"-f", b"--whole"], ""),
    **reading.OPTIONS,
}
_OF_OVERVIEWS = {*reading.OPTIONS, *b"--since --until --zone --whole --time --no-header".split()}
_SHORT = {b"-n": b"--tail", b"-o": b"--as"}
_ADVICE = {
    "write --head N, or --top N for the greatest": "--limit --first --take -l",
    "write --tail N": "--last --lines",
    "write --since TIME": "--from --after --start -S",
    "write --until TIME": "--to --before --end -U",
    "write --every DURATION": "--interval --bucket --bin --step --per --histogram",
    "write --zone UTC, +02:00 or Europe/Berlin": "--utc --tz --timezone --local",
    "write --follow": "--watch --live",
    "write --mean FIELD": "--avg --average",
    "write --percentile FIELD:50": "--median",
    "write --percentile FIELD:99": "--quantile --pct --perc",
    "write --by LIST": "--group --group-by --groupby --count-by --key -g -k -b",
    "write --by FIELD, or --distinct FIELD for their number": "--uniq --unique -u",
    "write --sort FIELD, or --sort -FIELD for the greatest first": (
        "--order --order-by --sort-by --desc --asc --reverse -r -s"
    ),
    "write --show LIST": "--select --columns --fields --field --cut --print",
    "write --where CONDITION": "--filter --if --query -w -q",
    "write --where 'level >= warn'": "--level --priority -p",
    "write --grep PATTERN": "--match --search --regex --regexp --pattern -e -E",
    "a --grep with no capital letter ignores case": "--ignore-case -i",
    """write --where 'line !~ "PATTERN"'""": "--invert-match --exclude -v",
    "write --count": "-c",
    "write -A, -B or -C": "--context --after-context --before-context",
    "write --as json, csv or tsv": "--json --csv --tsv --table --output",
    "write --separator": "--delimiter -F -d -t",
    "write --no-heading for the answer, or --no-header for the input": "--noheader --no-headers",
}
_HABITS = {option.encode(): advice for advice, each in _ADVICE.items() for option in each.split()}
_MOST_CONDITIONS = 8 * EXPRESSION.query_bytes  # in bytes, all together
_MOST_PATTERNS = 64


class Measure:
    """A statistic: of a field, or else the share of the records for which a condition holds."""

    def __init__(self, kind: str, text: str) -> None:
        self.kind = kind
        self.heading = f"{kind}({text})"
        self.item = Item(text)
        self.percent = "100"
        self.condition: Condition | None = None


class SortKey:
    def __init__(self, item: Item, is_descending: bool) -> None:
        self.item = item
        self.is_descending = is_descending


class Question:
    def __init__(self, given: Arguments) -> None:
        self.given = given
        self.options = reading.options_of(given, [])
        self.options.lacks_header = b"--no-header" in given.flags
        self.time_field = reading.plain(given.text(b"--time"))
        self.since = given.text(b"--since")
        self.until = given.text(b"--until")
        self.every = _interval_length(given.text(b"--every"))  # in milliseconds
        self.zone = given.text(b"--zone")
        self.follows = bool(given.flags & {b"--follow", b"-f"})
        self.reads_whole = b"--whole" in given.flags
        self.greps = list(map(_pattern, given.values[b"--grep"]))
        self.where = list(map(_condition, given.values[b"--where"]))
        self.having = list(map(_condition, given.values[b"--having"]))
        around = _count(given, b"-C")
        self.before = _count(given, b"-B", around) or 0
        self.after = _count(given, b"-A", around) or 0
        self.has_context = any(given.values[each] for each in (b"-A", b"-B", b"-C"))
        self.by = _items(given, b"--by")
        self.measures = _measures(given)
        self.shown_measure_count = len(self.measures)
        self.new_since = given.text(b"--new-since")
        if self.new_since:
            self._add_what_shows_novelty()
        self.is_grouped = bool(self.by or self.measures or self.every) or b"--count" in given.flags
        self.top = _count(given, b"--top")
        self.head = _count(given, b"--head")
        self.tail = _count(given, b"--tail")
        self.sort = [self._sort_key(item) for item in _with_whole_shares(_items(given, b"--sort"))]
        self.show = _items(given, b"--show")
        is_picked = self.is_grouped or self.show
        self.form = given.choice(b"--as") or (TABLE if is_picked else LINES)
        self.wants_chart = b"--chart" in given.flags
        self.has_heading = b"--no-heading" not in given.flags

    def wanted(self) -> int:
        """Give the number of rows to keep."""
        counts = (self.top, self.head, self.tail)
        return next((count for count in counts if count is not None), UNLIMITED)

    def is_by_time(self) -> bool:
        """Say whether the order that is asked for is that of time, the earliest first."""
        keys = [(key.item.text.casefold(), key.is_descending) for key in self.sort]
        return keys == [(TIME_ITEM.text, False)]

    def conditions(self) -> list[Condition]:
        shares = [each.condition for each in self.measures if each.condition]
        return [*self.where, *shares, *self.having]

    def items_read_by_value(self) -> list[Item]:
        """List the fields of which more than their text may be needed."""
        tests = [test for each in self.conditions() for test in each.tests]
        items = [Item(term.text) for test in tests for term in (test.left, *test.right)]
        items += [key.item for key in self.sort]
        items += [TIME_ITEM] if self.every else []
        items += [x.item for x in self.measures if x.kind != DISTINCT or x.item.how]
        return items + [item for item in (*self.by, *self.show) if item.how]

    def is_overview(self) -> bool:
        """Say whether it has no option but those on how, and from when to when, to read."""
        named = {*self.given.flags, *(option for option, _ in self.given.pairs)}
        return named <= _OF_OVERVIEWS

    def _add_what_shows_novelty(self) -> None:
        """Add each group's first and last time, which are not shown, as the last statistics."""
        if not self.by:
            self.by = [Item("pattern")]
            if not any(each.heading.casefold() == "min(time)" for each in self.measures):
                self.measures.append(Measure(MIN, TIME_ITEM.text))
                self.shown_measure_count += 1
        self.measures += Measure(MIN, TIME_ITEM.text), Measure(MAX, TIME_ITEM.text)

    def _sort_key(self, item: Item) -> SortKey:
        name, _, word = item.text.rpartition(" ")
        if word.lower() in ("asc", "desc") and name:
            advice = f"-{name}" if word.lower() == "desc" else name
            raise UsageError(f"--sort has no '{word}' (write --sort {quoted(advice)})")
        is_descending = item.text.startswith("-") and len(item.text) > 1
        if is_descending:
            item = Item(item.text[1:])
        return SortKey(item, is_descending or self.top is not None)


def parse(arguments: list[bytes]) -> Question:
    percentiles = [x for x in arguments if x.startswith(b"--p") and x[3:4].isdigit()]
    habits = {x.partition(b"=")[0]: _percentile_advice(x) for x in percentiles}
    given = Arguments(arguments, OPTIONS, {**_HABITS, **habits}, joins_values=True)
    for short, long in _SHORT.items():
        given.values[long] += given.values[short]
    conditions = (each for x in (b"--where", b"--having", b"--share") for each in given.values[x])
    if sum(map(len, conditions)) > _MOST_CONDITIONS:
        raise UsageError(f"the conditions are longer than {_MOST_CONDITIONS} bytes together")
    for name in filter(_is_condition, given.operands):
        raise UsageError(
            f"no file is named {quoted(decode(name))} (put --where before a condition)"
        )
    question = Question(given)
    if mistake := _mistake_of_groups(question) or _mistake_of_order(question):
        raise UsageError(mistake)
    if question.follows and (mistake := _mistake_of_following(question)):
        raise UsageError(mistake)
    return question


def _is_condition(operand: bytes) -> bool:
    """Say whether a FILE compares something, and is neither there nor a pattern."""
    compares = any(sign in operand for sign in (b"==", b"!=", b"<", b">", b" = ", b" ~ "))
    return compares and not any(sign in operand for sign in b"*?[") and not os.path.lexists(operand)


def _percentile_advice(option: bytes) -> str:
    return f"write --percentile FIELD:{decode(option[3:].partition(b'=')[0])}"


def _mistake_of_groups(question: Question) -> str:
    if question.options.header and question.options.lacks_header:
        return "--header and --no-header contradict each other"
    if question.wants_chart and not (question.is_grouped and question.form == TABLE):
        return "--chart draws groups in a table (add --by FIELD, and leave out --as)"
    if not question.is_grouped:
        if question.having:
            return "--having selects among groups (add --by FIELD, or write --where)"
        if question.show and question.form == LINES:
            return "--as lines prints whole records (leave out --show, or write --as tsv)"
        return ""
    if question.show:
        return "--show picks fields of records, and groups have none (add the field to --by)"
    if question.has_context:
        return "-A, -B and -C add records, so they do not go with groups"
    return "groups have no lines (write --as table or tsv)" if question.form == LINES else ""


def _mistake_of_order(question: Question) -> str:
    if [question.top, question.head, question.tail].count(None) < 2:
        return "give only one of --top, --head and --tail"
    if question.top == 0:
        return "--top takes a positive integer, not '0'"
    if question.top and len(question.sort) > 1:
        return "--top goes by one --sort field (for several, write --sort -A,-B --head N)"
    if question.top and not (question.sort or question.is_grouped):
        return "--top needs --sort FIELD to rank records by (for the first ones, write --head)"
    if question.has_context and question.sort:
        return "-A, -B and -C show records in the order of their log, so they do not go with --sort"
    pattern_count = sum(len(each.matches()) for each in question.conditions())
    if pattern_count + len(question.greps) > _MOST_PATTERNS:
        return f"more than {_MOST_PATTERNS} patterns (join some of them with |)"
    return ""


def _mistake_of_following(question: Question) -> str:
    if question.is_grouped and question.form != TABLE:
        return "--follow draws groups again and again, so they need a table (leave out --as)"
    if question.top and not question.is_grouped:
        return "--top needs all records, so it does not go with --follow (select with --where)"
    return ""


def _interval_length(text: str) -> int:
    if not text:
        return 0
    from .when import interval_length

    return interval_length(text)


def _pattern(source: bytes) -> Pattern:
    from .syntax import pattern_of

    return pattern_of(source)


def _condition(source: bytes) -> Condition:
    from .syntax import Condition

    return Condition(source)


def _count(given: Arguments, option: bytes, default: int | None = None) -> int | None:
    if not (text := given.text(option)):
        return default
    if not (text.isascii() and text.isdigit()):
        raise UsageError(f"{decode(option)} takes a number of rows, not {quoted(text)}")
    return min(int(text.lstrip("0")[:19] or 0), UNLIMITED)


def _items(given: Arguments, option: bytes) -> list[Item]:
    """Read the items of a LIST, which may be given in several parts."""
    texts = [reading.plain(decode(each)) for each in given.values[option]]
    return columns.parse(",".join(texts), decode(option), "status,path") if texts else []


def _with_whole_shares(items: list[Item]) -> list[Item]:
    """Join again what a comma has cut, in a heading such as `share(status in (500, 503))`."""
    joined = items[:1]
    for item in items[1:]:
        last = joined[-1].text
        if last.lstrip("-").startswith(f"{SHARE}(") and last.count("(") > last.count(")"):
            item = Item(f"{joined.pop().text},{item.text}")
        joined.append(item)
    return joined


def _measures(given: Arguments) -> list[Measure]:
    measures = []
    for option, value in given.pairs:
        kind, text = decode(option[2:]), reading.plain(decode(value)).strip(" ")
        if kind == SHARE:
            measures.append(Measure(kind, text))
            measures[-1].condition = _condition(value)
        elif kind == PERCENTILE:
            measures.append(_percentile(text))
        elif kind in KINDS:
            measures.append(_measure(kind, text, decode(option)))
    return measures


def _measure(kind: str, text: str, option: str) -> Measure:
    if len(columns.parse(text, option, "bytes")) > 1:
        raise UsageError(f"{option} takes one field (give it again for another)")
    return Measure(kind, text)


def _percentile(text: str) -> Measure:
    name, _, percent = text.rpartition(":")
    if not (name and Statistic(PERCENTILE, 1).set_percent(percent)):
        advice = "with 0 < P <= 100, as in took:99"
        raise UsageError(f"--percentile takes FIELD:P {advice}, not {quoted(text)}")
    measure = _measure(PERCENTILE, name, "--percentile")
    measure.percent = percent
    measure.heading = f"p{percent}({name})"
    return measure
