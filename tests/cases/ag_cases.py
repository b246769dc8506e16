"""The dialect, output and statuses of `ag`."""

from harness import Case, fails, selects

FILES = {"one": "a1\nz\n", "open": "z\na2", "-f": "a3\n", "--": "a4\n", "none": ""}
OPEN_BRACKET = r"unterminated class (write \[ for the character)"
DOUBLE = "follows another (use a group to repeat a repeat)"

# pattern, lines that match, lines that do not
MATCHES = [
    ("", ["", "a"], []),
    ("a.c", ["abc", "a\rc", b"a\xffc"], ["ac", "a\0c"]),
    ("a[^b]c", ["a\0c"], ["abc"], "NUL"),
    ("(a)", ["a"], ["b"]),
    (r"\a\.\*\[\\\(\)\|\?\^\$", [r"a.*[\()|?^$"], ["a"]),
    ("a+", ["a+"], ["a", "aa"]),
    ("+a{2}]", ["+a{2}]"], ["aa"]),
    ("a)", ["a)"], ["a"]),
    ("(a))*b", ["ab", "a))b"], ["b"]),
    *((pattern, ["", "b"], []) for pattern in ("()", "|a", "a|", "a||c", "(|a)", "(a|)", "()*")),
    ("a()b", ["ab"], ["a b"]),
    ("a(|x)b", ["ab", "axb"], ["axxb"]),
    # Brackets
    ("[abc]", ["a", "b", "c"], ["d"]),
    ("[^abc]", ["d", "^"], ["abc", ""]),
    ("[a^]", ["^", "a"], ["b"]),
    ("[]a]", ["]", "a"], ["b"]),
    ("[^]a]", ["b"], ["]", "a"]),
    ("[]-a]", ["]", "^", "a"], ["-", "b"]),
    (r"[.*[\]", [".", "*", "[", "\\"], ["a", "]"]),
    ("[[:a:]]", ["a]", ":]"], ["a"]),
    *((pattern, ["a", "c", "-"], ["b"]) for pattern in ("[-ac]", "[ac-]")),
    *((pattern, ["b"], ["a", "c", "-"]) for pattern in ("[^-ac]", "[^ac-]")),
    ("[%--]", ["%", "+", "-"], ["$", "."]),
    ("[--@]", ["-", "5", "@"], [",", "A"]),
    ("[a-c-]", ["b", "-"], ["d"]),
    # Sequences, repeats and alternatives
    *((pattern, ["abcdefabcdef"], ["dc"]) for pattern in ("cd", "(cd)")),
    ("b*c", ["cabbbcde"], ["bb"]),
    ("b*cd", ["cabbbcdebbbbbbcdbc"], ["bc"]),
    *((pattern, ["ab"], ["ac"]) for pattern in ("^[ab]*$", "^[ab][ab]$")),
    ("b?c", ["acabbbcde"], ["ab"]),
    ("a((bc)|d)", ["abc", "ad"], ["ab"]),
    ("abba|cde", ["abba", "cde"], ["abbde"]),
    ("^(a*)*$", ["", "a" * 500], ["a" * 500 + "b"]),
    # Anchors
    *((pattern, ["abcdef"], ["cdefab"]) for pattern in ("^ab", "(^ab)", "ef$", "(ef$)", "^^ab")),
    ("a^b", [], ["ab", "a^b"]),
    ("e$f", [], ["ef", "e$f"]),
    ("^a|b$", ["ax", "xb"], ["xa", "bx"]),
    ("(^|,)a(,|$)", ["a", "x,a", "a,x"], ["xa", "ax"]),
    ("$^", [""], ["a"]),
    ("x*^a$y?", ["a"], ["xa", "ay"]),
    ("(^)*a$?", ["ba", "ab"], ["b"]),
    (r"\^*a", ["a", "^^a"], ["^"]),
    # There are no options.
    *((pattern, [f"a{pattern}"], ["a"]) for pattern in ("-i", "--", "-")),
    ("(" * 2000 + "a" + ")" * 2000, ["a"], ["b"]),
]

# pattern, what is wrong, at which byte
ERRORS = [
    ("a\\", r"trailing backslash (write \\ for the character)", 2),
    *((pattern, OPEN_BRACKET, 2) for pattern in ("a[bc", "a[", "a[]", "a[^]", "a[b-")),
    ("(a", r"unterminated group (write \( for the character)", 1),
    ("*a", "nothing to repeat before '*'", 1),
    ("a|?b", "nothing to repeat before '?'", 3),
    ("^*a", "nothing to repeat before '*'", 2),
    ("(*a)", "nothing to repeat before '*'", 2),
    ("a**", f"double quantifier: '*' {DOUBLE}", 3),
    ("a*?", f"double quantifier: '?' {DOUBLE}", 3),
    ("[a--@]", "range 'a--' does not increase", 2),
    ("[a-a]", "range 'a-a' does not increase", 2),
    ("[a-c-e]", "a range's end starts another (put a literal - last)", 5),
    ("a\nb", "a pattern cannot hold a newline", 2),
    ("a" * 4097, "pattern longer than 4096 bytes", 4097),
]

CASES = [
    *(selects("ag", *row, prefix=b"-:") for row in MATCHES),
    *(
        fails(["ag", pattern], f"pattern compile error: {what} at byte {byte}", 3)
        for pattern, what, byte in ERRORS
    ),
    Case(["ag", "a", "open", "-", "none", "one"], "a0", "open:a2\n-:a0\none:a1\n", files=FILES),
    Case(["ag", "a", "-f", "--"], out="-f:a3\n--:a4\n", files=FILES),
    Case(["ag", "a", b"\xff%s"], out=b"\xff%s:a\n", files={b"\xff%s": "a\n"}),
    Case(["ag", "--help", "-"], "see --help\n", "-:see --help\n"),
    Case(["ag", "", "none"], files=FILES),
    fails(["ag"], "missing PATTERN (usage: ag PATTERN [FILE...])"),
    fails(
        ["ag", "a", "one", "no"], "no: No such file or directory", 3, out="one:a1\n", files=FILES
    ),
    fails(["ag", "a", "."], ".: Is a directory", 3),
]
