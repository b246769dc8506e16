"""The kernel inflates what zlib does, and stops at the same byte with the same complaint."""

import gzip
import zlib

import pytest

from dcbox.shared.errors import InputError
from dcbox.shared.run.engines import kernel
from dcbox.shared.text import native_gzip
from dcbox.shared.text.members import new_member

from engines import on_engine
from harness import slow

pytestmark = pytest.mark.needs_kernel
STRATEGIES = [zlib.Z_DEFAULT_STRATEGY] * 3 + [zlib.Z_FIXED, zlib.Z_HUFFMAN_ONLY, zlib.Z_RLE]


def contents(rng):
    """Bytes of which some are very rare, so that codes get long, with matches of every reach."""
    data = bytearray()
    for _ in range(rng.choice([0, 1, 9, 300])):
        if data and rng.random() < 0.6:
            distance = rng.randint(1, min(len(data), rng.choice([3, 40, 33000])))
            data += (data[-distance:] * (999 // distance + 1))[: rng.choice([3, 20, 258, 999])]
        else:
            data += bytes(
                min(int(rng.expovariate(0.5)) ** 2, 255) for _ in range(rng.randrange(99))
            )
    return bytes(data)


def packed(rng):
    level, memory = rng.choice([0, 1, 6, 9]), rng.choice([1, 8])
    packer = zlib.compressobj(level, zlib.DEFLATED, 31, memory, rng.choice(STRATEGIES))
    parts = [packer.compress(contents(rng)) + packer.flush(zlib.Z_SYNC_FLUSH) for _ in range(2)]
    return b"".join([*parts, packer.compress(contents(rng)), packer.flush(), b"rest"])


def damaged(rng, data):
    data = bytearray(data)
    at = rng.choice([rng.randrange(10, len(data)), rng.randrange(10, min(len(data), 40)), -6, -9])
    data[at] ^= rng.choice([1 << rng.randrange(8), rng.randrange(256)])
    return bytes(data[: rng.choice([len(data), rng.randint(10, len(data))])])


def outcome(member, bites):
    """The output, and then what follows the member, or the complaint."""
    output = bytearray()
    try:
        for at, bite in enumerate(bites):
            for piece in member.feed(bite, 1 << 16):
                output += piece
            if member.rest is not None:
                return output, member.rest + b"".join(bites[at + 1 :])
    except InputError as error:
        return output, error.what
    return output, None


@pytest.mark.parametrize("is_best", [*slow(False), True])
def test_it_equals_zlib(is_best, seeds, monkeypatch):
    kernel().loops.choose(is_best)
    complaints = set()
    for rng in seeds(1200):
        monkeypatch.setattr(native_gzip, "STEP_BYTES", rng.choice([1, 20_000, 128 << 10]))
        data = packed(rng) if rng.random() < 0.2 else damaged(rng, packed(rng))
        size = rng.choice([1 if len(data) < 999 else 99, 999, len(data)])
        bites = [data[:10], *(data[at : at + size] for at in range(10, len(data), size))]
        expected = outcome(new_member("gzip"), [data])
        assert outcome(native_gzip.NativeGzip(10), bites) == expected
        complaints.add(expected[1] if isinstance(expected[1], str) else "")
    kernel().loops.choose(True)
    assert len(complaints) > 7


@pytest.mark.parametrize(
    ("flags", "fields", "size"),
    [
        (0, b"", 10),
        (8, b"name\0", 15),
        (4 | 8 | 16, b"\2\0\0\0n\0c\0", 18),
        (2, (zlib.crc32(b"\x1f\x8b\x08\2" + bytes(6)) & 0xFFFF).to_bytes(2, "little"), 0),
        (32, b"", 0),
    ],
)
def test_a_header(flags, fields, size):
    header = b"\x1f\x8b\x08" + bytes([flags]) + bytes(6) + fields
    assert native_gzip.header_size(header) == size
    assert native_gzip.header_size(header[:-1]) == 0
    saved = (header + gzip.compress(b"a line\n" * 99999)[10:]) * 2
    assert on_engine("native", "text", stdin=saved) == on_engine("python", "text", stdin=saved)


def test_a_gzip_file_goes_to_the_kernel(monkeypatch):
    monkeypatch.setattr("dcbox.shared.text.members._Gzip.feed", None)
    assert on_engine("native", "text", stdin=gzip.compress(b"a\n") * 2) == (b"a\na\n", b"", 0)
