from .text_cases import gz
from harness import Case, fails

STAGES = "match, filter, ag, spans, lexmatch, text, rows, search, tally, ask"
TRY = "sshd: Failed password for root from {} port 22\n"
LOGS = {
    "auth.log": TRY.format("10.0.0.9") * 2,
    "auth.log.1.gz": gz(TRY.format("10.0.0.7") + "ok\n"),
}
ARM = '(_, "Failed password" ".* from " ("[0-9.]+" as ip), _)'
GUESSERS = "10.0.0.9\t2\n10.0.0.7\t1\n"


def top_guessers(files):
    return ["text", files, "::", "lexmatch", ARM, "::", "tally", "--by", "1", "--top", "5"]


def gives(words, saved, out, **rest):
    return Case(["pipe", *words.split(" ")], saved, out, **rest)


def stops(words, error, saved="", **rest):
    return gives(words, saved, rest.pop("out", ""), err=f"{error}\n", status=2, **rest)


CASES = [
    Case(["pipe", *top_guessers("auth.log*")], out=GUESSERS, files=LOGS),
    gives("match a", "a\nb\na", "a\na"),
    gives("match a :: match a", "a\nb\na", "a\na\n"),
    gives("match z :: tally", "a\n", "0\n", status=1),
    gives("match (::) :: spans : -", "a\n::\n", "1\t0\t1\t:\n1\t1\t2\t:\n"),
    gives("tally --by 1 :: filter $2>1 :: tally", "a\na\nb\n", "1\n"),
    gives(" :: ".join(["match a"] * 64), "a\nb\n", "a\n"),
    stops(" :: ".join(["match a"] * 65), "pipe: more than 64 stages"),
    fails(["pipe"], "stage 1 is empty (see --help; as a pattern, write :: as (::))"),
    stops("match a :: sort", f"pipe: stage 2: 'sort' is not one of {STAGES}"),
    stops("pipe match a", f"pipe: stage 1: 'pipe' is not one of {STAGES}"),
    stops("text gone :: ag", "ag: missing PATTERN (usage: ag PATTERN [FILE...])"),
    stops("text :: match a f", "match: only the first stage takes FILEs, not 'f'"),
    stops("ag a gone :: tally", "ag: gone: No such file or directory"),
    stops("text - gone :: rows", "text: gone: No such file or directory", "a,b\n", out="a\tb\n"),
    stops("text auth.log gone :: tally", "text: gone: No such file or directory", files=LOGS),
    stops(
        "match 1 :: rows --columns 1:0",
        "rows: output of match: line 2: '1x1' is not a number",
        "1\n2\n1x1\n",
        out="1\n",
    ),
    stops(
        "match a auth.* :: tally",
        "match: auth.*: No such file or directory"
        " (to read the files that fit a pattern, put a text stage first)",
        files=LOGS,
    ),
    fails(
        ["match", "a", "::", "tally"],
        "::: No such file or directory"
        " (:: joins stages only after dcbox pipe, as in dcbox pipe match ... :: ...)",
    ),
]
