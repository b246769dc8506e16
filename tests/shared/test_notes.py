"""Notes on misread input: when they come, what they say, and that their remedies work."""

import bz2
import gzip
import io
import lzma
import shlex
import shutil
import zipfile

import pytest

from dcbox.shared import pump
from dcbox.shared.dc_lr import HEAD_BYTES

from harness import assert_one_line, built, in_process, raw, shell

MARK = "\ufeff"
LOG = "id 1 error\n\nid 2 done\ncafé done\n"
TABLE = "ann\t100\nbob\t3\ncy\t1200\n"
RUSSIAN = "да\nжди\n"
ASIAN = "错误磁盘已满x\n信息一切正常\n"
WIDE = "x" * HEAD_BYTES + "\n"
LEVELS = "a\tERROR\nb\tINFO\n"
OVER_25 = ["filter", "$2 > 25"]
IS_ERROR = ["filter", '$2 == "ERROR"']
# One raw block in one frame, since the standard library has no zstd.
ZSTD = b"\x28\xb5\x2f\xfd\x20%c%s%s" % (
    len(raw(LOG)),
    (len(raw(LOG)) * 8 + 1).to_bytes(3, "little"),
    raw(LOG),
)


def crlf(text):
    return text.replace("\n", "\r\n")


def zipped(name):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo(name), LOG, zipfile.ZIP_DEFLATED)
    return data.getvalue()


# command, the clean input, the input as it was saved, words in the note
REMEDIED = [
    (["match", "done$"], LOG, crlf(LOG), "CRLF"),
    (["match", "done$"], LOG, LOG.replace("2 done", "2 done\r"), "CRLF"),
    (["match", "^.+$"], LOG, crlf(LOG), "CRLF"),
    (["match", "error"], LOG, LOG.replace("\n", "\r"), "CR alone"),
    (["match", "^id"], LOG, MARK + LOG, "byte-order mark"),
    (["match", "^id.*r$"], LOG, MARK + crlf(LOG), "byte-order mark, CRLF"),
    (["match", "café"], LOG, LOG.encode("cp1252"), "UTF-8"),
    *(
        (["match", "error"], LOG, (mark + LOG).encode(f"{name}{order}"), name)
        for name in ("UTF-16", "UTF-32")
        for order in ("LE", "BE")
        for mark in ("", MARK)
    ),
    (["match", "^id.*e$"], LOG, crlf(LOG).encode("utf-16"), "UTF-16, CRLF"),
    (["match", "да"], RUSSIAN, RUSSIAN.encode("utf-16le"), "UTF-16"),
    (["match", "日"], "日本\n", "日本\n".encode("utf-16"), "UTF-16"),
    (["match", "error"], LOG, gzip.compress(raw(LOG), mtime=0), "gzip"),
    (["match", "error"], LOG, bz2.compress(raw(LOG)), "bzip2"),
    (["match", "error"], LOG, lzma.compress(raw(LOG)), "xz"),
    (["match", "error"], LOG, ZSTD, "zstd"),
    (
        ["match", "^连接失败\uff1a"],
        "连接失败\uff1a\n",
        MARK + "连接失败\uff1a\n",
        "byte-order mark",
    ),
    (["match", "café"], "café\nx\n", b"caf\xc3\xa9\nx\xc3\n", "UTF-8"),
    (["match", "error"], LOG, b"\x50\x2a\x4d\x18\0\0\0\0" + ZSTD, "zstd"),
    *((["match", "x"], ASIAN, ASIAN.encode(f"{name}BE"), name) for name in ("UTF-16", "UTF-32")),
    (["match", "error"], LOG + "\1\0", (LOG + "\1\0").encode("utf-16le"), "UTF-16"),
    (["lexmatch", '"id[[:space:]][^[:space:]]+ done"'], LOG, crlf(LOG), "CRLF"),
    (["ag", "r$|x"], LOG, crlf(LOG), "CRLF"),
    (["ag", "(x|^)id"], LOG, MARK + LOG, "byte-order mark"),
    (["spans", "é"], LOG, LOG.encode("cp1252"), "UTF-8"),
    (["spans", "error"], LOG, LOG.encode("utf-16"), "UTF-16"),
    (["lexmatch", '".*done"'], LOG, crlf(LOG), "CRLF"),
    (["lexmatch", '("id", rest)'], LOG, MARK + LOG, "byte-order mark"),
    (["lexmatch", "--bytes", '("id", rest)'], LOG, MARK + LOG, "byte-order mark"),
    (["lexmatch", r'(_, "\xe9", rest)'], LOG, LOG.encode("cp1252"), "UTF-8"),
    (OVER_25, TABLE, crlf(TABLE), "CRLF"),
    (OVER_25, TABLE, TABLE.replace("\n", "\r"), "CR alone"),
    (OVER_25, TABLE, crlf(TABLE).encode("utf-16"), "UTF-16, CRLF"),
    (["filter", '$1 == "ann"'], TABLE, MARK + TABLE, "byte-order mark"),
    (["filter", '$1 == "é"'], "é\t1\n", "é\t1\n".encode("cp1252"), "UTF-8"),
    *(
        (command, TABLE, TABLE.replace("\t", sign), f"TAB, {name}")
        for command in (OVER_25, ["filter", '$1 == "ann"'])
        for sign, name in {",": "commas", ";": "semicolons", "|": "bars", "  ": "spaces"}.items()
    ),
    (OVER_25, "a b\t100\nc, d\t30\n", "a b;100\nc, d;30\n", "TAB, semicolons"),
    (["filter", '$3 == "INFO"'], "d\t1,978\tINFO\n", "d 1,978 INFO\n", "TAB, spaces"),
    (OVER_25, "a\t31\tx; y\n", 'a,31,"x; y"\n', "TAB, commas"),
    (OVER_25, "a, b c\t1200\n", MARK + '"a, b\nc","1,200"\n', "TAB, not an integer"),
    (OVER_25, "a\t31\t" + WIDE, "a,31," + WIDE, "TAB"),
    (OVER_25, "a\t31\t" + WIDE, "a\t 31\t" + WIDE, "not an integer"),
    (["filter", "$2 == 100"], TABLE, TABLE.replace("\n", "\\r\n"), "lexmatch, CRLF"),
    (OVER_25, "a, b\t100\n", '"a, b","100"\r\n', "TAB"),
    (OVER_25, TABLE, TABLE.replace("\t", ", "), "TAB, not an integer"),
    (["filter", '$1 < "b" && $2 > 25'], TABLE, MARK + crlf(TABLE).replace("\t", ","), "TAB, CRLF"),
    *(
        (OVER_25, TABLE, TABLE.replace("1200", value), "not an integer, $2 in line 3")
        for value in ("1,200", " 1200", "1200 ", '"1200"', "'1200'", "1 200", "1'200", "€1,200")
    ),
    (["filter", "$1 > 25"], "1200\n", "1,200\n", "not an integer"),
    (["filter", "$1 > 25"], "1200300\n", "1.200.300\n", "not an integer"),
    (OVER_25, "a\t36\n", "a\t\uff13\uff16\n", "not an integer"),
    (OVER_25, "a\t36\n", "a\t$36\n", "not an integer"),
    (["filter", "$2 < -1"], "a\t-5\n", "a\t\u22125\n", "not an integer"),
    (["filter", "$1 < $2"], "3\t1200\n", "3\t1,200\n", "not an integer"),
    (IS_ERROR, LEVELS, 'a\t"ERROR"\nb\t"INFO"\n', "quotes"),
    (IS_ERROR, LEVELS, "a\t ERROR  \nb\tINFO\n", "spaces"),
    (IS_ERROR, LEVELS, "a\t ' ERROR'\nb\tINFO\n", "quotes and spaces"),
    (["filter", '$1 == "a" && 5 < $2'], "a\t10\n", '"a"\t"10"\n', "quotes"),
]

