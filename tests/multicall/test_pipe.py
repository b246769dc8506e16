"""`pipe` against the same stages run one after another, as a shell would join them."""

import shlex
from pathlib import Path

import pytest

from dcbox.shared.limits import REGEX
from dcbox.shared.run import lane

from engines import ENGINES, expecting_jobs, on_engine
from harness import Note, command, finish, in_process, joined, next_line, running, shell

STAGES = [
    ["match", "a|1"],
    ["match", "^[^b]"],
    ["filter", "$2 > 3"],
    ["filter", '$1 != "b"'],
    ["ag", "[ac2]"],
    ["spans", "a.?"],
    ["lexmatch", "--scan", '(_, ("[a-c]" as x) (".?" as y), _)'],
    ["text"],
    ["rows", "--separator=tab", "--columns=2,1"],
    ["rows", "--separator=tab", "--header"],
    ["search", "-in", "A|3"],
    ["search", "-m3", "-A1", "a"],
    ["search", "-c", "b"],
    ["search", "-ow", "[0-9]+"],
    ["tally", "--by=1", "--distinct=2"],
    ["tally"],
]


def with_joints(stages):
    return [word for stage in stages for word in ["::", *stage]][1:]


def one_after_another(stages, data):
    """The output and the status, and the applets that had any input."""
    at_work = []
    for stage in stages:
        if data:
            at_work.append(stage[0])
        data, _, status = on_engine("python", *stage, stdin=data, may_idle=not data)
        assert status < 2
    return (data, status), at_work


def test_random_pipelines_equal_their_stages(seeds, small_reads, monkeypatch):
    def check(engine, stages, data, expected, at_work):
        argv = "pipe", *with_joints(stages)
        with expecting_jobs(engine, at_work):
            result = on_engine(engine, *argv, stdin=data, may_idle=not at_work)
            assert result[::2] == expected, stages

    monkeypatch.setenv("DCBOX_NOTES", "0")
    for rng in seeds(250):
        stages = rng.choices(STAGES, k=rng.randint(1, 5))
        rows = ((rng.choice(["a", "b", "ca", "Ab é"]), rng.randrange(20)) for _ in range(300))
        data = joined([f"{name}\t{number}" for name, number in rows][: rng.choice([0, 1, 9, 300])])
        expected, at_work = one_after_another(stages, data)
        for engine in ENGINES:
            check(engine, stages, data, expected, at_work)
        monkeypatch.setattr(lane, "MOST_HELD", rng.choice([1, 50, 1 << 20]))
        with small_reads(rng, (7, 30, 300)):
            check("native", stages, data, expected, at_work)


def test_it_equals_a_real_shell():
    stages = [["text"], ["match", "a"], ["tally", "--by=1"]]
    script = " | ".join(shlex.join(["dcbox", *stage]) for stage in stages)
    saved = "a\r\nb\r\nab\r\na\r\n"
    assert in_process("pipe", *with_joints(stages), stdin=saved) == shell(script, stdin=saved)


def test_an_error_in_any_stage_and_thread_ends_it_at_the_same_line(seeds, small_reads, monkeypatch):
    monkeypatch.setattr(REGEX, "steps", 200)
    failing = {
        "match": ("a" * 300 + "\t1", ["match", "b|1$"]),
        "rows": ("a\tmany", ["rows", "--columns=1,2:0"]),
    }
    for rng in seeds(60):
        name = rng.choice([*failing])
        bad_line, stage = failing[name]
        good = [f"b{n}\t1" for n in range(rng.randrange(1, 200))]
        before = [["filter", '$1 != ""']] * rng.randrange(2)
        after = rng.choice([[], [["text"]], [["rows", "--separator=tab"]], [["tally"]]])
        data = joined([*good, bad_line, *good])
        with small_reads(rng, (7, 30, 300)):
            out, err, status = on_engine(
                "native", "pipe", *with_joints([*before, stage, *after]), stdin=data
            )
        assert (out, status) == (b"" if after == [["tally"]] else joined(good), 2)
        assert err.startswith(f"{name}: ".encode()) and err.count(b"\n") == 1


def test_a_live_stream_passes_through_every_stage():
    with running(command("pipe", "text", "::", "rows", "::", "filter", "$2 > 1")) as process:
        for number in range(2, 5):
            process.stdin.write(b"a,1\r\na,%d\r\n" % number)
            assert next_line(process.stdout) == b"a\t%d\n" % number
        assert finish(process) == (b"", b"", 0)


@pytest.mark.parametrize(
    ("stages", "remedy"),
    [
        ([["match", "a"], ["filter", "$2 > 1"]], "match a f :: rows :: filter '$2 > 1'"),
        ([["text"], ["tally", "--by=2"]], "rows f :: tally --by 2"),
        ([["filter", "$2 > 1"], ["match", "x{2}"]], "rows f :: filter '$2 > 1' :: match 'x{2}'"),
    ],
)
def test_a_remedy_keeps_the_other_stages(stages, remedy):
    Path("f").write_text("a,2\na,3\n")
    result = in_process("pipe", *with_joints([[*stages[0], "f"], *stages[1:]]))
    assert result.err.splitlines(keepends=True)[0] == Note(f"; try: dcbox pipe {remedy}")
