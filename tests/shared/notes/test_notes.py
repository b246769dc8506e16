"""Notes: when they come, what they say, and that each remedy gives the clean file's answer."""

import bz2
import lzma
import os
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from dcbox.multicall.remedy import worded
from dcbox.shared.findings import HARMLESS, Finding
from dcbox.shared.limits import SAMPLE_BYTES
from dcbox.shared.notes.keeper import Notes
from dcbox.shared.notes.sample import Budget, Sample
from dcbox.shared.run import runner
from dcbox.shared.run.link import Link
from dcbox.shared.run.stage import Stage

from cases.text_cases import gz, zipped
from engines import each_engine, on_engine
from harness import (
    BUILT,
    assert_one_line,
    built,
    command,
    execute,
    finish,
    in_process,
    next_line,
    raw,
    running,
)

MARK = "\ufeff"
LOG = "id 1 error\n\nid 2 done\ncafé done\n"
TABLE = "ann\t100\nbob\t3\ncy\t1200\n"
OVER = "ann\t100\ncy\t1200\n"
RUSSIAN = "да\nжди\n"
ASIAN = "错误磁盘已满x\n信息一切正常\n"
WIDE = "x" * SAMPLE_BYTES + "\n"
OVER_25 = ["filter", "$2 > 25"]
IS_ERROR = ["filter", '$2 == "ERROR"']
DONE, ERROR = "id 2 done\ncafé done\n", "id 1 error\n"
INTEGER = "not an integer"


def crlf(text):
    return text.replace("\n", "\r\n")


# command, the input as it was saved, words in the note, what the remedy prints
FORMS = [
    (["match", "done$"], crlf(LOG), "CRLF", DONE),
    (["match", "done$"], LOG.replace("2 done", "2 done\r"), "CRLF", DONE),
    (["match", "^.+$"], crlf(LOG), "CRLF", ERROR + DONE),
    (["match", "--", "-?done$"], crlf(LOG), "CRLF", DONE),
    (["match", "error"], LOG.replace("\n", "\r"), "CR alone", ERROR),
    (["match", "error"], LOG.replace("\n", "\r") + "\n", "CR alone", ERROR),
    (["match", "^id 1"], MARK + LOG, "byte-order mark", ERROR),
    (["match", "^id 1"], f"x\n{MARK}{LOG}", "byte-order mark", ERROR),
    (["match", "^id.*r$"], MARK + crlf(LOG), "byte-order mark, CRLF", ERROR),
    (["match", "^连接"], MARK + "连接\n", "byte-order mark", "连接\n"),
    (["match", "café"], LOG.encode("cp1252"), "UTF-8, --encoding", "café done\n"),
    (["match", "café"], b"caf\xc3\xa9\nx\xc3\n", "UTF-8", "café\n"),
    *(
        (["match", "error"], (mark + LOG).encode(f"{name}{order}"), name, ERROR)
        for name in ("UTF-16", "UTF-32")
        for order in ("LE", "BE")
        for mark in ("", MARK)
    ),
    (["match", "да"], RUSSIAN.encode("utf-16le"), "UTF-16", "да\n"),
    (["match", "日"], "日本\n".encode("utf-16"), "UTF-16", "日本\n"),
    *((["match", "x"], ASIAN.encode(f"{n}BE"), n, ASIAN[:8]) for n in ("UTF-16", "UTF-32")),
    (["match", "error"], (LOG + "\1\0").encode("utf-16le"), "UTF-16", ERROR),
    (["match", "error"], gz(LOG), "gzip", ERROR),
    (["match", b"caf\xe9"], gz(LOG.encode("cp1252")), "gzip, the query in UTF-8", ""),
    (["match", "error"], bz2.compress(raw(LOG)), "bzip2", ERROR),
    (["match", "error"], lzma.compress(raw(LOG)), "xz", ERROR),
    (["match", "^WARN"], "\x1b[31mWARN\x1b[0m disk\n", "escape", "WARN disk\n"),
    (["match", "31m"], "\x1b[31mWARN\x1b[0m disk\n", "escape", ""),
    (["match", "^WARN"], "\0\0\0\0WARN disk\n", "NUL", "WARN disk\n"),
    (["match", "^B"], "A=1\0B=2\0", "NUL", "B=2\n"),
    (["match", "WARN disk"], "WARN\xa0disk\n", "no-break", "WARN disk\n"),
    (["match", "café"], "cafe\u0301\n", "accent", "café\n"),
    (["match", "9 ms$"], "took 9 ms \n", "spaces", "took 9 ms\n"),
    (["match", "it's\tms$"], "it's\tms ", "spaces", "it's\tms\n"),
    (["ag", "r$|x"], crlf(LOG), "CRLF", f"-:{ERROR}"),
    (["ag", "(x|^)id 1"], MARK + LOG, "byte-order mark", f"-:{ERROR}"),
    (["spans", "é"], LOG.encode("cp1252"), "UTF-8", "4\t3\t5\té\n"),
    (["spans", "or.*"], crlf(LOG), "CRLF", "1\t8\t10\tor\n"),
    (["lexmatch", '("E ", rest)'], "E 503\r\n", "CRLF", "503\n"),
    (["lexmatch", '".*done"'], crlf(LOG), "CRLF", DONE),
    (["lexmatch", "--bytes", '("id 1", x)'], MARK + LOG, "byte-order mark", " error\n"),
    (["lexmatch", "--scan", "-e", '"x"', "-e", '(_, "1", _)'], gz(LOG), "gzip", "2\t1\n"),
    (["lexmatch", r'(_, "\xe9", rest)'], LOG.encode("cp1252"), "UTF-8", " done\n"),
]

