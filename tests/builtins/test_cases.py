"""Every row of the case tables, checked for stdout, stderr and status."""

import pytest

from cases import CASES
from engines import JOBS, RAN, expecting_jobs, on_engine
from harness import QUERY_APPLETS, built, one_in


def applets_at_work(case):
    """Those that must have read some input, for the case to have its output."""
    has_input = case.stdin or any(case.files.values())
    if not (case.out and has_input) or "--help" in case.argv:
        return []
    if case.argv[0] == "pipe" and case.status != 1:  # or else a stage may have got nothing
        return [word for before, word in zip(case.argv, case.argv[1:]) if before in ("pipe", "::")]
    return case.argv[:1] if case.argv[0] in JOBS else []


def runs():
    """The applets that read have much the same code on the reference engine as in Python."""
    for engine in "reference", "python", "native":
        for number, case in enumerate(CASES):
            is_alike = engine == "reference" and {*case.argv[:1]} & {"text", "rows", "tally", "ask"}
            is_long = engine == "reference" and len(case.stdin) > 500_000
            marks = pytest.mark.slow if is_long or (is_alike and number % 10) else ()
            yield pytest.param(case, engine, id=f"{engine}-{case}", marks=marks)


@pytest.mark.parametrize(("case", "engine"), runs())
def test_sources(case, engine, tmp_path):
    case.write_files(tmp_path)
    applets = applets_at_work(case)
    with expecting_jobs(engine, applets):
        result = on_engine(engine, *case.argv, stdin=case.stdin, may_idle=not applets)
        assert result == case.expected()
    if {*applets} & {*QUERY_APPLETS, "search"}:
        assert {engine} == RAN


@pytest.mark.parametrize("case", one_in(16, CASES), ids=str)
def test_built_file(case, tmp_path):
    case.write_files(tmp_path)
    assert built(*case.argv, stdin=case.stdin) == case.expected()
