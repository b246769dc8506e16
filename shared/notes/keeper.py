"""Makes each stage's checks under the run's one budget, and gives the one note."""

from __future__ import annotations

from ..findings import AS_TEXT, NO_REMEDY, Finding, Remedy
from ..run.engines import NATIVE
from ..run.intake import Block, Origin
from ..run.runner import Listener
from .sample import Budget, Sample, SpentError, Trial
from .subject import Outcome, Subject

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..run.link import Link
    from ..run.source import Source
    from ..run.stage import Stage, Worker
    from ..writer import Emit

_NATIVE_STEP_COST, _PYTHON_STEP_COST = 2, 100


class Note:
    def __init__(self, stage: Stage, label: str, findings: list[Finding], more_inputs: int) -> None:
        self.stage = stage
        self.label = label  # of the input
        self.causes = [finding.cause for finding in findings]
        self.more_inputs = more_inputs  # that would have drawn a note too
        self.remedy = _joint_remedy([each.remedy for each in findings if each.remedy])


def _joint_remedy(remedies: list[Remedy]) -> Remedy | None:
    """Give one remedy that does what all these do, unless something cannot be mended."""
    joint = Remedy(AS_TEXT)
    for remedy in remedies:
        joint.add(remedy)
    return joint if remedies and joint.kind != NO_REMEDY else None


class _StageTrial(Trial):
    """A stage's query, with a worker that no real input goes through."""

    def __init__(self, stage: Subject) -> None:
        self._stage = stage
        self._worker: Worker | None = None

    def cost(self, lines: bytes) -> int:
        is_native = self._stage.engines.choose(0) == NATIVE
        step_cost = _NATIVE_STEP_COST if is_native else _PYTHON_STEP_COST
        return step_cost * self._stage.most_steps(lines)

    def run(self, lines: bytes, emit: Emit) -> None:
        self._worker = self._worker or self._stage.worker()
        self._worker.feed(Block(lines, Origin(b"-", ""), self._stage.engines.choose(0)), emit)


class _Case:
    """What is known against one stage's inputs."""

    def __init__(self, stage: Stage) -> None:
        self.trial = _StageTrial(stage) if isinstance(stage, Subject) else Trial()
        self.examined: Source | None = None
        self.outcome = Outcome()
        self.label = ""
        self.findings: list[Finding] = []  # on the first input that has any
        self.more_inputs = 0
        self.has_judged_habit = False  # A live stream asks for the note after every read.


class Notes(Listener):
    def __init__(self, tell: Callable[[Note], None], enabled: bool) -> None:
        self._tell = tell
        self._is_over = not enabled
        self._budget = Budget()
        self._cases: dict[Link, _Case] = {}

    def examine(self, link: Link) -> None:
        """Make a stage's checks on the sample of its present input, once."""
        case = self._case_of(link)
        source = link.source
        if self._is_over or case.examined is source or case.findings:
            return
        case.examined = source
        if not isinstance(link.stage, Subject):
            return
        if self._budget.left <= 0:
            case.outcome.absent = b""  # which is no longer known
            return
        sample = Sample(source.head, source.is_live, self._budget, case.trial)
        for number, finding in enumerate(_check(link.stage, sample)):
            link.source.origin.findings[f"check {number:02}"] = finding
        case.outcome.absent = case.outcome.absent.translate(None, sample.data)

    def end_input(self, link: Link) -> None:
        """Keep the findings on a stage's present input, or count it if an earlier one had any."""
        case = self._case_of(link)
        findings = _findings_on(link)
        if not case.findings:
            case.label = link.source.origin.label
            case.findings = findings
        elif findings:
            case.more_inputs += 1
        link.source.origin.findings = {}

    def tell(self, links: list[Link]) -> None:
        """Give the note of the first of these stages that has one, unless one has been given."""
        for link in links:
            if not self._is_over and (note := self._note_on(link)):
                self._is_over = True
                self._tell(note)

    def _case_of(self, link: Link) -> _Case:
        if link not in self._cases:
            self._cases[link] = _Case(link.stage)
        return self._cases[link]

    def _note_on(self, link: Link) -> Note | None:
        case = self._case_of(link)
        label = case.label if case.findings else link.source.origin.label
        findings = case.findings or _findings_on(link)
        if isinstance(link.stage, Subject) and not case.has_judged_habit:
            case.outcome.has_output = link.emitted
            case.has_judged_habit = True
            if habit := link.stage.habit(case.outcome):
                findings = [*findings, habit]
        return Note(link.stage, label, findings, case.more_inputs) if findings else None


def _findings_on(link: Link) -> list[Finding]:
    """List those on the present input, in an order that does not depend on how its reads fell."""
    return [finding for _, finding in sorted(link.source.origin.findings.items())]


def _check(stage: Subject, sample: Sample) -> Iterator[Finding]:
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