TABLES = [
    (OVER_25, crlf(TABLE), "CRLF", OVER),
    (OVER_25, TABLE.replace("\n", "\r"), "CR alone", OVER),
    (OVER_25, gz(crlf(TABLE).replace("\t", ";").encode("utf-16")), "gzip, UTF-16, TAB", OVER),
    (["filter", '$1 == "ann"'], MARK + TABLE, "byte-order mark", "ann\t100\n"),
    (["filter", '$1 == "é"'], 'é,"1"\n'.encode("cp1252"), "UTF-8, TAB", "é\t1\n"),
    (IS_ERROR, "a\t\x1b[31mERROR\x1b[m\n", "escape", "a\tERROR\n"),
    *(
        (argv, TABLE.replace("\t", sign), f"TAB, {name}", out)
        for argv, out in ((OVER_25, OVER), (["filter", '$1 == "ann"'], "ann\t100\n"))
        for sign, name in {",": "commas", ";": "semicolons", "|": "bars", "  ": "spaces"}.items()
    ),
    (["filter", "$1 > 40"], "7,a\n100,b\n", "TAB", "100\tb\n"),
    (OVER_25, "a b;100\nc, d;3\n", "semicolons", "a b\t100\n"),
    (OVER_25, "a,b;100\n", "semicolons", "a,b\t100\n"),
    (OVER_25, TABLE.replace("\t", " "), "spaces", OVER),
    (OVER_25, "+---+----+\n| a | 31 |\n| b |  4 |\n+---+----+\n", "bars", "a\t31\n"),
    (OVER_25, "a,31," + "y" * 99_999 + WIDE, "TAB", "a\t31\t" + "y" * 99_999 + WIDE),
    (OVER_25, "a\t 31\t" + WIDE, INTEGER, "a\t31\t" + WIDE),
    (["filter", "$2 > 500"], '"two\twords"\t7\n', "quotes", ""),
    (["filter", "$2 > 500"], 'a\t7\t"two\nx\t900"\n', "quotes", ""),
    (IS_ERROR, 'a\t"ERROR"\nb\t"INFO"\n', "quotes", "a\tERROR\n"),
    (IS_ERROR, "a\t ERROR  \nb\tINFO\n", "spaces", "a\tERROR\n"),
    *(
        (OVER_25, TABLE.replace("1200", value), INTEGER, OVER)
        for value in (" 1200", "1200 ", '"1200"')
    ),
    (["filter", "$3 >= 1000"], "root:x:0:0\nann:x:1000:1000\n", "TAB", "ann\tx\t1000\t1000\n"),
    (OVER_25, '[\n{"a": "x", "b": 31}\n]\n', "JSON", "x\t31\n"),
    (["filter", "$3 > 0"], "root:x:0:r\nann:x:7:Ann,,,\n", "TAB", "ann\tx\t7\tAnn,,,\n"),
    (["tally", "--sum", "2"], "item,price\nbolt,9.5\n", "TAB", "1\t9.5\n"),
    (["tally", "--by", "3"], "a; b c\nd; e c\n", "TAB", "c\t2\n"),
    (["tally", "--by", "2"], "a;x\nb;x\n", "TAB, semicolons", "x\t2\n"),
]

