"""Random calls of `text` and `rows`, with input that is full of what each reader finds odd."""

import json
from contextlib import contextmanager

import pytest

from dcbox.shared.tables import intake
from dcbox.shared.text.decode import wide_encoding

from harness import joined, raw

WORDS = ["a", "b", "id", "N", "x y", "é", "日本", "😀", "", "7", "-1.5", "long " * 14, "#c", "a\\b"]
SIGNS = [*'"",,;\t\n\n  {}[]:=\\.-#0e', '\\"', "\\u", "\r", "\0", "\x1b", "\u0301", "\udcff", "P "]
TIMES = [
    "{Y}-{m:02}-{d:02}T{H:02}:{M:02}:{S:02}{f}{z}",
    "{Y}-{m:02}-{d:02} {H:02}:{M:02}:{S:02}{f}",
    "{Y}/{m}/{d} {H}:{M:02} {z}",
    "{Y}-{m:02}-{d:02}",
    "{d:02}/{b}/{Y}:{H:02}:{M:02}:{S:02} {z}",
    "{b} {d:2} {H:02}:{M:02}:{S:02}{f}",
    "Fri {b} {d:02} {H:02}:{M:02}:{S:02}{f} {Y}",
    "E{m:02}{d:02} {H:02}:{M:02}:{S:02}{f}",
    "{d}.{m}.{Y}",
    "{b} {d}, {Y} {H}:{M:02} PM",
    "{d:02}/{m:02}/{Y} {H}:{M:02}:{S:02}",
    "{Y}{m:02}{d:02}T{H:02}{M:02}{S:02}Z",
    "1{d:02}{H:02}{M:02}{S:02}7{f}",
    "1{d:02}{H:02}{M:02}{S:02}7{Y}00",
]
MONTHS = ["Jan", "Feb", "MAR", "April", "May", "Jun", "Jul", "Aug", "Sept", "Oct", "Nov", "Dec"]


