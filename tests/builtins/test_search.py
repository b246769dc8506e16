"""`search` against GNU grep, and what it does beyond grep."""

import os
import pty
import subprocess
import tty
from pathlib import Path

import pytest

from dcbox.builtins.search import finder

from cases.text_cases import gz, zipped
from engines import ENGINES, expecting_jobs, on_each_instruction_set, on_engine
from harness import (
    PATIENCE,
    Note,
    built,
    command,
    execute,
    in_process,
    joined,
    next_line,
    raw,
    running,
)

UTF8 = {"LC_ALL": "C.UTF-8"}
ATOMS = [
    *"aabbcAB _-.éÉдДß日",
    *[
        "[ab]",
        "[^a]",
        "[a-c]",
        "[]a]",
        "[^ é]",
        "[дé]",
        "[[:alpha:]]",
        "[[:upper:]_]",
        "[[:space:]]",
    ],
    *[r"\w", r"\W", r"\s", r"\S", r"\."],
]
PLACES = ["^", "$", r"\b", r"\<", r"\>"]
QUANTIFIERS = ["*", "+", "?", "{2}", "{,2}", "{1,}", "{1,3}"]
ALPHABETS = ["ab", "abc  ", "aAbB _-.", "abéÉдД日 ß", "abc" + "x" * 20 + " "]


def needs_gnu_grep():
    if (
        b"GNU" not in execute(["grep", "--version"]).out
        or execute(["grep", "^.$"], "é", UTF8).status
    ):
        pytest.skip("needs GNU grep and the locale C.UTF-8")


def pattern(rng, depth=2):
    """Places stand only at the ends of whole branches, as grep's two engines disagree elsewhere."""

    def item():
        is_group = depth and rng.random() < 0.15
        atom = f"({pattern(rng, depth - 1 if depth < 2 else 1)})" if is_group else rng.choice(ATOMS)
        return atom + (rng.choice(QUANTIFIERS) if rng.random() < 0.25 else "")

    def place(choices):
        return rng.choice(choices) if depth == 2 and rng.random() < 0.15 else ""

    def branch():
        items = "".join(item() for _ in range(rng.choice([1, 1, 2, 3, 5])))
        return place([PLACES[0], *PLACES[2:]]) + items + place(PLACES[1:])

    return "|".join(branch() for _ in range(rng.choice([1, 1, 2, 3])))


def text(rng):
    alphabet = rng.choice(ALPHABETS)
    lines = ("".join(rng.choices(alphabet, k=rng.choice([0, 1, 3, 8, 70]))) for _ in range(99))
    return joined([*lines][: rng.choice([0, 1, 5, 30, 99])])


def drawn_call(rng):
    flags = [flag for flag in "ivwxonclqHh" if rng.random() < (0.05 if flag in "xclq" else 0.25)]
    words = [f"-{''.join(flags)}"] if flags else []
    for option in "mABC":
        if rng.random() < 0.15:
            words += f"-{option}", str(rng.choice([0, 1, 2, 5, 40]))
    if rng.random() < 0.2:
        words.append("-F")
        patterns = ["".join(rng.choices("abAB é_", k=rng.randint(1, 5))) for _ in range(9)]
    else:
        words.append("-E")
        patterns = [pattern(rng) for _ in range(rng.choice([1, 1, 2]))]
    names = [f"f{number}" for number in range(rng.choice([1, 1, 3]))]
    for name in names:
        Path(name).write_bytes(text(rng))
    return [*words, *(word for each in patterns for word in ("-e", each)), *names]


def test_it_equals_grep(seeds, monkeypatch, small_reads):
    needs_gnu_grep()
    monkeypatch.setattr(finder, "_MANY_LITERALS", 4)
    statuses = set()
    for rng in seeds(300):
        argv = drawn_call(rng)
        out, _, status = execute(["grep", *argv], env=UTF8)
        statuses.add(status)
        expected, may_idle = (out, b"", status), status == 1  # -c prints 0 for an empty file.
        at_work = [] if may_idle else ["search"]
        for engine in ENGINES:
            with expecting_jobs(engine, at_work):
                result = on_engine(engine, "search", *argv, may_idle=may_idle)
                assert result == expected, (engine, argv)
        result = on_each_instruction_set("search", *argv, stdin=b"", may_idle=may_idle)
        assert result == expected, argv
        with small_reads(rng, (7, 30, 300)):
            assert on_engine("native", "search", *argv, may_idle=may_idle) == expected, argv
    assert statuses == {0, 1}


