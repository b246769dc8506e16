"""The language of `match`, its compile errors and its budget."""

from harness import Case, fails, selects

LIMIT = "regex execution limit exceeded"
DOUBLE = "follows another (use a group to repeat a repeat)"
OPEN_GROUP = r"unterminated group (write \( for the character)"
OPEN_CLASS = r"unterminated class (write \[ for the character)"
EMPTY_CLASS = r"empty class (write \] for a ']' inside one)"

# pattern, lines that match, lines that do not
MATCHES = [
    ("error", ["error", "an error here"], ["Error", "err or", ""]),
    ("^[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]", ["2024-01-31 x"], [" 2024-01-31", "2024-1-31"]),
    (r"\.c$", ["main.c"], ["main.cc", "mainxc"]),
    ("(foo|bar)", ["a foo", "bar"], ["fo", "ba r"]),
    ("0x[0-9A-Fa-f]+", ["0xfF", "a 0x1"], ["0x", "0xg"]),
    ("ab*c", ["ac", "abbbc"], ["abb", "adc"]),
    ("ab+c", ["abc", "abbc"], ["ac"]),
    ("ab?c", ["ac", "abc"], ["abbc"]),
    ("^(ab|c)+d$", ["abd", "cabcd"], ["d", "abad"]),
    ("x*", ["", "y"], []),
    ("a.c", ["abc", b"a\0c", b"a\rc", b"a\xffc"], ["ac", "aéc"], "NUL"),
    ("^..$", ["é"], ["e"]),
    (b"\xff[\x80-\xfe]", [b"\xff\x80"], [b"\xff\xff", b"\xff\x7f"]),
    # Anchors
    ("^foo", ["foo!"], ["!foo"]),
    ("(foo)$", ["!foo"], ["foo!"]),
    ("(^foo)", ["a^foo"], ["foo"]),
    ("(foo$)", ["foo$a"], ["foo"]),
    ("foo$|bar", ["foo$", "bar!"], ["foo"]),
    ("^foo|bar", ["foo!", "bar!"], ["!bar", "!foo"]),
    ("foo|bar$", ["!foo", "!bar"], ["foo!", "bar!"]),
    ("^", ["", "a"], []),
    ("$", ["", "a"], []),
    ("^$", ["", ""], ["a", " "], "spaces"),
    ("^^", ["^a"], ["a^", ""]),
    ("^^*a", ["^^a", "a"], ["ba"]),
    ("$$", ["a$"], ["$a", ""]),
    ("a$*", ["a", "a$$b"], ["$"]),
    ("a^b", ["a^b"], ["ab"]),
    (r"a\$", ["a$b"], ["a"]),
    (r"\\$", ["a\\"], ["\\a", "\\$"]),
    (r"\\\$", ["\\$a"], ["a\\"]),
    (r"\^a", ["b^a"], ["a"]),
    # Escapes and braces
    (r"\.\*\+\?\|\(\)\[\]\^\$\\", [".*+?|()[]^$\\"], ["x*+?|()[]^$\\"]),
    ("a{2}", ["a{2}"], ["aa"]),
    # Classes
    ("[abc]", ["b"], ["d", ""]),
    ("[^a-z]", ["aZ", b"\xff"], ["az", ""]),
    ("[a^]", ["^", "a"], ["b"]),
    ("[^^]", ["a"], ["^"]),
    ("[a-]", ["-", "a"], ["b"]),
    ("[-a]", ["-", "a"], ["A"]),
    ("[^-a]", ["b"], ["-a"]),
    ("[0-9-_]", ["5", "-", "_"], ["A", ":"]),
    (r"[a\-z]", ["a", "-", "z"], ["b"]),
    ("[--/]", ["-", ".", "/"], [",", "0"]),
    ("[%--]", ["%", "+", "-"], ["."]),
    (r"[\\\]\-\^]", ["\\", "]", "-", "^"], ["a"]),
    (r"[\\-\^]", ["]"], ["-"]),
    ("[.*+?|()$]", [".", "$", "("], ["a"]),
    ("[[]", ["["], ["a"]),
    ("[[:]", ["[", ":"], ["a"]),
    ("[:a:]", [":", "a"], ["b"]),
    # Nothing matches across lines.
    ("a\nb", [], ["a", "b"], "newline"),
    ("a[^x]b", [], ["a", "b"]),
    ("a.*b", [], ["a", "b"]),
    ("a\n?b", ["ab"], ["a", "b"], "newline"),
    ("a[\t-\r]", ["a\t"], ["a"]),
    # What makes other engines blow up, or lose matches.
    ("(a*)*", ["", "b"], []),
    ("(a*)*b", ["aab"], ["a" * 200]),
    ("^(a|aa)+$", ["a" * 99], ["a" * 99 + "b"]),
    ("(" * 2000 + "a" + ")" * 2000, ["a"], ["b"]),
    ("^" + "(" * 1300 + "a" + ")*" * 1300 + "b", ["aab", "b"], ["aac"]),
    ("(b|" * 1000 + "a" + ")" * 1000, ["a", "b"], ["c"]),
    ("a" * 4096, [], ["a" * 100]),
    ("ab|abc|ad", ["ab", "ad"], ["ac"]),
    ("x(ab|abc)y", ["xaby", "xabcy"], ["xacy"]),
    ("foo(x)*bar", ["foobar", "fooxxbar"], ["fooybar"]),
    ("ab+c+d", ["abbccd"], ["abd"]),
    ("a(bc)+d", ["abcd", "abcbcd"], ["ad", "abcbd"]),
    ("[ab][cd]?e", ["ae", "bde"], ["ce"]),
]

