"""The words that say how something went, which a pattern never loses to a merge."""

from __future__ import annotations

import re

_STEMS = """abort accept allowed broke cancel complete corrupt crash critical deadl declin denied
disabl disconnect dropp emerg enabl exceed expir fail fatal fault finished forbid halt healthy
illegal incomplet incorrect invalid kill missing offline online panic refus reject succe timedout
timeout unable unauth unavail unexpect unhealth unknown unreach unsucce unsupport warn
wrong""".split()
_WORDS = """alert allow bad blocked cannot dead deny done down drop err false lost miss never nil
no nok not null off ok okay oom pass passed ready reset stuck true up valid yes""".split()
_OUTCOME = re.compile(
    f"(?<![a-z])(?:{'|'.join(_STEMS)}|(?:{'|'.join(_WORDS)})(?![a-z]))|error|exception"
)
_HUMP = re.compile("(?<=[a-z])(?=[A-Z])")
_ERRNO = re.compile("E[A-Z]{4,}")


def is_outcome(word: str) -> bool:
    """Say whether a word, or a part of one such as `TASK_FAILED`, tells of failure or success."""
    return bool(_OUTCOME.search(_HUMP.sub(" ", word).lower()) or _ERRNO.fullmatch(word))
