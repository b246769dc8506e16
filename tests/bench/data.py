"""The benchmark's inputs: seeded, or made from a folder of real logs."""

import csv
import io
import json
import random
import string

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
        file.write(unit[: unit.rfind(b"\n", 0, size % len(unit)) + 1])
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


def _records():
    """The table's rows, with an amount in each and a comma or a quote in some remarks."""
    rng = random.Random(8)
    for line in table().decode().splitlines():
        name, age, _, level, _, start, _, remark = line.split("\t")
        remark = remark.replace(" ", rng.choices([" ", ", ", ' "'], [8, 1, 1])[0], 1)
        yield name, int(age), level, f"{rng.randrange(10**6) / 100:.2f}", int(start), remark


CSV_HEADER = b"name,age,level,total,start,remark\r\n"


def csv_rows():
    text = io.StringIO()
    csv.writer(text).writerows(_records())
    return text.getvalue().encode()


def json_lines():
    objects = (
        {"time": start, "level": level, "req": {"user": name, "status": 200 + age}, "msg": remark}
        for name, age, level, _, start, remark in _records()
    )
    return "".join(f"{json.dumps(each)}\n" for each in objects).encode()
