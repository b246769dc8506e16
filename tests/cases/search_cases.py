from .text_cases import gz
from harness import Case, Note, fails

LOG = "a1\nb\nA2\nc\nd\ne\na3\n"
FILES = {"one": "a1\nz\n", "two": gz("a2\r\n"), "words": "z\r\nA2\r\n", "none": ""}


def gives(options, out, saved=LOG, **rest):
    return Case(["search", *options.split(" ")], saved, out, **rest)


def refuses(pattern, what, byte):
    return fails(["search", pattern], f"pattern compile error: {what} at byte {byte}")


CASES = [
    gives("a", "a1\na3\n"),
    gives("z", ""),
    gives("-inA1 a", "1:a1\n2-b\n3:A2\n4-c\n--\n7:a3\n"),
    gives("a --ignore-case --before-context=1 --max-c 2", "a1\nb\nA2\n"),
    gives("-vc [0-9]", "4\n"),
    gives("-c z", "0\n", status=1),
    gives("-q a", "", status=0),
    gives("-m0 a", ""),
    gives("-e b -e ^c", "b\nc\n"),
    gives("-x a|b", "b\n"),
    gives("-F a.", "a.\n", "ab\na.\n"),
    gives("-H -- -a", "(standard input):-a\n", "-a\n"),
    gives("a one two", "one:a1\ntwo:a2\n", files=FILES),
    gives("a [ot]*", "one:a1\ntwo:a2\n", files=FILES),
    gives("-h a one two", "a1\na2\n", files=FILES),
    gives("-l z one two", "one\n", files=FILES),
    gives("-f words", "A2\n", files=FILES),
    gives("-f none", "", files=FILES),
    # The files that text reads
    gives("^b$", "b\n", "a\r\n\x1b[1mb\x1b[m\r\n".encode("utf-16")),
    gives("--encoding cp1251 -i ДА", "да\n", "да\n".encode("cp1251")),
    gives("é", "é\n", b"\xe9\n", err=Note("Windows-1252")),
    gives("e\u0301", "é\n", "é\n"),
    gives("a.$", "a \n", "a \na\n"),
    # Patterns
    gives(r"-o \d{2,3}|a|ab|abc", "123\n45\nabc\n", "12345 abcd 6\n"),
    gives("-o x*", "", "ab\n", status=0),
    gives(r"-o \Bb\B|\t", "b\n\t\n", "abc b\t\n"),
    gives("-ow é+", "éé\n", "aé éé é_\n"),
    gives("-ic ſς", "2\n", "SΣ\nsσ\nsx\n"),  # noqa: RUF001
    gives("^.$", "日\n", "日\n日本\n"),
    gives("a{|{1|a{x}", "a{\n{1\n", "a{\n{1\na\n"),
    gives(r"[\]a)", "\\a)\n", "\\a)\n]a)\n"),
    gives("[[.-.][=a=]]", "-\na\n", "-\na\nb\n"),
    refuses(r"(a)\1", "there are no back-references, as they cannot be matched in linear time", 4),
    refuses("a(?!b)", "there are no look-arounds (a second pattern can select further)", 2),
    refuses("(?i)a", "'(?i' is Perl's (give -i)", 1),
    refuses("[:digit:]", "a named class goes inside brackets (write [[:digit:]])", 1),
    refuses("é[z-a]", "range 'z-a' decreases", 4),
    refuses("a{3,2}", "count '{3,2}' decreases", 2),
    refuses("a{99999}", "count '{99999}' is over 32767", 2),
    refuses("(a{9999}){9999}", "pattern needs over 3145728 instructions", 10),
    # The command line
    fails(["search"], "missing PATTERN (see --help)"),
    fails(
        ["search", "-iP", "a"], r"unknown option '-P' (patterns are always extended, and have \d)"
    ),
    fails(["search", "a", "-A"], "missing value after -A"),
    fails(["search", "-Ax", "a"], "-A takes a number of lines, not 'x'"),
    fails(["search", "-f", "gone"], "gone: No such file or directory"),
    fails(
        ["search", "a", "gone", "one"],
        "gone: No such file or directory",
        out="one:a1\n",
        files=FILES,
    ),
]
