"""Several threads give what one gives, with reads small enough to meet every boundary."""

import gzip
import threading

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dcbox.shared.errors import LimitError
from dcbox.shared.limits import REGEX
from dcbox.shared.run import abreast, lane, machine, query, runner, threads

import oracles
from engines import on_engine
from harness import PATIENCE, Note, assert_one_line, joined

LINES = joined(f"line {n}" for n in range(100))


@pytest.fixture
def started(monkeypatch):
    """Three threads on tiny reads. Gives a list with an item for each thread that was started."""
    monkeypatch.setattr(runner, "LARGE_FILE", 1)
    monkeypatch.setattr(runner, "SHARED_READ_BYTES", 16)
    monkeypatch.setattr(machine, "processors", lambda: 3)
    calls, start = [], threads.start_new_thread
    monkeypatch.setattr(threads, "start_new_thread", lambda *args: calls.append(start(*args)))
    return calls


def same_as_the_reference(started, *argv, stdin):
    started.clear()
    expected = on_engine("reference", *argv, stdin=stdin)
    assert not started
    assert on_engine("native", *argv, stdin=stdin) == expected
    assert started
    return expected


def test_match_stops_at_the_same_line(started, monkeypatch):
    statuses = set()

    @settings(max_examples=settings().max_examples // 2)
    @example((b"b", None), ["b"] * 9, b"a" * 20, 10)
    @example((b"b", None), ["b"] * 9, b"", 10)
    @example((b"b", None), ["a"] * 9, b"", 10)
    @given(oracles.match_patterns(), oracles.subjects, st.binary(max_size=50), st.integers(10, 300))
    def check(drawn, lines, ending, steps):
        monkeypatch.setattr(REGEX, "steps", steps)
        text = joined(lines) * 5 + ending
        statuses.add(same_as_the_reference(started, "match", "--", drawn[0], stdin=text).status)

    check()
    assert statuses == {0, 1, 2}


def test_filter(started):
    @settings(max_examples=settings().max_examples // 4)
    @given(oracles.expressions, oracles.tables)
    def check(expression, rows):
        argv = "filter", "--", oracles.spell_expression(expression)
        same_as_the_reference(started, *argv, stdin=joined(map("\t".join, rows)) * 9)

    check()


@pytest.mark.parametrize(
    "argv",
    [["match", "l|3"], ["ag", "[37]"], ["spans", "3|7."], ["lexmatch", "--scan", '(a, "[37]", _)']],
    ids=str,
)
@pytest.mark.parametrize("middle", [b"", b"7" * 100 + b"\n"], ids=["even", "with a long line"])
def test_files_and_line_numbers_stay_in_order(argv, middle, started, tmp_path):
    text = LINES + middle + LINES + b"73"
    (tmp_path / "f").write_bytes(text)
    assert same_as_the_reference(started, *argv, "f", "-", "f", stdin=text).status == 0
    assert len(started) == 6


def test_a_thread_with_too_much_output_waits_for_its_turn(started, monkeypatch):
    monkeypatch.setattr(lane, "MOST_HELD", 5)
    text = LINES + b"7" * 999 + b"\n" + LINES
    assert len(same_as_the_reference(started, "spans", "7+", stdin=text).out) > 500_000


@pytest.mark.parametrize(("jobs", "more"), [("1", 0), ("2", 1), ("99", 2)])
def test_jobs_caps_the_threads(jobs, more, started, monkeypatch):
    monkeypatch.setenv("DCBOX_JOBS", jobs)
    assert (on_engine("native", "match", "l", stdin=LINES), len(started)) == ((LINES, b"", 0), more)


@pytest.mark.parametrize("allowed", [0, 1])
def test_goes_on_with_fewer_if_a_thread_is_refused(allowed, started, monkeypatch):
    start = threads.start_new_thread

    def refusing(*arguments):
        if len(started) == allowed:
            raise RuntimeError("can't start new thread")
        start(*arguments)

    monkeypatch.setattr(threads, "start_new_thread", refusing)
    assert on_engine("native", "match", "l", stdin=LINES) == (LINES, b"", 0)
    assert len(started) == allowed


def test_a_thread_that_dies_at_its_start_does_not_hang_the_run(started, monkeypatch):
    monkeypatch.setattr(threads, "start_new_thread", lambda *_: started.append("died"))
    argv = "pipe", "match", "l", "::", "tally"
    assert on_engine("native", *argv, stdin=LINES) == (b"100\n", b"", 0)
    assert started


@pytest.mark.parametrize("fatal", [b"line 30\n", b"line 60\n", b"line 99\n"])
def test_a_failure_in_any_thread_ends_the_output_at_its_block(fatal, started, monkeypatch):
    feed = query._QueryWorker.feed

    def failing(worker, block, emit):
        if fatal in bytes(block.lines):
            raise MemoryError
        feed(worker, block, emit)

    monkeypatch.setattr(query._QueryWorker, "feed", failing)
    out, err, status = on_engine("native", "match", "l", stdin=LINES)
    assert (err, status) == (b"match: out of memory\n", 2)
    assert LINES.startswith(out)
    assert 0 <= LINES.index(fatal) - len(out) <= 16


def test_the_first_failure_in_the_input_counts_though_it_comes_last(started, monkeypatch):
    feed, fail = query._QueryWorker.feed, threads._Turn.fail
    has_failed = threading.Event()

    def failing(worker, block, emit):
        if b"line 30\n" in bytes(block.lines):
            assert has_failed.wait(PATIENCE)
            raise LimitError("the earlier")
        if b"line 32\n" in bytes(block.lines):
            raise LimitError("the later")
        feed(worker, block, emit)

    monkeypatch.setattr(query._QueryWorker, "feed", failing)
    monkeypatch.setattr(threads._Turn, "fail", lambda *given: (fail(*given), has_failed.set()))
    out, err, status = on_engine("native", "match", "l", stdin=LINES)
    assert (b"the earlier" in err, status) == (True, 2)
    assert LINES[: LINES.index(b"line 30\n")].startswith(out)


@pytest.mark.parametrize("size", [0, 403, len(LINES) + 50])
def test_a_file_that_changes_size_once_it_is_open(size, started, monkeypatch, tmp_path):
    text, share = (LINES * 2)[:size], threads.Sharing.run
    (tmp_path / "f").write_bytes(LINES)

    def change_first(*arguments):
        (tmp_path / "f").write_bytes(text)
        share(*arguments)

    monkeypatch.setattr(threads.Sharing, "run", change_first)
    assert on_engine("native", "match", "l", "f") == (text, b"", 0 if text else 1)
    assert len(started) == 2


@pytest.fixture
def packed_logs(started, monkeypatch, tmp_path):
    """Six packed logs, of which only the fifth has the key `rare`, at its end."""
    monkeypatch.setattr(abreast, "_READ_BYTES", 999)
    for log in range(6):
        lines = [f'{{"k":{n % 7},"n":{n * log},"text":"{n**3}"}}' for n in range(4000)]
        lines += ['{"k":1,"rare":5}'] * (log == 4)
        (tmp_path / f"{log}.gz").write_bytes(gzip.compress(joined(lines)))
    return started


def test_packed_logs_are_grouped_abreast(packed_logs):
    argv = "ask", "*.gz", "--by=k,file", "--sum=n", "--max=rare"
    assert same_as_the_reference(packed_logs, *argv, stdin=b"")[1:] == (b"", 0)
    assert len(packed_logs) == 2  # One team has read them all.
    result = on_engine("native", *argv, "--max=gone")
    assert result.err == Note("no record has 'gone'")


def test_the_earliest_damaged_log_is_to_blame(packed_logs, tmp_path):
    for name, size in ("1.gz", -9), ("2.gz", 99):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:size])
    result = same_as_the_reference(packed_logs, "ask", "*.gz", "--by=k", stdin=b"")
    assert_one_line(result, "ask: 1.gz: line ")
    assert not result.out


@pytest.mark.slow
def test_a_log_that_cannot_be_parsed_is_named(packed_logs, tmp_path):
    (tmp_path / "3.gz").write_bytes(gzip.compress(b"k,n\n" + b"1,2\n" * 50_000 + b'1,"\n'))
    result = same_as_the_reference(packed_logs, "ask", "*.gz", "--by=k", stdin=b"")
    assert_one_line(result, "ask: 3.gz: line 50002: a quote never closes")
