"""Seeking and reading from the end give what reading the whole gives."""

import gzip
import os
import re
import time
from pathlib import Path

import pytest

from dcbox.shared.answers import seeking
from dcbox.shared.dc_lr import Input

from harness import Note, in_process, slow

START = 1741939200
TRACE = "java.io.IOException: lost\n" + "\tat a.B.c(B.java:1)\n" * 3


def stamp(seconds):
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def text_record(rng, seconds, level, number):
    trace = TRACE * rng.choice([1, 1, 60]) if level == "ERROR" else ""
    return f"{stamp(seconds)} {level} request {number} is done\n{trace}"


def json_record(rng, seconds, level, number):
    own = f'"ts":"{stamp(seconds)}",' if rng.random() < 0.9 else ""
    crash = "panic: no\n\tmain.go:1\n" if rng.random() < 0.01 else ""
    return f'{{{own}"level":"{level}","msg":"request {number}"}}\n{crash}'


def cri_record(rng, seconds, level, number):
    start = f"{stamp(seconds)} {rng.choice(['stdout', 'stderr'])}"
    lines = text_record(rng, seconds, level, number).splitlines()
    halves = [(line[: len(line) // 2], line[len(line) // 2 :]) for line in lines]
    return "".join(f"{start} P {first}\n{start} F {second}\n" for first, second in halves)


def log_of(rng, record, start=START, count=4000):
    """Records that are in order within the margin, with bursts and with gaps of hours."""
    records = []
    for number in range(count):
        start += 7200 if rng.random() < 0.002 else rng.choice([0, 1, 30])
        level = "ERROR" if rng.random() < 0.02 else "INFO"
        lateness = rng.randrange(seeking.MARGIN) if rng.random() < 0.2 else 0
        records.append(record(rng, start - lateness, level, number))
    return "".join(records)


@pytest.fixture(autouse=True)
def _small_thresholds(monkeypatch):
    for name in "LEAST_TO_BISECT", "LEAST_TO_READ_FROM_END", "LEAST_PACKED_TO_SKIP":
        monkeypatch.setattr(seeking, name, 100)
    monkeypatch.setattr(seeking, "FIRST_TAIL_BYTES", 600)
    monkeypatch.setattr(seeking, "CLOSE_ENOUGH", 200)


@pytest.fixture
def starts(monkeypatch):
    """The offsets from which files have been read."""
    seen, limit = [], Input.limit
    monkeypatch.setattr(Input, "limit", lambda *x: seen.append(x[1]) or limit(*x))
    return seen


def assert_as_whole(*argv):
    result, whole = in_process("ask", *argv), in_process("ask", *argv, "--whole")
    assert (result.out, result.status) == (whole.out, whole.status)
    assert result.status < 2
    return result


each_kind = pytest.mark.parametrize("record", [text_record, json_record, cri_record])


@each_kind
def test_a_window(record, seeds):
    for rng in seeds(8):
        Path("a.log").write_text(log_of(rng, record))
        since = START + rng.randrange(9000, 30000)
        window = [f"--since={since}", f"--until={since + rng.choice([1, 300, 9000])}"]
        result = assert_as_whole("a.log", *window[: rng.choice([1, 2, 2])], "--as=lines")
        assert result.err == Note("bytes outside the window were passed over (--whole reads")


def test_an_empty_window_names_the_true_ends_of_what_was_passed_over():
    Path("a.log").write_text("".join(f"{stamp(START + 60 * n)} INFO up\n" for n in range(601)))
    result = in_process("ask", "a.log", f"--since={START + 9001}", f"--until={START + 9002}", "-n1")
    assert result.err == Note("runs from 2025-03-14 08:00:00+00:00 to 2025-03-14 18:00:00+00:00")


@pytest.mark.parametrize("record", [text_record, *slow(json_record, cri_record)])
def test_a_tail(record, seeds, starts):
    for rng in seeds(8):
        Path("a.log").write_text(log_of(rng, record))
        Path("a.log.1").write_text(log_of(rng, record, START - 10**6, 50))
        Path("b.log").write_text(log_of(rng, record))
        selections = [[], ["--where=level >= error"], ["--where=not level"], ["--grep=7 is"]]
        selections += [["--sort=time"], ["b.log"], [f"--until={START + 30000}"]]
        for selection in selections:
            assert_as_whole("a.log*", f"--tail={rng.choice([0, 1, 3, 40, 4010])}", *selection)
    starts.clear()
    assert_as_whole("a.log*", "--tail=3", "--show=time,level,line")
    assert starts[-1] > 0.9 * os.path.getsize("a.log")


def test_older_rotations_are_not_read_for_a_tail(seeds):
    for rng in seeds(1):
        Path("a.log").write_text(log := log_of(rng, json_record, count=9))
        Path("a.log.1.gz").write_bytes(gzip.compress(log.encode())[:-9])
        assert in_process("ask", "a.log*", "--tail=2") == in_process("ask", "a.log", "--tail=2")
        assert in_process("ask", "a.log*", "--tail=20").status == 2


@pytest.mark.parametrize("second_count", [4000, 100])
def test_two_logs_that_are_joined_out_of_order_are_read_whole(second_count, seeds):
    for rng in seeds(4):
        Path("a.log").write_text(
            log_of(rng, text_record) + log_of(rng, text_record, count=second_count)
        )
        result = assert_as_whole(
            "a.log", f"--since={START + 10}", f"--until={START + 900}", "--count"
        )
        assert result.err == b""


@pytest.mark.parametrize("encode", [gzip.compress, lambda x: x.decode().encode("utf-16")])
def test_only_plain_logs_are_entered_in_the_middle(encode, seeds, starts):
    for rng in seeds(1):
        Path("a.log").write_bytes(encode(log_of(rng, text_record).encode()))
        assert assert_as_whole("a.log", f"--since={START + 9000}", "--tail=2").err == b""
        assert not starts


def test_a_table_is_read_whole(starts):
    Path("a.csv").write_text(
        "at,n\n" + "".join(f"{stamp(START + 60 * n)},{n}\n" for n in range(999))
    )
    assert assert_as_whole("a.csv", f"--since={START + 9000}", "--tail=2").out.startswith(b"at,n\n")
    assert not starts


@pytest.mark.parametrize(("age", "count"), [(86401, b"0"), (86400, b"300")])
def test_an_old_packed_log_is_passed_over(age, count, seeds):
    for rng in seeds(1):
        Path("a.gz").write_bytes(gzip.compress(log_of(rng, text_record, START + 300, 300).encode()))
        os.utime("a.gz", (0, START - age))
        argv = "ask", "a.gz", f"--since={START}", "--count", "--no-heading"
        out, err, _ = in_process(*argv)
        assert out.strip() == count
        assert err == (
            Note("a.gz: it was last changed over a day before") if count == b"0" else b""
        )
        assert in_process(*argv, "--whole") == (b"300\n", b"", 0)


def test_an_error_after_a_seek_gives_a_byte_offset(seeds):
    for rng in seeds(1):
        log = log_of(rng, json_record)
        Path("a.log").write_text(
            log + '{"ts":"01/02/2025 09:00:00","msg":"x"}\n' + log[-3000:].partition("\n")[2]
        )
        err = in_process("ask", "a.log", f"--since={START + 9000}", "--count").err
        assert re.match(rb"ask: a.log: byte (\d+): the input does not show", err)[1] == b"%d" % len(
            log
        )
