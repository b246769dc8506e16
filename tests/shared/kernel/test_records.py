"""Each converting loop against the Python reader, on sound and damaged input."""

import pytest

from dcbox.shared import kernel

import records
from engines import CONVERTED, on_each_instruction_set, on_engine

KINDS = {
    records.clean: kernel.CLEAN,
    records.separated: kernel.SEPARATED,
    records.json_lines: kernel.LOG,
    records.document: kernel.MEMBERS,
    records.logfmt: kernel.LOG,
    records.access: kernel.LOG,
    records.log: kernel.LOG,
    records.amounts: kernel.SEPARATED,
    records.times: kernel.SEPARATED,
    records.dates_and_clocks: kernel.SEPARATED,
}


@pytest.mark.parametrize("make", KINDS, ids=lambda make: make.__name__)
def test_a_loop_equals_the_python_reader(make, seeds, small_reads):
    CONVERTED.clear()
    total = 0
    for rng in seeds(150):
        argv, saved = make(rng)
        saved = records.damaged(rng, saved) if rng.random() < 0.5 else saved
        total += len(saved)
        expected = on_engine("python", *argv, stdin=saved)
        assert b"internal error" not in expected.err, (argv, saved)
        assert on_each_instruction_set(*argv, stdin=saved) == expected, (argv, saved)
        with small_reads(rng, (7, 100, 700)), records.small_sample():
            shared = on_engine("native", *argv, stdin=saved)
        with records.small_sample():
            assert shared == on_engine("python", *argv, stdin=saved), (argv, saved)
    # Each input goes through the kernel three times. Python reads on a little after an odd member.
    assert CONVERTED[KINDS[make]] > total / (10 if make is records.document else 4)


@pytest.mark.parametrize("make", [records.aligned, records.drawn])
def test_a_reader_without_a_loop_does_not_depend_on_the_reads(make, seeds, small_reads):
    for rng in seeds(150):
        argv, saved = make(rng)
        saved = records.damaged(rng, saved) if rng.random() < 0.5 else saved
        with records.small_sample():
            expected = on_engine("python", *argv, stdin=saved)
            assert b"internal error" not in expected.err, (argv, saved)
            with small_reads(rng, (7, 100, 700)):
                assert on_engine("native", *argv, stdin=saved) == expected, (argv, saved)


@pytest.mark.parametrize("bare", ["900", "9.5"])
def test_a_late_bare_number_among_sizes_is_refused(bare):
    saved = "".join(f"a,{size}\n" for size in [*["2GiB"] * 20_000, bare])
    _, err, status = on_each_instruction_set("rows", "--columns=2:number", stdin=saved)
    assert (b"line 20001" in err, b"a second unit" in err, status) == (True, True, 2)


def test_a_late_number_that_may_be_grouped_draws_the_note():
    saved = "".join(f"a,{number}\n" for number in [*["7"] * 20_000, "1.200"])
    _, err, status = on_each_instruction_set("rows", "--columns=2:number", stdin=saved)
    assert (b"'1.200' was read with '.'" in err, status) == (True, 0)


def test_a_pair_whose_value_has_an_equals_sign():
    result = on_each_instruction_set("rows", "--columns=a,b", stdin="a=x=y b=1 c=2 d=3\n" * 999)
    assert result == (b"x=y\t1\n" * 999, b"", 0)


def test_a_sum_that_carries_exactly_into_the_eighteenth_place():
    saved = "".join(f"{key}\t0.{'0' * 18}5\n" for key in [*range(999)] * 2)
    out, _, _ = on_each_instruction_set("tally", "--by=1", "--sum=2", stdin=saved)
    assert out.decode().splitlines() == [f"{key}\t2\t0.{'0' * 17}1" for key in range(999)]
