"""The names that fit a pattern, against those that a shell finds."""

import os
import shutil
from pathlib import Path

import pytest

from dcbox.shared.names import names_that_fit

from harness import execute, in_process

NAMES = ["a", "ab", "a*", "é", "É", "1", "a1", ".a", "]", "-a", "[a", "!", "d/a", "d/.b", "e/a"]
PIECES = [*"a1é**??/", "[a-z]", "[!a]", "[^é]", "[]]", "[a-]", "\\*", "\\[", "d/", ".a", "[[.a.]]"]
PIECES += [f"[[:{name}:]]" for name in ("digit", "alpha", "upper", "punct")]


def test_a_pattern_finds_what_a_shell_does(seeds):
    if not shutil.which("bash"):
        pytest.skip("needs bash")
    for name in NAMES:
        Path(name).parent.mkdir(exist_ok=True)
        Path(os.fsdecode(name.encode())).touch()
    patterns = ["".join(rng.choices(PIECES, k=rng.randint(1, 3))) for rng in seeds(2000)]
    patterns = [x for x in patterns if not x.startswith("/") and "//" not in x]
    script = "".join(
        f'for x in {x}; do [ -e "$x" ] && printf "%s " "$x"; done; echo\n' for x in patterns
    )
    lines = execute(["bash"], script, {"LC_ALL": "C.UTF-8"}).out.splitlines()
    assert [names_that_fit(x.encode()) for x in patterns] == [sorted(x.split()) for x in lines]


def test_many_stars_take_little_time():
    Path("a" * 250).touch()
    assert names_that_fit(b"*a" * 100 + b"*b") == []


@pytest.mark.parametrize("applet", [["text"], ["ask"], ["search", "-r", "a"]])
def test_a_folder_that_cannot_be_listed_is_named(applet, monkeypatch):
    def refusing(function):
        def call(path, *rest):
            if os.fsencode(path).rstrip(b"/") == b"d":
                raise PermissionError(13, "Permission denied")
            return function(path, *rest)

        return call

    os.mkdir("d")
    for name in "listdir", "scandir", "open":  # since root may list any folder
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    result = in_process(*applet, "d/*.log")
    monkeypatch.undo()
    assert result.status == 2
    assert result.err.endswith(b": Permission denied\n")
