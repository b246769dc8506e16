"""The benchmark's inputs: seeded, or made from a folder of real logs."""

import csv
import datetime
import io
import json
import random
import string
from functools import cache
from itertools import starmap
from typing import NamedTuple

COMMON = """
session opened closed user root admin request block packet received sent from to for with
connection service started stopped worker cache update package state value client server task
stage memory disk kernel driver network address invalid unknown finished reading
"""
WORDS = COMMON.split()
TROUBLE = ["error", "Error", "failed", "denied", "timeout"]
LEVELS = ["INFO"] * 14 + ["DEBUG"] * 2 + ["WARN"] * 2 + ["ERROR"] * 2


def write_repeated(path, unit, size, header=b""):
    """Whole copies of `unit`, then whole lines of it, up to `size` bytes."""
    with open(path, "wb") as file:
        file.write(header)
        for _ in range(size // len(unit)):
            file.write(unit)
        ending = b"\r\n" if unit.endswith(b"\r\n") else b"\n"  # so that no quoted value is cut
        file.write(unit[: size % len(unit)].rpartition(ending)[0] + ending)
    return path


def real_logs(folder):
    texts = [path.read_bytes().replace(b"\r", b"") for path in sorted(folder.glob("*.log"))]
    if not texts:
        raise SystemExit(f"no *.log file in {folder}")
    return b"".join(text.rstrip(b"\n") + b"\n" for text in texts)


def vocabulary(rng, count):
    return ["".join(rng.choices(string.ascii_lowercase, k=rng.randint(3, 9))) for _ in range(count)]


def made_up_logs():
    rng = random.Random(1)
    rare = vocabulary(rng, 2000)
    pieces = [
        (50, lambda: rng.choice(WORDS)),
        (10, lambda: rng.choice(rare)),
        (1, lambda: rng.choice(TROUBLE)),
        (8, lambda: str(rng.randrange(10 ** rng.randint(1, 9)))),
        (2, lambda: ".".join(str(rng.randrange(256)) for _ in range(4))),
        (2, lambda: "/" + "/".join(rng.choices(WORDS, k=3)) + rng.choice(["", "", ".conf"])),
        (3, lambda: "".join(word.title() for word in rng.choices(WORDS, k=2)) + rng.choice("::,2")),
        (1, lambda: f"{rng.randrange(999)} ms"),
    ]
    weights, makers = zip(*pieces)

    def line():
        day = rng.choice(
            [f"{rng.randint(2014, 2018)}-07-{rng.randint(10, 28)}", "Jun 14", "081109"]
        )
        clock = ":".join(f"{rng.randrange(top):02}" for top in (24, 60, 60))
        text = " ".join(make() for make in rng.choices(makers, weights, k=rng.randint(4, 22)))
        return f"{day} {clock} {rng.choice(LEVELS)} [{rng.randrange(9999)}] {text}\n"

    return "".join(line() for _ in range(30_000)).encode()


def table():
    """Name, age, days, level, balance, start, end, remark: about 75 bytes a row."""
    rng = random.Random(2)
    words = vocabulary(rng, 3000)

    def row():
        start = 1_700_000_000 + rng.randrange(10**7)
        return (
            f"{rng.choice(words)}{rng.randrange(9999)}\t{rng.randint(0, 90)}\t{rng.randint(0, 120)}"
            f"\t{rng.choice(LEVELS)}\t{rng.randint(-5000, 5000)}"
            f"\t{start}\t{start + rng.randint(-900, 3000)}\t{' '.join(rng.choices(words, k=4))}\n"
        )

    return "".join(row() for _ in range(100_000)).encode()


def wide_table():
    rng = random.Random(3)
    rows = ("\t".join(str(rng.randrange(10_000)) for _ in range(40)) for _ in range(20_000))
    return "".join(f"{row}\n" for row in rows).encode()


def noise(alphabet, size, seed=4):
    return "".join(random.Random(seed).choices(alphabet, k=size)).encode()


def folded(text, width, lead):
    """Lines of `width` bytes of `text`, each after `lead`."""
    return b"".join(lead + text[at : at + width] + b"\n" for at in range(0, len(text), width))


NAMES = ["Müller", "García", "Ødegård", "Nguyễn", "王伟", "Иванова", "O'Brien", "Smith", "Jones"]
AGENTS = [
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0",
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Mobile/15E148",
    "curl/8.5.0",
]
CSV_HEADER = b"time,user,city,level,status,total,took,remark\r\n"


class Event(NamedTuple):
    time: datetime.datetime
    user: str
    city: str
    level: str
    status: int
    total: str
    took: str
    remark: str


@cache
def events():
    """Requests, about ten a second. A remark may have a comma, quote, backslash or two lines."""
    rng = random.Random(8)
    words, cities = vocabulary(rng, 3000), [word.title() for word in vocabulary(rng, 400)]
    time, found = datetime.datetime(2025, 3, 14), []
    for _ in range(100_000):
        time += datetime.timedelta(milliseconds=rng.randrange(200))
        odd = rng.choices([" ", ", ", ' "', "\\", "\n"], [800, 140, 50, 9, 1])[0]
        found.append(
            Event(
                time,
                rng.choice(NAMES)
                if rng.random() < 0.1
                else f"{rng.choice(words)}{rng.randrange(99)}",
                rng.choice(cities),
                rng.choice(LEVELS),
                rng.choices([200, 304, 404, 500, 503], [80, 8, 7, 3, 2])[0],
                f"{rng.randrange(10**6) / 100:.2f}",
                rng.choice([f"{rng.randrange(999)}ms", f"{rng.randrange(99) / 10}s"]),
                " ".join(rng.choices(words, k=rng.randint(3, 8))).replace(" ", odd, 1),
            )
        )
    return found


def _iso(time):
    return time.isoformat(timespec="milliseconds") + "Z"


def csv_rows():
    text = io.StringIO()
    csv.writer(text).writerows((_iso(each.time), *each[1:]) for each in events())
    return text.getvalue().encode()


def json_lines():
    def line(number, each):
        request = {"user": each.user, "city": each.city, "status": each.status, "tags": ["a", 1]}
        record = {"time": _iso(each.time), "level": each.level, "req": request, "msg": each.remark}
        return json.dumps(record, ensure_ascii=number % 2 == 0, separators=",:") + "\n"

    return "".join(starmap(line, enumerate(events()))).encode()


def access_log():
    def line(number, each):
        client = f"10.{number % 7}.{number % 251}.{len(each.remark)}"
        request = f'"GET /{each.city.lower()}/{number % 97} HTTP/1.1" {each.status}'
        rest = f'{each.total[:-3]} "-" "{AGENTS[number % 3]}"'
        return f"{client} - - [{each.time:%d/%b/%Y:%H:%M:%S} +0000] {request} {rest}\n"

    return "".join(starmap(line, enumerate(events()))).encode()


def logfmt():
    def line(each):
        pairs = {**each._asdict(), "time": _iso(each.time)}
        pairs["remark"] = json.dumps(each.remark)
        return " ".join(f"{key}={value}" for key, value in pairs.items()) + "\n"

    return "".join(map(line, events())).encode()


def plain_log():
    """One record in fifty has a stack trace."""

    def lines(each):
        frames = 6 if each.status == 503 else 0
        trace = "".join(f"\tat com.shop.{each.city}.run(Main.java:{n})\n" for n in range(frames))
        time = each.time.isoformat(" ", "milliseconds").replace(".", ",")
        return (
            f"{time} {each.level} [{each.city}] {each.user}: {each.remark} in {each.took}\n{trace}"
        )

    return "".join(map(lines, events())).encode()


def syslog():
    def line(number, each):
        message = f"{each.user}: {each.remark} in {each.took}".replace("\n", " ")
        tag = f"{WORDS[number % 11]}[{number % 9973}]"
        return f"{each.time:%b %d %H:%M:%S} web{number % 7} {tag}: {message}\n"

    return "".join(starmap(line, enumerate(events()))).encode()


def in_cri(unit):
    """Each line as a container's runtime writes it for Kubernetes."""
    return "".join(f"{time} stdout F {line}\n" for time, line in _stamped(unit)).encode()


def in_docker(unit):
    """Each line as Docker's json-file driver writes it."""
    records = ({"log": f"{x}\n", "stream": "stdout", "time": time} for time, x in _stamped(unit))
    lines = (json.dumps(record, ensure_ascii=False, separators=",:") for record in records)
    return "".join(f"{line}\n" for line in lines).encode()


def _stamped(unit):
    times = (each.time.isoformat(timespec="microseconds") + "417Z" for each in events())
    return zip(times, unit.decode().split("\n")[:-1])


def write_days(path, size):
    """Write an access log that is in order: the same hours on each day. Give the middle day."""
    unit, first = access_log(), events()[0].time.date()
    days = [first + datetime.timedelta(days=n) for n in range(max(1, round(size / len(unit))))]
    with open(path, "wb") as file:
        for day in days:
            file.write(unit.replace(f"[{first:%d/%b/%Y}".encode(), f"[{day:%d/%b/%Y}".encode()))
    return days[len(days) // 2]


def many_keys(size):
    """Rows of about 65 bytes, nearly each with a key of its own."""
    rng = random.Random(9)
    rows = (
        f"{rng.getrandbits(40):010x}\t{rng.randrange(5000)}\t{'x' * 48}\n"
        for _ in range(size // 65)
    )
    return "".join(rows).encode()
