"""The static flavour: the same answers, with nothing else on the machine."""

import encodings
import os
import re
import shutil
from pathlib import Path

import pytest

from everywhere import failures, jailed, rerun, results, results_in_jail, some_cases, started_by
from harness import (
    ROOT,
    STATIC,
    ZIPAPP,
    assert_one_line,
    copy_checkout,
    execute,
    needs_root,
    paste_readme,
)

MODULES = set((STATIC.parent / "modules.txt").read_text().split())


def test_the_tests_of_the_built_file():
    """With only some rows of the case tables, as the next test has them all."""
    rerun("tests/builtins/test_cases.py::test_built_file", with_slow=False, BUILT=STATIC)
    rerun("tests/multicall", BUILT=STATIC)


@needs_root
def test_alone_in_a_read_only_root(tmp_path):
    shutil.copy(STATIC, tmp_path)
    tmp_path.chmod(0o755)
    assert jailed(tmp_path, "--engine")[0].startswith(b"native")
    assert failures(results_in_jail(tmp_path)) == []
    os.mkdir("bin")
    os.chmod("bin", 0o777)
    assert jailed(tmp_path, "--install", "bin") == (b"", b"", 0)
    assert os.readlink("bin/match") == "/dcbox"


@pytest.mark.parametrize("engine", ["python", "reference"])
def test_the_other_engines(engine, tmp_path):
    run = started_by(STATIC, env={"DCBOX_ENGINE": engine})
    assert failures(results(run, tmp_path, cases=some_cases(4))) == []


def test_python_variables_and_files_are_ignored(tmp_path):
    shutil.copy(STATIC, "dcbox")
    for name in "sitecustomize.py", "os.py", "dcbox._pth", "pyvenv.cfg":
        (tmp_path / name).write_text("import nothing_of_this_name\n")
    names = "HOME PATH STARTUP INSPECT VERBOSE MALLOC HASHSEED IOENCODING UTF8 WARNINGS DEVMODE"
    names += " PROFILEIMPORTTIME TRACEMALLOC FAULTHANDLER PLATLIBDIR INTMAXSTRDIGITS EXECUTABLE"
    env = {f"PYTHON{name}": str(tmp_path) for name in names.split()}
    assert execute(["./dcbox", "match", "é"], "é\na\n", env) == ("é\n".encode(), b"", 0)


def test_a_directory_as_stdin():
    folder = os.open(".", os.O_RDONLY)
    assert_one_line(execute([STATIC, "match", "a"], folder), "match: standard input: Is a dir")
    os.close(folder)


def test_it_has_every_module_that_a_run_of_the_zipapp_imports(tmp_path):
    """Those that the sources name are found by the build. This catches what they bring in later."""
    start = ["/usr/bin/python3", "-ISXimporttime", ZIPAPP]
    imported = set()
    for case, result in results(started_by(*start, env={"DCBOX_ENGINE": "python"}), tmp_path):
        if "this Python has no text" in str(case.err):
            continue  # A refused codec need not be there.
        log = result.err.decode(errors="replace").partition(" dcbox\n")[2]
        imported.update(re.findall(r"(?m)^import time:.*\| +(\S+)$", log))
    assert {"dcbox.builtins.spans", "re", "bisect"} <= imported
    assert {x for x in imported - MODULES if "json" not in x} == set()  # json_syntax.py stands in


def test_it_has_the_codec_of_each_single_byte_and_utf_encoding():
    files = Path(encodings.__file__).parent.glob("*.py")
    tables = [path.stem for path in files if "charmap_decode(input" in path.read_text()]
    names = {*tables, "ascii", "latin_1", "utf_7", "utf_8_sig", "utf_16", "utf_32_be"} - {"charmap"}
    assert len(names) > 70
    for name in names:
        saved = "a é да\n".encode(name, "ignore")
        result = execute([STATIC, "text", "--encoding", name], saved)
        assert result == execute([ZIPAPP, "text", "--encoding", name], saved)
        assert result.status == 0, name


def test_what_it_lacks_is_named():
    assert_one_line(execute([STATIC, "text", "--encoding=gbk"]), "text: this Python has no text")


def test_it_is_small_and_reproducible(tmp_path):
    assert STATIC.stat().st_size < 10_000_000
    checkout = copy_checkout(tmp_path, with_kernels=True)
    paste_readme(checkout)
    assert (checkout / "dist/static/dcbox").read_bytes() == STATIC.read_bytes()


def test_a_missing_package_is_named():
    os.mkdir("bin")
    for tool in "dirname", "uname", "sed", "mktemp", "ln", "rm", "env":
        os.symlink(shutil.which(tool), f"bin/{tool}")
    result = execute([ROOT / "build.sh", "static"], env={"PATH": os.path.abspath("bin")})
    assert_one_line(result, "build.sh: for the static flavour, run: apt-get install gcc", 1)
