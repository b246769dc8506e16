"""The dialect, output and errors of `spans`."""

from harness import Case, Note, fails, raw

EMPTY, UNBALANCED = "empty expression: empty", "unbalanced parentheses:"
ESCAPES = r"(only ? * + | . ( ) \ take a backslash)"

# pattern, line, (from, until) of each span
SPANS = [
    ("b?oo(gity)?", "oogity boogity boo", [(0, 6), (7, 14), (8, 14), (15, 18), (16, 18)]),
    (
        "I (love|(dis)?like) (cat|dog|gopher)s",
        "I love cats, and I like dogs, but I dislike gophers",
        [(0, 11), (17, 28), (34, 51)],
    ),
    ("(apples)*|oranges", "applesapples oranges", [(0, 12), (6, 12), (13, 20)]),
    ("b?oogity", "boogity", [(0, 7), (1, 7)]),
    ("ab?c*(de|dfg)+.", "accdedfg! adede", [(0, 9), (10, 14)]),
    ("a|ab|abc", "abc", [(0, 3)]),
    ("a+", "aaa", [(0, 3), (1, 3), (2, 3)]),
    ("a*", "b", []),
    ("a*", "", []),
    ("(a*)*b", "aab", [(0, 3), (1, 3), (2, 3)]),
    (".", "aé€😀", [(0, 1), (1, 3), (3, 6), (6, 10)]),
    ("é+", "xééx", [(1, 5), (3, 5)]),
    (".+", b"a\xffb\xc3", [(0, 1), (2, 3)]),
    ("a.b", b"a\xe9b a\xed\xa0\x80b a\0b", [(10, 13)], Note("NUL")),
    ("^[a]${2}", "^[a]${2} a", [(0, 8)]),
    (r"\?\*\+\|\.\(\)", "?*+|.()", [(0, 7)]),
    ("a\nb", "a", [], Note("newline")),
    ("(" * 1000 + "ab" + ")*" * 1000, "abab", [(0, 4), (2, 4)]),
]

# pattern, what is wrong, at which byte
ERRORS = [
    ("", f"{EMPTY} pattern", 1),
    ("()", f"{EMPTY} group", 2),
    ("a||b", f"{EMPTY} alternative", 3),
    ("(a|)", f"{EMPTY} alternative", 4),
    ("((ab)", rf"{UNBALANCED} unterminated group (write \( for the character)", 1),
    ("my (parentheses", rf"{UNBALANCED} unterminated group (write \( for the character)", 4),
    ("éab)", rf"{UNBALANCED} unmatched ')' (write \) for the character)", 5),
    (r"a\[", rf"invalid escape: '\[' {ESCAPES}", 2),
    (r"\é", rf"invalid escape: '\é' {ESCAPES}", 1),
    ("a\\", r"invalid escape: trailing backslash (write \\ for the character)", 2),
    ("*abc", "no operand: nothing to repeat before '*'", 1),
    ("b|?b", "no operand: nothing to repeat before '?'", 3),
    (
        "a++",
        "no operand: double quantifier: '+' follows another (use a group to repeat a repeat)",
        3,
    ),
    (b"\xc3\xa9\xff", r"invalid UTF-8: '\xff'", 3),
    (b"\xc0\xaf", r"invalid UTF-8: '\xc0'", 1),
    ("é" * 2049, "pattern longer than 4096 bytes", 4097),
]


def rows(line, spans):
    return b"".join(b"1\t%d\t%d\t%s\n" % (a, b, raw(line)[a:b]) for a, b in spans)


CASES = [
    *(
        Case(["spans", query], raw(line) + b"\n", rows(line, found), *note)
        for query, line, found, *note in SPANS
    ),
    *(
        fails(["spans", pattern], f"pattern compile error: {what} at byte {byte}")
        for pattern, what, byte in ERRORS
    ),
    Case(["spans", "a.+b"], "a\t\r\\b\n", "1\t0\t5\t" + r"a\t\r\\b" + "\n"),
    Case(
        ["spans", "a", "f", "-", "f"],
        "\nba\nba\n",
        "2\t0\t1\ta\n4\t1\t2\ta\n5\t1\t2\ta\n7\t0\t1\ta\n",
        files={"f": "z\na"},
    ),
    Case(["spans", "--", "-a"], "-a", "1\t0\t2\t-a\n"),
    fails(["spans"], "missing PATTERN (see --help)"),
    fails(["spans", "-n", "a"], "unknown option '-n' (line numbers are always printed)"),
    fails(
        ["spans", "a", "-", "no"], "no: No such file or directory", stdin="a", out="1\t0\t1\ta\n"
    ),
]
