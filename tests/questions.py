"""Random records and questions for `ask`, each with what it means in exact fractions."""

import csv
import io
import ipaddress
import json
import math
import operator
import re
from datetime import datetime, timedelta
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from harness import joined, raw
from saving import escaped

ORDERS = {"==": operator.eq, "<": operator.lt, "<=": operator.le}
ORDERS |= {">": operator.gt, ">=": operator.ge}
MILLISECONDS = {"ns": Fraction(1, 10**6), "µs": Fraction(1, 1000), "ms": 1, "s": 1000, "h": 3600000}
BYTES = {"B": 1, "kB": 1000, "K": 1024, "MB": 10**6, "MiB": 1 << 20, "G": 1 << 30}
WORDS = [
    "ann",
    "Ann",
    "an",
    "bob",
    "café",
    "a b",
    "a,b",
    'a "b"',
    "C:\\tmp",
    "long name " * 9 + "x",
]
BROKEN_WORDS = ["a\tb", "an\nbob"]  # which an access log cannot have
PATTERNS = ["an", "^A", "b$", "^bob", "é|,", "\\w \\S", "^$"]
NETWORKS = ["10.0.0.0/8", "10.0.1.0/25", "0.0.0.0/0", "2001:db8::/32"]
ADDRESSES = ["10.0.1.127", "10.0.1.128", "11.0.0.0", "2001:db8::7", "::1"]
OFFSET = "+05:30"
FIRST_DAY = datetime(2025, 3, 13)
TIME_FORMS = {"%Y-%m-%d": "%Y%m%d", "%H:%M": "%H%M", '"%Y-%m-%d %H:%M:%S"': "%Y%m%d%H%M%S"}


class Value(NamedTuple):
    text: str
    meaning: object  # None if it is empty or cannot be read


class Condition(NamedTuple):
    text: str
    holds: object  # a function of a record


class Question(NamedTuple):
    argv: list
    rows: list  # the answer, as lists of texts
    status: int

    def expected(self):
        return joined("\t".join(map(escaped, row)) for row in self.rows), b"", self.status


EMPTY, UNREADABLE = Value("", None), Value("unknown", None)


def spelled(number):
    with localcontext() as context:
        context.prec = 200
        return f"{(Decimal(number.numerator) / number.denominator).normalize():f}"


def _decimal(rng):
    whole = rng.randrange(10 ** rng.choice([1, 1, 1, 3, 9, 20]))
    return f"{whole}{rng.choice(['', '', '.0', '.5', '.50', '.25', '.0001'])}"


def number(rng):
    text = rng.choice(["", "", "-"]) + _decimal(rng)
    return Value(text, Fraction(text))


def duration(rng):
    if rng.random() < 0.1:
        minutes, seconds = rng.randint(1, 3), rng.randrange(60)
        return Value(f"{minutes}m{seconds}s", Fraction(60_000 * minutes + 1000 * seconds))
    digits, unit = _decimal(rng), rng.choice([*MILLISECONDS])
    return Value(digits + unit, Fraction(digits) * MILLISECONDS[unit])


def size(rng):
    unit = rng.choice([*BYTES])
    digits = str(rng.randrange(2000)) if unit == "B" else _decimal(rng)
    return Value(digits + unit, Fraction(round(Fraction(digits) * BYTES[unit])))


def _integer(choices):
    return lambda rng: Value(str(whole := rng.choice(choices)), Fraction(whole))


def _text(choices):
    return lambda rng: Value(word := rng.choice(choices), raw(word))


def _address(rng):
    return Value(text := rng.choice(ADDRESSES), ipaddress.ip_address(text))


def _time(rng):
    steps = {"days": 3, "hours": 2, "minutes": 2, "seconds": 3}
    moment = FIRST_DAY + timedelta(**{unit: rng.randrange(most) for unit, most in steps.items()})
    return Value(moment.isoformat() + OFFSET, moment)


IN_ACCESS_LOGS = {"time": _time, "client": _address, "agent": _text(WORDS)}
IN_ACCESS_LOGS |= {"status": _integer([200, 404, 499, 500, 599]), "bytes": _integer(range(3000))}
IN_OTHERS = {**IN_ACCESS_LOGS, "agent": _text(WORDS + BROKEN_WORDS), "bytes": size}
IN_OTHERS |= {"n": number, "m": number, "took": duration}
AMOUNTS = {"bytes": size, "n": number, "m": number, "took": duration, "status": number}


def records(rng, form):
    """Each has a `path` of its own. The first has every field, and few values are unreadable."""
    makers = IN_ACCESS_LOGS if form == "access" else IN_OTHERS
    made = []
    for at in range(rng.choice([1, 5, 40, 40, 700])):
        record = {"path": Value(f"/{at}", raw(f"/{at}"))}
        record |= {name: make(rng) for name, make in makers.items()}
        if at and form != "access":
            record[rng.choice(["agent", "client", *AMOUNTS])] = EMPTY
        if at % 10 == 9 and form != "access":
            record[rng.choice(["n", "took", "bytes"])] = UNREADABLE
        made.append(record)
    return made


