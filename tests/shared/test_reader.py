import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcbox.shared import dc_lr
from dcbox.shared.errors import Error


def lines_of(reads, margin=0, **options):
    cutter = dc_lr.Lines(**options)
    blocks = [bytes(cutter.cut(dc_lr.Piece(bytearray(margin) + d, margin))) for d in reads]
    found = [line for block in blocks for line in dc_lr.lines(block)]
    assert all(line.endswith(b"\n") for line in found)
    return found + list(filter(None, [bytes(cutter.rest()[:-1])]))


@given(st.lists(st.text("ab\n\r\0", min_size=1, max_size=9).map(str.encode)), st.integers(0, 12))
def test_same_lines_wherever_reads_split(chunks, margin):
    data = b"".join(chunks)
    *whole, last = data.split(b"\n")
    expected = [line + b"\n" for line in whole] + ([last] if last else [])
    for reads in chunks, [data], [bytes([byte]) for byte in data]:
        assert lines_of(reads, margin) == expected


def test_a_block_is_handed_out_before_the_next_read():
    cutter = dc_lr.Lines()
    assert cutter.cut(dc_lr.Piece(b"a\nb")) == b"a\n"
    assert (cutter.rest(), cutter.rest()) == (b"b\n", b"")


def test_the_line_limit_is_inclusive_and_leaves_out_the_newline():
    assert lines_of([b"ab", b"cd\n", b"abcd"], limit=4) == [b"abcd\n", b"abcd"]
    with pytest.raises(Error, match="line too long"):
        lines_of([b"ab", b"cde\n"], limit=4)


def test_an_overlong_line_is_refused_without_reading_on():
    reads = iter([b"abc"] * 5)
    with pytest.raises(Error, match="line too long"):
        lines_of(reads, limit=4)
    assert len(list(reads)) == 3
