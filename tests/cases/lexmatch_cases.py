"""The arms, regexes, options, output and errors of `lexmatch`."""

import string

from harness import Case, Note, fails, joined

END = 'expected the end of the arm (a capture or a sequence needs parentheses: ("re" as x))'
COUNT = "invalid count (write {n}, {n,} or {n,m}, or [{] for a brace)"
GROUP = "unknown kind of group (there are only (...) and (?i:...))"
TOO_LARGE = "pattern needs over 16384 instructions"
PROTOCOL = '(("(?i:ftp|http(s)?)" as protocol) "://", _)'
KEYWORDS = ["-e", '("if", rest)', "-e", '("[a-z]+" as id, rest)']
TOKENS = ["-e", '("if", _)', "-e", '("[a-z]+" as id, rest)', "-e", '(" +", _)']

# arguments, line, the rows that it gives (| stands for TAB)
ROWS = [
    (['"[[:digit:]]+"'], "12345", ["12345"]),
    (['"[[:digit:]]+"'], "123abc", []),
    (['""'], "", [""]),
    (['""'], "a", []),
    (['"a|ab"'], "ab", ["ab"]),
    (["--longest", '("[[:digit:]]+" as digits, rest)'], "123abc", ["123|abc"]),
    (["--longest", '("[[:digit:]]+", _)'], "abc123", []),
    (['("hello", rest)'], "hello world", [" world"]),
    (['("hello", _)'], "hello world", ["hello"]),
    (['(pre, "ERROR" ("[[:digit:]]+" as code), rest)'], "hi ERROR123 all", ["hi |123| all"]),
    (['(prefix, "MARKER", rest)'], "prefix>>>MARKER<<<suffix", ["prefix>>>|<<<suffix"]),
    (['(prefix, "[[:digit:]]+" as digits, rest)'], "abc123def4", ["abc|123|def4"]),
    (['(_, "b+", _)'], "abbcb", ["bb"]),
    (["--longest", PROTOCOL], "https://example.com", ["https"]),
    (["--longest", PROTOCOL], "FTP://example.com", ["FTP"]),
    (["--longest", PROTOCOL], "file://example.com", []),
    (['("//" ("[^\\r\\n]*" as comment))'], "// note", [" note"]),
    (['("[+\\-]" as sign, _)'], "-1", ["-"]),
    (['((("a" as x) "b") as y "c" ("d" as _), z)'], "abcde", ["a|ab|e"]),
    (['("a" as x as y)'], "a", ["a|a"]),
    (['\t( a ,\n"b""c",c )\n'], "abcd", ["a|d"]),
    (["(" * 1000 + '"a" as x' + ")" * 1000], "a", ["a"]),
    (["line"], "any", ["any"], Note("double quotes")),
    (["_"], "any", ["any"]),
    # Strategies
    (KEYWORDS, "ifx", ["1|x"]),
    (["--longest", *KEYWORDS], "ifx", ["2|ifx|"]),
    (["--longest", *KEYWORDS], "if x", ["1| x"]),
    (["--longest", '("a|ab|abc", _)'], "abcd", ["abc"]),
    (['("a|ab|abc", _)'], "abcd", ["a"]),
    (["--longest", '(("a|ab" as x) ("bc|c|" as y), _)'], "abc", ["a|bc"]),
    (["--longest", "-e", '("a", _)', "-e", "other"], "ab", ["1|a"]),
    (["--longest", "-e", '("a", _)', "-e", "other"], "ba", ["2|ba"]),
    (["-e", '(_, "c", _)', "-e", '("a", _)'], "abc", ["1|c"]),
    (["-e", '"a"'], "a", ["a"]),
    # Scanning
    (["--scan", "--longest", *TOKENS], "if ifx  a;b", ["1|if", "3| ", "2|ifx", "3|  ", "2|a"]),
    ([*TOKENS, "-e", "_", "--scan"], "ifx;b", ["1|if", "2|x", "4|;b"]),
    (["--scan", '(gap, "[0-9]+" as n, rest)'], "a1bc23d", ["a|1", "bc|23"]),
    (["--scan", '(_, "[0-9]+", rest)'], "1 23", ["1", "23"]),
    (["--scan", "-e", '(_, "x", _)', "-e", '(_, "1", _)'], "1 " * 3000, ["2|1"] * 3000),
    (["--scan", "-e", '(_, "^x", _)', "-e", '(_, "1", _)'], "1x1", ["2|1", "1|x", "2|1"]),
    (["--scan", '("a*", _)'], "aab", ["aa", ""]),
    (["--scan", '("a*", _)'], "aa", ["aa"]),
    (["--scan", '("^a", _)'], "aab", ["a", "a"]),
    # Quantifiers
    (['("<.*>", _)'], "<a><b>", ["<a><b>"]),
    (['("<.*?>", _)'], "<a><b>", ["<a>"]),
    *(
        ([f'("a{quantifier}", _)'], "aaaa", ["a" * count])
        for quantifier, count in {
            "*": 4,
            "+": 4,
            "?": 1,
            "{2}": 2,
            "{2,}": 4,
            "{2,3}": 3,
            "{0}": 0,
            "*?": 0,
            "+?": 1,
            "??": 0,
            "{2}?": 2,
            "{2,}?": 2,
            "{2,3}?": 2,
        }.items()
    ),
    (['("a{5}", _)'], "aaaa", []),
    (['("(|a)*", _)'], "aa", [""]),
    (['("(a|)*", _)'], "aa", ["aa"]),
    (['("(a*|b)*", _)'], "aab", ["aa"]),
    (['"' + "(" * 1000 + "a" + ")*" * 1000 + '"'], "aa", ["aa"]),
    # Text, bytes and escapes
    (['("." as one, rest)'], "éa", ["é|a"]),
    (["--bytes", '("." as one, rest)'], "éa", [b"\xc3|\xa9a"]),
    (['("." as one, rest)'], b"\xe2\x82a", [b"\xe2|\x82a"]),
    (['"[^a]{2}"'], b"\xff\xc3\xa9", [b"\xff\xc3\xa9"]),
    (['"é+[à-ü]"'], "ééü", ["ééü"]),
    (["--bytes", r'"é\xc3[\x80-\xff]"'], "éü", ["éü"]),
    ([r'"\x41\xe9\u20ac\u{1F600}\u{061}1"'], "Aé€😀a1", ["Aé€😀a1"]),
    ([r'"\x411\u00411"'], "A1A1", ["A1A1"]),
    ([r'"\[\]\(\)\.\*\+\?\^\$\"[{][}]-"'], '[]().*+?^$"{}-', ['[]().*+?^$"{}-']),
    ([r'(a, "\t\r\\\|?" as b, c)'], "x\t\t\r\\\\", [r"x\t|\t\r\\|\\"]),
    ([r'"a\nb"'], "anb", []),
    (['(_, "b$", _)'], "bab", ["b"]),
    (['(before, "^b|c", _)'], "abc", ["ab"]),
    (['"(?i:a[b-c][[:upper:]])d"'], "ACxd", ["ACxd"]),
    (['"(?i:a)d"'], "AD", []),
    (['"(?i:[^a])"'], "A", []),
    (['"(?i:é)"'], "É", []),
    ([r'"(?i:((?:\x61)))"'], "A", ["A"]),
    (['"[a-a][a-][-a][[][^]"'], "a--[x", ["a--[x"]),
    (['"[]"'], "a", []),
    (['"[[:alpha:][:digit:]_]+"'], "a1_", ["a1_"]),
]