# the expression, the input, words in the note, what the remedy prints
BY_VALUE = [
    *(
        ("$2 > 25", TABLE.replace("1200", value), INTEGER, OVER.replace("1200", value))
        for value in ("1 200", "1'200", "1,200", "1.2e3", "$1200", "1200.5")
    ),
    ("$1 > 25", "1,200,300\n4\n", INTEGER, "1,200,300\n"),
    ("$1 > 25", "1,200\n3,400\n", INTEGER, "1,200\n3,400\n"),
    ("$2 < -1", "a\t\u22125\n", INTEGER, "a\t\u22125\n"),
    ("-1 < $2", "a\t-0.5\nb\t-1.5\n", INTEGER, "a\t-0.5\n"),
    ("$1 < $4", "9.5\ta\tb\t10.25\n", INTEGER, "9.5\ta\tb\t10.25\n"),
    ("$2 > 5", "web\t12 (3h ago)\n", INTEGER, "web\t12 (3h ago)\n"),
    ('$2 > "2.5"', "a\t12.25\nb\t2.5\n", INTEGER, "a\t12.25\n"),
    ("$2 > 10", "a\t9.5\n" * 20_000 + "b\t10.04\n", INTEGER, "b\t10.04\n"),
    ("$2 > 25", "name,n\r\na,9.5\r\nb,31\r\n", f"TAB, {INTEGER}", "name,n\nb,31\n"),
    ("$2 > 25", gz("a\t9.5\nb\t31\n".encode("utf-16")), f"gzip, UTF-16, {INTEGER}", "b\t31\n"),
    ("$2 > 25", "a:9.5\nb:31\n", f"TAB, {INTEGER}", "b:31\n"),
    ("$2 > 25", '{"a":"x","b":{"n":31.5}}\n{"a":"y","b":{"n":4}}\n', "JSON", "x\t31.5\n"),
    *(
        (query, f"a\t7\nb\t{text}\nc\t900\n", f"line 2, {INTEGER}", out)
        for query, text, out in [
            ("$2 < 500", "", "a\t7\n"),
            ("500 >= $2", "-", "a\t7\n"),
            ("$2 > 500", "NULL", "c\t900\n"),
            ("$2 >= 500", "degraded", "c\t900\n"),
            ("$2 >= 500", "hors d'état", "c\t900\n"),
            ("$2 < 500", "#VALUE!", "a\t7\n"),
            ("$2 < 500", "10.0.0.1", "a\t7\n"),
        ]
    ),
    ("$1 < $2", "1\t7\n2\ttimeout\n9\t3\n", f"$2 in line 2, {INTEGER}", "1\t7\n"),
    *(
        ('$2 >= "2024-01-01"', f"a\t{old}\nb\t{new}\n", "date", f"b\t{new}\n")
        for old, new in [("31.12.2023", "15.01.2024"), ("Dec 31, 2023", "Jan 15, 2024")]
    ),
    ('$1 < "2025-03-14 09:30"', "2025-03-14T09:01:00Z\ta\n", "a T", "2025-03-14T09:01:00Z\ta\n"),
]

ACCESS = '10.0.0.7 - - [14/Mar/2025:09:01:17 +0000] "GET /a HTTP/1.1" {} 5\n'
# the expression, the input, words in the note, the expression as advised, what the remedy prints
CHANGES = [
    (r'$1 == "C:\\x"', "C:\\x,1\nD:\\y,2\n", "double each", r'$1 == "C:\\\\x"', "C:\\\\x\t1\n"),
    ("$2 > 25", "a\t9ms\nb\t2s\n", "several units", "$2 > 1000ms", "b\t2s\n"),
    ("$2 > 25", "a\t1m30s\nb\t2d3h\n", "several units", "$2 < 1h", "a\t1m30s\n"),
    ("$2 > 1000", "a\t900\nb\t2K\n", "several units", "$2 > 1000B", "b\t2K\n"),
    ("!($2 < 500)", "a\t7\nb\tNA\nc\t900\n", "without !", "$2 >= 500", "c\t900\n"),
    ("$9 >= 500", ACCESS.format(200) + ACCESS.format(503), "$1 for $9", "$1 >= 500", "503\n"),
    *(
        (query, f"a\t{old}\nb\t{new}\n", "in full", '$2 >= "2024-01-01"', f"b\t{new}\n")
        for query, old, new in [
            ('$2 >= "01.01.2024"', "31.12.2023", "15.01.2024"),
            ("$2 >= 2024", "2023-12-31", "2024-01-15"),
        ]
    ),
]

