"""The one note of a run, on input or a query that is probably not what the user thinks.

A check is a plain function from a sample and a query to a finding, or to nothing. Each stage says
which checks are worth making, and those that a clean sample does not need are never imported.
All checks of a run share one budget. The findings on one input make up the note.
"""

from __future__ import annotations

from .sample import Budget, Sample, SpentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..run.link import Link
    from ..run.stage import Stage

# The kinds of remedy. Each includes those before it.
AS_TEXT, AS_TABLE, AS_GREP, NO_REMEDY = range(1, 5)


class Remedy:
    """How the input should be read instead. The query itself is never rewritten."""

    def __init__(self, kind: int, options: dict[str, str] | None = None) -> None:
        self.kind = kind
        self.options = options or {}
        self.conversions: dict[int, str] = {}  # by field
        self.names: dict[int, str] = {}  # by field, for a table that has no positions
        self.pattern = b""  # for AS_GREP

    def add(self, other: Remedy) -> None:
        self.kind = max(self.kind, other.kind)
        self.options.update(other.options)
        self.conversions.update(other.conversions)
        self.names.update(other.names)
        self.pattern = self.pattern or other.pattern


class Finding:
    def __init__(self, cause: str, remedy: Remedy | None = None) -> None:
        self.cause = cause
        self.remedy = remedy


class Outcome:
    """What a stage has seen, and what came of it."""

    def __init__(self) -> None:
        self.has_output = False
        self.absent = bytes(range(256))  # the bytes that no sample holds

    def casts_doubt_on(self, char: str) -> bool:
        """Say whether a character of the query is unlikely to have been meant as itself."""
        return not self.has_output or any(byte in self.absent for byte in char.encode())


class Note:
    def __init__(self, stage: Stage, label: str, findings: list[Finding], more_inputs: int) -> None:
        self.stage = stage
        self.label = label  # of the input
        self.causes = [finding.cause for finding in findings]
        self.more_inputs = more_inputs  # that would have drawn a note too
        remedy = Remedy(0)
        for finding in findings:
            remedy.add(finding.remedy or Remedy(0))
        self.remedy = remedy if 0 < remedy.kind < NO_REMEDY else None


class _Case:
    """What is known against one stage's inputs."""

    def __init__(self) -> None:
        self.outcome = Outcome()
        self.label = ""
        self.findings: list[Finding] = []  # on the first input that has any
        self.more_inputs = 0
        self.has_judged_habit = False  # A live stream asks for the note after every read.


class Notes:
    def __init__(self, tell: Callable[[Note], None], enabled: bool) -> None:
        self._tell = tell
        self._is_over = not enabled
        self._budget = Budget()
        self._cases: dict[Link, _Case] = {}

    def examine(self, link: Link) -> None:
        """Make a stage's checks on the sample of its present input, once."""
        case = self._cases.setdefault(link, _Case())
        if self._is_over or link.is_examined or case.findings or not link.stage.reads_bytes:
            return
        link.is_examined = True
        if self._budget.left <= 0:
            case.outcome.absent = b""  # which is no longer known
            return
        sample = Sample(link.head, link.is_live, link.stage, self._budget)
        for number, finding in enumerate(_check(link.stage, sample)):
            link.origin.findings[f"check {number:02}"] = finding
        case.outcome.absent = case.outcome.absent.translate(None, sample.data)

    def end_input(self, link: Link) -> None:
        case = self._cases.setdefault(link, _Case())
        findings = _findings_on(link)
        if not case.findings:
            case.label, case.findings = link.origin.label, findings
        elif findings:
            case.more_inputs += 1
        link.origin.findings = {}

    def tell(self, links: list[Link]) -> None:
        """Give the note of the first of these stages that has one, unless one has been given."""
        for link in links:
            if not self._is_over and (note := self._note(link)):
                self._is_over = True
                self._tell(note)

    def _note(self, link: Link) -> Note | None:
        case = self._cases.setdefault(link, _Case())
        label = case.label if case.findings else link.origin.label
        findings = case.findings or _findings_on(link)
        if not case.has_judged_habit:
            case.outcome.has_output = link.emitted
            case.has_judged_habit = True
            if habit := link.stage.habit(case.outcome):
                findings = [*findings, habit]
        return Note(link.stage, label, findings, case.more_inputs) if findings else None


def _findings_on(link: Link) -> list[Finding]:
    """List those on the present input, in an order that does not depend on how its reads fell."""
    return [finding for _, finding in sorted(link.origin.findings.items())]


def _check(stage: Stage, sample: Sample) -> Iterator[Finding]:
    """Make the checks that the budget allows. A cheap one may follow one that was too dear."""
    try:
        checks = stage.checks(sample)
    except SpentError:
        return
    for check in checks:
        try:
            finding = check(sample)
        except SpentError:
            continue
        if finding:
            yield finding
