"""Several processes give what one gives, with ranges small enough to meet every boundary."""

import os

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dcbox.builtins.match import Match
from dcbox.shared import cpus, parallel, pump
from dcbox.shared.dc_lr import Input
from dcbox.shared.limits import REGEX

import oracles
from harness import in_process, joined

LINES = joined(f"line {n}" for n in range(100))


@pytest.fixture
def shared(monkeypatch):
    """Three processes on tiny ranges. Gives the number of bytes that each run shared out."""
    monkeypatch.setattr(pump, "LARGE_FILE", 1)
    monkeypatch.setattr(parallel, "RANGE_BYTES", 16)
    monkeypatch.setattr(parallel, "_PROBE_BYTES", 4)
    monkeypatch.setattr(cpus, "usable", lambda: 3)
    spans, skip = [], Input.skip
    monkeypatch.setattr(Input, "skip", lambda self, a, b: spans.append(b - a) or skip(self, a, b))
    yield spans
    with pytest.raises(ChildProcessError):  # No worker is left, running or dead.
        os.waitpid(-1, os.WNOHANG)


def on_reference(*argv, stdin):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DCBOX_ENGINE", "reference")
        patch.setenv("DCBOX_JOBS", "1")
        return in_process(*argv, stdin=stdin)


def test_same_as_the_reference_and_stops_at_the_same_line(shared, monkeypatch):
    statuses = set()

    @settings(max_examples=100)
    @example((b"b", None), ["b"] * 9, b"a" * 20, 10)
    @example((b"b", None), ["b"] * 9, b"", 10)
    @example((b"b", None), ["a"] * 9, b"", 10)
    @given(oracles.match_patterns(), oracles.subjects, st.binary(max_size=50), st.integers(10, 300))
    def check(drawn, lines, ending, steps):
        monkeypatch.setattr(REGEX, "steps", steps)
        text = joined(lines) * 5 + ending
        result = in_process("match", "--", drawn[0], stdin=text)
        assert result == on_reference("match", "--", drawn[0], stdin=text)
        statuses.add(result.status)

    check()
    assert statuses == {0, 1, 2}
    assert sum(map(bool, shared)) > 30


def test_filter_same_as_the_reference(shared):
    @settings(max_examples=50)
    @given(oracles.expressions, oracles.tables)
    def check(expression, rows):
        argv = "filter", "--", oracles.spell_expression(expression)
        text = joined(map("\t".join, rows)) * 9
        assert in_process(*argv, stdin=text) == on_reference(*argv, stdin=text)

    check()
    assert sum(map(bool, shared)) > 15


@pytest.mark.parametrize(
    "argv", [["ag", "[37]"], ["spans", "3|7."], ["lexmatch", "--scan", '(a, "[37]", _)']], ids=str
)
@pytest.mark.parametrize("middle", [b"", b"7" * 100 + b"\n"], ids=["even", "with a long line"])
def test_companions_same_as_the_reference(argv, middle, shared, tmp_path):
    text = LINES + middle + LINES + b"73"
    (tmp_path / "f").write_bytes(text)
    argv = *argv, "f", "-", "f"
    assert in_process(*argv, stdin=text) == on_reference(*argv, stdin=text)
    assert len(shared) == 3
    assert min(shared) > len(LINES) / 2


def test_too_much_output_to_hold_is_left_to_one_process(shared, monkeypatch):
    monkeypatch.setattr(parallel, "_MOST_HELD", 500)
    text = LINES + b"77777777777777\n" + LINES
    assert in_process("spans", "7+", stdin=text) == on_reference("spans", "7+", stdin=text)
    assert 0 < shared[0] <= len(LINES)


def test_every_whole_line_is_shared_and_files_stay_in_order(shared, tmp_path):
    (tmp_path / "f").write_bytes(LINES + b"last")
    assert in_process("match", "l", "f", "f") == ((LINES + b"last") * 2, b"", 0)
    assert shared == [len(LINES)] * 2


def test_a_line_longer_than_a_range_is_left_to_one_process(shared):
    text = LINES + b"l" * 100 + b"\n" + LINES
    assert in_process("match", "l", stdin=text) == (text, b"", 0)
    assert 0 < shared[0] <= len(LINES)


@pytest.mark.parametrize(("jobs", "forks"), [("1", 0), ("2", 1), ("99", 2)])
def test_jobs_caps_the_processes(jobs, forks, shared, monkeypatch):
    calls, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: calls.append(1) or fork())
    monkeypatch.setenv("DCBOX_JOBS", jobs)
    assert (in_process("match", "l", stdin=LINES), len(calls)) == ((LINES, b"", 0), forks)


@pytest.mark.parametrize("allowed", [0, 1])
def test_goes_on_alone_if_forking_is_refused(allowed, shared, monkeypatch):
    forks = [os.fork] * allowed

    def fork():
        if not forks:
            raise BlockingIOError
        return forks.pop()()

    monkeypatch.setattr(os, "fork", fork)
    assert (in_process("match", "l", stdin=LINES), shared) == ((LINES, b"", 0), [])


@pytest.mark.parametrize("fatal", [b"line 30\n", b"line 60\n", b"line 99\n"])
def test_a_dead_worker_fails_the_run(fatal, shared, monkeypatch):
    parent, select, seen = os.getpid(), Match.select, []

    def dying(self, block, emit):
        seen.append(max(block.splitlines(keepends=True)))
        if os.getpid() != parent and len(seen[-1]) == len(fatal) and seen[-1] >= fatal:
            os.kill(os.getpid(), 9)
        select(self, block, emit)

    monkeypatch.setattr(Match, "select", dying)
    out, err, status = in_process("match", "l", stdin=LINES)
    assert (err, status) == (b"match: a worker process died\n", 2)
    assert LINES.startswith(out)
    assert 0 < len(out) < len(LINES)


@pytest.mark.parametrize("size", [0, 403, len(LINES) + 50])
def test_a_file_that_changes_size_once_it_is_open(size, shared, monkeypatch, tmp_path):
    text, share_out = (LINES * 2)[:size], parallel.share_out
    (tmp_path / "f").write_bytes(LINES)

    def change_first(*arguments):
        (tmp_path / "f").write_bytes(text)
        share_out(*arguments)

    monkeypatch.setattr(parallel, "share_out", change_first)
    assert in_process("match", "l", "f") == (text, b"", 0 if text else 1)
    assert len(shared) == 1


@pytest.mark.parametrize(
    ("group", "files", "expected"),
    [
        ("", {}, 16),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("0::/", {"cpu.max": "9900000 100000"}, 16),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
        (
            "2:cpu,cpuacct:/docker/1",
            {"cpu,cpuacct/cpu.cfs_quota_us": "5000", "cpu,cpuacct/cpu.cfs_period_us": "10000"},
            1,
        ),
    ],
)
def test_processors_follow_affinity_and_quota(group, files, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(16)), raising=False)
    named = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": group, **named}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpus.usable(str(tmp_path)) == expected
