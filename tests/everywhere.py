"""The case tables and some heavier runs, for trying the built file in another place."""

import gzip
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from dcbox.shared.run.runner import LARGE_FILE

from cases import CASES
from harness import ROOT, Case, Note, execute, joined, raw

RECORDS = [(f"user{n}", n % 97, f"said a{'bc' * (n % 5)}d") for n in range(2000)]


def _lines(records):
    return joined("\t".join(map(str, record)) for record in records)


ROWS = _lines(RECORDS)


def _heavy(argv, saved, out, note=""):
    return Case([*argv, "input"], out=out, err=note and Note(note), files={"input": saved})


@cache
def every_case():
    """With some that load what small inputs never do: sieves, the kernel, threads and notes."""
    copies = LARGE_FILE // len(ROWS) + 1
    numbered = list(enumerate(RECORDS))
    starts = [
        (n + 1, at, len(line) - 1, line[at:-1].decode())
        for n, line in enumerate(ROWS.splitlines(keepends=True))
        for at in range(len(line))
        if re.fullmatch(b"(bc)+d\n", line[at:])
    ]
    sevens = [(n, x[1]) for n, x in numbered if "7" in str(x[1])]
    over_90 = _lines(x for x in RECORDS if x[1] > 90)
    in_full = [x for x in RECORDS if "bc" in x[2] or re.match("user7+\t1", f"{x[0]}\t{x[1]}")]
    totals = [(key, 21 if key < 60 else 20) for key in range(97)]
    return [
        *CASES,
        _heavy(["match", "a(bc)+d|user7+\t1"], ROWS * copies, _lines(in_full) * copies),
        _heavy(["filter", "$2 > 90 && $1 > $3"], ROWS, over_90),
        _heavy(["spans", "(bc)+d"], ROWS, _lines(starts)),
        _heavy(
            ["lexmatch", '("user" ("[0-9]+" as id) "\\t" (".*7" as more), _)'],
            ROWS,
            _lines((n, str(value)[: str(value).rindex("7") + 1]) for n, value in sevens),
        ),
        _heavy(["filter", "$2 > 90"], "a,1.5\r\n".encode("utf-16"), "", "UTF-16"),
        _heavy(["filter", "$2 > 90"], '{"a":1,"b":"9ms"}\n', "", "JSON"),
        _heavy(["match", "^é{2}|^b"], "\x1b[1me\u0301\n", "", "counts nothing"),
        _heavy(["text"], gzip.compress(ROWS.replace(b"\n", b" \r\n") * 9, mtime=0), ROWS * 9),
        _heavy(
            ["rows", "--columns", "2:1,3"],
            joined(f'{name};"{number}";{remark}' for name, number, remark in RECORDS),
            _lines((10 * number, remark) for _, number, remark in RECORDS),
        ),
        _heavy(["search", "-ciw", "ABCD|é"], ROWS + "É\n".encode(), "401\n"),
        _heavy(["tally", "--by=2"], ROWS * copies, _lines((k, n * copies) for k, n in totals)),
    ]


def some_cases(one_in, first=0):
    """The heavier cases, and a share of the tables' rows."""
    return [*CASES[first::one_in], *every_case()[len(CASES) :]]


def results(run, parent, threads=2, cases=None):
    """Each case, with what `run(case, folder)` gives."""

    def one(numbered):
        number, case = numbered
        (parent / str(number)).mkdir()
        case.write_files(parent / str(number))
        return case, run(case, parent / str(number))

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(one, enumerate(cases or every_case())))


def failures(found):
    return [(str(case), result[1]) for case, result in found if result != case.expected()]


def started_by(*start, env=None):
    return lambda case, at: execute([*start, *map(raw, case.argv)], case.stdin, env, cwd=at)


def jailed(root, *argv, stdin=b"", folder=None):
    """Run /dcbox in `root`, as a user who is unknown and owns nothing, so that it is read-only."""

    def enter():
        os.chdir(folder or root)
        os.chroot(root)
        os.setgid(54321)
        os.setuid(54321)

    options = {"env": {}, "preexec_fn": enter, "capture_output": True}
    done = subprocess.run(["/dcbox", *map(raw, argv)], input=raw(stdin), **options)
    return done.stdout, done.stderr, done.returncode


def results_in_jail(root):
    return results(lambda case, at: jailed(root, *case.argv, stdin=case.stdin, folder=at), root, 1)


def rerun(*arguments, with_slow=True, **variables):
    """Run some other tests again, with these variables set, on the default share of seeds."""
    words = [f"{Path(sys.executable).parent}/pytest", "-q", "-p", "no:cacheprovider", *arguments]
    words += ["-m", "slow or not slow"] if with_slow else []
    env = {name: value for name, value in os.environ.items() if "XDIST" not in name}
    env.pop("THOROUGH", None)
    done = subprocess.run(words, cwd=ROOT, env={**env, **variables}, stdout=subprocess.PIPE)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-9000:]