HABITS = [
    (["match", "[0-9]{4}"], "id 2048\nid 7\n", "{", "id 2048\n"),
    (["match", "^(ab){1,2}c{2,}$"], "ababccc\r\nabababcc\r\nabc\r\n", "{, CRLF", "ababccc\n"),
    (["match", "a|x{2}"], "a\nxx\n", "{", "a\nxx\n"),
    (["match", "--", "-x{2}"], "-xx\n", "{", "-xx\n"),
    (["match", "^WARN|^FATAL"], "WARN a\nFATAL b\nx WARN\n", "anchors", "WARN a\nFATAL b\n"),
    (["match", "a$|b"], "xa\nax\nbx\n", "anchors", "xa\nbx\n"),
    (["match", "(^|,)a( |$)"], "a\nx,a b\nxa\n,ab\n", "anchors", "a\nx,a b\n"),
    (["match", "^$|^#"], "\n#a\nb\n", "anchors", "\n#a\n"),
    (["match", "disk\nnet"], "disk\nnet\nx\n", "newline", "disk\nnet\n"),
    (["match", "[éè]"], "voilà\n", "several bytes", ""),
    (["match", "^[a-cа-яé]+$"], "bда\né\nà\n", "several bytes", "bда\né\n"),  # noqa: RUF001
    (["match", "^[^a-cé€-]$"], "à\né\n€\n₭\nb\n-\nz\n", "several bytes", "à\n₭\nz\n"),
    (["match", "^é+$"], "éé\né\n", "several bytes", "éé\né\n"),
    (["ag", r"\d+ ms"], "9 ms\nx ms\n", r"\d, +", "9 ms\n"),
    (["spans", "[0-9]"], "a1\n", "[", "a1\n"),
]

# command, input, words in a note that has no command, since the query or the file has to change
INCURABLE = [
    (["filter", '$1 >= "Jul 20"'], "Jun 30 10:00:00 a\n", "ask --since"),
    (["filter", '$1 >= "Jul 20"'], ACCESS.format(200)[13:], "ask --since"),
    (["tally", "--by=2", "--sort=key"], "a\t31.12.2023\n", "dcbox ask --by 2 --sort 2"),
    (OVER_25, "one\ntwo\n", "no TAB"),
    (["tally", "--by=2"], "5\n6\n", "no TAB"),
    (["filter", '$1 > "Jul 20"'], "17/06/09 20:10:40 INFO a\n", "date"),
    (["match", "::"], gz("a\n"), "gzip"),
    (OVER_25, zipped("xl/worksheets/sheet1.xml"), "xlsx"),
    (["match", "error"], zipped("log"), "zip"),
    (["match", r"warn\|fatal"], "warn a\n", "without backslashes"),
    (["match", "disk\r\n\nnet\r\n"], "disk\n", "search -f"),
    (["match", "\u201cdisk full\u201d"], "disk full\n", "curly"),
    (["ag", r"^x\{2\}$"], "xx\n", "dcbox search"),
    (["lexmatch", "ERROR"], "a\nan ERROR\n", '".*ERROR.*"'),
]

