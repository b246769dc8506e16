"""The language of `filter` and its parse errors."""

from harness import fails, selects

QUOTING = "(if the shell ate a $N, put EXPR in single quotes)"
NO_OPERAND = "missing operand: expected a comparison such as $1 == 2"
NO_OPERATOR = "expected one of == != < <= > >= after an operand"
HUGE = "9" * 100_000

# expression, rows for which it is true, rows for which it is false
MATCHES = [
    ("$2 > 25", ["ann\t26", "bo\t100\tx"], ["cy\t25", "di\t3"]),
    ("$2 > 25 && $3 > 83", ["a\t26\t84"], ["a\t26\t83", "a\t25\t84"]),
    ('$1 == "ERROR"', ["ERROR", "ERROR\tx"], ["error", "ERRORS", "x\tERROR"]),
    ("$1 == 5", ["5", "+5", "005"], ["4", "-5", "55"]),
    ("$1 != 5", ["4", "x", ""], ["5", "05"]),
    ("$1 < 5", ["4", "-10"], ["5", "10"]),
    ("$1 <= 5", ["5", "-0"], ["6", "10"]),
    ("$1 >= -10", ["-10", "-9", "0", "+3"], ["-11", "-100"]),
    ("5 < $1", ["10"], ["5"]),
    ("$1 < $2", ["9\t10", "a\tb", "-2\t-1", "10\t9a"], ["10\t9", "b\ta", "07\t7"], "integer"),
    ("$1 == $2", ["07\t+7", "a\ta", "", "-0\t0"], ["a\tA", "1"]),
    ("1 == 1", ["", "a"], []),
    ('"10" < "9"', [], ["a"]),
    # What is an integer, and what is text
    ('$1 == "007"', ["7", "+07"], ["70"]),
    ("$1 == 0", ["0", "-0", "+00"], ["", "-", "+", "--0", "+-0"]),
    ("$1 == 10", ["0000010"], ["8", "0xA", "\u0661\u0660"]),
    ("$1 < 007", ["6", "0", "00!"], ["00a", "1a"], "integer"),
    ("$2 > 25", ["name\tage"], ["a\t", "a"], "integer"),
    ("$2 < 25", ["a\t", "a", ""], ["a\tNA"], "integer"),
    (f"$1 > {'9' * 4000}", [HUGE, "1" + "0" * 4000], ["9" * 4000, "-" + HUGE]),
    ("$1 < $2", [f"{HUGE}\t1{HUGE}", f"-1{HUGE}\t-{HUGE}"], [f"{HUGE}\t0{HUGE}"]),
    ('$1 > "z"', [b"\xff", "é", "za"], ["Z", "z", "a"]),
    ('$1 < "a"', ["", b"\0", "B"], ["a"]),
    ('$1 > "a"', [b"a\x01"], ["a\tz"]),
    ('$1 == "a\tb"', [], ["a\tb"]),
    ('$1 < "a\tb"', ["a\tc", b"a\x01"], ["a b"]),
    ('$1 == "a\nb"', [], ["a", "b"]),
    (r'$1 == "a\"b\\"', ['a"b\\'], ["ab"]),
    ('$1 == ".*"', [".*"], ["a"]),
    (b'$1 == "\xff"', [b"\xff"], [b"\xfe"]),
    # Fields
    ('$2 == ""', ["a\t\tc", "a", "", "a\t"], ["\tb"]),
    ('$3 != ""', ["\t\tc"], ["a\tb", "a\tb\t\td"]),
    ("$01 == 1", ["1"], ["2\t1"]),
    ('$99999999999999999999 == ""', ["a\tb"], []),
    ("$300 == 1", ["\t" * 299 + "1"], ["\t" * 298 + "1", "\t" * 300 + "1"]),
    # Logic
    ("$1 == 1 || $2 == 1 && $3 == 1", ["1\t0\t0", "0\t1\t1"], ["0\t1\t0"]),
    ("($1 == 1 || $2 == 1) && $3 == 1", ["1\t0\t1"], ["1\t0\t0"]),
    ("!$1 == 2", ["1"], ["2"]),
    ("!$1 == 1 && $2 == 1", ["0\t1"], ["0\t0", "1\t1"]),
    ("!($1 == 1 && $2 == 1)", ["0\t0", "1\t0"], ["1\t1"]),
    ("!!$1==1", ["1"], ["2"]),
    (" \t$1\n==\r1\v\f", ["1"], ["2"]),
    ("$1>-1&&$1<1", ["0"], ["1", "-1"]),
    # The limits are inclusive, at any depth.
    ("$1 == 1".ljust(4096), ["1"], ["2"]),
    ("!" * 2045 + "$1==1", ["2"], ["1"]),
    ("(" * 1022 + "!$1==1" + ")" * 1022, ["2"], ["1"]),
    ("$1>0&&(1>2||" * 200 + "$2==1" + ")" * 200, ["1\t1"], ["1\t2", "0\t1"]),
    ("||".join(f"$1=={n}" for n in range(450)), ["449", "0"], ["450"]),
]

