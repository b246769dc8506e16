"""Packed files through the built file: what follows them, what they hide, and scarce resources."""

import io
import random
import resource
import shutil
import tarfile
from pathlib import Path

import pytest

from harness import built, execute, one_in


def packed(program, data, *options):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    return execute([program, *options], data).out


@pytest.mark.parametrize("tail", [b"\0" * 3, b"\0" * 512, b"more text\n", b"B"])
@pytest.mark.parametrize("program", ["bzip2", "xz", "zstd"])
def test_what_follows_is_judged_as_by_the_own_program(program, tail):
    saved = packed(program, b"a\n") * 2 + tail
    own, result = execute([program, "-dc"], saved), built("text", stdin=saved)
    assert (result.out, result.status) == (b"a\na\n", 2 if own.status else 0)
    assert bool(result.err) == bool(own.err)


@pytest.mark.parametrize("program", one_in(4, ["gzip", "bzip2", "xz", "zstd"]))
def test_packed_archives_and_binaries_are_skipped_below_a_folder(program):
    noise = random.Random(1).randbytes(700_000)
    with tarfile.open(fileobj=(tar := io.BytesIO()), mode="w") as archive:
        member = tarfile.TarInfo("needle")
        member.size = len(noise)
        archive.addfile(member, io.BytesIO(noise))
    Path("archive").write_bytes(packed(program, tar.getvalue()))
    Path("binary").write_bytes(packed(program, b"needle\0\1\n"))
    Path("long").write_bytes(packed(program, noise.hex("\n", 40).encode() + b"\nneedle\n"))
    Path("short").write_bytes(packed(program, b"needle\n"))
    result = built("search", "-r", "needle")
    assert (result.out, result.status) == (b"long:needle\nshort:needle\n", 0)
    assert b"a binary file" in result.err


def test_damage_below_a_folder_is_still_an_error():
    Path("cut").write_bytes(packed("xz", b"needle\n")[:-4])
    result = built("search", "-r", "needle")
    assert (result.out, result.status) == (b"cut:needle\n", 2)


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


@pytest.mark.parametrize("most", [6, 7, 8, 9])
def test_a_lack_of_descriptors_is_named(most):
    limit = limited(resource.RLIMIT_NOFILE, most)
    result = built("text", stdin=packed("zstd", b"a\n"), preexec_fn=limit)
    assert result.out == b"a\n" or b"Too many open files" in result.err


def test_a_lack_of_memory_is_named():
    saved = packed("xz", b"a\n", "--lzma2=preset=0,dict=192MiB")
    result = built("text", stdin=saved, preexec_fn=limited(resource.RLIMIT_AS, 150 << 20))
    assert result.err.endswith((b"out of memory\n", b"(cannot allocate memory)\n"))