@contextmanager
def small_sample(size=200):
    """So that most of a short input comes after the sample."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(intake, "SAMPLE_BYTES", size)
        yield


def damaged(rng, saved):
    data = bytearray(saved)
    for _ in range(rng.choice([1, 2, 9])):
        at = rng.randint(len(data) // 3, len(data))
        data[at : at + rng.choice([0, 0, 1, 5])] = raw(rng.choice(SIGNS))
    return saved if wide_encoding(bytes(data)) else bytes(data)  # which a small read could not show


def some(rng, make):
    return [make() for _ in range(rng.choice([1, 4, 40]))]


def columns(rng, names):
    chosen = rng.choices(names, k=rng.randint(1, 4))
    return ["--lenient", "--columns", ",".join(chosen)]


def time(rng, layouts=TIMES):
    parts = {
        "Y": rng.choice([1969, 2000, 2023, 2024, 2100, 9998]),
        "m": rng.choice([1, 2, 2, 12, rng.randint(1, 12)]),
        "d": rng.choice([1, 13, 28, 29, 31]),
        "H": rng.choice([0, 9, 12, 23]),
        "M": rng.choice([0, 7, 59]),
        "S": rng.choice([0, 17, 60]),
        "f": rng.choice(["", ".5", ",250", ".000123456"]),
        "z": rng.choice(["", "Z", "+0000", "-08:00", "+0530", "+14", "UTC"]),
    }
    return rng.choice(layouts).format(**parts, b=MONTHS[parts["m"] - 1]).strip()


def clean(rng):
    pieces = [*WORDS * 6, " ", "  ", "\xa0", "e\u0301", "\ufeff", "\x1b[1m", "\x0f", "\x85", "\x7f"]
    ending = rng.choice(["\n", "\r\n", " \r\n"])
    lines = some(rng, lambda: "".join(rng.choices(pieces, k=rng.randrange(5))) + ending)
    return rng.choice([["text"], ["search", "-n", "$"]]), raw("".join(lines))


def separated(rng):
    sign, width = rng.choice(",,;\t| "), rng.choice([1, 2, 3, 9, 70])
    quote = rng.choice(['"'] * 8 + ["'", ""])

    def value():
        text = rng.choice([*WORDS * 3, sign, "two\nlines", f"5{quote} x", f"{quote}q{quote}", "\t"])
        if quote and (rng.random() < 0.2 or sign in text or "\n" in text or text[:1] == quote):
            text = quote + text.replace(quote, quote * 2) + quote
        return rng.choice([""] * 9 + [" "]) + text

    def row():
        count = rng.choice([width] * 30 + [0, 1, width + 1])
        return sign.join(value() for _ in range(count))

    names = ["id", "n", "größe", *(f"c{n}" for n in range(width))][:width]
    rows = some(rng, lambda: sign.join(rng.sample(names, width)) if rng.random() < 0.03 else row())
    wanted = rng.choice(
        [[], ["--header"], columns(rng, names), columns(rng, ["1", "2-", "3", "99"])]
    )
    options = [f"--separator={sign}", "--format=separated", f"--quote={quote or 'none'}", *wanted]
    return ["rows", *options], joined([sign.join(names), *rows])


def json_value(rng, depth):
    keys = ["a", "a", "b", "A", "a.b", "0", "é", "É", "msg"]
    kind = rng.random()
    if depth and (kind < 0.3 or depth == 3):
        return {rng.choice(keys): json_value(rng, depth - 1) for _ in range(rng.randrange(5))}
    if depth and kind < 0.36:
        return [json_value(rng, depth - 1) for _ in range(rng.randrange(3))]
    odd = ['"', " t\n", "\xa0", "\ud800", "\0", '{"b":1}', float("nan"), "1.200", "2s"]
    return rng.choice([*WORDS * 2, *odd, None, True, False, 0, -12, 1.5, 1e30, 1700000000])


def json_lines(rng):
    prefix = rng.choice(["", "", "", " ", "web-1  | ", "2025-03-14T09:01:17Z stdout F "])
    style = {"ensure_ascii": rng.random() < 0.5, "separators": rng.choice([None, ",:"])}

    def line():
        text = json.dumps(json_value(rng, 3), **style).replace("\ud800", "")
        if "stdout" in prefix and rng.random() < 0.1:
            return f"{prefix[:-2]}P {text[:3]}\n{prefix}{text[3:]}"
        return prefix + (text.replace('"b"', '"a"') if rng.random() < 0.1 else text)

    names = ["a.a", "b", "a.b", "a.b.a", "msg", "B.0", "é", "msg:1", "b:time", "gone"]
    return ["rows", "--format=json", *columns(rng, names)], joined(some(rng, line))


def document(rng):
    members = some(rng, lambda: json_value(rng, 3)) * 3
    whole = rng.choice([members, {"n": 1, "data": {"items": members}, "z": [1]}])
    style = {"indent": rng.choice([None, 0, 2, "\t"]), "ensure_ascii": rng.random() < 0.5}
    text = "".join(json.dumps(x, **style) + "\n" for x in rng.choice([[whole]] * 3 + [members]))
    each = rng.choice([[], ["--each=data.items"]]) if "items" in text else []
    wanted = columns(rng, ["a", "a.b", "msg", "b:number"])
    asked = [["rows", *wanted], ["ask", "--grep=a"], ["ask", "--show=time,a", "--time=b"]]
    saved = raw(text.replace("\ud800", "") * rng.choice([1, 2]))
    return [*rng.choices(asked, [3, 1, 1])[0], *each], saved


def logfmt(rng):
    def token():
        key, text = rng.choice(["a", "b", "B", "took", "", "é"]), rng.choice([*WORDS, '"', "1.5s"])
        quoted = json.dumps(
            text + rng.choice(["", "", "\n", "\\u"]), ensure_ascii=rng.random() < 0.1
        )
        return rng.choice([f"{key}={text}", f"{key}={quoted}", f"{key}={quoted}", text])

    lines = some(rng, lambda: rng.choice("   \t").join(token() for _ in range(rng.randrange(7))))
    return ["rows", "--format=logfmt", *columns(rng, ["a", "b", "took:ms", "gone"])], joined(lines)


def access(rng):
    def line():
        client = rng.choice(["10.0.0.7 - -"] * 9 + ["::1 - a b", "h:80 1.2.3.4 - ann", "1, 2 - -"])
        request = rng.choice(
            ["GET /a?b HTTP/1.1"] * 9 + ["-", "GET /", "GET a b", "\\x16", 'A \\"']
        )
        further = rng.choices(
            ['"-"', '"curl 8"', '"a \\"b\\""', "0.012", '""'], [5, 5, 1, 2, 1], k=4
        )
        numbers = [rng.choice(["200", "503", "-"]), rng.choice(["0", "51234", "-"])]
        words = [client, f"[{time(rng, TIMES[4:5])}]", f'"{request}"', *numbers]
        return " ".join(words + further[: rng.randrange(5)])

    names = (
        "client user time:minute method path protocol status bytes:0 referer agent extra.1 extra.2"
    )
    return ["rows", "--format=access", *columns(rng, names.split())], joined(some(rng, line))


def log(rng):
    layouts = rng.sample(TIMES, 2)

    def line():
        words = [
            *WORDS,
            "INFO",
            "Warn",
            "[error]",
            "error",
            "err:",
            "a.Error",
            "WARNING",
            "|debug|",
        ]
        head = rng.choice(["{}", "{}", "[{}]", "({}", "{}x", "", "\tat"]).format(time(rng, layouts))
        return " ".join([head, *rng.choices(words, k=rng.randrange(4))])

    names = ["time", "time:time", "level", "message"]
    return ["rows", "--format=log", "--dates=dmy", *columns(rng, names)], joined(some(rng, line))


def amounts(rng):
    how = rng.choice(["0", "2", "70", "number", "bytes", "ms"])
    units = {"bytes": ["", "K", "MB", " GiB", "E"], "ms": ["ms", "s", "µs", "m30s", "h2", "ns"]}
    units = units.get(how) or rng.choice(
        [[""], [""], ["", "ms"], ["K"], ["K"] * 30 + [""], ["%", "x"]]
    )
    mark = rng.choice("..,")

    def value():
        digits = [
            "".join(rng.choices("0055912", k=rng.choice(k))) for k in ([1, 2, 4, 17], range(5))
        ]
        text = rng.choice(["", "", "", "-"]) + mark.join(filter(None, digits)) + rng.choice(units)
        return rng.choice([text] * 20 + ["0", "NA", "-", "none", "1e3", "0x"])

    options = [*["--lenient"] * (rng.random() < 0.9), f"--columns=2:{how}"]
    return ["rows", "--separator=tab", *options], joined(some(rng, lambda: f"x\t{value()}"))


def times(rng):
    how, layouts = rng.choice(["time", "minute", "hour", "day"]), rng.sample(TIMES, 3)
    options = [
        "--lenient",
        f"--columns=1:{how}",
        *rng.choice([[], ["--dates=mdy"], ["--dates=dmy"]]),
    ]
    return ["rows", "--separator=tab", *options], joined(some(rng, lambda: time(rng, layouts)))


def dates_and_clocks(rng):
    names = rng.choice([["date", "time", "n"], ["n", "date", "time"], ["time", "date", "n"]])

    def row():
        date, clock = time(rng, TIMES[3:4]), time(rng, ["{H:02}:{M:02}:{S:02}"])
        values = {"date": rng.choice([date] * 30 + [""]), "time": clock, "n": "7"}
        return ",".join(rng.choice(["{}", "{}", '"{}"', " {}"]).format(values[x]) for x in names)

    asked = [["rows", "--lenient", "--columns=time:time,n"], ["ask", "--show=n,time", "--as=tsv"]]
    return rng.choice(asked), joined([",".join(names), *some(rng, row)])


def _padded(rng, joint):
    names = rng.sample(["ID", "NAME", "Mounted on", "Use%", "STATE"], rng.randint(2, 5))
    rows = [names, *some(rng, lambda: rng.choices(WORDS[:-3], k=len(names)))]
    sides = [rng.choice([str.ljust, str.rjust]) for _ in names]
    width = rng.choice([2, 6, 11])
    return names, [joint.join(side(x, width) for x, side in zip(row, sides)) for row in rows]


def aligned(rng):
    names, lines = _padded(rng, rng.choice([" ", "  "]))
    more = rng.choice([[], ["", "3 rows listed."], ["", "Second:", *_padded(rng, "  ")[1]], lines])
    wanted = rng.choice([[], ["--header"], columns(rng, names), ["--format=aligned"]])
    return ["rows", *wanted], joined([*rng.choice([[], ["A title"]]), *lines, *more])


def drawn(rng):
    names, (header, *lines) = _padded(rng, " | ")
    rule = "".join("+" if char == "|" else "-" for char in header)
    tables = [
        [
            f" {header} ",
            f"-{rule}-",
            *(f" {line}{rng.choice('   +')}" for line in lines),
            "(2 rows)",
        ],
        [
            f"+-{rule}-+",
            f"| {header} |",
            f"+-{rule}-+",
            *(f"| {x} |" for x in lines),
            f"+-{rule}-+",
        ],
    ]
    return ["rows", *rng.choice([[], columns(rng, names)])], joined(rng.choice(tables))


LOOPS = [clean, separated, json_lines, document, logfmt, access, log]
LOOPS += amounts, times, dates_and_clocks
