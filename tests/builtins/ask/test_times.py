"""Times, intervals and windows against datetime and zoneinfo."""

import os
import time
from collections import Counter
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from dcbox.builtins.ask.when import Clock
from dcbox.shared.kernel import LOG
from dcbox.shared.tables.values.zones import Zone, Zones

from engines import CONVERTED, each_fast_engine, on_engine
from harness import assert_one_line, built, in_process, joined

pytestmark = pytest.mark.skipif(not os.path.isdir("/usr/share/zoneinfo"), reason="needs tzdata")
UTC = timezone.utc
# Each with a day on which its clocks change, or a leap day.
CHANGES = [
    ("Europe/Berlin", "2025-03-30"),
    ("Europe/Berlin", "2025-10-26"),
    ("America/New_York", "2024-11-03"),
    ("America/Sao_Paulo", "2018-11-04"),
    ("Australia/Lord_Howe", "2025-04-06"),
    ("Asia/Kathmandu", "2024-02-29"),
]
LENGTHS = {"1500ms": 1.5, "7m": 420, "45m": 2700, "1h": 3600, "2h": 7200, "1d": 86400}
LENGTHS |= {"36h": 129600, "1w": 604800}
TSV = "--as=tsv", "--no-heading"


def instants_around(day, rng, count=300):
    middle = datetime.fromisoformat(day).replace(tzinfo=UTC)
    return sorted(middle + timedelta(seconds=rng.randrange(-86400, 86400)) for _ in range(count))


def log_of(instants):
    return joined(f"{each:%Y-%m-%dT%H:%M:%SZ} INFO up" for each in instants)


def spelled(instant, zone):
    text = instant.astimezone(zone).isoformat(" ")
    return text.replace(".500000", ".5")


def start_of(instant, zone, length):
    local = instant.astimezone(zone)
    on_wall = local.replace(tzinfo=None, fold=0)
    origin = datetime(1970, 1, 5) if length.days else datetime.combine(on_wall, datetime.min.time())
    start = on_wall - (on_wall - origin) % length
    same_offset = start.replace(tzinfo=timezone(local.utcoffset()))
    if same_offset.astimezone(zone).utcoffset() == local.utcoffset():
        return same_offset.astimezone(UTC)
    instant = start.replace(tzinfo=zone).astimezone(UTC)
    if instant.astimezone(zone).replace(tzinfo=None) == start:
        return instant
    earlier = (instant.replace(second=0, microsecond=0) - timedelta(minutes=n) for n in range(99))
    return min(x for x in earlier if x.astimezone(zone).utcoffset() == local.utcoffset())


@each_fast_engine
@pytest.mark.parametrize(("name", "day"), CHANGES)
def test_times_are_shown_and_assumed_in_a_zone(engine, name, day, seeds):
    zone = ZoneInfo(name)
    for rng in seeds(1):
        instants = instants_around(day, rng)
        argv = "ask", "--show=time", f"--zone={name}", *TSV
        shown = on_engine(engine, *argv, stdin=log_of(instants))
        assert shown == (joined(spelled(each, zone) for each in instants), b"", 0)
        assumed = on_engine(engine, *argv, stdin=log_of(instants).replace(b"Z", b""))
        meant = [each.replace(tzinfo=zone).astimezone(UTC) for each in instants]
        assert assumed == (joined(spelled(each, zone) for each in meant), b"", 0)


@each_fast_engine
@pytest.mark.parametrize(("name", "day"), CHANGES)
def test_intervals(engine, name, day, seeds):
    zone = ZoneInfo(name)
    for rng in seeds(1):
        instants = instants_around(day, rng)
        for every, seconds in LENGTHS.items():
            counts = Counter(start_of(x, zone, timedelta(seconds=seconds)) for x in instants)
            argv = "ask", f"--every={every}", "--by=level", f"--zone={name}", *TSV
            rows = (f"{spelled(x, zone)}\tINFO\t{counts[x]}" for x in sorted(counts))
            assert on_engine(engine, *argv, stdin=log_of(instants)) == (joined(rows), b"", 0)


@pytest.mark.parametrize(("name", "day"), CHANGES)
@pytest.mark.parametrize("every", ["7m", "45m", "2h", "1d"])
def test_the_empty_intervals_are_those_that_a_full_log_has(name, day, every):
    first = datetime.fromisoformat(day).replace(tzinfo=UTC) - timedelta(days=1)
    instants = [first + timedelta(minutes=n) for n in range(3000)]
    argv = "ask", f"--every={every}", f"--zone={name}", *TSV
    full, ends = (in_process(*argv, stdin=log_of(x)).out for x in (instants, instants[::2999]))
    assert full.split()[0::3] == ends.split()[0::3]
    assert full.split()[1::3] == ends.split()[1::3]


