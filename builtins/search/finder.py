"""The lines that the patterns select, and the matches in them, on any engine."""

from __future__ import annotations

from ...shared.limits import Meter
from ...shared.regex.alphabet import ASCII, UNICODE
from ...shared.regex.ere import LIMITS
from ...shared.regex.merge import merged
from ...shared.regex.program import Program
from ...shared.regex.tree import SKIP, Node, Save, backwards, concat
from ...shared.run.engines import NATIVE, REFERENCE, kernel
from .dialect import tree_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...shared.kernel import Plan
    from ...shared.regex.tagged import Tagged
    from ...shared.run.intake import Block
    from ...shared.writer import Emit

    Select = Callable[[Block, bytes, Emit], None]  # with the prefix of each line

# From this many fixed strings or characters of them on, they get an automaton of their own.
_MANY_LITERALS, _LONG_LITERALS = 200, 2000
_METACHARACTERS = "\\.[]()*+?{}|^$"
_ANYWHERE, _AS_WORD, _AS_LINE = range(3)  # as in literals.h
_PLACES = {"w": _AS_WORD, "x": _AS_LINE}


class Form:
    """What is emitted for each selected line: the line or else its matches, perhaps numbered."""

    def __init__(self, is_numbered: bool, only_matches: bool) -> None:
        self.is_numbered = is_numbered
        self.only_matches = only_matches
        self.only_counts = False  # so that a newline stands for each line


class Patterns:
    """The patterns, which are compiled for an alphabet only when a block needs that."""

    def __init__(self, patterns: list[str], flags: set[str]) -> None:
        self.form = Form(is_numbered=False, only_matches=False)
        self.inverts = "v" in flags
        self._patterns = patterns
        self._flags = flags
        self._trees: dict[bool, Node] = {}
        self._plans: dict[bool, bytes] = {}
        joined = "".join(patterns)
        is_fixed = "F" in flags or not any(char in joined for char in _METACHARACTERS)
        are_many = len(patterns) >= _MANY_LITERALS or len(joined) >= _LONG_LITERALS
        self._are_literals = is_fixed and are_many and all(patterns)
        if not is_fixed:
            self.tree(is_ascii=True)  # so that a mistake is found before any input is read

    def for_matches(self) -> Patterns:
        """Give the same patterns, to print just their matches."""
        patterns = Patterns(self._patterns, self._flags - {"v"})
        patterns.form.only_matches = True
        return patterns

    def tree(self, is_ascii: bool) -> Node:
        if is_ascii not in self._trees:
            self._trees[is_ascii] = tree_of(self._patterns, self._flags, is_ascii)
        return self._trees[is_ascii]

    def may_be_empty(self) -> bool:
        """Say whether a match could take no character."""
        return self.tree(is_ascii=True).nullable

    def backwards(self, is_ascii: bool) -> Program:
        """Compile what finds the longest match at each start, in one pass from a line's end."""
        return Program(concat([SKIP, Save(0), merged(backwards(self.tree(is_ascii)))]))

    def plan(self, block: Block) -> bytes:
        from ...shared.kernel import SEARCH, pack

        if block.is_ascii not in self._plans:
            sample = block.spread_bytes()
            self._plans[block.is_ascii] = pack(SEARCH, self._for_kernel(block.is_ascii, sample))
        return self._plans[block.is_ascii]

    def _for_kernel(self, is_ascii: bool, sample: bytes) -> Plan:
        from ...shared.regex import native

        plan: Plan = {"inverts": self.inverts, "is_numbered": self.form.is_numbered}
        plan["only_counts"] = self.form.only_counts
        if self._are_literals:
            plan["literals"] = self._literals(is_ascii)
        else:
            tree = self.tree(is_ascii)
            program = Program(merged(tree))
            plan["sieve"] = native.sieve(tree, program, LIMITS, sample, text=not is_ascii)
            plan["automaton"] = native.automaton(program, LIMITS, text=not is_ascii)
        if self.form.only_matches:
            program = self.backwards(is_ascii)
            plan["matches"] = native.tagged(
                program, LIMITS, text=True, slots=1, first=False, starts=1
            )
        return plan

    def _literals(self, is_ascii: bool) -> Plan:
        """Plan many fixed strings as literals.h reads them."""
        from ...shared.kernel import OVERREAD

        text, folded = "\n".join([*self._patterns, ""]), bytes(range(256))
        capitals = {}
        if "i" in self._flags and not (is_ascii and text.isascii()):
            capitals = UNICODE.capitals()
        strings = (text if text.isascii() else text.translate(capitals)).encode()
        if "i" in self._flags:
            strings, folded = strings.lower(), folded.lower()
        distinct = sorted(set(strings.split(b"\n")[:-1]))
        strings = b"\n".join([*distinct, b""])
        where = next((_PLACES[flag] for flag in "xw" if flag in self._flags), _ANYWHERE)
        alphabet = ASCII if is_ascii else UNICODE
        word = alphabet.named("word").ranges if "w" in self._flags else []
        return {
            "where": where,
            "strings": strings + OVERREAD,
            "count": len(distinct),
            "size": len(strings),
            "folded": folded,
            "word": [*(edge for pair in word for edge in pair), 0xFFFFFFFF],
            "cases": [] if is_ascii else [x for pair in sorted(capitals.items()) for x in pair],
        }


