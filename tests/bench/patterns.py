"""The benchmark's section on patterns. Drain3 is timed if the Python that runs it has `drain3`."""

import random
import sys
from importlib.util import find_spec

import data
from bench import heading, ms, ratio, row
from measure import Run

# It is given only the messages, and no masks, which is its fastest setting.
DRAIN = """
import sys
from drain3.drain import Drain
drain = Drain()
for line in open(sys.argv[1], errors="replace"):
    drain.add_log_message(line.split(" ", 3)[-1])
"""


def templated_log():
    """A log of 200 templates, some far commoner than others, with a few values in each."""
    rng = random.Random(7)
    names = data.vocabulary(rng, 30)
    values = [
        lambda: str(rng.randrange(10 ** rng.randint(1, 9))),
        lambda: f"{rng.randrange(999)} ms",
        lambda: ".".join(str(rng.randrange(256)) for _ in range(4)),
        lambda: "/" + "/".join(rng.choices(data.WORDS, k=3)),
        lambda: f"id={rng.getrandbits(64):x}0",
    ]

    def template():
        parts = [*rng.choices(data.WORDS, k=rng.randint(4, 10)), *rng.choices(values, k=3)]
        parts += [lambda: f"user={rng.choice(names)}"] * (rng.random() < 0.2)
        return [rng.choice(data.LEVELS), rng.choice(data.WORDS), *rng.sample(parts, len(parts))]

    templates = [template() for _ in range(200)]
    chosen = rng.choices(templates, [1 / rank for rank in range(1, 201)], k=50_000)
    texts = (" ".join(x() if callable(x) else x for x in parts) for parts in chosen)
    return "".join(f"2025-03-14 09:00:00,000 {text}\n" for text in texts).encode()


def patterns(bench):
    cases = {
        "200 templates": lambda: bench.file("templated.log", templated_log()),
        "Access log": lambda: bench.access,
        "JSON Lines": lambda: bench.json,
        "100,000 different patterns": lambda: bench.file("plain.log", data.plain_log()),
    }
    heading("`ask --by pattern`, on one core", "Log", "ms", "÷ `--by level`", "÷ Drain3", "Peak MB")
    for name, path in bench.wanted(cases).items():
        commands = {
            x: bench.dcbox("ask", path(), "--by", x, "--top", "10") for x in ("pattern", "level")
        }
        timings = bench.time({key: Run(words) for key, words in commands.items()})
        ours = timings["pattern"]
        bench.agree(name, [ours])
        against_level = f"{ours.seconds / timings['level'].seconds:.2f}"
        against_drain = _against_drain(bench, ours, path()) if "templates" in name else ""
        row(name, ms(ours), against_level, against_drain, bench.peak(commands["pattern"]))
    heading("The overview, on one core", "Log", "ms", "÷ `--by level`", "Peak MB")
    for name, path in bench.wanted(cases).items():
        commands = [bench.dcbox("ask", path()), bench.dcbox("ask", path(), "--by", "level")]
        timings = bench.time(dict(enumerate(map(Run, commands))))
        bench.agree(name, [timings[0]])
        row(name, ms(timings[0]), ratio(timings, 0, 1), bench.peak(commands[0]))


def _against_drain(bench, ours, path):
    if not find_spec("drain3"):
        return "missing"
    theirs = bench.time({"Drain3": Run([sys.executable, "-c", DRAIN, path])}, 1)["Drain3"]
    return "failed" if theirs.status else f"{ours.seconds / theirs.seconds:.3f}"
