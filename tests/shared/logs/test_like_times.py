"""The kernel skips the layouts for a time that is like the last. Python never does."""

import pytest

from dcbox.shared import kernel
from dcbox.shared.tables.values import layouts

import records
from engines import CONVERTED, on_each_instruction_set, on_engine

SAMPLES = [sample for sample in layouts.SAMPLES.values() if ":17" in sample]
FRACTIONS = ["", ".250", ",7", ":123", ".123456"]
NEXT = [" INFO", " web", "] WARN", "|x", "\tx", " [a]", " {", ""]
ODD_NEXT = [
    *[" PM", " am", " UTC", " GMT+2", " CET", " MSK", " MEZ", " WAT up", " ABCT 2025", " 2024"],
    *[" +0100", " -03", "  UTC", "Z", "+01:00", "5", ".5", ":456", "x", " 2024 sshd[1]:"],
]


def lines_of_one_minute(rng, sample):
    before, _, after = sample.partition(":17")
    lead, fraction = rng.choice(["", "", "[", "INFO "]), rng.choice(FRACTIONS)
    after = rng.choice(["", after])
    for _ in range(150):
        second = rng.choice([f"{rng.randrange(60):02}"] * 20 + ["60", "99", "7", "1x"])
        follower = rng.choice(NEXT if rng.random() < 0.7 else ODD_NEXT)
        rest = rng.choice([" done", " done", " 5", ""])
        yield f"{lead}{before}:{second}{fraction}{after}{follower}{rest}\n"


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_time_like_the_last_ends_where_python_says(sample, seeds):
    CONVERTED.clear()
    argv = "rows", "--format", "log", "--columns", "time,level,message"
    for rng in seeds(4):
        saved = "".join(lines_of_one_minute(rng, sample)).encode()
        with records.small_sample(1000):
            expected = on_engine("python", *argv, stdin=saved)
            assert on_each_instruction_set(*argv, stdin=saved) == expected, saved
    assert CONVERTED[kernel.LOG]
