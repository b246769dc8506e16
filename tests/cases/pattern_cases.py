import json
import shlex

from .ask_cases import gives
from harness import Case, joined


def log(*messages):
    return joined(f"2025-03-14T09:00:00Z INFO {message}" for message in messages)


def requests(*targets):
    return joined(
        f'10.0.0.1 - - [14/Mar/2025:09:00:00 +0000] "{target} HTTP/1.1" 200 {size}'
        for size, target in enumerate(targets, 1)
    )


def masks(message, pattern):
    return gives("--show pattern", json.dumps({"msg": message}) + "\n", pattern)


def merges(template, words, groups):
    return gives("--by pattern", log(*map(template.format, words.split())), groups)


def fits(condition, count, saved=None):
    options = f"--where {shlex.quote(condition)} --count"
    return gives(options, saved or LOST, str(count), status=0 if count else 1)


NAMES = "ann bob cy di eve flo gus hal ida jo kim lou"
LOST = log("lost db-1 after 250ms", "lost db-2 after 3 s\n  at 5", "Lost (a+b)?", "up\n  lost it")
JOBS = log(*(f"job {name} took={n}ms at={n % 2}" for n, name in enumerate(NAMES.split()[:5], 1)))
OWN = '{"msg":"a 1","pattern":"x*"}\n{"msg":"a 2","pattern":"xy"}\n'

CASES = [
    masks("Connection to 10.0.0.7:5432 timed out after 30 s", "Connection to * timed out after *"),
    masks("read /etc/hosts, C:\\tmp and app.yaml.", "read * and *."),
    masks("mail to ann@b from a.b.c or b.org", "mail to * from * or *"),
    masks("I/O error in java.io.IOException...", "I/O error in java.io.IOException..."),
    masks("since Sun, 4 Dec 2005 04:47:44 GMT, in May", "since *, in May"),
    masks("from 10.0.0.7 () sent 1293 bytes (1.2 KB) in <1 sec", "from * sent * in *"),
    masks("ids [1, 2, 3] of  7  port:80 10.0.0.7:80:Failed", "ids [*] of * port:*:Failed"),
    masks('"GET /a?b=c&d=e" id=7 [-] a=b', '"GET *" id=* a=b'),
    masks("\n first\tline é5 é\x01 é\nsecond", "first line * é"),
    gives(
        "--show pattern",
        requests("GET /v2/users/42/a%20b?q=1", "PUT /"),
        "GET /v2/users/*/* / PUT /",
    ),
    merges("hello {} again", "ann bob cy di", "hello * again|4"),
    merges("hello {}", "ann bob cy", "hello ann|1 / hello bob|1 / hello cy|1"),
    merges("login for user {}", "ann bob", "login for user *|2"),
    merges("copied it to {}", "ann 10.0.0.7", "copied it to *|2"),
    merges("job {}", f"{NAMES} failed OK", "job *|12 / job OK|1 / job failed|1"),
    merges("is {}", f"{NAMES} ENOENT TASK_KILLED", "is *|12 / is ENOENT|1 / is TASK_KILLED|1"),
    merges("VM {}", "a b c d paused", "VM *|4 / VM paused|1"),
    merges("{} it", "get put add cut", "add it|1 / cut it|1 / get it|1 / put it|1"),
    merges("{} left", NAMES, "* left|12"),
    merges("{}", NAMES, " / ".join(f"{name}|1" for name in NAMES.split())),
    merges("[{}] the pool is full", "main pool-1", "* the pool is full|2"),
    gives("--by pattern", requests(*(f"GET /u/{x}" for x in NAMES.split())), "GET /u/*|12"),
    gives("--by pattern --top 1", requests(*(f"GET /{x}" for x in NAMES.split())), "GET /ann|1"),
    gives(
        "--by pattern --percentile took:50 --distinct at --mean took --min took --max took",
        JOBS,
        "job * took=* at=*|5|3|2|3|1|5",
    ),
    gives("--by at,pattern", JOBS, "1|job * took=* at=*|3 / 0|job * took=* at=*|2"),
    gives("--by pattern --having 'pattern == \"job*\" and count > 4'", JOBS, "job * took=* at=*|5"),
    gives("--share 'pattern == \"job ann *\"'", JOBS, "5|20"),
    fits('pattern == "lost * after *"', 2),
    fits('pattern == "lost db-1 *"', 1),
    fits('pattern == "lost"', 0),
    fits('pattern == "*lost it"', 0),
    fits('pattern != "lost *"', 2),
    fits('Pattern in ("Lost (a+b)?", up)', 2),
    fits('"*" == $pattern', 4),
    fits('pattern ~ "after \\*$"', 2),
    fits('pattern == "GET /a/*"', 1, requests("GET /a/1?b", "GET /b/1")),
    # An input's own field is plain text.
    gives("--by pattern", OWN, "x*|1 / xy|1"),
    fits('pattern == "x*"', 1, OWN),
    fits('pattern == "x*"', 1, "pattern,n\nx*,1\nxy,2\n"),
    gives("--show pattern", log("skip pattern=a1", "b", "c"), "skip pattern=* / b / c"),
    Case(["rows", "--columns", "pattern"], log("took 5ms"), "took *\n"),
    Case(["rows", "--columns", "pattern"], requests("GET /a/1"), "GET /a/*\n"),
    Case(["rows", "--columns", "pattern"], '{"msg":"a 1"}\n', "a *\n"),
    Case(["rows", "--columns", "pattern"], OWN, "x*\nxy\n"),
]
