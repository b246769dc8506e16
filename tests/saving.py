"""Random tables and logs, and the many ways in which people's tools would save them."""

import bz2
import csv
import gzip
import io
import json
import lzma
import unicodedata
from decimal import ROUND_HALF_EVEN, Decimal
from typing import NamedTuple

import log_lines

WORDS = ["ann", "Bolt M4", "café", "naïve", "x", "ERROR", "C:\\tmp", "o'clock", "a.b", "50%"]
AWKWARD = ['5" nail', '"quoted"', "a, b", "a;b", "a|b", "two\nlines", "a\tb", ""]
AWKWARD += ['she said, "no; "never"|"\nand left']
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16le", "utf-16be", "utf-32", "cp1252"]
PACKERS = [bytes, bytes, gzip.compress, bz2.compress, lzma.compress]


def as_file(rng, text):
    """`text` with any line ends, encoding and packing."""
    encoding = rng.choice(ENCODINGS)
    if encoding != "cp1252" and rng.random() < 0.2:
        text = unicodedata.normalize("NFD", text)
    text = text.removesuffix("\n") if rng.random() < 0.2 and not text.endswith("\n\n") else text
    data = text.replace("\n", rng.choice(["\n", "\r\n", "\r", "\r\r\n"])).encode(encoding)
    cut = rng.randrange(len(data))
    pack = rng.choice(PACKERS)
    return pack(data) if rng.random() < 0.8 else pack(data[:cut]) + pack(data[cut:])


def log(rng):
    """(clean, saved)"""
    lines = [["INFO", *rng.choices(WORDS, k=rng.randrange(5))] for _ in range(rng.randint(1, 30))]
    clean = "".join(" ".join(words) + "\n" for words in lines)
    shown = ""
    for words in lines:
        words = [f"\x1b[3{rng.randrange(8)}m{x}\x1b[0m" if rng.random() < 0.1 else x for x in words]
        shown += rng.choice("  \xa0").join(words) + " " * rng.choice([0, 0, 0, 1, 3]) + "\n"
    return clean.encode(), as_file(rng, shown)


def table(rng):
    """(the columns to ask for, the rows that they should give, saved)"""
    if rng.random() < 0.15:
        return rng.choice([_access_log, _plain_log])(rng)
    write = rng.choice([_separated] * 3 + [_drawn, _aligned, _json_lines, _json_document, _logfmt])
    words = WORDS if write in (_drawn, _aligned) else WORDS + AWKWARD
    names = ["item", "total", *rng.sample(["Remark", "größe", "id"], rng.randrange(4))]
    rng.shuffle(names)
    style = (
        rng.choice([",.", ".,", " ,", "'.", "_."]),
        rng.random() < 0.5,
        rng.choice(["", "", "€"]),
    )
    records, rows = [], ""
    for _ in range(rng.choice([1, 2, 5, 40])):
        amount = Decimal(rng.randint(-(10 ** rng.randint(1, 9)), 10 ** rng.randint(1, 9))) / 100
        record = {name: rng.choice(words) for name in names}
        records.append({**record, "total": _spelled(amount, *style)})
        tenths = int((amount * 10).to_integral_value(ROUND_HALF_EVEN))
        rows += f"{tenths}\t{escaped(record['item'])}\n"
    text = write(rng, [names, *([record[name] for name in names] for record in records)])
    return "Total:1,item", rows.encode(), as_file(rng, text)


def escaped(value):
    return value.replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n")


def _spelled(amount, signs, grouped, unit):
    text = f"{amount:,.2f}" if grouped else f"{amount:.2f}"
    return text.translate(str.maketrans(",.", signs)) + unit


def _separated(rng, rows):
    sign, out = rng.choice("\t,;|"), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(out, delimiter=sign, quoting=quoting, lineterminator="\n")
    out.write(rng.choice(["", "", f"sep={sign}\n", "Stock\n\n", f"Stock{sign}\n", "\n"]))
    for row in rows:
        writer.writerow(row)
        out.write(rng.choice([""] * 9 + ["\n", sign * (len(row) - 1) + "\n"]))
    return out.getvalue()


def _padded(rng, rows):
    widths = [max(map(len, column)) for column in zip(*rows)]
    sides = [rng.choice([str.ljust, str.rjust]) for _ in widths]
    return widths, [[pad(x, width) for x, width, pad in zip(row, widths, sides)] for row in rows]


def _drawn(rng, rows):
    widths, rows = _padded(rng, rows)
    header, *lines = (f" {' | '.join(row)} " for row in rows)
    rule = "+".join("-" * (width + 2) for width in widths)
    framed = [f"|{line}|" for line in lines]
    psql = [header, rule, *lines, f"({len(lines)} rows)", ""]
    mysql = [f"+{rule}+", f"|{header}|", f"+{rule}+", *framed, f"+{rule}+"]
    markdown = [f"|{header}|", f"|{rule.replace('+', '|')}|", *framed]
    return "\n".join(rng.choice([psql, mysql, markdown])) + "\n"


