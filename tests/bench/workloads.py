"""What the benchmark asks. Each query means the same to dcbox and to its peers."""

import random
import re
import string

import data


def patterns(log):
    words = sorted(set(re.findall(r"[a-z]{5,12}", log.decode("latin-1"))))
    return {
        "rare literal": "OutOfMemory",
        "rare words": "connection refused",
        "literal": "error",
        "plain word": "Exception",
        "common literal": "INFO",
        "4 words": "error|failed|denied|timeout",
        "50 words": "|".join(random.Random(5).sample(words, 50)),
        "start anchor": "^[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]",
        "end anchor": "ms$",
        "classes only": "[A-Z][a-z]+[A-Z][a-z]+[0-9]",
        "8 digits": "[0-9]" * 8,
        "either case": "[Ee][Rr][Rr]",
        "IPv4 address": r"[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+",
        "three gaps": "a.*b.*c",
        "two literals": "user.*root",
        "mail address": r"[a-z]+@[a-z]+\.com",
        "repeated group": r" (/[a-z]+)+\.[a-z]+",
        "words, then more": "(WARN|ERROR) .*(block|request)",
        "nearly every line": "[a-z] ",
    }


# name: (table, expression)
EXPRESSIONS = {
    "two integers": ("table", "$2 > 25 && $3 > 83"),
    "integer range": ("table", "$6 >= 1702000000 && $6 < 1703000000"),
    "negative": ("table", "$5 < -100"),
    "string equality": ("table", '$4 == "ERROR"'),
    "string order": ("table", '$1 < "m"'),
    "field and field": ("table", "$2 < $3"),
    "long fields": ("table", "$7 < $6"),
    "signed fields": ("table", "$5 > $3"),
    "or": ("table", '$4 == "WARN" || $2 < 5'),
    "not": ("table", '!($4 == "INFO")'),
    "late column": ("wide", "$38 > 9000"),
    "middle column": ("wide", "$21 < 500"),
}


def without_plus(pattern):
    """For `ag`, in which `+` is ordinary."""
    while "+" in pattern:
        pattern = re.sub(r"(\[[^]]*\]|\([^()+]*\)|[^])])\+", r"\1\1*", pattern)
    return pattern


SPARSE = ["OutOfMemory", "panic|segfault|refused by", "(un)?able to (open|read)", "disk.*full"]

# The command, and the same for grep -o. spans prints more, so its output is not compared.
DENSE = [
    (["spans", "INFO"], "INFO"),
    (["lexmatch", "--scan", '(_, "[0-9]+", _)'], "[0-9]+"),
    (["lexmatch", "--scan", "--longest", '("[a-z]+|[^a-z]+", _)'], "[a-z]+|[^a-z]+"),
]

# name: (arm, the same for ripgrep)
CAPTURES = {
    "the first three words": (
        '(("[^ ]+" as a) " +" ("[^ ]+" as b) " +" ("[^ ]+" as c), _)',
        "^([^ ]+) +([^ ]+) +([^ ]+)",
    ),
    "two words and the rest": (
        '(("[^ ]*" as a) " " ("[^ ]*" as b) " " (".*" as c))',
        "^([^ ]*) ([^ ]*) (.*)",
    ),
    "around the last number": (
        '((".*" as a) "[^0-9]" ("[0-9]+" as b) (".*" as c))',
        "^(.*)[^0-9]([0-9]+)(.*)",
    ),
    "around a word and a colon": ('(a, ("[a-z]+" as b) ":", c)', "^(.*?)([a-z]+):(.*)"),
    "two greedy gaps": (
        '((".*" as a) " " (".*" as b) ":" ("[0-9]" as c), _)',
        "^(.*) (.*):([0-9])",
    ),
    "after a literal that few lines hold": (
        '(_, "user " ("[a-z]+" as a) " " ("[a-z]+" as b) " " (".*" as c), _)',
        "user ([a-z]+) ([a-z]+) (.*)",
    ),
}

ON_A_HUGE_LINE = [["match", "^7"], ["filter", "$1 > 25"], ["ag", "^7"], ["lexmatch", '("7", rest)']]


def hostile(size):
    """name: (command, lead, text), to be folded into short and into long lines.

    The lead of each line holds what a match requires, in the wrong place, so that a search for
    that cannot simply skip the line.
    """
    letters = data.noise(string.ascii_lowercase + " ", size)
    coins = data.noise("ab", size)
    run = b"a" * size
    words = [word[:7] for word in data.vocabulary(random.Random(6), 2000) if len(word) > 6]
    row = b"\t".join(b"%d" % n for n in range(1000, 1040)) + b"\t"
    near_misses = (b"a" * 199 + b"b") * (size // 200)
    cases = {
        "`(a*)*b`, matching": (["lexmatch", '(_, "(a*)*b$", _)'], b"", near_misses),
        "`(a|aa)*b`, matching": (["lexmatch", '"((a|aa)*b)*"'], b"", near_misses),
        "`b.*a`, matching": (["spans", "b.*a"], b"b", run),
        "`(a*)*b`": (["match", "(a*)*b"], b"", run),
        "`(a|aa)+$`": (["match", "(a|aa)+$"], b"", near_misses),
        "`a[a-z]+0`": (["match", "a[a-z]+0"], b"b0 ", run),
        "`.*.*.*=.*;`": (["match", ".*.*.*=.*;"], b";", b"x=" * (size // 2)),
        "a literal at every byte": (["match", "aaaa[^a]"], b"b", run),
        "a group repeated all along": (["match", "x(ab)+c"], b"abc x", b"ab" * (size // 2)),
        **{
            f"2^{n} DFA states": (["match", "(a|b)*a" + "(a|b)" * n + "c"], b"bbc", coins)
            for n in (20, 40)
        },
        "4,096-byte literal": (
            ["match", data.noise(string.ascii_lowercase, 4096, 7)],
            b"",
            letters,
        ),
        "4,096 times `a`": (["match", "a" * 4096], b"", letters),
        "4,096 bytes of classes": (["match", "[a-m]" * 819 + "0"], b"a0", letters),
        "4,096 bytes of words": (["match", "|".join(words[:512]) + "s"], b"", letters),
        "4,096-byte expression": (
            ["filter", "||".join(f"${n % 40 + 1}=={n}" for n in range(427)).ljust(4096)],
            b"",
            row * (size // len(row)),
        ),
        "100,000-digit fields (the long lines here)": (
            ["filter", "$1 > 25 && $1 > $2"],
            b"",
            data.noise(string.digits, size),
        ),
    }
    return {
        f"{command[0]}: {name}": (command, lead, text)
        for name, (original, lead, text) in cases.items()
        for command in _in_each_dialect(*original)
    }


def _in_each_dialect(applet, query):
    yield [applet, query]
    if applet == "match":
        query = query if isinstance(query, str) else query.decode()
        yield ["ag", without_plus(query)]
        if not set(query) & set("[$"):
            yield ["spans", query]
        # The arm around a pattern needs a little room.
        yield ["lexmatch", f'(_, "{query if len(query) < 4000 else query[40:]}", _)']
