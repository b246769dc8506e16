"""The spellings of times: as values, at the start of a log's lines, and in the kernel."""

import os

import pytest

from dcbox.shared import kernel
from dcbox.shared.tables.values import layouts
from dcbox.shared.tables.values.times import Calendar

from engines import CONVERTED, on_each_instruction_set, on_engine, require
from harness import joined

T = "2025-03-14 09:01:17"
MODIFIED = 1_750_000_000  # in June 2025
SPELLINGS = {
    **{f"2025-03-14{x}09:01:17": T for x in [*"t\t-:@|/_,;", " - ", ", ", " at ", "] [", " T "]},
    **{f"2025-03-14 06:01:17{x}": T for x in ["-03", " -03", " GMT-3", "-03:00:00", " BRT"]},
    **{f"2025-03-14 11:01:17{x}": T for x in [" GMT+02:00", " UTC+2", "GMT+0200", " CEST"]},
    **{f"2025-03-14 09:01:17{x}": T for x in ["z", " Z", " CST", "Z[UTC]", " +0000 UTC"]},
    **dict.fromkeys(["2025-03-14_09-01-17", "2025-03-14_090117", "20250314 09:01:17"], T),
    **dict.fromkeys(["Mar 14 2025 09:01:17", "Fri 14 Mar 2025 09:01:17"], T),
    **dict.fromkeys(["14/Mar/2025 10:01:17 +0100", "Mar 14 10:01:17 +0100"], T),
    **dict.fromkeys(["Fri Mar 14 09:01:17 IST 2025", "Fri Mar 14 09:01:17 NOVT 2025"], T),
    **dict.fromkeys(["Fri Mar 14 10:01:17 2025 +0100", "Fri Mar 14 04:01:17 AM EST 2025"], T),
    "Fri Mar 14 2025 10:01:17 GMT+0100 (Central European Standard Time)": T,
    "2005-06-03-15.42.50.675872": "2005-06-03 15:42:50.675872",
    "20171223-22:15:29:606": "2017-12-23 22:15:29.606",
    "20171224-1:2:3:45": "2017-12-24 01:02:03.045",
    "2025-03-14 09:01:17:100": f"{T}.100",
    "Mar 14 09:01:17 PM": "2025-03-14 21:01:17",
    "14 Mar 09:01:17 2019": "2019-03-14 09:01:17",
    "202503140901": "2025-03-14 09:01:00",
    "20250314090117123": f"{T}.123",
    "202502300901": "1976-06-01 18:38:20.901",
    "10.30 16:49:06": "2024-10-30 16:49:06",
    "1.7419428775e9": f"{T}.5",
    "1.7419428775e+09": f"{T}.5",
    "1.7419428775E12": f"{T}.500",
    "1.7e9": "2023-11-14 22:13:20",
}


@pytest.fixture(params=["reference", "python", "native"])
def run(request, tmp_path):
    """Run `rows` on a file of some lines."""
    require(request.param)

    def rows(lines, *options):
        path = tmp_path / "times"
        path.write_bytes(joined(lines))
        os.utime(path, (MODIFIED, MODIFIED))
        return on_engine(request.param, "rows", *options, str(path))

    return rows


def converted(run, values, *options):
    result = run([f"x={value}" for value in values], "--separator==", "--columns=2:time", *options)
    return result.out.decode().splitlines() or result.err.decode()


@pytest.mark.parametrize("layout", layouts.SAMPLES, ids=layouts.SAMPLES.values())
def test_a_layout_matches_its_sample(layout):
    sample = layouts.SAMPLES[layout]
    assert layouts.compiled(layout).pattern.match(f"a {sample} b", 2)[0] == sample
    assert layout in layouts.fitting(sample)
    assert layout in layouts.fitting(f"a {sample} and some more words", 2)


def test_every_sample_is_read(run):
    samples = [sample for sample in layouts.SAMPLES.values() if sample != "09:01:17"]
    expected = [T if len(sample) > 9 else "2025-03-14 00:00:00" for sample in samples]
    assert converted(run, samples, "--dates=dmy") == expected


def test_the_kernel_takes_every_sample_and_zone():
    require("native")
    samples = [layouts.SAMPLES[layout] for layout in layouts.OF_VALUES]
    lines = joined(f"x={each}" for each in [*samples, *(f"{T} {x}" for x in layouts.ZONES)])
    argv = "rows", "--separator==", "--columns=2:time", "--dates=dmy"
    converted_bytes = []
    for copies in 1, 2:
        CONVERTED.clear()
        native = on_engine("native", *argv, stdin=lines * copies)
        assert native == on_engine("python", *argv, stdin=lines * copies)
        converted_bytes.append(CONVERTED[kernel.SEPARATED])
    assert converted_bytes[1] - converted_bytes[0] == len(lines)


def test_only_every_fourth_century_has_a_leap_day(run):
    days = ["2000-02-29", "1900-02-29", "2100-02-29", "2000-03-01 00:30 +01:00"]
    assert converted(run, days, "--lenient") == [
        "2000-02-29 00:00:00",
        "",
        "",
        "2000-02-29 23:30:00",
    ]