QUIET = [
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
    (["match", "^id"], LOG + MARK),
    (["match", "café"], LOG),
    (["match", "caf"], LOG.encode("cp1252")),
    (["match", b"caf\xe9"], LOG.encode("cp1252")),
    *((["match", "a"], text) for text in ("", "a\0b\n", "a\0\n", "\0\n", "ab\0\n", "\0" * 64)),
    (["match", "a"], b"\xff\xfe a \n"),
    (["match", "a"], "./alpha\0./beta\0./gamma\0"),
    (["match", "a"], "BZh9 PK\n"),
    (["spans", "^id|done$"], MARK + crlf(LOG)),
    (["lexmatch", '(_, "id", rest)'], MARK + crlf(LOG)),
    (["lexmatch", r'"\uFEFF?id.*r[[:space:]]?"'], MARK + crlf(LOG)),
    (["lexmatch", '(_, "[^[:ascii:]]", _)'], LOG.encode("cp1252")),
    (["lexmatch", "--bytes", r'(_, "\xe9", rest)'], LOG.encode("cp1252")),
    (OVER_25, "name\tage2\nann\t\nbob\tNA\n\ncy\t0000010\nd\t-\ne\t+7\nf\tnan\ng"),
    (OVER_25, "a\t2024-01-05\nb\t10.0.0.1\n"),
    (OVER_25, crlf("a\t100\tx\n")),
    (OVER_25, MARK + TABLE),
    (OVER_25, "a\t100\t9.5\n"),
    (OVER_25, "a, b\t100\nc d\n"),
    (OVER_25, "one\ntwo\n"),
    (["filter", '$2 == "100\r"'], crlf(TABLE)),
    (["filter", '$2 == "9.5"'], "a\t9.5\n"),
    (["filter", "$1 == $2"], "9.5\t9.5\n"),
    (["filter", '$1 == "New York"'], "New York\nLos Angeles\n"),
    (["filter", '$1 == "Rome"'], "New York\nParis\n"),
    (["filter", '$1 == "voilà"'], "voilà\n"),
    (["filter", "$1 < $2"], "192.168.100.200\t192.168.100.201\n"),
    (["filter", '$1 == "a"'], "a\nb\nC:\\r\n"),
    (["match", "a"], "a\0b\0c\0d\n"),
    (["match", "a"], "abcd\0\n" * 9),
    (["filter", "1 == 2"], "a,b\r\n"),
    (IS_ERROR, 'a\t"INFO"\nb\t ERRORS\n'),
    (["filter", r'$2 == "\"ERROR\""'], 'a\t"ERROR"\n'),
]