def _separated(records, sign):
    out = io.StringIO()
    rows = [records[0], *([value.text for value in record.values()] for record in records)]
    csv.writer(out, delimiter=sign, lineterminator="\n").writerows(rows)
    return out.getvalue().splitlines()


def _json_line(record):
    def member(name, value):
        return value.text if name == "n" and value.meaning else json.dumps(value.text or None)

    return "{" + ",".join(f'"{name}":{member(name, x)}' for name, x in record.items()) + "}"


def _logfmt_line(record):
    def member(text):
        return json.dumps(text, ensure_ascii=False) if re.search(r'[\s"]', text) else text

    return " ".join(f"{name}={member(x.text)}" for name, x in record.items() if x.text)


def _access_line(record):
    texts = {name: value.text for name, value in record.items()}
    texts["time"] = f"{record['time'].meaning:%d/%b/%Y:%H:%M:%S} {OFFSET.replace(':', '')}"
    texts["agent"] = json.dumps(texts["agent"], ensure_ascii=False)
    return '{client} - - [{time}] "GET {path} HTTP/1.1" {status} {bytes} "-" {agent}'.format(
        **texts
    )


WRITERS = {
    "csv": lambda records: _separated(records, ","),
    "tsv": lambda records: _separated(records, "\t"),
    "json": lambda records: map(_json_line, records),
    "logfmt": lambda records: map(_logfmt_line, records),
    "access": lambda records: map(_access_line, records),
}


def naming(form):
    """The option that names a format, so that no test here depends on a guess."""
    return [{"csv": "--separator=,", "tsv": "--separator=tab"}.get(form, f"--format={form}")]


def condition(rng, records, depth=2):
    if not depth or rng.random() < 0.4:
        return rng.choice(TESTS)(rng, records)
    first, second = (condition(rng, records, depth - 1) for _ in range(2))
    word = rng.choice(["and", "&&", "or", "||", "not", "!"])
    if word in ("not", "!"):
        return Condition(f"{word} ({first.text})", lambda x: not first.holds(x))
    combine = all if word in ("and", "&&") else any
    text = f"({first.text}) {word} ({second.text})"
    return Condition(text, lambda x: combine([first.holds(x), second.holds(x)]))


def _comparison(rng, left, right, meanings, ops=(*ORDERS, "!=")):
    """`meanings` gives what the two sides stand for in a record."""
    op = rng.choice(ops)

    def holds(record):
        pair = meanings(record)
        is_so = None not in pair and ORDERS.get(op, operator.eq)(*pair)
        return is_so != (op == "!=")

    return Condition(f"{left} {op} {right}", holds)


def _of_an_amount(rng, records):
    name = rng.choice([x for x in AMOUNTS if x in records[0]])
    value = rng.choice(records)[name]
    if value.meaning is None or rng.random() < 0.3:
        value = AMOUNTS[name](rng)
    return _comparison(rng, name, value.text, lambda x: (x[name].meaning, value.meaning))


def _of_two_fields(rng, records):
    left, right = ("n", "m") if "n" in records[0] else ("status", "bytes")
    return _comparison(rng, left, f"${right}", lambda x: (x[left].meaning, x[right].meaning))


def _of_a_time(rng, records):
    form, moment = rng.choice([*TIME_FORMS]), _time(rng).meaning

    def cut(time):
        return time.strftime(TIME_FORMS[form])

    literal = moment.strftime(form)
    return _comparison(rng, "time", literal, lambda x: (cut(x["time"].meaning), cut(moment)))


def _of_text(rng, records):
    word = rng.choice(WORDS + BROKEN_WORDS)
    literal = "'" + word.replace("\\", "\\\\") + "'"
    return _comparison(rng, "agent", literal, lambda x: (raw(x["agent"].text), raw(word)))


def _of_a_pattern(rng, records):
    pattern = rng.choice(PATTERNS)
    compiled = re.compile(pattern, 0 if "A" in pattern else re.IGNORECASE)
    return Condition(
        f'agent ~ "{pattern}"', lambda x: any(map(compiled.search, x["agent"].text.split("\n")))
    )


def _of_a_network(rng, records):
    network = ipaddress.ip_network(rng.choice(NETWORKS))
    return Condition(
        f"client == {network}", lambda x: x["client"] != EMPTY and x["client"].meaning in network
    )


def _of_a_list(rng, records):
    wanted = [200, *range(500, 600)]
    return Condition("status in (5xx, 200)", lambda x: x["status"].meaning in wanted)


def _of_being_filled(rng, records):
    name = rng.choice([*records[0]])
    return Condition(name, lambda x: x[name] != EMPTY)


TESTS = [_of_an_amount] * 4 + [_of_two_fields, _of_a_time, _of_text, _of_a_pattern]
TESTS += [_of_a_network, _of_a_list, _of_being_filled]


