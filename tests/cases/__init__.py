"""The case tables. Each row runs on every engine, through the built file, and on other Pythons."""

from . import (
    ag_cases,
    ask_cases,
    commands,
    filter_cases,
    format_cases,
    lexmatch_cases,
    log_cases,
    match_cases,
    pattern_cases,
    pipe_cases,
    rows_cases,
    search_cases,
    spans_cases,
    tally_cases,
    text_cases,
    time_cases,
)

TABLES = commands, match_cases, filter_cases, ag_cases, spans_cases, lexmatch_cases
TABLES += text_cases, rows_cases, format_cases, search_cases, tally_cases, pipe_cases, ask_cases
TABLES += log_cases, time_cases, pattern_cases
CASES = [case for table in TABLES for case in table.CASES]