def _aligned(rng, rows):
    gutter = " " * rng.randint(2, 4)
    return "".join(gutter.join(row) + "\n" for row in _padded(rng, rows)[1])


def _json_lines(rng, rows):
    objects = (dict(zip(rows[0], row)) for row in rows[1:])
    prefix = rng.choice(["", "", "web-1  | ", "2025-03-14T09:01:17Z stdout F "])
    return "".join(
        f"{prefix}{json.dumps(each, ensure_ascii=rng.random() < 0.5)}\n" for each in objects
    )


def _json_document(rng, rows):
    members = [dict(zip(rows[0], row)) for row in rows[1:]]
    whole = rng.choice([members, {"kind": "List", "items": members, "more": None}])
    return json.dumps(whole, indent=rng.choice([None, 2])) + "\n"


def _logfmt(rng, rows):
    def spelled(value):
        is_bare = value.isprintable() and not {*value} & {*' "'} and rng.random() < 0.7
        return value if is_bare else json.dumps(value, ensure_ascii=False)

    pairs = (zip(rows[0], map(spelled, row)) for row in rows[1:])
    return "".join(" ".join(f"{key}={value}" for key, value in each) + "\n" for each in pairs)


def _access_log(rng):
    text = rows = ""
    for _ in range(rng.choice([1, 5, 40])):
        path, agent, status = (
            f"/{rng.choice(WORDS)}",
            rng.choice(WORDS + AWKWARD[:5]),
            rng.randint(200, 599),
        )
        request, quoted = (
            json.dumps(x, ensure_ascii=False) for x in (f"GET {path} HTTP/1.1", agent)
        )
        text += f'10.0.0.7 - - [14/Mar/2025:09:01:17 +0000] {request} {status} 5 "-" {quoted}\n'
        rows += f"{status}\t{escaped(path)}\t{escaped(agent)}\n"
    return "status,path,agent", rows.encode(), as_file(rng, text)


def _plain_log(rng):
    text = rows = ""
    form = rng.choice(["2025-03-14 09:01:{:02},250", "[2025-03-14T09:01:{:02}.250Z]"])
    for second in range(rng.choice([1, 5, 40])):
        level = rng.choice(["INFO", "Warn", "[error]"])
        message = " ".join([level, *rng.choices(WORDS + AWKWARD[:-2], k=rng.randrange(4))])
        text += f"{form.format(second)} {message}\n"
        rows += (
            f"2025-03-14 09:01:{second:02}.250\t{level.strip('[]').upper()}\t{escaped(message)}\n"
        )
    return "time:time,level,message", rows.encode(), as_file(rng, text)


class Event(NamedTuple):
    """What a record of a log says."""

    second: int
    level: str
    message: str

    def time(self, form="2025-03-14T09:01:{:02}Z"):
        return form.format(self.second)

    def priority(self):
        return {"ERROR": 3, "WARN": 4, "INFO": 6}[self.level]


def as_json(event):
    keys = {"ts": event.time(), "level": event.level.lower(), "msg": event.message}
    return json.dumps(keys, ensure_ascii=False)


def as_pairs(event):
    return f"t={event.time()} lvl={event.level} msg={json.dumps(event.message, ensure_ascii=False)}"


def as_text(event):
    return f"{event.time()} {event.level} {event.message}"


def as_level_first(event):
    return f"[{event.level}] {event.time('2025/03/14 - 09:01:{:02} +0000')} {event.message}"


def as_syslog(event):
    return f"<{8 + event.priority()}>1 {event.time()} web shop 71 - - {event.message}"


def as_head_and_json(event):
    return f"{event.time()} [{event.level.lower()}] {json.dumps({'msg': event.message})}"


FORMS = [as_json, as_pairs, as_text, as_level_first, as_syslog, as_head_and_json]


def layered_log(rng, wrap, forms, count):
    """(the rows of `time,level,message`, the text), with one of `forms` for each source"""
    sources = {f"web-{n}": form for n, form in enumerate(forms)}
    rows, lines = "", []
    for number in range(count):
        message = " ".join(["said", *rng.choices(WORDS + AWKWARD[:5], k=rng.randrange(5))])
        has_trace = rng.random() < 0.1 and wrap is not log_lines.journal
        message += "\n\tat a.B.c(B.java:7)" * has_trace
        event = Event(number % 60, rng.choice(["INFO", "WARN", "ERROR"]), message)
        source, stream = rng.choice([*sources]), "stderr" if event.level == "ERROR" else "stdout"
        lines += (log_lines.Said(source, stream, x) for x in sources[source](event).split("\n"))
        rows += f"{event.time('2025-03-14 09:01:{:02}+00:00')}\t{event.level}\t{escaped(message)}\n"
    return rows.encode(), "".join(f"{line}\n" for line in wrap(rng, lines))
