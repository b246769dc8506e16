"""`ask`: one question about any log or table, by the names of its fields."""

from __future__ import annotations

from . import question
from .plan import Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.run.stage import Stage

HELP = r"""usage: ask [OPTION...] [FILE...]

Answer one question about any log or table. With no option, say what it holds.

  select  --where CONDITION   --grep PATTERN   -A N  -B N  -C N
  time    --since, --until or --new-since TIME   --zone ZONE   --follow
  group   --by LIST  --every 5m  --count  --having CONDITION  --share CONDITION
          --sum, --min, --max, --mean or --distinct FIELD   --percentile FIELD:P
  order   --sort LIST (-FIELD: greatest first)   --top N   --head N   --tail N
  print   --show LIST   --as lines|table|tsv|csv|json   --chart   --no-heading
  read    --time FIELD   --whole   --no-header, and those of rows, as --format

A CONDITION has == != < <= > >= ~ !~ in and or not. Values compare as you mean
them: 9.5, 80%, 1.5s, 2GiB, 09:02, 2025-03-14, warn, 5xx, 10.0.0.0/8.

Exit status: 0 selected, 1 none, 2 error. A FILE may be a pattern or a folder.

Examples:
  ask 'access.log*' --where 'status >= 500' --by path --top 10
  ask access.log --since 2025-03-14 --every 5m --share 'status == 5xx'
  ask app.logfmt --where 'level >= warn and took > 1.5s' --by pattern
  ask auth.log --grep 'failed password .* from (?<ip>\S+)' --by ip --chart
  ask orders.csv --where 'customer ~ "^m"' --show customer,total --as json
  df -h | ask --where 'use% >= 0%' --sort avail --show 'mounted on,avail'
"""
OPTIONS = question.OPTIONS


def build(arguments: list[bytes]) -> list[Stage]:
    asked = question.parse(arguments)
    if not asked.is_overview():
        return Plan(asked).stages
    from .overview import Overview

    return Overview(asked).stages