def test_other_spellings(run):
    assert dict(zip(SPELLINGS, converted(run, SPELLINGS))) == SPELLINGS


@pytest.mark.parametrize(
    ("values", "options", "first"),
    [
        (["17/06/09 20:10:40"], ["--dates=ymd"], "2017-06-09 20:10:40"),
        (["081109 203615", "081110 000117"], [], "2008-11-09 20:36:15"),
        (["03/04/25 23:59:00", "03/05/25 00:00:10"], [], "2025-03-04 23:59:00"),
        (["14.03.25", "15.03.25"], [], "2025-03-14 00:00:00"),
        (["14.03.25", "31.01.24"], [], "2025-03-14 00:00:00"),
        (["03/14/25", "00/00/00"], ["--lenient"], "2025-03-14 00:00:00"),
        (["14-Mar-99"], [], "1999-03-14 00:00:00"),
        (["14-Mar-25"], ["--dates=mdy"], "2025-03-14 00:00:00"),
        (["01/02/2024", "13/02/2024"], ["--dates=ymd"], "2024-02-01 00:00:00"),
        (["01.02.2024"], ["--dates=ymd"], "2024-02-01 00:00:00"),
    ],
)
def test_an_order_that_is_settled(run, values, options, first):
    assert converted(run, values, *options)[0] == first


@pytest.mark.parametrize(
    "values",
    [
        ["17/06/09 20:10:40"],
        ["14-Mar-25"],
        ["10.11 16:49:06"],
        ["05/01/24", "05/02/24", "05/03/24"],  # which may be monthly
        ["01.01.21", "01.01.22", "01.01.23"],  # or yearly
    ],
)
def test_an_order_is_never_guessed(run, values):
    assert "--dates dmy or --dates " in converted(run, values)


@pytest.mark.parametrize(
    ("time", "message"),
    [
        ("2025/03/14 - 09:01:17", "down"),
        (f"{T}.100 -03", "[71] LOG:  ready"),
        (f"{T} GMT+02:00", "ready"),
        ("Mar 14 09:01:17 GMT+2", "ready"),
        (f"{T} CET", "ready"),
        (f"{T} WEST", "[71] LOG:  ready"),
        *((T, x) for x in ["WEST wing", "GET /", "ESTABLISHED", "EST-1 up", "-12.5 C", "-40 C"]),
        *(("Mar 14 09:01:17", x) for x in ["1042-kiosk a: b", "2025-web a: b", "1042 a: b"]),
        *(("Mar 14 09:01:17", x) for x in ["2001:db8::1 a: b", "2025 a[7]: b", "EST a: b"]),
        ("Mar 14 09:01:17 2025", "web a[7]: b"),
    ],
)
def test_where_the_time_of_a_line_ends(run, time, message):
    result = run([f"{time} {message}"] * 3, "--format=log", "--columns=time,message")
    assert result.out.decode() == f"{time}\t{message}\n" * 3


def mutated(rng):
    pieces = [*" \t-+:.,_/0123TtZz[]a", "00", "19", " CET", " WEST", " UTC", " PM", " 2025", "-03"]
    text = list(rng.choice([*layouts.SAMPLES.values(), *SPELLINGS]))
    for _ in range(rng.choice([0, 1, 1, 2, 3])):
        at = rng.choice([len(text), rng.randint(0, len(text))])
        text[at : at + rng.randrange(2)] = rng.choices(pieces, k=rng.randrange(3))
    return "".join(text)


def test_a_look_rules_out_no_layout_that_matches(seeds):
    for rng in seeds(4000):
        text = mutated(rng)
        found = {x: layouts.compiled(x).pattern.match(text) for x in layouts.SAMPLES}
        matching = {x for x in found if found[x] and not text[found[x].end() :][:1].isdigit()}
        assert matching <= set(layouts.fitting(text)), text


def test_a_sample_compiles_only_its_own_layout(monkeypatch):
    monkeypatch.setattr(layouts, "_compiled", {})
    assert Calendar("", ["Mar 14 09:01:17"], MODIFIED).read("Mar 14 09:01:17").second == 17
    assert len(layouts._compiled) == 1


def test_the_kernel_takes_a_zone_after_pm_at_the_end_of_a_line():
    lines = joined([T, "Mar 14 09:01:17 PM UTC", f"{T} up"])
    argv = "rows", "--format=log", "--columns=time,message"
    assert on_engine("native", *argv, stdin=lines) == on_engine("python", *argv, stdin=lines)


def test_the_kernel_reads_odd_times_as_python_does(seeds):
    require("native")
    for rng in seeds(40):
        values = [mutated(rng) for _ in range(300)]
        order = f"--dates={rng.choice(['dmy', 'mdy'])}"
        calls = [
            (["--separator==", "--columns=2:time"], joined(f"x={value}" for value in values)),
            (["--format=log", "--columns=time,message"], joined([T, *values])),
        ]
        for options, lines in calls:
            argv = "rows", "--lenient", order, *options
            assert on_each_instruction_set(*argv, stdin=lines) == on_engine(
                "python", *argv, stdin=lines
            )
