"""Every row of the case tables, checked for stdout, stderr and status."""

import pytest

from dcbox.shared import race

from cases import CASES
from harness import built, in_process

each_case = pytest.mark.parametrize("case", CASES, ids=str)


@each_case
@pytest.mark.parametrize("engine", ["reference", "default", "planned"])
def test_sources(case, engine, tmp_path, monkeypatch):
    if engine == "reference":
        monkeypatch.setenv("DCBOX_ENGINE", "reference")
    if engine == "planned":
        monkeypatch.setattr(race, "SMALL_INPUT", 0)
    case.write_files(tmp_path)
    assert in_process(*case.argv, stdin=case.stdin) == case.expected()


@each_case
def test_built_file(case, tmp_path):
    case.write_files(tmp_path)
    assert built(*case.argv, stdin=case.stdin) == case.expected()