LOOK_ALIKES = [
    (["match", "error"], crlf(LOG)),
    (["match", "^id"], crlf(LOG)),
    (["match", "done\r?$"], crlf(LOG)),
    (["match", "id.*$"], crlf(LOG)),
    (["match", "$"], crlf(LOG)),
    (["match", r"done\$"], crlf(LOG)),
    (["match", "done$"], "50%\r100% done\n"),
    (["match", "done$"], MARK + LOG),
    (["match", f"^{MARK}id"], MARK + LOG),
    (["match", "^.*id"], MARK + LOG),
    (["match", "^id"], f"id{MARK}\n"),
    (["match", "café"], LOG),
    (["match", "caf"], LOG.encode("cp1252")),
    (["match", b"caf\xe9"], LOG.encode("cp1252")),
    *((["match", "a"], text) for text in ("", "a\0b\n", "a\0\n", "\0\n", "ab\0\n", "\0" * 64)),
    (["match", "a"], b"a \xff\xfe\n"),
    (["match", "a"], "./alpha\0./beta\0./gamma\0"),
    (["match", "a"], "a\0b\0c\0d\n"),
    (["match", "a"], "abcd\0\n" * 9),
    (["match", "a"], "BZh9 PK\n"),
    (["match", "WARN"], "\x1b[31mWARN\x1b[0m disk\xa0 cafe\u0301 \n"),
    (["match", "\x1b\\[31mWARN"], "\x1b[31mWARN\n"),
    (["match", "N\xa0d"], "WARN\xa0disk\n"),
    (["match", "cafe\u0301"], "cafe\u0301\n"),
    *((["match", query], "took 9 ms \n") for query in (" $", "ms ", "ms *$", "[^ ]$", "ms .*")),
    (["lexmatch", r'(_, "\x00", _)'], "a\0b\n"),
    (["spans", "^id|done$"], MARK + crlf(LOG)),
    (["lexmatch", '(_, "id" as x, _)'], MARK + crlf(LOG)),
    (["lexmatch", r'("\uFEFF?" ("id" as x) ".*r[[:space:]]?")'], MARK + crlf(LOG)),
    (["lexmatch", '(_, "[^[:ascii:]]", _)'], LOG.encode("cp1252")),
    (["lexmatch", "--bytes", r'(_, "\xe9", rest)'], LOG.encode("cp1252")),
    # Tables
    (OVER_25, "name\tage2\nann\t\n\ncy\t0000010\nd\t-\ne\t+7\ng"),
    (OVER_25, "NA\tNA\na\t1\n"),
    (["filter", '$2 > 25 || $2 == "NA"'], "a\t1\nb\tNA\n"),
    (["filter", '$2 != "" && $2 < 25'], "a\t1\nb\t\n"),
    (["filter", "$2 != 25"], "a\t1\nb\tNA\n"),
    (["filter", "$2 < 25"], "a\t1\nb\tdegraded\n"),
    (["filter", '$2 > 25 || $1 == "b"'], "a\t1\nb\tdegraded\n"),
    (["filter", "$1 < $2"], "1\t2\nalpha\tomega\n"),
    (OVER_25, "a\t2024-01-05\nb\t10.0.0.1\nc\t0x1F\n"),
    (OVER_25, crlf("a\t100\tx\n")),
    (OVER_25, MARK + TABLE),
    (OVER_25, "a\t100\t9.5\n"),
    (OVER_25, "a, b\t100\nc d\n"),
    (OVER_25, '"a"\t100\t b \n'),
    (["filter", '$2 != ""'], "one\ntwo\n"),
    (["filter", '$2 == "100\r"'], crlf(TABLE)),
    (["filter", '$2 == "9.5"'], "a\t9.5\n"),
    (["filter", "$1 == $2"], "9.5\t9.5\n"),
    (["filter", '$1 == "New York"'], "New York\nLos Angeles\n"),
    (["filter", '$1 == "Doe, J"'], "Doe, J\nRoe, R\n"),
    (["filter", '$1 == "Rome"'], "a,b\nc,d\n"),
    (["filter", '$1 == "voilà"'], "voilà\n"),
    (["filter", "$1 < $2"], "192.168.100.200\t192.168.100.201\n"),
    (["filter", "1 == 2"], "a,b\r\n"),
    (IS_ERROR, 'a\t"INFO"\nb\t ERRORS\n'),
    (["filter", r'$2 == "\"ERROR\""'], 'a\t"ERROR"\n'),
    (["filter", '$2 == " a"'], "x\t a\n"),
    (["filter", '$2 >= "2024-01-01"'], "a\t2023-12-31\nb\t2024/01/02\nc\t10:20:30\n"),
    (["filter", '$2 == "31/12/2023"'], "a\t31/12/2023\n"),
    (["filter", '$2 > "1.2.3"'], "a\t1.2.10\n"),
    # Habits
    (["match", "a{2}"], "a{2}\n"),
    (["match", "a{b}|{1}"], "x\n"),
    (["match", r"a\|b"], "a|b\n"),
    (["match", r"\|"], "x\n"),
    (["match", "a|^b"], "a\n^b\n"),
    (["match", r"^a|b\$|[|^]"], "x\n"),
    (["match", "(é|è)+"], "à\n"),
    (["match", b"[\xc3\xff]+"], "x\n"),
    (["match", "\u201cx"], "\u201cx\n"),
    (["ag", r"\d"], "d\n"),
    (["ag", "C++|^a|b$"], "x\n"),
    (["spans", "[0-9]"], "[0-9]\n"),
    (["spans", "[INFO]é+"], "x\n"),
    (["lexmatch", "_"], "x\n"),
    (["lexmatch", "-e", '"a"', "-e", "other"], "x\n"),
]


def short(value):
    return ascii(value)[:30]


def note_on(argv, saved):
    """The note, once it is known that silencing it changes nothing else."""
    Path("it's saved").write_bytes(raw(saved))
    result = in_process(*argv, "it's saved")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DCBOX_NOTES", "0")
        assert in_process(*argv, "it's saved") == (result.out, b"", result.status)
    assert_one_line(result, f"{argv[0]}: note: it's saved: ", result.status)
    return result.err.decode().rstrip("\n").partition("; try: ")[::2]


def notes_of(line, stdin=""):
    return in_process(*shlex.split(line), stdin=stdin).err.decode().splitlines()


def with_only_dcbox(script, stdin=b""):
    os.makedirs("bin", exist_ok=True)
    Path("bin/dcbox").write_text(f'#!/bin/sh\nexec {sys.executable} -IS {BUILT} "$@"\n')
    Path("bin/dcbox").chmod(0o755)
    return execute([shutil.which("bash"), "-c", script], stdin, {"PATH": "bin"})