def question(rng, records):
    argv, selected = ["--as=tsv", "--no-heading"], records
    for _ in range(rng.choice([0, 1, 1, 2])):
        where = condition(rng, records)
        argv += ["--where", where.text]
        selected = list(filter(where.holds, selected))
    asked = _of_groups if rng.random() < 0.5 else _of_records
    options, rows = asked(rng, records, selected)
    return Question(argv + options, rows, 0 if rows and selected else 1)


def _of_records(rng, records, selected):
    names = [name for name in records[0] if name != "client"]
    options, ordered = _ordered(rng, names, selected)
    rows = [[record["path"].text, record["agent"].text] for record in ordered]
    return [*options, "--show=path,agent"], rows


def _ordered(rng, names, rows):
    """Give options that sort some records or groups, or keep an end, and what they then are."""
    end, count = rng.choice(["", "--head", "--tail", "--top"]), rng.choice([1, 3, 30, 300])
    keys = rng.sample(names, 1 if end == "--top" else rng.randint(0, min(len(names), 3)))
    signs = {name: rng.choice(["", "-"]) for name in keys}
    for name in reversed(keys):
        filled = [row for row in rows if row[name].meaning is not None]
        filled.sort(key=lambda row: row[name].meaning, reverse=bool(signs[name]) or end == "--top")
        rows = filled + [row for row in rows if row[name].meaning is None]
    options = ["--sort", ",".join(signs[name] + name for name in keys)] if keys else []
    if not end:
        return options, rows
    return [*options, end, str(count)], rows[-count:] if end == "--tail" else rows[:count]


class Statistic(NamedTuple):
    options: list
    heading: str
    of: object  # a function from a group's records to a Value


def _amount(number):
    return Value(spelled(Fraction(number)), number)


def _statistic(rng, records):
    kind = rng.choice(["sum", "mean", "min", "max", "percentile", "distinct", "share"])
    if kind == "share":
        return _share(condition(rng, records, depth=1))
    if kind == "distinct":
        return Statistic(
            ["--distinct=agent"],
            "distinct(agent)",
            lambda group: _amount(len({x["agent"] for x in group} - {EMPTY})),
        )
    names = [x for x in AMOUNTS if x in records[0]] + ["time"] * (kind not in ("sum", "mean"))
    name, percent = rng.choice(names), rng.choice(["0.1", "50", "99.9", "100"])
    functions = {"sum": sum, "min": min, "max": max, "mean": lambda x: round(sum(x) / len(x), 6)}
    functions["percentile"] = lambda x: sorted(x)[math.ceil(Fraction(percent) * len(x) / 100) - 1]

    def of(group):
        if not (values := [x[name].meaning for x in group if x[name].meaning is not None]):
            return EMPTY
        result = functions[kind](values)
        return Value(f"{result}{OFFSET}", result) if name == "time" else _amount(result)

    if kind == "percentile":
        return Statistic([f"--percentile={name}:{percent}"], f"p{percent}({name})", of)
    return Statistic([f"--{kind}={name}"], f"{kind}({name})", of)


def _share(condition):
    def of(group):
        return _amount(round(Fraction(100 * sum(map(condition.holds, group)), len(group)), 6))

    return Statistic(["--share", condition.text], "share", lambda x: of(x) if x else EMPTY)


def _key(record, name):
    if name == "time:hour":
        return Value(hour := f"{record['time'].meaning:%Y-%m-%d %H}", hour)
    return record[name]


def _key_order(key):
    is_integer = re.compile("-?[0-9]+").fullmatch
    return [(0, int(x), x) if is_integer(x) else (1, 0, raw(escaped(x))) for x, _ in key]


def _of_groups(rng, records, selected):
    keys = ["time:hour", *(name for name in ("agent", "status", "took") if name in records[0])]
    by = rng.sample(keys, rng.randrange(3))
    drawn = [_statistic(rng, records) for _ in range(rng.randrange(4))]
    statistics = {each.heading: each for each in drawn}
    members = {} if by else {(): []}
    for record in selected:
        members.setdefault(tuple(_key(record, name) for name in by), []).append(record)
    groups = []
    for key in sorted(members, key=_key_order):
        results = {heading: each.of(members[key]) for heading, each in statistics.items()}
        groups.append({**dict(zip(by, key)), "count": _amount(len(members[key])), **results})
    first = next(iter(statistics), "count")
    groups.sort(key=lambda x: (x[first] != EMPTY, x[first].meaning or 0), reverse=True)
    options = ["--count", *(f"--by={name}" for name in by)]
    options += [word for each in statistics.values() for word in each.options]
    if rng.random() < 0.3:
        having = _comparison(rng, "count", "2", lambda x: (x["count"].meaning, 2))
        options += ["--having", having.text]
        groups = list(filter(having.holds, groups))
    order, groups = _ordered(rng, [*by, "count", *statistics], groups)
    return options + order, [[value.text for value in group.values()] for group in groups]