# expression, what is wrong, at which byte
ERRORS = [
    ("", f"empty expression {QUOTING}", 1),
    ("  ", f"empty expression {QUOTING}", 1),
    ("$1 == 1".ljust(4097), "expression longer than 4096 bytes", 4097),
    (" " * 4097, "expression longer than 4096 bytes", 4097),
    ("!" * 2046 + "$1==1", "more than 2048 tokens", 2051),
    ("$0 == 1", "invalid field '$0' (fields start at $1)", 1),
    ("$00 == 1", "invalid field '$00' (fields start at $1)", 1),
    ("$ == 1", "invalid field '$' (write $ and a number, such as $1)", 1),
    ("$NF == 1", "invalid field '$NF' (write $ and a number, such as $1)", 1),
    ("$-1 == 1", "invalid field '$-1' (write $ and a number, such as $1)", 1),
    ("$1", NO_OPERATOR, 3),
    ("($1) == 2", NO_OPERATOR, 4),
    ("$1 $2", NO_OPERATOR, 4),
    ("1 < $2 < 5", "comparisons do not chain (join them with &&)", 8),
    (" > 25", f"missing operand before '>' {QUOTING}", 2),
    ("$1 >", f"missing operand after '>' {QUOTING}", 5),
    ("$1 == !2", f"missing operand after '==' {QUOTING}", 7),
    ("$1 == 1 &&", NO_OPERAND, 11),
    ("|| $1 == 1", NO_OPERAND, 1),
    ("()", NO_OPERAND, 2),
    ("!", NO_OPERAND, 2),
    ("$1 == 1 $2 == 2", "expected && or || after a comparison", 9),
    ("($1 == 1", "unclosed '('", 1),
    ("$1 == 1)", "unmatched ')'", 8),
    ('$1 == "a', "unterminated string", 7),
    ('$1 == "a\\', "unterminated string", 7),
    (r'$1 == "\t"', r"""invalid escape '\t' (only \" and \\ exist)""", 8),
    ("$1 = 1", "unexpected '=' (write == to compare)", 4),
    ("$1 <> 1", "unexpected '<>' (write !=)", 4),
    ("$1 == 1 & $2 == 1", "unexpected '&' (write &&)", 9),
    ("$1 == 1 and $2 == 1", "unexpected 'and' (write &&)", 9),
    ("$1 == 1 OR $2 == 1", "unexpected 'OR' (write ||)", 9),
    ("$1 ~ /a/", "unexpected '~' (filter has no regexes; use match)", 4),
    ("$1 == 'a'", 'unexpected single quote (strings take double quotes: "text")', 7),
    ("$1 == ERROR", """bare word 'ERROR' (write "ERROR" for a string, or $N for a field)""", 7),
    (
        "$1 > 1.5",
        "'1.5' is not an integer (dcbox ask --where takes the same EXPR, with decimals)",
        6,
    ),
    ("$1==\u201ca", """unexpected '\u201c' (strings take straight double quotes: "text")""", 5),
    ("$1 > 0x1", """'0x1' is not an integer (write digits only, or "0x1" to compare as text)""", 6),
    ("$1 > +5", "unexpected '+' (write 5)", 6),
    ("$1 + 1 > 5", "unexpected '+' (there is no arithmetic)", 4),
]

CASES = [
    *(selects("filter", *row) for row in MATCHES),
    *(
        fails(["filter", source], f"expression parse error: {what} at byte {byte}")
        for source, what, byte in ERRORS
    ),
]
