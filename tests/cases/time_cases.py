from .ask_cases import ask, gives, prints
from harness import Note, fails

LOG = """\
2025-03-14T08:59:59.5+01:00 INFO a
2025-03-14T09:00:00+01:00 ERROR b
  at connect
2025-03-14T09:02:30+01:00 INFO c
2025-03-14T09:02:31+01:00 INFO d
2025-03-14T09:02:32+01:00 WARN e
2025-03-15T00:00:00+01:00 INFO f
"""
MORNING = LOG[: LOG.index("2025-03-15")]
ZONELESS = "2025-03-14 09:00:00 INFO a\n"
NEEDS_TIMES = "it shows no times, and --since needs times (name their field with --time)"
TIMES = "15m, yesterday, 09:02 or '2025-03-14 09:02'"


def keeps(options, letters, **rest):
    return gives(f"{options} --grep ' (?<k>[a-z])$' --show k", LOG, " / ".join(letters), **rest)


def at(clock):
    return f"2025-03-14 {clock}+01:00"


CASES = [
    keeps("--since '2025-03-14 09:00'", "bcdef"),
    keeps("--until '2025-03-14 09:00'", "a"),
    keeps("--since '2025-03-14 09:02:31' --until 2025-03-15", "de"),
    keeps("--since '2025-03-14 09' --until 09:02:31", "bc"),
    keeps("--since '2025-03-14 09:02:31' --until 00:01", "def"),
    keeps("--since '2025-03-14 08:59:59.6' --until 09:01", "b"),
    keeps("--since 2025-03-14T08:02:31Z", "def"),
    keeps("--since 1741939351", "def"),
    keeps("--since '14/Mar/2025:09:02:31 +0100'", "def"),
    keeps("--since '2025-03-14 08:02:31' --zone UTC", "def"),
    keeps("--since '2025-03-14 04:32:31' --zone -0330", "def"),
    keeps("--since '15/03/2025' --dates dmy", "f"),
    keeps("--until '3 days ago'", "abcdef"),
    keeps("--since '5000 weeks ago' --until now --whole", "abcdef"),
    keeps(
        "--since 2025-03-16 --until 2025-03-17",
        "",
        err="ask: note: no record is between 2025-03-16 00:00:00+01:00 and 2025-03-17 "
        f"00:00:00+01:00: the input runs from {at('08:59:59.5')} to 2025-03-15 00:00:00+01:00\n",
    ),
    keeps("--since 2025-03-14 --where 'level == fatal'", ""),
    prints(
        "--since '2025-03-14 09:00' --head 1",
        LOG,
        "2025-03-14T09:00:00+01:00 ERROR b\n  at connect\n",
    ),
    gives(
        "--every 1m --distinct level --max time",
        MORNING,
        f"{at('08:59:00')}|1|1|{at('08:59:59.5')} / {at('09:00:00')}|1|1|{at('09:00:00')} / "
        f"{at('09:01:00')}|0|0| / {at('09:02:00')}|3|2|{at('09:02:32')}",
    ),
    gives("--every 1m --having 'count == 0'", MORNING, f"{at('09:01:00')}|0"),
    gives("--every 1m --top 1", MORNING, f"{at('09:02:00')}|3"),
    gives("--every 1m --tail 1", MORNING, f"{at('09:02:00')}|3"),
    gives("--every 1h --sort -time", MORNING, f"{at('09:00:00')}|4 / {at('08:00:00')}|1"),
    gives(
        "--every 1h --by level",
        MORNING,
        f"{at('08:00:00')}|INFO|1 / {at('09:00:00')}|INFO|2 / {at('09:00:00')}|ERROR|1 / "
        f"{at('09:00:00')}|WARN|1",
    ),
    gives(
        "--every 1h --by level --top 1",
        MORNING,
        f"{at('08:00:00')}|INFO|1 / {at('09:00:00')}|INFO|2",
    ),
    gives("--every 7h", MORNING, f"{at('07:00:00')}|5"),
    gives("--every week", LOG, "2025-03-10 00:00:00+01:00|6"),
    gives("--every 250ms --head 2", MORNING, f"{at('08:59:59.5')}|1 / {at('08:59:59.75')}|0"),
    gives("--every 1d --zone UTC", LOG, "2025-03-14 00:00:00+00:00|6"),
    gives("--every 100ms --head 1", LOG, f"{at('08:59:59.5')}|1", err=Note("100000 intervals")),
    gives(
        "--every 1h --time at", "n,at\n1,2025-03-14 09:30+01:00\n2,\n", f"{at('09:00:00')}|1 / |1"
    ),
    prints("--every 1d", MORNING, "time (+01:00)        count\n2025-03-14 00:00:00      5\n"),
    prints("--every 1d --as json", MORNING, f'{{"time":"{at("00:00:00")}","count":5}}\n'),
    gives("--show time --zone +01:00", ZONELESS, at("09:00:00")),
    gives("--show time", ZONELESS, "2025-03-14 09:00:00"),
    gives(
        "a.log a.log.1 --show time",
        "",
        "2025-03-14 08:00:00+02:00 / 2025-03-14 09:00:00+02:00",
        files={
            "a.log": "2025-03-14T09:00:00+02:00 b\n",
            "a.log.1": "2025-03-14T07:00:00+01:00 a\n",
        },
    ),
    gives(
        "a.log b.log --every 1000w --head 0",
        "",
        "",
        err=Note("b.log: its times have no zone, and are put among the others as "),
        files={"a.log": MORNING, "b.log": ZONELESS},
    ),
    gives(
        "a.log b.log --sort time --head 2 --show message --zone +03:00",
        "",
        "z / a",
        files={"a.log": MORNING, "b.log": ZONELESS.replace(" a", " z")},
    ),
    gives(
        "a.log b.txt --since 2025-03-15 --count",
        "",
        "1",
        err=Note(f"b.txt: {NEEDS_TIMES}"),
        files={"a.log": LOG, "b.txt": "no time here\n"},
    ),
    fails(ask("--since 1h --count"), f"standard input: {NEEDS_TIMES}", stdin="k,v\na,1\n"),
    fails(ask("--since 1h --count"), f"standard input: {NEEDS_TIMES}", stdin="k=a v=1\n"),
    fails(
        ask("--since 1h --time tiem --count"),
        "standard input: " + NEEDS_TIMES.replace("shows no times", "has no field 'tiem'"),
        stdin="k=a v=1\n",
    ),
    gives(
        "a.log b.log --tail 1 --show message --zone UTC",
        "",
        "starting",
        err=Note("b.log: some records have no time, so they come after all others"),
        files={"a.log": MORNING, "b.log": "starting\n" + MORNING},
    ),
    fails(
        ask("--since 1M"),
        "in --since, '1M' could be minutes or months (write m for minutes, or days such as 30d)",
    ),
    gives("--since 2024-01-01 --count", "packets,when\n1500000000,2025-01-01 10:00:00\n", "1"),
    gives("--until 2024-01-01 --count", "eventTs,when\n1500000000,2025-01-01 10:00:00\n", "1"),
    fails(ask("--since soon"), f"--since takes a time such as {TIMES}, not 'soon'"),
    fails(ask("--until 15"), f"--until takes a time such as {TIMES}, not '15'"),
    *(
        fails(ask(f"--every {x}"), f"--every takes a duration such as 30s, 5m, 1h or 1d, not '{x}'")
        for x in ("0s", "5", "-1m", "1us", "1month", "1e99d")
    ),
    fails(
        ask("--follow --count --as csv"),
        "--follow draws groups again and again, so they need a table (leave out --as)",
    ),
    fails(
        ask("-f --sort a --top 1"),
        "--top needs all records, so it does not go with --follow (select with --where)",
    ),
    gives(
        "--new-since '2025-03-14 09:02:31'",
        MORNING + f"{at('09:02:33')} INFO a\n",
        f"e|1|{at('09:02:32')} / d|1|{at('09:02:31')}",
    ),
    gives("--new-since '2025-03-14 09:02' --by level", MORNING, "WARN|1"),
    gives("--new-since '2025-03-14 09:02' --by message --top 1", MORNING + MORNING[-33:], "e|2"),
    gives(
        "--new-since '2025-03-14 09:00' --by level --distinct message",
        MORNING,
        "ERROR|1|1 / WARN|1|1",
        err=Note("which is less time before --new-since than after it"),
    ),
    gives("--new-since 2025-03-16", LOG, "", err=Note("no record is as late as 2025-03-16")),
    prints("--follow --tail 1", LOG, LOG[len(MORNING) :]),
]
