"""The built file: its names, help, --install and environment variables."""

import os
import shutil
import sys

import pytest

from dcbox.multicall.applets import APPLETS

from harness import BUILT, ZIPAPP, assert_one_line, built, execute


@pytest.mark.parametrize("make", [os.symlink, os.link, shutil.copy])
def test_runs_under_an_applets_name(make):
    shutil.copy(BUILT, "dcbox")
    make("dcbox", "match")
    assert execute(["./match", "b"], "a\nb\n") == (b"b\n", b"", 0)


def test_takes_the_applet_from_its_first_argument_under_any_other_name():
    shutil.copy(BUILT, "tool")
    shutil.copy(ZIPAPP, "tool.pyz")
    for words in ["./tool"], [sys.executable, "tool.pyz"]:
        assert execute([*words, "filter", "$1 > 1"], "1\n2\n") == (b"2\n", b"", 0)
        assert_one_line(execute([*words, "filter"]), "filter: missing EXPR")


@pytest.mark.parametrize("applet", APPLETS)
def test_help_fits_one_screen(applet):
    out, err, status = built(applet, "--help")
    assert (err, status) == (b"", 0)
    assert out.startswith(f"usage: {applet} ".encode())
    assert b"Exit status" in out
    assert b"Examples" in out
    assert len(out.splitlines()) <= 24
    assert max(map(len, out.splitlines())) <= 80


def test_the_main_help_lists_every_applet():
    out, err, status = built("--help")
    assert (err, status) == (b"", 0)
    assert all(f"\n  {applet} ".encode() in out for applet in APPLETS)


def test_install_makes_working_links_and_is_safe_to_repeat():
    for _ in range(2):
        assert built("--install", "new/bin") == (b"", b"", 0)
    assert sorted(os.listdir("new/bin")) == ["filter", "match"]
    assert execute(["new/bin/match", "a"], "a\n") == (b"a\n", b"", 0)


def test_install_links_only_the_applets_named():
    assert built("--install", "bin", "filter", "filter") == (b"", b"", 0)
    assert os.listdir("bin") == ["filter"]


@pytest.mark.parametrize("obstacle", [os.mkdir, os.mkfifo, lambda path: os.symlink("gone", path)])
def test_install_replaces_nothing(obstacle):
    obstacle("filter")
    before = os.lstat("filter")
    assert_one_line(built("--install", "."), "dcbox: ./filter: exists")
    assert (os.listdir(), os.lstat("filter").st_ino) == (["filter"], before.st_ino)


def test_install_into_a_file(tmp_path):
    (tmp_path / "bin").touch()
    assert_one_line(built("--install", "bin"), "dcbox: bin: File exists")


@pytest.mark.parametrize(
    "setting", ["ENGINE=dfa", "JOBS=0", "JOBS=-1", "JOBS=two", "JOBS=1.5", "NOTES=no"]
)
def test_a_bad_variable_is_a_usage_error(setting):
    name, value = f"DCBOX_{setting}".split("=")
    assert_one_line(built("match", "a", stdin="a\n", env={name: value}), f"match: {name} must be")


@pytest.mark.parametrize(
    "setting",
    [
        "ENGINE=reference",
        "ENGINE=python",
        pytest.param("ENGINE=native", marks=pytest.mark.needs_kernel),
        "ENGINE=",
        "JOBS=1",
        "JOBS=" + "9" * 50,
        "NOTES=0",
        "NOTES=1",
    ],
)
def test_a_good_variable_changes_nothing(setting):
    name, value = f"DCBOX_{setting}".split("=")
    assert built("match", "a", stdin="a\nb\n", env={name: value}) == (b"a\n", b"", 0)


@pytest.mark.parametrize(
    "env", [{"LC_ALL": "C"}, {"LC_ALL": "C.UTF-8"}, {"LC_ALL": "POSIX", "PYTHONUTF8": "0"}]
)
def test_arguments_are_bytes_in_every_locale(env):
    line = b"\xc3\xa9\xff\n"
    assert built("match", b"^\xc3.\xff$", stdin=line, env=env) == (line, b"", 0)