LETTERS, DIGITS = string.ascii_letters, string.digits
CLASSES = {
    "ascii": bytes(range(128)).decode(),
    "lower": string.ascii_lowercase,
    "upper": string.ascii_uppercase,
    "alpha": LETTERS,
    "digit": DIGITS,
    "xdigit": string.hexdigits,
    "alnum": LETTERS + DIGITS,
    "blank": " \t",
    "space": string.whitespace,
    "word": LETTERS + DIGITS + "_",
}
EACH = [chr(code) for code in range(300) if code != 10]

# arguments, what is wrong, at which byte
ERRORS = [
    *(([arm], 'expected an arm (a regex goes in double quotes: "re")', 1) for arm in ("", "[a]")),
    (['"a" as x'], END, 5),
    (['"a" "b"'], END, 5),
    (["a+"], END, 2),
    (['("a", _'], "expected ')'", 8),
    (['(("a", _)'], "expected ')'", 6),
    (["()"], "expected a regex in double quotes", 2),
    (["(a|b)"], "expected ',' after the prefix (a regex goes in double quotes)", 3),
    (['(a, "b")'], "expected ',' and a name or _ for the rest", 8),
    (['("a", "b")'], "expected a name or _ for the rest", 7),
    (['("a" as 1)'], "expected a name after 'as'", 9),
    (['("a" as x, x)'], "'x' is bound twice", 12),
    (['("a" "b" as x)'], """'as' after a sequence (write "a" ("b" as x), or ("a" "b") as x)""", 10),
    ([r'("é\", _)'], "unterminated regex literal", 2),
    (['"é(a"'], r"unterminated group (write \( for the character)", 4),
    (['"a)"'], r"unmatched ')' (write \) for the character)", 3),
    (['"[a"'], r"unterminated class (write \[ for the character)", 2),
    (['"a]"'], r"unmatched ']' (write \] for the character)", 3),
    (['"a}"'], "unmatched '}' (write [}])", 3),
    *(([f'"a{count}"'], COUNT, 3) for count in ("{", "{}", "{,2}", "{2", "{a}", "{1, 2}")),
    (['"a{3,2}"'], "count '{3,2}' decreases", 3),
    (['"{2}"'], "nothing to repeat before '{'", 2),
    (['"^*"'], "nothing to repeat before '*'", 3),
    (['"a*+"'], "double quantifier: '+' follows another (use a group to repeat a repeat)", 4),
    (['"[z-a]"'], "range 'z-a' decreases", 3),
    (['"[a-[:digit:]]"'], "a range cannot end in a named class", 3),
    (['"[:digit:]"'], "a named class goes inside brackets (write [[:digit:]])", 2),
    (['"[[:punct:]]"'], f"unknown class 'punct' (known: {' '.join(CLASSES)})", 3),
    *(([f'"({kind}a)"'], GROUP, 2) for kind in ("?im:", "?-i:", "?=", "?i", "?P<x>")),
    *(
        ([f'"\\{escape}"'], f"invalid escape '\\{escape}' ({advice})", 2)
        for escape, advice in {
            "d": "write [[:digit:]]",
            "s": "write [[:space:]]",
            "w": "write [[:word:]]",
            "D": "write [^[:digit:]]",
            "S": "write [^[:space:]]",
            "W": "write [^[:word:]]",
            "{": "write [{]",
            "}": "write [}]",
            "-": "leave the backslash out",
            **dict.fromkeys(["x", "x4"], r"write \xhh"),
            **dict.fromkeys(["u123", "u{", "u{41"], r"write \uhhhh or \u{h...}"),
            **dict.fromkeys(["ud800", "u{110000}"], "that is not a Unicode character"),
        }.items()
    ),
    (["--bytes", r'"\u0041"'], r"invalid escape '\u' (the target is bytes; write \xhh)", 2),
    (["--longest", '(_, "a", _)'], "a three-part arm cannot be used with --longest", 1),
    (["--longest", '"a+?"'], "a lazy quantifier cannot be used with --longest", 3),
    (["-e", "_", "-e", '"a"'], "arm 1: a catch-all must be the last arm", 1),
    (["-e", '"a"', "-e", '"*"'], "arm 2: nothing to repeat before '*'", 2),
    (['"(a{1000}){1000}"'], TOO_LARGE, 11),
    (['"a{' + "9" * 4000 + '}"'], TOO_LARGE, 3),
    (["-e", '"a{9000}"', "-e", '"b{9000}"'], TOO_LARGE, 1),
    (['"' + "(" * 1000 + "a" + "|)*" * 1000 + '"'], TOO_LARGE, 1),
    (['"' + "(b?" * 400 + ")*" * 400 + '"'], TOO_LARGE, 1),
    (['"' + "a" * 4095 + '"'], "pattern longer than 4096 bytes", 4097),
]