@pytest.mark.parametrize("flags", ["-F", "-Fi", "-Fw", "-Fx", "-Fvc", "-Fo"])
def test_thousands_of_fixed_strings(flags, seeds):
    needs_gnu_grep()
    for rng in seeds(1):
        letters = [chr(code) for code in range(33, 127)]
        words = ["".join(rng.choices(letters, k=rng.randint(3, 30))) for _ in range(4000)]
        Path("words").write_bytes(joined(words[:2000]))
        lines = (rng.choice(["", " ", "a"]).join(rng.choices(words, k=n % 3)) for n in range(3000))
        Path("f").write_bytes(
            joined(line.swapcase() if rng.random() < 0.2 else line for line in lines)
        )
        expected = execute(["grep", flags, "-f", "words", "f"], env=UTF8)
        assert expected.out
        with expecting_jobs("native", ["search"]):
            assert on_engine("native", "search", flags, "-f", "words", "f") == expected


def test_a_line_has_no_step_limit():
    line = b"a" * 3_000_000 + b"b\n"
    assert in_process("match", "b", stdin=line).status == 2
    assert in_process("search", "(a|aa)*b$", stdin=line) == (line, b"", 0)


def test_folders_are_searched_in_order_without_links_devices_or_binaries():
    os.makedirs("top/b")
    files = {"top/c": "x3\n", "top/b/z.gz": gz("x2\n"), "top/a": "x1\n".encode("utf-16")}
    for name, data in {**files, "top/bin": "x\0\1\2y\n", "top/zip": zipped("x")}.items():
        Path(name).write_bytes(raw(data))
    os.symlink("c", "top/link")
    os.symlink(".", "top/loop")
    os.mkfifo("top/fifo")
    note = Note(
        "top/bin: a binary file, which is skipped below a folder (name it to have it read); 1 more"
    )
    assert in_process("search", "-r", "x", "top") == (
        b"top/a:x1\ntop/b/z.gz:x2\ntop/c:x3\n",
        note,
        0,
    )
    os.chdir("top/b")
    assert in_process("search", "-rc", "x") == (b"z.gz:1\n", b"", 0)
    assert in_process("search", "-r", "x", "../link") == (b"x3\n", b"", 0)


def test_each_bad_input_gets_a_line_and_the_others_are_searched():
    Path("cut.gz").write_bytes(gz("x1\nx")[:-4])
    Path("good").write_text("x2\n")
    out, err, status = in_process("search", "-h", "x", "gone", "cut.gz", ".", "*.no", "good")
    assert (out, status) == (b"x1\nx2\n", 2)
    assert [line.split(": ")[1] for line in err.decode().splitlines()] == [
        "gone",
        "cut.gz",
        ".",
        "*.no",
    ]
    assert in_process("search", "-q", "x", "gone", "good").status == 0
    assert in_process("pipe", "search", "x", "gone", "good")[::2] == (b"", 2)


@pytest.mark.parametrize(
    "argv", [["search", "-m1", "a"], ["pipe", "match", "a", "::", "search", "-m1", "a"]], ids=str
)
def test_reading_stops_once_there_is_enough(argv):
    with running(command(*argv)) as process:
        process.stdin.write(b"a1\na2\n")
        assert next_line(process.stdout) == b"a1\n"
        assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize(
    "options", [["-nH", "-A1"], ["-o"], ["-cH"], ["-l"], ["-v", "-B1"]], ids=str
)
def test_colours_on_a_terminal_are_greps(options):
    needs_gnu_grep()
    Path("f").write_text("xaé aay\nb\nc\nd\naé\n")

    def on_a_terminal(*argv, env=None):
        screen, terminal = pty.openpty()
        tty.setraw(terminal)
        assert built(*argv, stdout=terminal, stdin=subprocess.DEVNULL, env=env).status == 0
        shown = os.read(screen, 9999)
        os.close(screen)
        os.close(terminal)
        return shown

    argv = [*options, "-E", "a+é?", "f"]
    assert (
        on_a_terminal("search", *argv) == execute(["grep", "--color=always", *argv], env=UTF8).out
    )
    assert on_a_terminal("search", *argv, env={"NO_COLOR": "1"}) == built("search", *argv).out


@pytest.mark.parametrize("flags", ["-F", "-Fi", "-Fiw", "-Fix", "-Fiv"])
def test_many_strings_of_any_length_and_script(flags, seeds, monkeypatch):
    monkeypatch.setattr(finder, "_MANY_LITERALS", 4)
    for rng in seeds(40):
        letters = rng.choice(["abAB@`1", "asSſiıIİ", "aéÉσςΣⱥȺkK\u212a"])  # noqa: RUF001
        shortest = rng.choice([1, 4, 5, 7, 9, 20])
        words = ["".join(rng.choices(letters, k=shortest + rng.randrange(4))) for _ in range(9)]
        Path("words").write_bytes(joined(words))
        parts = [*words, *map(str.swapcase, words), *(x[1:] for x in words), *letters, " ", " "]
        saved = joined("".join(rng.choices(parts, k=rng.randrange(5))) for _ in range(60))
        argv = "search", flags, "-f", "words"
        expected = on_engine("python", *argv, stdin=saved)
        with monkeypatch.context() as patch:
            patch.setattr(finder, "tree_of", None)  # so that no NFA can stand in for the automaton
            assert on_each_instruction_set(*argv, stdin=saved) == expected, words
