"""`text` and `rows` on what is large, damaged, hostile or live."""

import bz2
import gzip
import lzma
import os
import resource
import subprocess
import sys
import types
import zlib
from collections import Counter
from pathlib import Path

import pytest

from dcbox.shared.limits import SAMPLE_BYTES
from dcbox.shared.tables import table

from harness import (
    BUILT,
    assert_one_line,
    built,
    command,
    execute,
    finish,
    in_process,
    joined,
    next_line,
    one_in,
    require,
    running,
    slow,
)

LINES = joined(f"line {n},{n * n}" for n in range(30_000))
PACKERS = {"gzip": gzip.compress, "bzip2": lambda data: bz2.compress(data, 1), "xz": lzma.compress}
PACKERS["lzma"] = lambda data: lzma.compress(data, lzma.FORMAT_ALONE)
each_packer = pytest.mark.parametrize("name", PACKERS)


@each_packer
def test_a_file_that_is_cut_short_gives_whole_lines_and_then_an_error(name):
    packed = PACKERS[name](LINES)
    out, *_ = result = in_process("text", stdin=packed[: len(packed) * 3 // 4])
    assert len(out) > len(LINES) // 2
    assert LINES.startswith(out) and out.endswith(b"\n")
    line = out.count(b"\n") + 1
    assert_one_line(result, f"text: standard input: line {line}: the {name} data is cut short")


@pytest.mark.parametrize("name", [name for name in PACKERS if name != "bzip2"])
def test_what_follows_the_last_member_is_damage(name):
    result = in_process("text", stdin=PACKERS[name](LINES) + b"and some plain text\n")
    assert result.out == LINES
    assert_one_line(result, f"text: standard input: line 30001: the {name} data is damaged (")


def test_zstd_where_python_has_no_module(monkeypatch):
    monkeypatch.setitem(sys.modules, "compression", None)
    monkeypatch.setenv("PATH", "")
    result = in_process("text", stdin=b"\x28\xb5\x2f\xfd\x20")
    assert_one_line(result, "text: standard input: compressed with zstd, for which this Python")


@pytest.mark.parametrize(
    ("name", "module"), [("bzip2", "bz2"), ("xz", "lzma"), ("zstd", "compression")]
)
def test_the_program_of_a_format_serves_where_python_has_no_module(name, module, monkeypatch):
    require(name)
    packed = subprocess.run([name], input=LINES * 3, stdout=subprocess.PIPE, check=True).stdout
    monkeypatch.setitem(sys.modules, module, None)
    assert in_process("text", stdin=packed * 2) == (LINES * 6, b"", 0)
    assert in_process("search", "-m1", "line", stdin=packed) == (b"line 0,0\n", b"", 0)
    result = in_process("text", stdin=packed + packed[: len(packed) // 2])
    assert result.out.startswith(LINES * 3)
    assert_one_line(result, "text: standard input: line ")
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_the_largest_dictionary_of_xz():
    def packed(megabytes):
        """Only the header asks for it, which spares the packer its memory."""
        data = bytearray(lzma.compress(b"a\n", lzma.FORMAT_ALONE))
        data[1:5] = (megabytes << 20).to_bytes(4, "little")
        return bytes(data)

    assert in_process("text", stdin=packed(256)) == (b"a\n", b"", 0)
    assert_one_line(
        in_process("text", stdin=packed(384)),
        "text: standard input: line 1: the lzma data needs over 256 MiB",
    )


@pytest.mark.parametrize(
    ("argv", "saved", "times"),
    [
        (["rows"], b'a,b\nc,"' + b"short\n" * 1_700_000 + b'"\n', 5),
        (["text"], b"\x1b[1ma" * 2_000_000, 5),
        (
            ["rows", "--columns=id"],
            b'{"%s":{%s"id":1}}' % (b"k" * 60_000, b"".join(b'"%d":1,' % n for n in range(10_000))),
            5,
        ),
        (
            ["rows", "--columns=n"],
            b"[" + b'{"n":1,"text":"%s"},' % (b"a" * 2000) * 30_000 + b"{}]",
            0,
        ),
        (["spans", ".+"], b"a" * 9000 + b"\r\n", 0),
    ],
    ids=["quoted value", "colour codes", "keys", "one-line document", "note"],
)
def test_memory_is_at_most_some_times_the_longest_record(argv, saved, times):
    def little():
        limit = (60 << 20) + times * len(saved)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

    result = built(*argv, stdin=saved, stdout=subprocess.DEVNULL, preexec_fn=little)
    assert result.status == 0, result


LONG = ("é" + "a" * 12_000_000 + "😀").encode()
PEAK = """
import os, sys
usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)[2]
print(usage.ru_maxrss << 10, file=sys.stderr)
"""


@pytest.mark.needs_kernel
@pytest.mark.parametrize(
    ("argv", "saved", "out"),
    [
        ("rows --columns=b,a", b'{"a":"%s","b":2}\n' % LONG, b"2\t%s\n" % LONG),
        ("rows --columns=b", b'a,b\n"%s",2\n' % LONG, b"2\n"),
        ("ask --sum=b -o tsv", b'a,b\nx,1\n"%s",2\n' % LONG, b"count\tsum(b)\n2\t3\n"),
        ("rows", b"ab," * 4_000_000 + b"c\n", b"ab\t" * 4_000_000 + b"c\n"),
        ("search -o a+b", b"a" * 12_000_000 + b"b\n", b"a" * 12_000_000 + b"b\n"),
        ("search -om1 a?b", b"abc" * 4_000_000 + b"\n", b"ab\n" * 4_000_000),
    ],
    ids=["JSON", "CSV", "ask", "many columns", "every start", "many matches"],
)
def test_a_long_line_is_not_held_many_times_over(argv, saved, out):
    Path("f").write_bytes(saved)
    result = execute([sys.executable, "-c", PEAK, *command(*argv.split(), "f")])
    assert result.out == out
    assert int(result.err) < (40 << 20) + 6 * len(saved)


def test_zstd_where_it_has(monkeypatch):
    """The backport is the module of Python 3.14."""
    zstd = pytest.importorskip(
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
    )
    monkeypatch.setitem(sys.modules, "compression", types.SimpleNamespace(zstd=zstd))
    packed = b"\x5f\x2a\x4d\x18\1\0\0\0x" + zstd.compress(LINES) * 2
    assert in_process("text", stdin=packed) == (LINES * 2, b"", 0)
    assert_one_line(in_process("text", stdin=packed[:-9]), "text: standard input: line ")


@pytest.mark.parametrize("applet", ["text", "rows"])
@pytest.mark.parametrize("name", one_in(4, PACKERS))
def test_memory_is_flat_however_much_is_packed(applet, name):
    def little():
        resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

    packed = PACKERS[name]((b" " * 999 + b"\n") * 15_000) * 10 + PACKERS[name](b"end")
    result = built(applet, stdin=packed, preexec_fn=little)
    assert (result.out.strip(), *result[1:]) == (b"end", b"", 0)


REQUEST = b'a - - [14/Mar/2025:09:01:17 +0000] "GET / HTTP/1.1" 200 1 '
# For a size, each gives a command, its input, its output, and the start of its error.
HOSTILE = {
    "an open quote": lambda n: (
        "rows",
        b'a,b\nc,"' + b'd,""e\n' * n,
        b"a\tb\n",
        "line 2: a quote never closes",
    ),
    "empty quotes": lambda n: ("rows", b"a,b\n" + b',"",""' * (n // 2), b"a\tb\n", ""),
    "aligned words": lambda n: (
        "rows",
        b"a  b\n" + b"c " * 2 * n,
        b"a\tb\nc c\tc" + b" c" * (2 * n - 3) + b"\n",
        "",
    ),
    "spaces between": lambda n: (
        "rows --separator=space",
        b"1 2\n3" + b" " * 4 * n + b"4",
        b"1\t2\n3\t4\n",
        "",
    ),
    "an exponent": lambda n: (
        "rows --columns=2:0",
        b"a\t1e" + b"9" * 4 * n,
        b"",
        f"line 1: '1e{'9' * 58}...' would have over 4096",
    ),
    "a fraction": lambda n: ("rows --columns=2:0", b"a\t0." + b"9" * 4 * n, b"1\n", ""),
    "nested JSON": lambda n: (
        "rows --columns=a",
        b'{"a":' * n,
        b"",
        "line 1: JSON nested more than 256 deep",
    ),
    "spaces after a quote": lambda n: (
        "rows --separator=space",
        b'1 "a"\n"x"y' + b" " * (n // 2) + b'z\n2 "b"\n',
        b'1\ta\n"x"y\tz\n2\tb\n',
        "",
    ),
    "escapes in logfmt": lambda n: (
        "rows --columns=a --format=logfmt",
        b"a=1 " + b'b="\\' * (n // 2) + b"c" * n,
        b"1\n",
        "",
    ),
    "escapes in a request": lambda n: (
        "rows --columns=status,agent",
        REQUEST + b'"\\" ' * (n // 2),
        b"200\t\n",
        "",
    ),
    "stray lines": lambda n: (
        "rows --columns=level f",  # In a pipe, a pause would end the record.
        b"2025-03-14 09:01:17 WARN a\n" + b"2025-0\n" * (n // 16),
        b"WARN\n",
        "",
    ),
    "a long member": lambda n: (
        "rows --columns=a",
        b'[{"a":1},{"a":[' + b'"b",\n' * n + b"1]}]",
        b"1\n[" + b'"b",' * n + b"1]\n",
        "",
    ),
    "sections": lambda n: (
        "rows --header",
        b"A    B\n" + b"1    2\n\nC  D  E\n3  4  5\n\nA    B\n" * (n // 200),
        b"1\t2\n3\t4\t5\n" * (n // 200),
        "",
    ),
    "colour codes": lambda n: (
        "text",
        b"\x1b]" * n + b"\x1b[" + b"1" * 2 * n,
        b"1" * 2 * n + b"\n",
        "",
    ),
    "inner spaces": lambda n: (
        "text",
        b"a" + b" " * 4 * n + b"b",
        b"a" + b" " * 4 * n + b"b\n",
        "",
    ),
    "empty members": lambda n: ("text", gzip.compress(b"", mtime=0) * (n // 10), b"", ""),
}
# The larger is enough that quadratic time would be taken for a hang.
each_size = pytest.mark.parametrize("size", [40_000, *slow(1_000_000)])


@each_size
@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_input_comes_to_an_end(name, size):
    words, saved, out, error = HOSTILE[name](size)
    Path("f").write_bytes(saved)
    result = built(*words.split(), stdin=saved)
    assert result.out == out
    if error:
        assert_one_line(result, f"rows: standard input: {error}")
    else:
        assert result[1:] == (b"", 0 if out else 1)


@each_size
def test_a_pile_of_accents_comes_to_an_end(size):
    """They are sorted a stretch at a time, so only their number is certain."""
    out, *rest = built("text", stdin="a" + "\u0301\u0316" * (size // 2))
    assert rest == [b"", 0]
    assert Counter(out.decode()) == {"á": 1, "\u0301": size // 2 - 1, "\u0316": size // 2, "\n": 1}


def test_an_open_quote_is_held_no_longer_than_a_line(monkeypatch):
    monkeypatch.setattr(table, "LINE_BYTES", 1 << 20)
    result = in_process("rows", stdin=b'a,b\nc,"' + b"d\n" * (1 << 20))
    assert result == (
        b"a\tb\n",
        b"rows: standard input: line 2: a quote does not close within 1 MiB\n",
        2,
    )


def test_the_sample_alone_decides_the_decimal_mark():
    result = in_process(
        "rows", "--columns=2:0", stdin=b"a\t1\n" * (SAMPLE_BYTES // 4) + b"b\t0,5\n"
    )
    assert_one_line(result, "rows: standard input: line 16385: '0,5' does not fit")
    result = in_process("rows", "--columns=2:1", stdin=b"a\t1\n" * 16383 + b"b\t0,5\n")
    assert (result.out[-3:], *result[1:]) == (b"\n5\n", b"", 0)


def test_a_run_that_is_only_slow_keeps_a_record_whole():
    """The second is over before the next read, but the rest of the record has come by then."""
    script = "import sys; from dcbox.shared.run import runner, source; source.LIVE_SECONDS = 0.5"
    script += "; runner.READ_BYTES = 22; take = source.Source.take; import time"
    script += "; source.Source.take = lambda *a: (take(*a), time.sleep(0.6))[0]"
    script += "; from dcbox.multicall.main import main; main()"
    words = [sys.executable, "-c", script, "rows", "--columns=message"]
    result = execute(words, "2025-03-14 09:01:17 a\n at b\n", {"PYTHONPATH": str(BUILT)})
    assert result == (b"a\\n at b\n", b"", 0)


def flushing():
    packer = zlib.compressobj(wbits=31)
    return lambda data: packer.compress(data) + packer.flush(zlib.Z_SYNC_FLUSH)


@pytest.mark.parametrize("applet", ["text", "rows"])
@pytest.mark.parametrize(
    "save",
    [
        lambda: bytes,
        lambda: lambda line: line.replace(b"\n", b"\r"),
        lambda: lambda line: b"\0\0" + line.replace(b"\n", b"\r\n"),
        lambda: lambda line: line.decode().encode("utf-16le"),
        flushing,
    ],
    ids=["plain", "CR", "NUL", "UTF-16", "gzip"],
)
def test_each_line_of_a_live_pipe_is_passed_on(applet, save):
    saved = save()
    with running(command(applet)) as process:
        for number in range(3):
            process.stdin.write(saved(b"line\t%d\n" % number))
            assert next_line(process.stdout) == b"line\t%d\n" % number


def test_the_last_record_of_a_live_log_comes_after_a_quiet_second():
    with running(command("rows", "--columns=message")) as process:
        for text in b"a", b"b":
            process.stdin.write(b"2025-03-14 09:01:17 %s\n more\n" % text)
            assert next_line(process.stdout) == text + b"\\n more\n"
        assert finish(process, b" late\n") == (b"late\n", b"", 0)


def test_a_live_pipe_gets_its_one_note_while_it_is_open():
    with running(command("rows", "--columns=a")) as process:
        process.stdin.write(b'{"a":1}\nplain\n')
        assert next_line(process.stdout) == b"1\n"
        assert b"skipped 1 line" in next_line(process.stderr)
        assert finish(process, b'more\n{"a":2}\n') == (b"2\n", b"", 0)
