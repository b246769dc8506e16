"""Dispatch, arguments, inputs and errors: the rules that applets share."""

from dcbox import __version__

from harness import Case, Note, fails

NAMES = "match, filter, ag, spans, lexmatch, text, rows, search, tally, pipe, ask"
DASH = "(put -- before an operand that starts with -)"
FILES = {"one": "a1\nz\n", "two": "a2\n", "-f": "a3\n", "--": "a4\n", "open": "z\na5", "none": ""}

CASES = [
    Case(["--version"], out=f"dcbox {__version__}\n"),
    Case(["--list"], out=NAMES.replace(", ", "\n") + "\n"),
    fails([], f"missing applet (applets: {NAMES}; see --help)"),
    fails(["grep", "x"], f"unknown applet 'grep' (applets: {NAMES})"),
    fails(["a\nb"], f"unknown applet 'a\\nb' (applets: {NAMES})"),
    fails(["--list", "x"], "--list takes no arguments"),
    fails(["--install"], "missing DIR (see --help)"),
    fails(["--install", "bin", "sed"], f"unknown applet 'sed' (applets: {NAMES})"),
    Case(["match", "--", "-foo", "f"], out="a-foo\n", files={"f": "foo\na-foo\n"}),
    Case(["match", "--", "--"], "a--\n-\n", "a--\n"),
    Case(["match", "--", "--help"], "see --help\n", "see --help\n"),
    Case(["match", "-"], "a-b\nab\n", "a-b\n"),
    Case(["match", "filter"], "filter\n", "filter\n"),
    fails(["match", "-i", "x"], "unknown option '-i' (for grep's options, run dcbox search -i x)"),
    fails(
        ["match", "-v", "x"],
        "unknown option '-v' (for grep's options, run dcbox search -v x)",
    ),
    fails(
        ["match", "-A5", "a b"],
        "unknown option '-A5' (for grep's options, run dcbox search -A5 'a b')",
    ),
    fails(
        ["spans", "--count", "a"],
        "unknown option '--count' (for grep's options, run dcbox search --count a)",
    ),
    fails(["match", "-P", "a"], "unknown option '-P' (dcbox search has grep's everyday options)"),
    fails(["match", "-h"], "unknown option '-h' (see --help, or dcbox --version)"),
    fails(["--install", ""], "'': No such file or directory"),
    fails(["match", "-5"], f"unknown option '-5' {DASH[:-1]}; dcbox search has -C)"),
    Case(["filter", "-5 < $1"], "-4\n-6\n", "-4\n"),
    Case(["filter", "-5 < $1", "--", "-f"], out="a3\n", files=FILES),
    fails(["filter", "-5 < $1", "-1"], f"unknown option '-1' {DASH}"),
    fails(["filter", "-v", "$1 == 1"], "unknown option '-v' (to invert, write !(EXPR))"),
]

# The same selection, the lines that start with `a`, through both applets.
for applet, query, what in ("match", "^a", "PATTERN"), ("filter", '$1>="a"&&$1<"b"', "EXPR"):
    call = [applet, query]
    CASES += [
        Case(call, ""),
        Case(call, "z\n\n"),
        Case(call, "z\na", "a"),
        Case(call, "a\nz", "a\n"),
        Case(call, b"a\0\xff \n\n\0a\n", b"a\0\xff \n", Note("NUL")),
        Case([*call, "two", "one"], "a0\n", "a2\na1\n", files=FILES),
        Case([*call, "one", "-", "two"], "a0\n", "a1\na0\na2\n", files=FILES),
        Case([*call, "-", "-"], "a0\n", "a0\n"),
        Case([*call, "open", "none", "two"], out="a5a2\n", files=FILES),
        Case([*call, "-", "two"], "z", "a2\n", files=FILES),
        Case([*call, "none"], files=FILES),
        Case([*call, "--"], "a\n", "a\n"),
        Case([*call, "--", "-f", "-", "--"], "a0\n", "a3\na0\na4\n", files=FILES),
        Case([*call, "one", "--", "-f"], out="a1\na3\n", files=FILES),
        Case([applet, "--", query, "-f", "--"], out="a3\na4\n", files=FILES),
        Case([*call, b"\xff\n"], out="a\n", files={b"\xff\n": "a\n"}),
        fails([applet], f"missing {what} (see --help)"),
        fails([applet, "--"], f"missing {what} (see --help)"),
        fails([applet, "-j", query], f"unknown option '-j' {DASH}"),
        fails([*call, "one", "-f"], f"unknown option '-f' {DASH}", files=FILES),
        fails([*call, "--help"], "unknown option '--help' (it must be the only argument)"),
        fails([applet, "--help", "x"], "unknown option '--help' (it must be the only argument)"),
        fails(
            [*call, "one", "no", "two"], "no: No such file or directory", out="a1\n", files=FILES
        ),
        fails([*call, "one", "."], ".: Is a directory", out="a1\n", files=FILES),
        fails([*call, ""], "'': No such file or directory"),
        fails([*call, b"\n\x1b\xff\xc3\xa9"], "\\n\\x1b\\xffé: No such file or directory"),
    ]
