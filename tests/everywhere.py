"""The case tables and some heavier runs, for trying the built file in another place."""

import gzip
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from dcbox.shared.run.runner import LARGE_FILE

from cases import CASES
from cases.rows_cases import JSON_CASES
from harness import ROOT, ZIPAPP, Case, execute, joined, raw

ROWS = joined(f"user{n}\t{n % 97}\tsaid a{'bc' * (n % 5)}d" for n in range(2000))
# These load what small inputs never do: sieves, the kernel, threads and notes.
HEAVY = [
    (["match", "a(bc)+d|user7+\t1"], ROWS * (LARGE_FILE // len(ROWS) + 1)),
    (["filter", "$2 > 90 && $1 < $3"], ROWS),
    (["filter", "$2 > 90"], ROWS),
    (["spans", "(bc)+d"], ROWS),
    (["lexmatch", '("user" ("[0-9]+" as id) "\\t" (".*7" as more), _)'], ROWS),
    (["filter", "$2 > 90"], "a,1.5\r\n".encode("utf-16")),
    (["filter", "$2 > 90"], b'{"a":1,"b":"9ms"}\n'),
    (["match", "^é{2}|^b"], "\x1b[1me\u0301\n".encode()),
    (["text"], gzip.compress(ROWS.replace(b"\n", b" \r\n") * 9, mtime=0)),
    (["rows", "--columns", "2:1,3"], ROWS.replace(b"\t", b';"').replace(b';"s', b'";s')),
]


@cache
def every_case():
    heavy = []
    for argv, text in HEAVY:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "input").write_bytes(text)
            result = execute([ZIPAPP, *map(raw, argv), "input"], cwd=folder)
        heavy.append(Case([*argv, "input"], b"", *result, files={"input": text}))
    return [*CASES, *heavy]


def results(run, parent, threads=2):
    """Each case, with what `run(case, folder)` gives."""

    def one(numbered):
        number, case = numbered
        (parent / str(number)).mkdir()
        case.write_files(parent / str(number))
        return case, run(case, parent / str(number))

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(one, enumerate(every_case())))


def without_json(case, err):
    """For python3-minimal."""
    is_json = case in JSON_CASES or case.files.get("input", b"")[:1] == b"{"
    return is_json and b"JSON, for which this Python has no module" in err


def failures(found, excused=lambda case, err: False):
    wrong = ((case, result) for case, result in found if result != case.expected())
    return [(str(case), result[1]) for case, result in wrong if not excused(case, result[1])]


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


def rerun(*arguments, **variables):
    """Run some of the other tests again, with these variables set."""
    words = [f"{Path(sys.executable).parent}/pytest", "-q", "-p", "no:cacheprovider", *arguments]
    env = {name: value for name, value in os.environ.items() if "XDIST" not in name}
    done = subprocess.run(words, cwd=ROOT, env={**env, **variables}, stdout=subprocess.PIPE)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-9000:]
