"""What `./build.sh release` makes."""

import bz2
import lzma
import os
import shutil
import stat
import subprocess

import pytest

from dcbox.multicall.applets import APPLETS

from harness import ROOT, Note, assert_one_line, copy_checkout, execute, joined, require

MACHINES = ["x86_64", "aarch64"]
PROGRAMS = ["dcbox", *(f"dcbox-linux-{machine}" for machine in MACHINES)]
LINES = joined(f"line {n},{n * n}" for n in range(50_000))


def modes(folder):
    return {str(x.relative_to(folder)): stat.S_IMODE(x.stat().st_mode) for x in folder.rglob("*")}


def test_it_holds_just_these_files_and_their_sums(release):
    pages = [f"man/man1/{name}.1" for name in ("dcbox", *APPLETS)]
    others = [*pages, "completion/dcbox.bash", "completion/_dcbox"]
    assert modes(release) == {
        **dict.fromkeys([*PROGRAMS, "man", "man/man1", "completion"], 0o755),
        **dict.fromkeys([*others, "SHA256SUMS"], 0o644),
    }
    checked = execute(["sha256sum", "-c", "SHA256SUMS"], cwd=release)
    assert checked == (joined(f"{name}: OK" for name in sorted(PROGRAMS + others)), b"", 0)
    assert all(path.stat().st_size < 10_000_000 for path in release.glob("dcbox-linux-*"))


def test_it_is_the_same_from_another_folder_and_umask(release, tmp_path):
    checkout = copy_checkout(tmp_path, with_kernels=True)
    for python in ROOT.glob(".cache/python*"):
        os.symlink(python, checkout / ".cache" / python.name)
    subprocess.run([checkout / "build.sh", "release"], check=True, umask=0o077)
    again = checkout / "dist/release"
    assert (again / "SHA256SUMS").read_text() == (release / "SHA256SUMS").read_text()
    assert modes(again) == modes(release)


def test_what_is_missing_is_named():
    os.mkdir("bin")
    for tool in "dirname", "uname", "sed", "tr", "mktemp", "rm":
        os.symlink(shutil.which(tool), f"bin/{tool}")
    result = execute([ROOT / "build.sh", "release"], env={"PATH": os.path.abspath("bin")})
    assert_one_line(result, "build.sh: a release needs Debian 12; run: apt-get install gcc", 1)


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize("name", ["bzip2", "xz", "lzma", "zstd"])
def test_a_static_file_unpacks_by_itself(machine, name, release):
    require(f"qemu-{machine}-static")
    require("zstd")
    packed = {
        "bzip2": lambda: bz2.compress(LINES, 1),
        "xz": lambda: lzma.compress(LINES),
        "lzma": lambda: lzma.compress(LINES, lzma.FORMAT_ALONE),
        "zstd": lambda: execute(["zstd"], LINES).out,
    }[name]()

    def text(saved):
        words = [shutil.which(f"qemu-{machine}-static"), release / f"dcbox-linux-{machine}", "text"]
        return execute(words, saved, {"PATH": ""})

    assert text(packed * 2) == (LINES * 2, b"", 0)
    faults = {packed[:-20]: "cut short", packed + b"and some text\n" * 9: "damaged"}
    if name == "bzip2":  # whose own program passes over what follows
        assert text(faults.popitem()[0]) == (LINES, Note("passed over"), 0)
    for saved, fault in faults.items():
        result = text(saved)
        assert_one_line(result, "text: standard input: line ")
        assert fault.encode() in result.err
        assert LINES.startswith(result.out) and len(result.out) > len(LINES) // 2


COMPLETIONS = {
    "dcbox ta": "tally",
    "dcbox --ver": "--version",
    "tally --per": "--percentile",
    "dcbox rows --format log": "logfmt log",
    "dcbox pipe text f :: se": "search",
    "dcbox pipe text f :: tally --sort ": "key count",
    "ask --hav": "--having",
    "dcbox ask f --as t": "table tsv",
    "search --ign": "--ignore-case",
    "dcbox text ": "files",
}
SHELLS = {
    "bash": """
        source {}/dcbox.bash
        COMP_POINT=${{#COMP_LINE}} COMP_WORDS=("${{COMP_LINE##* }}") COMP_CWORD=0
        _dcbox; echo "${{COMPREPLY[*]:-files}}"
    """,
    "zsh": """
        compadd() {{ shift; print -- ${{(M)@:#$PREFIX*}} }}
        _files() {{ print files }}
        words=("${{(@s: :)COMP_LINE}}"); CURRENT=$#words; PREFIX=$words[-1]
        fpath=({}); autoload _dcbox; _dcbox
    """,
}


@pytest.mark.parametrize("shell", SHELLS)
@pytest.mark.parametrize("line", COMPLETIONS)
def test_completion(shell, line, release):
    require(shell)
    script = SHELLS[shell].format(release / "completion")
    result = execute([shell, "-c", script], env={"COMP_LINE": line})
    assert result == (joined([COMPLETIONS[line]]), b"", 0)