@pytest.mark.needs_kernel
def test_the_kernel_cuts_times_into_intervals(seeds):
    for rng in seeds(1):
        log = log_of(instants_around("2025-10-26", rng, 3000))
        CONVERTED.clear()
        on_engine(
            "native", "ask", "--every=1d", "--zone=Europe/Berlin", "--since=2025-10-26", stdin=log
        )
        assert CONVERTED[LOG] > 0.9 * len(log)


@each_fast_engine
def test_a_window_and_the_note_on_an_empty_one(engine, seeds, small_reads):
    zone = ZoneInfo("Europe/Berlin")
    for rng in seeds(12):
        instants = instants_around("2025-03-30", rng)
        rng.shuffle(instants)
        since = rng.choice(instants) + timedelta(seconds=rng.randrange(2))
        until = since + timedelta(seconds=rng.choice([1, 1, 5000]))
        edges = (f"{x.astimezone(zone):%Y-%m-%d %H:%M:%S}" for x in (since, until))
        window = map("{}={}".format, ["--since", "--until"], edges)
        with small_reads(rng, (100, 700)):
            argv = "ask", *window, "--zone=Europe/Berlin", "--as=lines"
            out, err, _ = on_engine(engine, *argv, stdin=log_of(instants))
        assert out == log_of(each for each in instants if since <= each < until)
        covered = f"from {spelled(min(instants), zone)} to {spelled(max(instants), zone)}\n"
        assert err == b"" if out else err.endswith(covered.encode())


@each_fast_engine
def test_a_syslog_file_that_spans_new_year(engine):
    Path("syslog").write_text("Dec 31 23:59:58 web app[1]: a\nJan  1 00:00:01 web app[1]: b\n")
    os.utime("syslog", (0, datetime(2025, 1, 2, tzinfo=UTC).timestamp()))
    result = on_engine(engine, "ask", "syslog", "--every=1d", "--zone=UTC", *TSV)
    assert result.out == b"2024-12-31 00:00:00+00:00\t1\n2025-01-01 00:00:00+00:00\t1\n"


@pytest.mark.parametrize(
    ("since", "until", "meant"),
    [
        ("15m", "", "14 00:15"),
        ("-2h", "1h30m ago", "13 22:30 to 13 23:00"),
        ("3 days ago", "2 Hours ago", "11 00:30 to 13 22:30"),
        ("1 week, 1 day ago", "90 min ago", "06 00:30 to 13 23:00"),
        ("today", "now", "14 00:00 to 14 00:30"),
        ("yesterday", "yesterday 9:05", "13 00:00 to 13 09:05"),
        ("00:30", "", "14 00:30"),
        ("00:31", "00:31", "13 00:31 to 14 00:31"),
        ("23:50", "00:10", "13 23:50 to 14 00:10"),
        ("", "09:00", "13 09:00"),
    ],
)
def test_times_that_count_from_the_present(since, until, meant, monkeypatch):
    zone = timezone(timedelta(hours=2))
    now = datetime(2025, 3, 14, 0, 30, tzinfo=zone)
    monkeypatch.setattr(time, "time_ns", lambda: int(now.timestamp()) * 10**9)
    span = Clock(Zones(Zone(120)), "").span(since, until)
    edges = (datetime.fromtimestamp(int(x), zone) for x in (span.since, span.until) if x)
    assert " to ".join(f"{each:%d %H:%M}" for each in edges) == meant


def test_the_machines_zone_is_that_of_a_time_without_one():
    log = "2025-07-01 09:00:00 INFO a\n"
    argv = "ask", "--since=2025-07-01T07:00Z", "--until=2025-07-01T07:01Z", "--as=lines"
    assert built(*argv, stdin=log, env={"TZ": "Europe/Berlin"}) == (log.encode(), b"", 0)


@pytest.mark.parametrize(
    ("name", "env"),
    [
        ("Europe/Berlin", {"TZDIR": "/none"}),
        ("Europe", {}),
        ("../zoneinfo/UTC", {}),
        ("+24:00", {}),
    ],
)
def test_a_zone_that_cannot_be_found(name, env):
    result = built("ask", "--count", f"--zone={name}", env=env)
    assert_one_line(result, "ask: ")
    assert b"write an offset such as +02:00" in result.err
