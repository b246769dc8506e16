"""Random queries and blocks for each loop of the kernel, drawn from a `random.Random`."""

from dcbox.builtins.ag import Ag
from dcbox.builtins.filter import Filter
from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.builtins.match import Match
from dcbox.builtins.spans import SpansQuery
from dcbox.shared.limits import REGEX

from harness import joined, raw

EDGES = [edge + step for edge in (16, 32, 64, 128, 256) for step in (-2, -1, 0, 1)]
ODD = ["\t", "\r", "\\", "\0", "é", "€", "😀", *"\udcff\udcc3\udce2\udc82\udced\udca0\udcf4\udc90"]
ATOMS = {
    "match": ["[ab]", "[^a]", "[b-z]", "[a0é]", "."],
    "ag": ["[ab]", "[^a]", ".", "^", "$", "()"],
    "spans": [".", "é", "€", "😀"],
    "lexmatch": ["[ab]", "[^a]", "[é-€]", ".", "é", "^", "$", "()", "(?i:A)", r"\t"],
}
QUANTIFIERS = {"ag": "*?", "lexmatch": ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,3}", "{9,}"]}


def regex(rng, dialect, depth=2):
    def item():
        if depth and rng.random() < 0.15:
            atom = f"({regex(rng, dialect, depth - 1)})"
        else:
            atom = rng.choice(ATOMS[dialect] if rng.random() < 0.25 else "aabbcd")
        repeats = rng.random() < 0.2 and atom not in "^$"
        return atom + rng.choice(QUANTIFIERS.get(dialect, "*+?")) * repeats

    lengths = rng.choices([1, 2, 3, 4, 6, 20], k=rng.choice([1, 1, 1, 2, 3, 12 * depth + 1]))
    return "|".join("".join(item() for _ in range(size)) for size in lengths)


def text(rng):
    alphabet = rng.choice(["ab", "abcd", "abcd" + "x" * 40, "aaaaaaab", [*"abcd" * 3, *ODD]])
    sizes, count = rng.choice([(range(4), 700), (range(20), 60), (EDGES, 8), ([0, 9, 900], 3)])
    return joined(
        "".join(rng.choices(alphabet, k=rng.choice(sizes))) for _ in range(rng.randint(1, count))
    )


def limits(rng):
    steps = rng.choice([REGEX.steps, REGEX.steps, rng.randint(1, 300), rng.randint(300, 9000)])
    return REGEX.but(steps=steps, states=rng.choice([REGEX.states] * 7 + [9]))


def lines_case(rng):
    if rng.random() < 0.3:
        return Ag(raw(regex(rng, "ag"))), text(rng)
    form = rng.choice(["{}", "{}", "^{}", "{}$", "^{}$"])
    return Match(raw(form.format(regex(rng, "match"))), limits(rng)), text(rng)


def spans_case(rng):
    return SpansQuery(raw(regex(rng, "spans")), limits(rng)), text(rng)


def captures_case(rng):
    def arm():
        count = rng.choice([1, 1, 2, 3, 9])
        pieces = (f'("{regex(rng, "lexmatch", int(count < 3))}" as v{n})' for n in range(count))
        form = rng.choice(["({})", "({}, _)", "({}, rest)", "(_, {}, _)", "(skipped, {}, rest)"])
        return raw(form.format(" ".join(pieces)))

    arms = [arm() for _ in range(rng.choice([1, 1, 2, 4]))] + [b"other"] * (rng.random() < 0.2)
    options = {name: rng.random() < 0.5 for name in ("longest", "scan", "text")}
    return Lexmatch(arms, limits(rng), **options), text(rng)


def rows_case(rng):
    def value():
        digits = "".join(rng.choices(alphabet, k=rng.choice([0, 1, 2, 7, 8, 9, 15, 16, 17, 70])))
        return rng.choice(["", "", "", "-", "+"]) + digits

    def operand():
        return f"${rng.randint(1, width + 1)}" if rng.random() < 0.6 else f'"{rng.choice(values)}"'

    def expression(depth):
        if not depth or rng.random() < 0.4:
            return f"{operand()} {rng.choice(['==', '!=', '<', '<=', '>', '>='])} {operand()}"
        sides = expression(depth - 1), rng.choice(["&&", "||"]), expression(depth - 1)
        return rng.choice(["({} {} {})", "!({} {} {})"]).format(*sides)

    alphabet = rng.choice(["01", "0123456789", "00000009", "0000000001/:a\0\udcff\udcb0"])
    width, values = (
        rng.choice([1, 3, 8, 70]),
        [value() for _ in range(12)] + [""] * rng.randrange(40),
    )
    sizes = rng.choices([width, width, rng.randint(1, width)], k=rng.randint(1, 700 // width))
    return Filter(raw(expression(3))), joined("\t".join(rng.choices(values, k=n)) for n in sizes)


def tally_call(rng):
    """Options, and rows whose first two fields are keys and whose next two are numbers."""

    def number():
        whole, places = rng.choice([(1, 0), (3, 2), (3, 7), (18, 18), (19, 0), sizes])
        digits = ["".join(rng.choices("0059123", k=count)) for count in (whole, places)]
        return rng.choice(["", "", "-", "+"]) + ".".join(filter(None, digits))

    sizes = rng.choice([(2, 1), (1, 20), (1, 27), (25, 0), (1, 30)])
    keys = ["", "a", "b", "é", "a\0", "a b", "7", "007", "+7", "-0", "0", "-12", "-3", "9" * 300]
    keys += [str(rng.randrange(10**9)) * rng.choice([1, 9]) for _ in range(rng.choice([0, 200]))]
    numbers = ["", *(number() for _ in range(rng.choice([3, 60])))]
    rows = [
        [*rng.choices(keys, k=2), *rng.choices(numbers, k=2)][: rng.choice([1, 3, 4, 4, 4, 4])]
        for _ in range(rng.choice([0, 1, 9, 400]))
    ]
    choices = {
        "--by": ["1", "2", "1,2", "2,1", "1-2", "1-", "3-", "2-6", "9", "4-,1"],
        "--sort": ["key", "count"],
        "--top": ["1", "3", "50"],
    }
    argv = []
    for option, values in choices.items():
        if rng.random() < (0.85 if option == "--by" else 0.3):
            argv += option, rng.choice(values)
    for _ in range(rng.randrange(4)):
        option = rng.choice(["--sum", "--min", "--max", "--mean", "--percentile", "--distinct"])
        field = rng.choice("123" if option == "--distinct" else "3345")
        percent = rng.choice(["50", "95", "100", "0.1", "33.3", "99.9999999999"])
        argv += option, f"{field}:{percent}" if option == "--percentile" else field
    return argv, rows


LOOPS = [lines_case, spans_case, captures_case, rows_case]
