"""The case tables. Each row runs on every engine, through the built file, and on every Python."""

from . import (
    ag_cases,
    commands,
    filter_cases,
    lexmatch_cases,
    match_cases,
    rows_cases,
    spans_cases,
    text_cases,
)

TABLES = commands, match_cases, filter_cases, ag_cases, spans_cases, lexmatch_cases
CASES = [case for table in (*TABLES, text_cases, rows_cases) for case in table.CASES]
