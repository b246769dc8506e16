"""Random logs in every layer, full of what each layer finds odd, and random questions on them."""

import json
from typing import NamedTuple

import records
from harness import joined, raw

CLOCK = "2025-03-14T09:01:17"
LEVELS = "INFO WARN ERROR error Info debug FATAL WARNING Note LOG E I SEVERE notice INFO+4".split()
WORDS = [
    *"up down a request failed é 日本 7 0.25 - : | x.Error (a) [b] [error] err: ERROR Warn".split(),
    *"""a=1 b=x, (a=2) n=3; B="q" a='s' level=warn msg=hi time=1741000000 = a= =b é=1""".split(),
    *['a="two words"', 'b="\\"q\\""', "a='it's so'", '"say a=9"', '"a b"=4', "b='a=5 n=6'"],
    *["%A_1-3-B", "%", "warn,", "[ ", "[  info]", "mail.err", "LOG:", "\ufeffa", "/?a=error"],
    *['"', "'", "\\", "\\n", "{", "}", "]", "\t", " ", 'a="open', "long" * 20, "09:01:17"],
]
TRACES = [
    ["java.io.IOException: full", "\tat a.B.c(B.java:7)", "Caused by: a.RootError: x", "\t... 3"],
    ["Traceback (most recent call last):", '  File "a.py", line 7', "    f(a=1)", "KeyError: 'a'"],
    ["panic: down", "", "goroutine 1 [running]:", "main.main()"],
    ["SEVERE: down"],
]
HEADS = [
    "{time} {level}",
    "{time} {level}:",
    "{time} [{level}] 7#7:",
    "[{time}] prod.{level}:",
    "[{time}] [core:{level}] [pid 7]",
    "({time})",
    "##<{time}> <{level}>",
    "{time}",
    "{time}\t{level}\tmain.go:7\t",
    "{time} | {level:8} | app -",
    "{time} [main thread] {level} a.B --",
    "{time} app {level}",
    "{time}  1702  2395 {letter} Net:",
    "{time} {letter}/Net( 7):",
    "{level} {time}",
    "{level:>7} [main] {time} a.B -",
    "{letter}, [{time} #7] {level} -- :",
    "[GIN] {time} |",
    "71:M {time} {mark}",
    "type=X msg=audit({time}:45):",
    "{time} web sshd[7]:",
    "{time} web kernel:",
    "{time} web daemon.{level} cron[7]:",
    "{time} cron:",
    "{time} <local0.{level}> web cron:",
    "{time} auth.{level}",
    "*{time}: %LINK-{priority}-DOWN:",
    "[UTC {time}] {level} :",
    "[{time}: {level}/Main]",
    "[{time}] [ {level}] [a/{level}] [b:{level}3]",
    "{time}:{level}:app:",
    "{time} {{}} <{level}>",
    "{time} system,{level},a",
    "{time} {letter}!",
    "<{priority}>{time} web sshd:",
    "<{priority}>1 {time} web sshd 71 - -",
    '<{priority}>1 {time} - app - ID [a b="\\]"][c]',
    "{letter}0314 09:01:17.250000      71 main.go:7]",
]
TIMES = [*records.TIMES, *records.TIMES[:2] * 4, *records.TIMES[5:6] * 3, "{H:02}:{M:02}:{S:02}{f}"]
FIELDS = """time time level level message message line source stream host program pid exception
a b n msg a.b 1 3 status path query client user method agent extra.1 rt log log.a MESSAGE _PID
gone é""".split()


class Said(NamedTuple):
    """One line, as a program has written it."""

    source: str
    stream: str
    text: str


def _words(rng):
    return " ".join(rng.choices(WORDS[: rng.choice([9, 18, 99])], k=rng.randrange(6)))


def _object(rng):
    keys = {"time": f"{CLOCK}Z", "ts": 1741942877.5, "level": rng.choice([*LEVELS, 30, 50])}
    keys |= {"msg": _words(rng), "a": rng.choice([1, "x", {"b": 2}, None]), "n": 7, "stream": "s"}
    keys |= {"stack": "\n".join(rng.choice(TRACES))} if rng.random() < 0.1 else {}
    kept = {key: value for key, value in keys.items() if rng.random() < 0.7}
    return json.dumps(kept, ensure_ascii=rng.random() < 0.5, separators=rng.choice([None, ",:"]))


def _pairs(rng):
    first = rng.choice([f"time={CLOCK}Z", f'ts="{CLOCK}Z"', f"level={rng.choice(LEVELS)}", "n=1"])
    return f"{first} {_words(rng)}" + rng.choice([""] * 9 + [' msg="one\ntwo" b=2'])


def _request(rng):
    clients = ["::1 - a b", "h:80 1.2.3.4 - ann", '"1.1.1.1, 2.2.2.2" - -', "h - a[1]"]
    targets = ["-", "GET /", "GET a b", "\\x16", "GET /\\x22 HTTP/1.1", "A-B /? HTTP/2"]
    values = ['"-"', '"curl 8"', "0.012", "rt=0.5", 'a="b c"', "3.0, 0.5", "1 : 2", '"a "b" c"']
    client = rng.choice(["10.0.0.7 - -"] * 12 + clients)
    target = rng.choice(["GET /a?b HTTP/1.1"] * 12 + targets)
    start = f'{client} [{records.time(rng, TIMES[4:5])}] "{target}" {rng.choice(["200", "-"])} 51'
    return " ".join([start, *rng.choices(values, [9, 9, 3, 3, 1, 1, 1, 1], k=rng.randrange(5))])


