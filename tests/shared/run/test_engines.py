"""Which engine a run gets when none is asked for."""

import pytest

from dcbox.shared.run.engines import SMALL_INPUT

from engines import RAN
from harness import in_process

pytestmark = pytest.mark.needs_kernel


@pytest.mark.parametrize(("size", "engine"), [(SMALL_INPUT, "python"), (SMALL_INPUT + 1, "native")])
def test_only_a_small_input_stays_in_python(size, engine):
    RAN.clear()
    assert in_process("match", "a", stdin="a\n".rjust(size, "\n")) == (b"a\n", b"", 0)
    assert {engine} == RAN


def test_many_small_files_add_up(tmp_path):
    RAN.clear()
    (tmp_path / "f").write_text("a\n".rjust(SMALL_INPUT, "\n"))
    rows = b"".join(b"%d\t0\t1\ta\n" % (n * (SMALL_INPUT - 1)) for n in (1, 2, 3))
    assert in_process("spans", "a", "f", "f", "f") == (rows, b"", 0)
    assert {"python", "native"} == RAN