@pytest.mark.parametrize(("argv", "saved", "words", "clean"), FORMS + TABLES + HABITS, ids=short)
def test_the_remedy_gives_the_clean_answer(argv, saved, words, clean):
    cause, remedy = note_on(argv, saved)
    assert all(word in cause for word in words.split(", "))
    out, err, status = with_only_dcbox(remedy)
    assert (out.replace(b"it's saved:", b"-:"), status) == (raw(clean), 0 if clean else 1)
    assert not err or b"read as Windows-1252" in err


@pytest.mark.parametrize(("query", "saved", "words", "changed", "clean"), CHANGES, ids=short)
def test_a_note_says_in_words_how_the_query_must_change(query, saved, words, changed, clean):
    cause, remedy = note_on(["filter", query], saved)
    assert all(word in cause for word in words.split(", "))
    command_words = shlex.split(remedy)[1:]
    command_words[command_words.index(query)] = changed
    out, _, status = in_process(*command_words)
    assert (out, status) == (raw(clean), 0)


@pytest.mark.parametrize(("query", "saved", "words", "clean"), BY_VALUE, ids=short)
def test_ask_takes_the_same_expression_by_value(query, saved, words, clean):
    cause, remedy = note_on(["filter", query], saved)
    assert all(word in cause for word in words.split(", "))
    assert f"ask --where {shlex.quote(query)}" in remedy
    out, _, status = in_process(*shlex.split(remedy)[1:])
    assert (out, status) == (raw(clean), 0)


@pytest.mark.parametrize(
    ("stages", "saved", "remedy", "clean"),
    [
        ("match a f :: filter '$2 > 25'", "a\t9.5\na\t31\n", "match a f :: {}", "a\t31\n"),
        (
            "filter '$2 > 25' f :: tally",
            "k\tn\na\t9.5\nb\t31\n",
            "{} --no-heading f :: tally",
            "1\n",
        ),
        (
            "rows --columns n f :: filter '$1 > 25'",
            "k,n\na,9.5\nb,31\n",
            "rows --columns n f :: ask --where '$1 > 25' --no-header",
            "31\n",
        ),
        (
            "filter '$2 > 25' f :: tally --by 1",
            "k,n\na,9.5\nb,31\n",
            "rows --header f :: {} --no-header --no-heading :: tally --by 1",
            "b\t1\n",
        ),
    ],
)
def test_ask_takes_the_place_of_filter_in_a_pipe(stages, saved, remedy, clean):
    Path("f").write_text(saved)
    remedy = remedy.format("ask --where '$2 > 25'")
    assert notes_of(f"pipe {stages}")[0].endswith(f"; try: dcbox pipe {remedy}")
    assert in_process("pipe", *shlex.split(remedy)) == (raw(clean), b"", 0)


@pytest.mark.parametrize(
    ("text", "saved", "encoding"),
    [
        (RUSSIAN, RUSSIAN.encode("cp1251"), "cp1251"),
        (RUSSIAN, gz(RUSSIAN.encode("koi8-r")), "koi8-r"),
        (ASIAN, ASIAN.encode("gbk"), "gbk"),
    ],
    ids=short,
)
def test_the_user_names_the_code_page(text, saved, encoding):
    line = text.splitlines()[0]
    cause, remedy = note_on(["match", line], saved)
    assert "--encoding" in cause
    named = remedy.replace(" text ", f" text --encoding {encoding} ")
    assert with_only_dcbox(named) == (raw(f"{line}\n"), b"", 0)


def test_with_rows_in_front_a_note_says_what_to_give_it():
    notes = notes_of("pipe rows :: filter '$2 > 25'", "a:9\nb:31\n")
    assert any(note.endswith("; give rows --separator :") for note in notes)


def test_a_header_that_rows_would_drop_is_no_reason_for_ask():
    (note,) = notes_of("filter '$2 > 25'", "| k | age |\n|---|---|\n| a | 31 |\n")
    assert note.endswith("try: dcbox pipe rows --header :: filter '$2 > 25'")


def test_text_is_found_among_many_other_values():
    rows = "".join(f"a\t#{number:x}\n" for number in range(6000))
    (note,) = notes_of("filter '$2 >= 500'", f"{rows[:6000]}\nb\tdegraded\n{rows}")
    assert INTEGER in note and "degraded" in note


def test_a_wrong_selection_comes_before_input_passed_over():
    saved = '{"d":9.5}\n{"d":120.5}\noops\n'
    first, second = notes_of("pipe rows --columns d :: filter '$1 > 25'", saved)
    assert first.startswith("filter: note: ") and INTEGER in first
    assert second.startswith("rows: note: standard input: skipped 1 line")
    remedy = shlex.split(first.partition("; try: dcbox ")[2])
    assert in_process(*remedy, stdin=saved).out == b"120.5\n"