def _head_writer(rng):
    form, layout = rng.choice(HEADS), rng.choice(TIMES)
    bodies = [_words, _words, _words, rng.choice([_words, _object, _pairs, _request])]

    def write(rng):
        head = form.format(
            time=records.time(rng, [layout]),
            level=rng.choice(LEVELS[: rng.choice([3, 99])]),
            letter=rng.choice("IWEF"),
            mark=rng.choice(".-*#"),
            priority=rng.randrange(192),
        )
        repeated = "message repeated 5 times: [ a]"
        return f"{head} {repeated if rng.random() < 0.01 else rng.choice(bodies)(rng)}"

    return write


def _writer(rng):
    """Make what writes the records of one program: mostly in one form."""
    forms = [_object, _object, _pairs, _request, _words, *(_head_writer(rng) for _ in range(5))]
    usual = rng.choice(forms)
    strays = [lambda rng: "\n".join(rng.choice(TRACES)), lambda rng: "", _words]
    weights = [40, rng.choice([0, 4]), *rng.choices([0, 1, 4], k=3)]
    return lambda: rng.choices([usual, rng.choice(forms), *strays], weights)[0](rng)


def _said(rng):
    """The lines of a few programs, which now and then cut into each other's records."""
    writers = {f"web-{n}": _writer(rng) for n in range(rng.choice([1, 1, 2, 3]))}
    streams = ["stdout"] * rng.choice([1, 9]) + ["stderr"] * rng.randrange(2)
    lines = []
    for _ in range(rng.choice([1, 4, 30, 30, 30, 30, 30, 250])):
        source, stream = rng.choice([*writers]), rng.choice(streams)
        at = len(lines) - (rng.random() < 0.1)
        lines[at:at] = [Said(source, stream, text) for text in writers[source]().split("\n")]
    return lines


def _split(rng, lines, write, is_odd):
    """Write lines in parts. If odd, more are split, and a part may come a line too early."""
    share = rng.choice([0, 0, 0.03, 0.3]) if is_odd else min(2 / len(lines), 0.3)
    written = []
    for line in lines:
        at, text = len(written) - (is_odd and rng.random() < share), line.text
        while rng.random() < share:
            cut = rng.randint(0, len(text))
            written.insert(at, write(line.stream, text[:cut], is_last=False))
            at, text = len(written), text[cut:]
        written.append(write(line.stream, text, is_last=True))
    return written


def bare(rng, lines, is_odd=False):
    return [line.text for line in lines]


def stamped(rng, lines, is_odd=False):
    return [f"{CLOCK}.{n:09}Z {line.text}" for n, line in enumerate(lines)]


def cri(rng, lines, is_odd=False):
    def write(stream, text, is_last):
        return f"{CLOCK}.{rng.randrange(99)}Z {stream} {'F' if is_last else 'P'} {text}"

    return _split(rng, lines, write, is_odd)


def docker(rng, lines, is_odd=False):
    ending = rng.choice(["\n"] * 5 + ["\r\n"] + [""] * is_odd)
    more = rng.choice([{}, {}, {}, {"attrs": {"a": "b"}}])
    style = {"ensure_ascii": rng.random() < 0.3, "separators": rng.choice([None, *[",:"] * 3])}

    def write(stream, text, is_last):
        keys = {"log": text + ending * is_last, "stream": stream, **more, "time": f"{CLOCK}.1Z"}
        return json.dumps(keys, **style)

    return _split(rng, lines, write, is_odd)


def journal(rng, lines, is_odd=False):
    def write(line):
        messages = [line.text] * 40 + [[*raw(line.text)]] + [f"{line.text}\n b", None, 7] * is_odd
        keys = {"__REALTIME_TIMESTAMP": "1741942877000000", "PRIORITY": rng.choice("0346679")}
        keys |= {"_PID": "7", rng.choice(["_SYSTEMD_UNIT", "_COMM"]): line.source}
        return json.dumps({**keys, "MESSAGE": rng.choice(messages)})

    return list(map(write, lines))


def _prefixed(rng, lines, form, is_odd):
    texts = rng.choice([bare, stamped])(rng, lines)
    written = [f"{form.format(line.source)} {text}" for line, text in zip(lines, texts)]
    news = ["Attaching to web-0", "+ web-0 > app", "web-1 exited with code 1"]
    for _ in range(rng.choice([0, 0, 2]) * is_odd):
        written.insert(rng.randrange(len(written)), rng.choice(news))
    return written


def compose(rng, lines, is_odd=False):
    return _prefixed(rng, lines, "{:7} |", is_odd)


def kubectl(rng, lines, is_odd=False):
    return _prefixed(rng, lines, "[pod/{}/app]", is_odd)


def stern(rng, lines, is_odd=False):
    return _prefixed(rng, lines, rng.choice(["{} app", "prod {} app"]), is_odd)


WRAPPERS = [bare, stamped, cri, docker, journal, compose, kubectl, stern]


def question(rng):
    fields = rng.choices(FIELDS[: rng.choice([6, 13, 99])], k=rng.randint(1, 4))
    if rng.random() < 0.5:
        where = rng.choice([[]] * 6 + [["--where=level >= warn"], ["--format=log"]])
        return ["ask", "--dates=dmy", "--as=tsv", *where, "--show", ",".join(fields)]
    named = rng.choice(["", "", "json", "logfmt", "access", "log"])
    fields = [rng.choice([x, "time:time"]) if x == "time" else x for x in fields]
    options = ["--dates=dmy", "--lenient", *[f"--format={named}"] * bool(named)]
    return ["rows", *options, "--columns", ",".join(fields)]


def log(rng, wrap):
    return joined(wrap(rng, _said(rng), is_odd=True))


def call(rng):
    return question(rng), log(rng, rng.choice(WRAPPERS))
