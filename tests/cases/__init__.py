"""The case tables. Each row runs on every engine, through the built file, and on every Python."""

from . import commands, filter_cases, match_cases

CASES = [*commands.CASES, *match_cases.CASES, *filter_cases.CASES]