CASES = [
    *(
        Case(["lexmatch", *arguments], joined([line]), joined(rows).replace(b"|", b"\t"), *note)
        for arguments, line, rows, *note in ROWS
    ),
    *(
        Case(
            ["lexmatch", "-e", f'("[[:{name}:]]" "", x)', "-e", f'("[^[:{name}:]]", x)'],
            joined(EACH),
            joined("1\t" if char in members else "2\t" for char in EACH),
            Note("NUL"),
        )
        for name, members in CLASSES.items()
    ),
    *(
        fails(["lexmatch", *arguments], f"pattern compile error: {what} at byte {byte}")
        for arguments, what, byte in ERRORS
    ),
    Case(["lexmatch", '"a."', "f", "-", "--", "-e"], "a2", "a1\na2\n", files={"f": "a1", "-e": ""}),
    Case(["lexmatch", "f", "-e", '"a"'], out="a\n", files={"f": "a\n"}),
    Case(["lexmatch", "--", '"a"'], "a\n", "a\n"),
    fails(["lexmatch"], "missing ARM (see --help)"),
    fails(["lexmatch", "--scan", "--"], "missing ARM (see --help)"),
    fails(["lexmatch", "-e"], "missing ARM after -e"),
    fails(
        ["lexmatch", "-i", '"a"'],
        "unknown option '-i' (to ignore case, write (?i:error), or use dcbox search -i)",
    ),
    fails(["lexmatch", "_", "--help"], "unknown option '--help' (it must be the only argument)"),
]
