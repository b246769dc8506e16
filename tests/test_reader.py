import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcbox.shared import dc_lr

from harness import joined


def read_all(chunks, **options):
    pending = iter(chunks)
    return list(dc_lr.blocks(lambda: next(pending, b""), **options))


def lines_of(blocks):
    found = [(line, terminated) for block, terminated in blocks for line in dc_lr.lines(block)]
    assert all(line.endswith(b"\n") for line, _ in found)
    return [line if terminated else line[:-1] for line, terminated in found]


@given(st.lists(st.text("ab\n\r\0", min_size=1, max_size=9).map(str.encode)), st.integers(1, 12))
def test_same_lines_wherever_reads_split(chunks, read_bytes):
    data = b"".join(chunks)
    *whole, last = data.split(b"\n")
    expected = [line + b"\n" for line in whole] + ([last] if last else [])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dc_lr, "READ_BYTES", read_bytes)
        for reads in chunks, [data], [bytes([byte]) for byte in data]:
            assert lines_of(read_all(reads)) == expected


def test_a_block_is_handed_out_before_the_next_read():
    reads = [b"c\n", b"a\nb"]
    blocks = dc_lr.blocks(reads.pop)
    assert (next(blocks), reads) == ((b"a\n", True), [b"c\n"])


def test_a_line_longer_than_a_read_is_a_block_of_its_own():
    long = b"a" * dc_lr.READ_BYTES
    assert read_all([long, b"a\nb\n"]) == [(long + b"a\n", True), (b"b\n", True)]


def test_the_line_limit_is_inclusive_and_leaves_out_the_newline():
    assert lines_of(read_all([b"ab", b"cd\n", b"abcd"], limit=4)) == [b"abcd\n", b"abcd"]
    with pytest.raises(dc_lr.LineTooLongError):
        read_all([b"ab", b"cde\n"], limit=4)


def test_an_overlong_line_is_refused_without_reading_on():
    reads = [b"abc"] * 5
    with pytest.raises(dc_lr.LineTooLongError):
        list(dc_lr.blocks(reads.pop, limit=4))
    assert len(reads) == 3


@given(st.lists(st.integers(0, 9)), st.integers(-1, 9))
def test_by_length_sets_long_lines_apart(lengths, longest):
    block = joined("a" * length for length in lengths)
    parts = list(dc_lr.by_length(block, longest))
    assert b"".join(part for part, _ in parts) == block
    for part, short in parts:
        lines = part.splitlines()
        assert all((len(line) <= longest) == short for line in lines)
        assert len(lines) == 1 or (short and lines)
