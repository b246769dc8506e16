"""The kernel against the Python reader, on sound and damaged logs in every layer."""

import pytest

from dcbox.shared import kernel

import log_lines
import records
from engines import CONVERTED, on_each_instruction_set, on_engine


@pytest.mark.parametrize("wrap", log_lines.WRAPPERS, ids=lambda wrap: wrap.__name__)
def test_the_kernel_equals_the_python_reader(wrap, seeds, small_reads):
    CONVERTED.clear()
    total = 0
    answered = set()
    for rng in seeds(48, least=12):
        argv, saved = log_lines.question(rng), log_lines.log(rng, wrap)
        saved = records.damaged(rng, saved) if rng.random() < 0.5 else saved
        total += len(saved)
        with records.small_sample(rng.choice([200, 1000, 64 << 10])):
            expected = on_engine("python", *argv, stdin=saved)
            assert b"internal error" not in expected.err, (argv, saved)
            assert on_each_instruction_set(*argv, stdin=saved) == expected, (argv, saved)
            with small_reads(rng, (7, 100, 700) if len(saved) < 5000 else (100, 700, 3000)):
                assert on_engine("native", *argv, stdin=saved) == expected, (argv, saved)
        answered.update(argv[:1] if expected.out else [])
    assert answered == {"ask", "rows"}
    assert CONVERTED[kernel.LOG] > total / 4  # Each input goes through the kernel three times.
