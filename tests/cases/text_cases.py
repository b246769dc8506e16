import gzip
import io
import tarfile
import zipfile

from harness import Case, fails, raw

MARK = "\ufeff"
LOG = "café 1\n\n\tид 2\n"


def gz(data):
    return gzip.compress(raw(data), mtime=0)


def zipped(name):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo(name), LOG, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def tarred():
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("log"))
    return data.getvalue()


def gives(saved, out, *options):
    return Case(["text", *options], saved, out)


def stops(saved, message, out="", *options):
    return fails(["text", *options], f"standard input: {message}", stdin=saved, out=out)


def guessed(label, line):
    what = f"line {line} is not UTF-8, so such lines were read as Windows-1252"
    return f"text: note: {label}: {what} (--encoding names another)"


WIDE = [f"utf-{bits}{order}" for bits in (16, 32) for order in ("le", "be")]
NAMES = "(names look like cp1251, latin-1 or utf-16)"
BAD_CHECK = gz("a\nb\n")[:-8] + bytes(8)
CASES = [
    gives("", ""),
    gives(LOG, LOG),
    gives("\n", "\n"),
    gives("a\\t\t\x0b\x0c\x85\u2028\t\n", "a\\t\t\x0b\x0c\x85\u2028\t\n"),
    gives("BZh9 PK\n", "BZh9 PK\n"),
    gives("B", "B\n"),
    Case(["text", "a", "-", "b"], "2", "1\n2\n3\n", files={"a": gz("1"), "b": "3\r"}),
    Case(["text", "--", "-f.gz"], out="plain\n", files={"-f.gz": "plain"}),
    # Packing
    gives(gz(LOG), LOG),
    gives(gz(""), ""),
    gives(gz("a\nb") + gz("") + gz("c\n") + bytes(99), "a\nbc\n"),
    gives(gz(gz(LOG.encode("utf-16"))), LOG),
    stops(gz(gz(gz(gz(gz("a"))))), "compressed more than 4 times over"),
    stops(gz("a\nb\nc")[:-4], "line 3: the gzip data is cut short", "a\nb\n"),
    stops(BAD_CHECK, "line 3: the gzip data is damaged (incorrect data check)", "a\nb\n"),
    stops(gz("a\n") + b"b\n", "line 2: the gzip data is damaged (incorrect header check)", "a\n"),
    stops(zipped("log"), "a zip archive (pipe in what unzip -p prints)"),
    stops(zipped("xl/workbook.xml"), "an xlsx workbook (save the sheet as CSV)"),
    stops(gz(tarred()), "a tar archive (pipe in what tar -xOf prints)"),
    stops(b"\x1f\x9d\x90a", "compressed with compress, as .Z (pipe in what gzip -dc prints)"),
    stops(b"\x02\x21\x4c\x18\0", "compressed with lz4 (pipe in what lz4 -dc prints)"),
    Case(["text", "*.log", "[b].l?g"], out="1\n2\n2\n", files={"b.log": "2", "a.log": "1"}),
    Case(["text", "*"], out="star\n", files={"*": "star", "a": "1"}),
    Case(["text", "?.log"], out="1\n", files={"é.log": "1", "ab.log": "2"}),
    Case(["text", "[[:digit:]].log"], out="1\n", files={"1.log": "1", "d.log": "2"}),
    Case(["text", "a\\*.log"], out="1\n", files={"a*.log": "1", "ab.log": "2"}),
    fails(["text", "*.log"], "*.log: no file fits this pattern"),
    # Encodings
    *(gives((mark + LOG).encode(name), LOG) for name in WIDE for mark in ("", MARK)),
    *(gives("错误已满\n一切正常\n".encode(name), "错误已满\n一切正常\n") for name in WIDE),
    gives("上海\r\n".encode("utf-16") * 2, "上海\n上海\n"),
    gives(MARK, ""),
    gives("a\n\x1b[0m", "a\n"),
    Case(
        ["text"],
        b"\xe9a\nb\nc\nd\ne\n\0f\ng\n",  # One line end looks like UTF-16's.
        "éa\nb\nc\nd\ne\nf\ng\n",
        guessed("standard input", 1) + "\n",
    ),
    gives(f"{MARK}a\n{MARK}{MARK}b{MARK}\r{MARK}c", f"a\nb{MARK}\nc\n"),
    Case(
        ["text"],
        b"\xc3\xa9\n\xe9\x80 \x81\n\xe8",
        "é\né€ \x81\nè\n",
        guessed("standard input", 2) + "\n",
    ),
    Case(
        ["text", "a", "a"],
        out="é\né\n",
        err=guessed("a", 1) + "; 1 more of the inputs would draw a note\n",
        files={"a": b"\xe9"},
    ),
    fails(["text", "-", "gone"], "gone: No such file or directory", stdin=b"\xe9", out="é\n"),
    gives("да\r\n".encode("cp1251"), "да\n", "--encoding", "Windows-1251"),
    gives("é".encode(), "Ã©\n", "--encoding=latin-1"),
    gives((MARK + "да").encode(), "да\n", "--encoding", "cp1251"),
    gives("да".encode("utf-16"), "да\n", "--encoding", "cp1251"),
    gives("日本".encode("utf-16le"), "日本\n", "--encoding", "utf-16"),
    gives("ab\n".encode("utf-16be"), "ab\n", "--encoding", "utf-16"),
    stops(
        b"a\nb\xff\n",
        "line 2: not valid utf-8 (--encoding names another)",
        "a\n",
        "--encoding=utf-8",
    ),
    stops(
        "a\nb".encode("utf-16")[:-1], "line 2: not valid UTF-16LE (--encoding names another)", "a\n"
    ),
    *(
        fails(
            ["text", "--encoding", name],
            f"this Python has no text encoding '{name}' {NAMES}",
        )
        for name in ("klingon", "hex", "idna", "undefined")
    ),
    fails(["text", "--encoding"], "missing NAME after --encoding"),
    fails(["text", "--encoding="], "--encoding takes one value, which cannot be empty"),
    fails(["text", "-z"], "unknown option '-z' (put -- before an operand that starts with -)"),
    # Line ends
    gives("a\r\nb\r\r\nc\rd\n\re", "a\nb\nc\nd\n\ne\n"),
    gives("a\r\rb\r\r\r\nc\r\r", "a\n\nb\n\nc\n\n"),
    gives("A=1\0B=2\0", "A=1\nB=2\n"),
    # What does not show
    gives("\x1b[31mERROR\x1b[m\x0f \x0edisk\n", "ERROR disk\n"),
    gives("\x9b31mERROR\x9bm \x1bktitle\x1b\\disk\n", "ERROR disk\n"),
    gives(b"\x9b31mERROR\x9bm caf\xc3\xa9\n", "ERROR café\n"),
    gives("\0\0\0\0WARN\0 disk\n", "WARN disk\n"),
    gives("\0" * 70_000 + "a\n", "a\n"),
    gives("\x1b[1;31mWARN\x1b[0m\x1b[K \x1b(Bdisk\x1b[?25h \x1b\n", "WARN disk\n"),
    gives("\x1b]0;title\x07a \x1b]8;;file:///x\x1b\\b\x1b]8;;\x1b\\\n", "a b\n"),
    gives("\x1b]open\nb\x07\n", "open\nb\x07\n"),
    gives("1\xa0000\u202f€\xa0\n", "1 000 €\n"),
    gives("cafe\u0301 \u1112\u1161\u11ab e\x1b[m\u0301\n", "café 한 é\n"),
    gives("e\u0301" * 999, "é" * 999 + "\n"),
    gives(" a  \r\n   \nb\t \nc ", " a\n\nb\t\nc\n"),
]
