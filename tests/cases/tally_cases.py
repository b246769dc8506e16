from harness import Case, Note, fails

ROWS = "/a\t2.50\n/b\t1\n/a\t4\n"
ADVICE = (
    "dcbox rows COLUMN:number converts it, as in --columns price:number, and leaves out a header"
)
CHART = """\
$1        count  sum $2
/a            2     6.5  ███████████████████████████████████████████████████████
/b            1       1  ████████▍
\\x1b[31m      1      -2  ░░░░░░░░░░░░░░░░
none          1
"""


def gives(options, saved, out, **rest):
    return Case(["tally", *options.split()], saved, out, **rest)


def refuses(value):
    what = f"line 2: field 1 is '{value}', which is not a plain decimal ({ADVICE})"
    return fails(["tally", "--sum=1"], f"standard input: {what}", stdin=f"1\n{value}\n")


CASES = [
    gives("--by 1 --sum 2 --percentile 2:50", ROWS, "/a\t2\t6.5\t2.5\n/b\t1\t1\t1\n"),
    gives("", ROWS + "open", "4\n"),
    gives("", "", "0\n", status=1),
    gives("--sum 1 --distinct 1", "", "0\t\t0\n", status=1),
    gives("--by 1", "", ""),
    gives("--by 1- --top 1", "b\nb\t\na\tb\na\tb\n", "a\tb\t2\n"),
    gives("--by 2,1 --sort key", "x\t10\ny\t9\nz\nw\tb\n", "9\ty\t1\n10\tx\t1\n\tz\t1\nb\tw\t1\n"),
    gives("--by 1 --max 2", "a\t\nb\t-1\nc\t-0.5\na\n", "c\t1\t-0.5\nb\t1\t-1\na\t2\t\n"),
    gives("--by 1 --min 2 --sort count", "b\t9\na\t1\na\t3\n", "a\t2\t1\nb\t1\t9\n"),
    gives(
        "--mean 1 --mean 2 --mean 3", "0.0000005\t0.0000015\t-0.0000001\n", "1\t0\t0.000002\t0\n"
    ),
    gives("--percentile 1:0.1 --percentile 1:100 --distinct 1", "2\n2.0\n1\n", "3\t1\t2\t3\n"),
    gives("--sum 1", f"{'9' * 4096}\n0.{'0' * 4094}1\n", f"2\t{'9' * 4096}.{'0' * 4094}1\n"),
    gives("--by 1 *.tsv", "", "b\t2\na\t1\n", files={"1.tsv": "b\na", "2.tsv": "b\n"}),
    gives("--by 1 --sum 2 --chart", ROWS + "\x1b[31m\t-2\nnone\t\n", CHART),
    *map(refuses, ["price", "1e3", "1,5", ".5", "5.", " 5", "-", "٣"]),
    gives("--by 2", "a,b\nc,d\n", "\t2\n", err=Note("try: dcbox pipe rows :: tally --by 2")),
    gives("--by 1", "a\r\n", "a\r\t1\n", err=Note("CRLF")),
    gives("--by 1", 'a\t1\n"a"\t2\n', '"a"\t1\na\t1\n', err=Note("quotes")),
    gives("--by 1", "disk full, again\nbad user\n", "bad user\t1\ndisk full, again\t1\n"),
    gives("--by 1 --sort key", "9.1.2025\t1\n", "9.1.2025\t1\n", err=Note("ask --by 1 --sort 1")),
    fails(
        ["tally", "--by", "0"], "--by: '0' is no field or range (fields count from 1, as in 1,3-5)"
    ),
    fails(
        ["tally", "--sum", "price"],
        "--sum: 'price' is no field"
        " (fields have only numbers here; dcbox rows --columns picks them by name)",
    ),
    *(
        fails(
            ["tally", "--percentile", value],
            f"--percentile takes N:P with 0 < P <= 100, as in 2:95, not '{value}'",
        )
        for value in ("2", "2:0", "2:100.1")
    ),
    fails(["tally", "--top", "0"], "--top takes a positive integer, not '0'"),
    fails(["tally", "--sort", "sum"], "--sort takes key or count"),
    fails(["tally", "*.tsv"], "*.tsv: no file fits this pattern"),
]
