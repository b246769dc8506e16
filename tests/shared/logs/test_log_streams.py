"""Logs that are hostile, endless or live."""

import json
import subprocess

import pytest

from dcbox.shared.tables import table

from harness import built, command, finish, in_process, next_line, one_in, running

T = "2025-03-14 09:01:17"
Z = "2025-03-14T09:01:17Z"
GET = '192.0.2.1 - - [14/Mar/2025:09:01:17 +0000] "GET /a HTTP/1.1" 200 5'
FIELDS = "time,level,message,exception,host,agent,a,9"
N = 60_000


def docker(text, stream="stdout"):
    return json.dumps({"log": text, "stream": stream}) + "\n"


# Each has a start, which shows its form, and a piece that is repeated.
HOSTILE = {
    "brackets": (f"{T} INFO a\n{T} ", "[ " * 5),
    "spaces in a bracket": (f"{T} INFO a\n{T} [", "  e  " * 2),
    "separators": (f"{T} INFO a\n2025-03-14", "-:| " * 3),
    "codes": (f"{T} a\n{T} ", "%AAAA_1"),
    "structured data": (f"<34>1 {Z} h p 1 - ", "[a\\]]"),
    "single quotes": ("level=info ", "b='c'd "),
    "escaped quotes": (f'{T} INFO "', 'b \\" '),
    "values on two lines": ("level=info ", 'b="c\nd" '),
    "quotes in an agent": (f'{GET} "-" ', '"b '),
    "lists": (f"{GET} ", "1, 2 : "),
    "requests": (f"{GET}\n", ' [1] "b'),
    "a trace": (f"{T} ERROR a\n", "\tat a.b.C\n"),
    "a split line": (f"{Z} stdout F a\n", f"{Z} stdout P b\n"),
    "records that overlap": (f"a-1 | {T} a\nb-1 | {T} b\n", "a-1 | c\nb-1 | d\n"),
}


@pytest.mark.needs_kernel
@pytest.mark.parametrize("name", one_in(5, HOSTILE))
def test_a_hostile_log_comes_to_an_end(name):
    """Each is large enough that quadratic time would be taken for a hang."""
    start, piece = HOSTILE[name]
    saved = start + piece * (N // 2 if "\n" in piece else N) + "\n"
    argv = "ask", "--format=log", "--as=tsv", f"--show={FIELDS}"
    result = built(*argv, stdin=saved, stdout=subprocess.DEVNULL, env={"DCBOX_ENGINE": "native"})
    assert result.status == 0, result


@pytest.mark.slow
def test_many_streams_with_split_lines_come_to_an_end():
    saved = docker("a\n") + "".join(docker("b", stream=f"s{n}") for n in range(30_000))
    result = built("ask", "--show=message", "--as=tsv", "--no-heading", stdin=saved)
    assert result == (b"a\n" + b"b\n" * 30_000, b"", 0)


@pytest.mark.parametrize(
    ("first", "part"),
    [(f"{Z} stdout F a=1\n", f"{Z} stdout P {'b' * 999}\n"), (docker("a=1\n"), docker("b" * 999))],
    ids=["CRI", "Docker"],
)
def test_a_split_line_is_held_no_longer_than_a_line(first, part, monkeypatch):
    monkeypatch.setattr(table, "LINE_BYTES", 1 << 20)
    result = in_process("ask", "--show=a", "--as=tsv", stdin=first + part * 3000)
    error = b"ask: standard input: line 2: a line or a record does not end within 1 MiB\n"
    assert result == (b"a\n1\n", error, 2)


def test_ask_judges_a_live_stream_again_while_it_has_shown_no_form():
    with running(command("ask", "--show=a,message", "--as=tsv", "--no-heading")) as process:
        process.stdin.write(b"starting up\n")
        assert next_line(process.stdout) == b"\tstarting up\n"
        process.stdin.write(b'{"a":1,"msg":"up"}\n')
        assert next_line(process.stdout) == b"1\tup\n"
        assert finish(process, b"").status == 0


def test_rows_waits_while_a_live_stream_has_shown_no_form():
    """The pause is long enough for a refusal, which is what must not come."""
    with running(command("rows", "--columns=a")) as process:
        process.stdin.write(b"starting up\n")
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(2)
        process.stdin.write(b'{"a":1}\n')
        assert next_line(process.stdout) == b"1\n"
        assert finish(process, b'{"a":2}\n').out == b"2\n"