def test_a_run_gives_its_three_gravest_notes():
    notes = notes_of("pipe text :: match 'a|x{2}' :: ag 'a|x{2}' :: spans 'a|x{2}'", b"a\xe9\n")
    assert [note.partition(":")[0] for note in notes] == ["match", "ag", "spans"]


def test_two_applets_of_one_name_have_a_note_each():
    first, second = notes_of("pipe match 'a|x{2}' :: match 'a|y{2}'", "a\n")
    assert first.endswith("search 'a|x{2}' :: match 'a|y{2}'")
    assert second.endswith("match 'a|x{2}' :: search 'a|y{2}'")


def test_the_gravest_cause_comes_first():
    (note,) = notes_of("rows --columns a,b", b'{"a":"\xe9"}\noops\n')
    assert note.index("skipped") < note.index("no record has") < note.index("Windows-1252")


def test_a_harmless_input_does_not_hide_a_later_one():
    Path("old").write_bytes(b'{"a":"\xe9"}\n')
    Path("torn").write_text('{"a":1}\noops\n')
    (note,) = notes_of("rows --columns a old torn")
    assert note.startswith("rows: note: torn: skipped") and "1 more of the inputs" in note


def links_with(*findings):
    """An applet with a stage for each finding, of which only the first has a labelled input."""
    links = [Link(Stage()) for _ in findings]
    links[0].source.origin.label = "f"
    for link, finding in zip(links, findings):
        link.source.origin.findings = {"kind": finding} if finding else {}
    told = []
    applets = [[link.stage for link in links]]
    return links, Notes(applets, lambda note: told.append(worded(note, applets)), True), told


def test_an_applet_of_several_stages_has_one_note():
    links, notes, told = links_with(Finding("mild", rank=HARMLESS), Finding("grave"))
    notes.tell(links)
    notes.tell(links)
    assert told == ["grave; f: mild"]


def test_an_early_note_does_not_hide_a_graver_one_about_no_input():
    links, notes, told = links_with(Finding("mild", rank=HARMLESS), None)
    notes.tell(links)
    links[1].source.origin.findings["kind"] = Finding("grave")
    notes.tell(links)
    notes.tell(links)
    assert told == ["f: mild", "grave"]


def test_a_long_note_counts_its_last_causes():
    links, notes, told = links_with(*[Finding("x" * 200)] * 4)
    notes.tell(links)
    assert told == [f"f: {'x' * 200}; {'x' * 200}; and 2 more"]


def test_a_remedy_names_an_applet_of_several_stages_once():
    Path("f").write_text("k,n\na,2\na,3\n")
    notes = notes_of("pipe ask --where 'n > 2' f :: match 'a{1}'")
    assert notes[0].endswith("try: dcbox pipe ask --where 'n > 2' f :: search 'a{1}'")


def test_one_budget_covers_all_the_files(monkeypatch):
    """Each file takes a trial to show that it is harmless."""
    trials, output = [], Sample.output
    monkeypatch.setattr(Sample, "output", lambda *a: trials.append(a) or output(*a))
    Path("f").write_text("b \x1b[1ma\x1b[m\n" * 4000)
    counts = []
    for copies in 50, 500:
        trials.clear()
        assert in_process("match", "^a", *["f"] * copies) == (b"", b"", 1)
        counts.append(len(trials))
    assert 0 < counts[0] <= counts[1] < counts[0] + 100


@pytest.mark.parametrize(("argv", "saved", "words"), INCURABLE, ids=short)
def test_a_note_without_a_remedy(argv, saved, words):
    cause, remedy = note_on(argv, saved)
    assert (words in cause, remedy) == (True, "")


@pytest.mark.parametrize(("argv", "saved"), LOOK_ALIKES, ids=short)
def test_a_look_alike_draws_no_note(argv, saved):
    assert in_process(*argv, stdin=saved).err == b""


@each_engine
@pytest.mark.parametrize(("argv", "saved"), [row[:2] for row in FORMS + TABLES], ids=short)
def test_every_engine_gives_the_same_note(argv, saved, engine):
    assert on_engine(engine, *argv, stdin=saved) == in_process(*argv, stdin=saved)


def test_the_remedy_takes_all_the_inputs():
    Path("-log").write_text("error 1\n")
    Path("log.1.gz").write_bytes(gz("error 2\n"))
    note = built("match", "error", "--", "-log", "log.1.gz", "-", stdin="error 3\n").err.decode()
    result = with_only_dcbox(note.partition("; try: ")[2], "error 3\n")
    assert result == (b"error 1\nerror 2\nerror 3\n", b"", 0)