# pattern, what is wrong, at which byte
ERRORS = [
    ("", "empty pattern", 1),
    ("a" * 4097, "pattern longer than 4096 bytes", 4097),
    ("é" * 2049, "pattern longer than 4096 bytes", 4097),
    ("a|", "empty alternative", 2),
    ("|a", "empty alternative", 1),
    ("a||b", "empty alternative", 3),
    ("(a|)", "empty alternative", 4),
    ("^|a", "empty alternative", 2),
    ("a|$", "empty alternative", 2),
    ("()", "empty group", 2),
    ("[]", EMPTY_CLASS, 1),
    ("[^]", EMPTY_CLASS, 1),
    ("[]a]", EMPTY_CLASS, 1),
    ("*a", "nothing to repeat before '*'", 1),
    ("^*a", "nothing to repeat before '*'", 2),
    ("a|+b", "nothing to repeat before '+'", 3),
    ("(?a)", "nothing to repeat before '?'", 2),
    ("a**", f"double quantifier: '*' {DOUBLE}", 3),
    ("a+?", f"double quantifier: '?' {DOUBLE}", 3),
    ("é(a", OPEN_GROUP, 3),
    ("(a$", OPEN_GROUP, 1),
    ("a[b", OPEN_CLASS, 2),
    ("[a-", OPEN_CLASS, 1),
    (r"[a\]", OPEN_CLASS, 1),
    ("[a$", OPEN_CLASS, 1),
    ("a\\", r"trailing backslash (write \\ for the character)", 2),
    ("[a\\", r"trailing backslash (write \\ for the character)", 3),
    ("a]", r"unmatched ']' (write \] for the character)", 2),
    ("a)", r"unmatched ')' (write \) for the character)", 2),
    ("[z-a]", "range 'z-a' does not increase", 2),
    ("[a-a]", "range 'a-a' does not increase", 2),
    (b"[\xff-a]", r"range '\xff-a' does not increase", 2),
    (r"\d", r"invalid escape '\d' (write [0-9], or use dcbox search)", 1),
    (r"[\w]", r"invalid escape '\w' (write A-Za-z0-9_ in its place, as in [A-Za-z0-9_])", 2),
    (r"\{", r"invalid escape '\{' (leave the backslash out)", 1),
    (r"\-", r"invalid escape '\-' (leave the backslash out)", 1),
    (r"[\.]", r"invalid escape '\.' (leave the backslash out)", 2),
    (r"[\[]", r"invalid escape '\[' (leave the backslash out)", 2),
    (r"(a)\1", r"invalid escape '\1' (there are no backreferences)", 4),
    ("\\\n", r"invalid escape '\\n' (leave the backslash out)", 1),
    (
        "[[:alpha:]]",
        "named class '[:alpha:]' is not supported (write A-Za-z in its place, as in [A-Za-z],"
        " or use dcbox search)",
        2,
    ),
    (
        "[^_[:digit:]]",
        "named class '[:digit:]' is not supported (write 0-9 in its place, as in [0-9],"
        " or use dcbox search)",
        4,
    ),
    (
        "[[:other:]]",
        "named class '[:other:]' is not supported (list the bytes, or use dcbox search)",
        2,
    ),
]

LONG = "a" * 2_100_000 + "\n"

CASES = [
    *(selects("match", *row) for row in MATCHES),
    *(
        fails(["match", pattern], f"pattern compile error: {what} at byte {byte}")
        for pattern, what, byte in ERRORS
    ),
    fails(["match", "b"], LIMIT, stdin="b\n" + LONG + "b\n", out="b\n"),
    Case(["match", "a"], LONG, LONG),
    Case(["match", "^b"], LONG),
]
