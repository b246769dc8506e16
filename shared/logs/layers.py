"""The layers of one log, which its sample fixes once: its wrapper, its heads and its bodies."""

from __future__ import annotations

import re

from ..tables.readers.json_values import Parser
from . import access, pairs, wrappers
from .entries import STRAY, Forms, is_object
from .habits import heads_of
from .level_words import WORDS
from .wrappers import Line, Wrapper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from ..tables.readers.json_values import Object
    from ..tables.start import Start

    Each = TypeVar("Each")

_FIRST_LINES, _LINES_A_SOURCE = 24, 4
_LONGEST_LINE = 16 << 10  # that a runtime does not split
_NEWS_OF_PODS = "+ ", "- "  # that a viewer has begun or ceased to follow one
_LIKE_A_REPLICA = r".*[-_][0-9]+"
_LIKE_A_POD = r"[a-z0-9.-]+-(?:[a-z0-9]{5}|[0-9]+)"


class Layers:
    def __init__(self, start: Start) -> None:
        self.start = start
        telling = _spread(start.filled)
        self.wrapper = self._json_wrapper(telling) or self._text_wrapper(telling)
        lines = [self.wrapper.unwrap(0, text) for text in self._telling(telling)]
        if any(line.is_partial for line in lines):
            lines = _spread(_whole([self.wrapper.unwrap(0, text) for text in start.filled]))
        lines = [line for line in lines if line.text.strip(" \t")]
        self.forms = self._forms_of([line.text for line in lines])
        self.telling = lines  # the first ones, and some from all over the sample
        kinds = [self.forms.entry(line).kind for line in lines]
        self.kinds = kinds  # of those lines
        formed = {line.source for line, kind in zip(lines, kinds) if kind != STRAY}
        # Each line of these is a record of its own.
        self.plain_sources = {line.source for line in lines} - formed
        self.sources = {line.source for line in lines} - {""}
        self.pod = wrappers.pod_in_name(start.origin.name)

    def share(self, kind: int) -> float:
        """Give the share of the lines that start in one way."""
        return self.kinds.count(kind) / max(len(self.kinds), 1)

    def parse(self, text: str) -> Object | None:
        return self.parser().whole_object(text)

    def parser(self) -> Parser:
        return self.start.view(Parser)

    def _telling(self, spread: list[str]) -> list[str]:
        """Add to some lines the first few of each source."""
        if not self.wrapper.has_sources or self.wrapper.code == wrappers.JOURNAL:
            return spread
        by_source: dict[str, list[str]] = {}
        for text in self.start.filled:
            by_source.setdefault(self.wrapper.unwrap(0, text).source, []).append(text)
        more = (text for texts in by_source.values() for text in _spread(texts, _LINES_A_SOURCE))
        return list(dict.fromkeys([*spread, *more]))

    def _forms_of(self, texts: list[str]) -> Forms:
        firsts = [text.partition("\n")[0] for text in texts]
        others = [text for text in firsts if text and not is_object(text.lstrip(" \t"))]
        rest = [text for text in others if not _starts_with_request(text)]
        forms = Forms(heads_of(rest), self.parse)
        headless = [text for text in rest if not forms.heads.find(text)]
        with_pairs = list(filter(pairs.first_key, headless))
        unindented = [text for text in rest if text[0] not in " \t"]
        forms.has_heads = len(headless) < len(rest)
        forms.has_requests = len(rest) < len(others)
        forms.has_pair_lines = bool(with_pairs) and 2 * len(with_pairs) >= len(unindented)
        return forms

    def _json_wrapper(self, texts: list[str]) -> Wrapper | None:
        def are_most(*clues: str) -> bool:
            fitting = [x for x in texts if x.startswith("{") and all(clue in x for clue in clues)]
            return 2 * len(fitting) >= len(texts)

        if are_most('"MESSAGE"', '"PRIORITY"') or are_most('"MESSAGE"', '"__REALTIME_TIMESTAMP"'):
            return wrappers.Journal(self.parser())
        if not are_most('"log"', '"stream"'):
            return None
        objects = list(filter(None, map(self.parse, texts)))
        logs = [x["log"] for x in objects if isinstance(x.get("log"), str) and "stream" in x]
        if 2 * len(logs) < len(objects):
            return None
        splits = not logs or any(x.endswith("\n") or len(x) >= _LONGEST_LINE // 4 for x in logs)
        return wrappers.Docker(self.parser(), splits)

    def _text_wrapper(self, texts: list[str]) -> Wrapper:
        joined = "\n".join(texts)
        candidates: list[Wrapper] = []
        if " std" in joined:
            candidates.append(wrappers.Cri())
        if " |" in joined:
            candidates.append(wrappers.Prefix(wrappers.BAR))
        if "[pod/" in joined:
            candidates.append(wrappers.Prefix(wrappers.BRACKETS))
        texts = [text for text in texts if not text.startswith(_NEWS_OF_PODS)] or texts
        for count in 2, 3:
            if _are_most_pods([text.split(" ", count)[count - 2 : count - 1] for text in texts]):
                candidates.append(wrappers.Prefix(wrappers.WORDS, count))
        wrapper = next((each for each in candidates if self._fits(each, texts)), Wrapper())
        if wrapper.code != wrappers.CRI:
            wrapper.has_stamps = self._are_stamped([wrapper.unwrap(0, x) for x in texts], wrapper)
        return wrapper

    def _fits(self, wrapper: Wrapper, texts: list[str]) -> bool:
        lines = [line for line in (wrapper.unwrap(0, text) for text in texts) if line.key]
        if 2 * len(lines) <= len(texts) - 1 or not lines:
            return False
        if wrapper.code in (wrappers.CRI, wrappers.BRACKETS):
            return True
        names = {line.source for line in lines} | {line.key for line in lines}
        if any(name.upper() in WORDS or not name[0].isalpha() for name in names):
            return False
        is_bar = wrapper.code == wrappers.BAR
        if is_bar and all(re.fullmatch(_LIKE_A_REPLICA, name) for name in names):
            return True
        return self._have_forms([line.text for line in lines])

    def _are_stamped(self, lines: list[Line], wrapper: Wrapper) -> bool:
        """Say whether a viewer has put a time before each line, whatever that has of its own."""
        texts = [line.text for line in lines if line.key or not wrapper.has_keys]
        if not all(text[19:20] == "." and text[28:29].isdigit() for text in texts):
            return False
        stamps = [re.match(f"{wrappers.STAMP}(?: |$)", text) for text in texts]
        rests = [text[stamp.end() :] for text, stamp in zip(texts, stamps) if stamp]
        return len(rests) == len(texts) and (wrapper.has_keys or self._have_forms(rests))

    def _have_forms(self, texts: list[str]) -> bool:
        """Say whether many of some texts start with a head or a body."""
        texts = [text for text in texts if text[:1].strip(" \t")]
        forms = self._forms_of(texts)
        formed = [text for text in texts if forms.entry(Line(0, text)).kind != STRAY]
        return bool(formed) and 3 * len(formed) >= len(texts)


def _whole(lines: list[Line]) -> list[Line]:
    """Join the parts of split lines, since a part does not show the form of its line."""
    whole = []
    split: dict[str, Line] = {}  # by their keys
    for line in lines:
        if first := split.pop(line.key, None):
            first.text += line.text
        else:
            whole.append(line)
        if line.is_partial:
            split[line.key] = first or line
    return whole


def _spread(lines: list[Each], count: int = _FIRST_LINES) -> list[Each]:
    """Pick the first lines, and as many from all over the rest."""
    rest = lines[count:]
    return lines[:count] + rest[:: len(rest) // count + 1]


def _starts_with_request(text: str) -> bool:
    """Say whether a line is an entry of an access log, with no time of a head before it."""
    if access.CLUE not in text or not access.request_in(text):
        return False
    return not re.search(
        r"(?<![0-9a-fA-F:])[0-9]{2}:[0-9]{2}:[0-9]{2}(?!:)|T[0-9]{2}:", text.partition(" [")[0]
    )


def _are_most_pods(words: list[list[str]]) -> bool:
    names = [each[0] for each in words if each and each[0][:1].isalpha() and "-" in each[0]]
    if 10 * len(names) < 8 * len(words):
        return False
    return 2 * len([name for name in names if re.fullmatch(_LIKE_A_POD, name)]) > len(names)
