"""The words that say how something went, which a pattern never loses to a merge."""

from __future__ import annotations

import re

_STEMS = """abort accept alert allow bad broke cancel complet corrupt crash critical dead declin
deni deny disab disconnect drop emerg enabl exceed expir fail fatal fault finish forbid halt
healthy illegal incomplet incorrect invalid kill miss panic refus reject succe timedout timeout
unable unauth unavail unexpect unhealth unknown unreach unsucce unsupport warn wrong""".split()
_WORDS = """cannot done down err good hit ko lost never no nok not off ok okay on oom pass passed
ready reset stuck up valid""".split()
_OUTCOME = re.compile(
    f"(?<![a-z])(?:{'|'.join(_STEMS)}|(?:{'|'.join(_WORDS)})(?![a-z]))|error|exception"
)
_HUMP = re.compile("(?<=[a-z])(?=[A-Z])")
_ERRNO = re.compile("E[A-Z]{4,}")


def is_outcome(word: str) -> bool:
    """Say whether a word, or a part of one such as `TASK_FAILED`, tells of failure or success."""
    return bool(_OUTCOME.search(_HUMP.sub(" ", word).lower()) or _ERRNO.fullmatch(word))
