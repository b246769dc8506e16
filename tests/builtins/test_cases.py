"""Every row of the case tables, checked for stdout, stderr and status."""

import os

import pytest

from cases import CASES
from engines import RAN, each_engine, on_engine
from harness import QUERY_APPLETS, built

READING_APPLETS = "text", "rows", "tally", "ask"


@pytest.mark.parametrize("case", CASES, ids=str)
@each_engine
def test_sources(case, engine, tmp_path):
    case.write_files(tmp_path)
    assert on_engine(engine, *case.argv, stdin=case.stdin) == case.expected()
    if case.out and case.argv[0] in QUERY_APPLETS:
        assert {engine} == RAN
    elif case.out and case.argv[0] in READING_APPLETS and (case.stdin or case.files):
        assert ("native" in RAN) == (engine == "native")


@pytest.mark.parametrize("case", CASES if os.environ.get("THOROUGH") else CASES[::3], ids=str)
def test_built_file(case, tmp_path):
    case.write_files(tmp_path)
    assert built(*case.argv, stdin=case.stdin) == case.expected()