class Finder:
    """Runs the patterns for one thread, with engines of its own, since each keeps a cache."""

    def __init__(self, patterns: Patterns) -> None:
        self._patterns = patterns
        self._selects: dict[tuple[str, bool], Select] = {}
        self._backwards: dict[bool, Tagged] = {}

    def select(self, block: Block, prefix: bytes, emit: Emit) -> None:
        if not block.lines:
            return
        key = block.engine, block.is_ascii
        if key not in self._selects:
            make = self._in_kernel if block.engine == NATIVE else self._in_python
            self._selects[key] = make(block)
        self._selects[key](block, prefix, emit)

    def matches(self, text: str, is_reference: bool = False) -> list[range]:
        """Find a line's matches: the longest at the leftmost start, and then on from its end."""
        from ...shared.regex.tagged import Tagged, longest_matches

        is_ascii = text.isascii()
        if is_ascii not in self._backwards:
            program = self._patterns.backwards(is_ascii)
            self._backwards[is_ascii] = Tagged(program, first=False, reference=is_reference)
        found = [range(0)]
        for match in longest_matches(self._backwards[is_ascii], text, Meter(LIMITS)):
            if match.start >= found[-1].stop:
                found.append(match)
        return found[1:]

    def _in_kernel(self, first: Block) -> Select:
        job = kernel().job(self._patterns.plan(first))

        def select(block: Block, prefix: bytes, emit: Emit) -> None:
            if not job.select(block.lines, prefix, block.lines_before, emit):
                raise MemoryError  # since there is no limit to break

        return select

    def _in_python(self, first: Block) -> Select:
        from ...shared.regex.sieve import Sieve
        from ...shared.regex.tagged import Tagged

        patterns = self._patterns
        is_reference = first.engine == REFERENCE
        tree = patterns.tree(first.is_ascii)
        program = Program(concat([SKIP, merged(tree)]))
        engine = Tagged(program, first=True, reference=is_reference)
        sieve = Sieve(tree, program, LIMITS, text=True, reference=is_reference or patterns.inverts)

        def select(block: Block, prefix: bytes, emit: Emit) -> None:
            for number, line in sieve.kept(block.lines):
                text = line[:-1].decode()
                is_match = next(engine.matches(text, 0, Meter(LIMITS)), None) is not None
                if is_match == patterns.inverts:
                    continue
                if patterns.form.only_counts:
                    emit(b"\n")
                    continue
                start = prefix
                if patterns.form.is_numbered:
                    start += b"%d:" % (block.lines_before + number)
                if not patterns.form.only_matches:
                    emit(start + line)
                    continue
                for match in self.matches(text, is_reference):
                    emit(b"%s%s\n" % (start, text[match.start : match.stop].encode()))

        return select