@pytest.mark.parametrize(
    ("argv", "words", "script"),
    [
        (["match", r"\e\[31m"], r"$'\e\\[31m'", r"match $'\e\\[31m' log"),
        (["match", "-f", "FILE", "log"], "dcbox search -f FILE log", "search -f FILE log"),
    ],
)
def test_a_hint_leads_to_a_working_command(argv, words, script):
    Path("log").write_text("\x1b[31mdisk\nother\n")
    Path("FILE").write_text("disk\nnet\n")
    assert words in built(*argv).err.decode()
    out, *rest = execute(["bash", "-c", f"{BUILT} {script}"])
    assert (out.removeprefix(b"\x1b[31m"), *rest) == (b"disk\n", b"", 0)


def test_one_note_names_the_first_file_and_never_joins_an_error(tmp_path):
    for name, text in {"clean": LOG, "dos": crlf(LOG), "dos2": crlf(LOG)}.items():
        (tmp_path / name).write_bytes(raw(text))
    assert_one_line(built("match", "done$", "clean", "dos", "dos2"), "match: note: dos: ", 0)
    assert_one_line(built("match", "done$", "dos", "gone"), "match: gone: No such file")


def test_a_habit_is_judged_on_all_the_inputs():
    Path("braces").write_text("a{2}\n")
    assert in_process("match", "a{2}", "-", "braces", stdin="b\n").err == b""


@pytest.mark.parametrize(("query", "word"), [("ok$", b"CRLF"), ("o{1}k", b"{")])
def test_a_live_stream_gets_its_one_note_while_it_is_open(query, word):
    with running(command("match", query)) as process:
        process.stdin.write(b"ok\r\n")
        note = next_line(process.stderr)
        assert word in note
        assert finish(process, b"ok\r\n") == (b"", b"", 1)
    script = note.decode().partition("; try: ")[2].replace("dcbox", str(BUILT))
    with running(["bash", "-c", script]) as process:
        process.stdin.write(b"ok\r\n")
        assert next_line(process.stdout).rstrip() == b"ok"


def test_a_live_stream_that_never_pauses():
    with running(["sh", "-c", f"yes 'ok\r' | {BUILT} match 'ok$'"]) as process:
        assert b"CRLF" in next_line(process.stderr)


@pytest.mark.parametrize("read_bytes", [999, SAMPLE_BYTES, runner.READ_BYTES])
@pytest.mark.parametrize(
    ("argv", "inside", "outside", "noted"),
    [
        (["match", "b$"], "b\r\n", "", True),
        (["match", "b$"], "b\r", "\n", True),
        (["match", "b$"], "b", "\r\n", False),
        (["match", "b$"], "b ", "c\n", False),
        (["match", "é"], b"\xc3", b"\xa9\n", False),
        (["match", "é"], b"\xe9\n", b"", True),
        (OVER_25, "\t9.5\n", "", True),
        (OVER_25, "\t1.2", ".3.4\n", False),
        (OVER_25, "\n", "a\t9.5\n", False),
    ],
)
def test_only_the_first_64_kib_count(argv, inside, outside, noted, read_bytes, monkeypatch):
    monkeypatch.setattr(runner, "READ_BYTES", read_bytes)
    text = raw(inside).rjust(SAMPLE_BYTES, b"\n") + raw(outside) + b"more\n"
    assert bool(in_process(*argv, stdin=text).err) == noted


def test_a_first_line_that_ends_on_the_edge_of_the_sample_is_not_cr_alone():
    assert in_process("match", "a", stdin="a" * (SAMPLE_BYTES - 1) + "\r\nb\r\n").err == b""


@pytest.mark.parametrize(
    "argv",
    [
        ["match", "^[0-9]+.*a$"],
        ["filter", '$2 > 5 && $1 >= "2024-01-01"'],
        ["filter", "$4 >= $4 || $4 == 5"],
    ],
    ids=str,
)
def test_a_clean_small_run_loads_no_form(argv):
    words = [sys.executable, "-ISXimporttime", BUILT, *argv]
    out, imports, _ = execute(words, "day\tage\tname\trole\n2024-03-01\t7\tzoë a\tarea\n")
    assert out
    assert b"dcbox.shared.notes" in imports
    assert not any(
        name in imports
        for name in (b"shared.text", b"tables", b"notes.habits", b" re\n", b"kernel")
    )


def test_what_passes_for_plain_is_left_alone_by_text():
    lines = (b"e%s\n" % chr(code).encode() for code in range(0xD000))
    plain = b"".join(line for line in lines if Sample(line, False, Budget(), None).is_plain())
    assert "eë\n".encode() in plain
    assert in_process("text", stdin=plain) == (plain, b"", 0)