def note_on(argv, saved):
    """The note, once it is known that silencing it changes nothing else."""
    out, err, status = built(*argv, stdin=saved)
    assert built(*argv, stdin=saved, env={"DCBOX_NOTES": "0"}) == (out, b"", status)
    assert_one_line(built(*argv, stdin=saved), f"{argv[0]}: note: standard input: ", status)
    return err.decode()


def short(value):
    return ascii(value)[:30]


@pytest.mark.parametrize(("argv", "clean", "saved", "words"), REMEDIED, ids=short)
def test_the_remedy_gives_the_clean_answer(argv, clean, saved, words):
    cause, _, remedy = note_on(argv, saved).rstrip().partition("; pipe it through: ")
    assert all(word in cause for word in words.split(", "))
    if not shutil.which(remedy.split()[0]):
        pytest.skip(f"{remedy.split()[0]} is not installed")
    expected = built(*argv, stdin=clean)
    assert (expected.err, expected.status) == (b"", 0)
    assert shell(f"{remedy} | dcbox {shlex.join(argv)}", stdin=saved) == expected


@pytest.mark.parametrize(
    ("expression", "saved"),
    [
        *(
            ("$2 > 25", f"a\t{value}\nb\t9\n")
            for value in ("100.5", "1e3", "100,5", "1,100.5", "1.100,5", " 100.5%")
        ),
        ("$2 > 10", "a\t12,5\nb\t3,141\n"),
        ("$2 < 50", "a;0,125\nb;70\n"),
        ("$2 > 25 && $3 > 25", "a\t 42\t100\nb\t42\t9.5\n"),
        ('!$2<"25"&&!!$1!="it\'s"', "a\t100.5\nb\t9\nit's\t99\n"),
    ],
)
def test_decimals_are_sent_to_awk(expression, saved):
    note = note_on(["filter", expression], saved)
    cause, _, remedy = note.rstrip().partition("; pipe it through: ")
    assert cause.endswith("integer, so it compares as text; decimals need awk in place of filter")
    assert shell(f"{remedy} | cut -f1", stdin=saved) == (b"a\n", b"", 0)


def test_decimals_ordered_against_each_other():
    assert "not an integer" in note_on(["filter", "$1 < $2"], "9.5\t10.5\n")


def test_archives(tmp_path):
    assert "xlsx" in note_on(OVER_25, zipped("xl/worksheets/sheet1.xml"))
    assert "a zip archive (unzip -p " in note_on(["match", "error"], zipped("log"))
    if not shutil.which("unzip"):
        pytest.skip("unzip is not installed")
    (tmp_path / "f.zip").write_bytes(zipped("log"))
    assert shell("unzip -p f.zip | match error") == (b"id 1 error\n", b"", 0)


@pytest.mark.parametrize(("argv", "saved"), QUIET, ids=short)
def test_no_false_note(argv, saved):
    assert in_process(*argv, stdin=saved).err == b""


def test_one_note_names_the_first_file_and_never_joins_an_error(tmp_path):
    for name, text in {"clean": LOG, "dos": crlf(LOG), "dos2": crlf(LOG)}.items():
        (tmp_path / name).write_bytes(raw(text))
    assert_one_line(built("match", "done$", "clean", "dos", "dos2"), "match: note: dos: ", 0)
    assert_one_line(built("match", "done$", "dos", "gone"), "match: gone: No such file")


@pytest.mark.parametrize("read_bytes", [999, HEAD_BYTES, pump.READ_BYTES])
@pytest.mark.parametrize(
    ("argv", "inside", "outside", "noted"),
    [
        (["match", "b$"], "b\r\n", "", True),
        (["match", "b$"], "b\r", "\n", True),
        (["match", "b$"], "b", "\r\n", False),
        (["match", "é"], b"\xc3", b"\xa9\n", False),
        (["match", "é"], b"\xe9\n", b"", True),
        (OVER_25, "\t9.5\n", "", True),
        (OVER_25, "\t1.2", ".3.4\n", False),
        (OVER_25, "\n", "a\t9.5\n", False),
    ],
)
def test_only_the_first_64_kib_count(argv, inside, outside, noted, read_bytes, monkeypatch):
    monkeypatch.setattr(pump, "READ_BYTES", read_bytes)
    text = raw(inside).rjust(HEAD_BYTES, b"\n") + raw(outside) + b"more\n"
    assert bool(in_process(*argv, stdin=text).err) == noted


def test_a_first_line_that_ends_on_the_edge_of_the_sample_is_not_cr_alone():
    assert in_process("match", "a", stdin="a" * (HEAD_BYTES - 1) + "\r\nb\r\n").err == b""
