"""`search`: the patterns and everyday options of `grep -E`, on any file that `text` can read."""

from __future__ import annotations

from ...shared.run.files import Folders, Patterns
from ...shared.run.stage import Stage
from . import options
from .stage import Search

HELP = r"""usage: search [OPTION...] {PATTERN | -e PATTERN... | -f FILE} [--] [FILE...]

Print the lines that hold PATTERN, as grep -E does, in linear time. Each FILE is
read as text reads it, so it may be packed or UTF-16. No FILE, or -, is stdin.

  -i  ignore case     -w  whole words     -F  fixed strings (-E is the default)
  -v  other lines     -x  whole lines     -o  only the matches
  -n  line numbers    -c  only a count    -l  only the names of files
  -q  only a status   -m N  stop after N  -r  all the files below a folder
  -H  with file names, -h without         -A N, -B N, -C N  lines after, before
  --encoding NAME  as in text                               and around a match

PATTERN is a POSIX ERE over UTF-8, with \w \s \d \W \S \D \t \b \B \< \>. There
are no back-references or look-arounds. The options have grep's long names too.

Exit status: 0 a line was selected, 1 none was, 2 error.

Examples:
  search -inA2 'timeout|refused' 'app.log*'
  search -ow '[0-9]{1,3}(\.[0-9]{1,3}){3}' app.log | tally --by 1 --top 5
  search -Ff ids.txt app.log
"""
OPTIONS = options.OPTIONS


def build(arguments: list[bytes]) -> list[Stage]:
    given = options.parse(arguments)
    stage = Search(given)
    stage.arguments = given.without_files
    stage.files = Folders(given.files) if "r" in given.flags else Patterns(given.files)
    stage.files.for_query = given.pattern_files
    return [stage]
