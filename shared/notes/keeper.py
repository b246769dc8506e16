"""Makes each stage's checks under the run's one budget, and gives the gravest notes."""

from __future__ import annotations

from ..findings import HARMLESS, WRONG_ANSWER, Finding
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

MOST_NOTES = 3  # of a run
_NO_RANK = HARMLESS + 1  # of an input with no findings
_NATIVE_STEP_COST, _PYTHON_STEP_COST = 2, 100


class Cause:
    """A finding, and the label of the input that it is about, which may be empty."""

    def __init__(self, label: str, finding: Finding) -> None:
        self.label = label
        self.finding = finding
        self.rank = finding.rank


class Note:
    """What is said of one applet, which is given by its place in the run."""

    def __init__(self, applet: int, causes: list[Cause], more_inputs: int) -> None:
        self.applet = applet
        self.causes = sorted(causes, key=lambda cause: cause.rank)
        self.rank = self.causes[0].rank
        self.more_inputs = more_inputs  # that would have drawn a note too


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

    def __init__(self, stage: Stage, applet: int) -> None:
        self.applet = applet
        self.trial = _StageTrial(stage) if isinstance(stage, Subject) else Trial()
        self.examined: Source | None = None
        self.outcome = Outcome()
        self.gravest = Origin(b"-", "")  # the first input with a finding of the gravest rank yet
        self.input_count = 0  # of those with findings
        self._counted: Origin | None = None
        self._habits: list[Finding] | None = None  # A live stream asks after every read.

    def weigh(self, origin: Origin) -> None:
        """Take in the findings on the present input, which may have been weighed before."""
        if origin.findings and origin is not self._counted:
            self._counted = origin
            self.input_count += 1
        if _rank_of(origin) < _rank_of(self.gravest):
            self.gravest = origin

    def causes(self, link: Link) -> list[Cause]:
        """List those for a note, in an order that does not depend on how the reads fell."""
        self.weigh(link.source.origin)
        origin = self.gravest if self.gravest.findings else link.source.origin
        findings = [finding for _, finding in sorted(origin.findings.items())]
        findings += self._habits_of(link)
        return [Cause(origin.label_for(finding.cause), finding) for finding in findings]

    def _habits_of(self, link: Link) -> list[Finding]:
        if self._habits is None:
            self.outcome.has_output = link.emitted
            habit = link.stage.habit(self.outcome) if isinstance(link.stage, Subject) else None
            self._habits = [habit] if habit else []
        return self._habits


class Notes(Listener):
    """Follows a run of some `applets`, each of which is a list of stages."""

    def __init__(
        self, applets: list[list[Stage]], tell: Callable[[Note], None], enabled: bool
    ) -> None:
        self._tell = tell
        self._notes_left = MOST_NOTES if enabled else 0
        self._told_ranks: dict[int, int] = {}  # by applet
        self._budget = Budget()
        self._cases = {
            stage: _Case(stage, applet) for applet, stages in enumerate(applets) for stage in stages
        }

    def examine(self, link: Link) -> None:
        """Make a stage's checks on the sample of its present input, once."""
        case = self._cases[link.stage]
        source = link.source
        if not (self._notes_left and isinstance(link.stage, Subject)) or case.examined is source:
            return
        if _rank_of(case.gravest) == WRONG_ANSWER:
            return  # No input could take that one's place.
        case.examined = source
        if self._budget.left <= 0:
            case.outcome.absent = b""  # which is no longer known
            return
        sample = Sample(source.head, source.is_live, self._budget, case.trial)
        for number, finding in enumerate(_check(link.stage, sample)):
            source.origin.findings[f"check {number:02}"] = finding
        case.outcome.absent = case.outcome.absent.translate(None, sample.data)

    def end_input(self, link: Link) -> None:
        self._cases[link.stage].weigh(link.source.origin)

    def tell(self, links: list[Link]) -> None:
        """Give the notes on the applets of these stages, the gravest first, while any are left."""
        if not self._notes_left:
            return
        by_applet: dict[int, list[Link]] = {}
        for link in links:
            by_applet.setdefault(self._cases[link.stage].applet, []).append(link)
        notes = filter(None, map(self._note_on, by_applet, by_applet.values()))
        for note in sorted(notes, key=lambda note: note.rank)[: self._notes_left]:
            self._notes_left -= 1
            self._told_ranks[note.applet] = note.rank
            self._tell(note)

    def _note_on(self, applet: int, links: list[Link]) -> Note | None:
        """Make an applet's note. A second, on a live stream, is graver and about no input."""
        cases = [self._cases[link.stage] for link in links]
        causes = [cause for case, link in zip(cases, links) for cause in case.causes(link)]
        if applet not in self._told_ranks:
            more_inputs = sum(case.input_count - 1 for case in cases if case.input_count)
            return Note(applet, causes, more_inputs) if causes else None
        told_rank = self._told_ranks[applet]
        causes = [cause for cause in causes if cause.rank < told_rank and not cause.label]
        return Note(applet, causes, 0) if causes else None


def _rank_of(origin: Origin) -> int:
    """Give the rank of the gravest finding on an input."""
    return min((finding.rank for finding in origin.findings.values()), default=_NO_RANK)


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
