"""The first stage of a question, and the kind of sources that it reads from."""

from __future__ import annotations

import os

from ...shared.answers.read import Read
from ...shared.dc_lr import STDIN
from ...shared.names import is_pattern
from ...shared.run.rotations import Logs
from ...shared.tables.values.zones import Zones, zone_named
from ...shared.writer import STDERR, STDOUT
from .question import TABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...shared.answers.schema import Part
    from ...shared.run.progress import Progress
    from ...shared.run.stage import Stage
    from ...shared.run.watch import Watch
    from .question import Question


class Inputs:
    """The `logs` that the FILEs stand for, and the run's `zones`."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self.zones = Zones(zone_named(question.zone) if question.zone else None)
        self.zones.is_in_heading = question.form == TABLE
        self.logs = _logs_of(question)

    def has_several_logs(self) -> bool:
        """Say whether there is more than one log, or there may come to be."""
        may_grow = self._question.follows and any(map(_may_name_more_logs, self.logs.names))
        return len(self.logs.logs) > 1 or may_grow

    def new_read(self, part: Part) -> Read:
        question = self._question
        read = Read(question.options, part, self.zones)
        read.time_field = question.time_field
        read.arguments = question.given.options
        read.files = self.logs
        read.zone_origin = self.logs.logs[0][-1] if self.logs.logs else None
        return read

    def may_be_watched(self) -> bool:
        """Say whether --follow is given, or would be implied if stdin turned out to be live."""
        question = self._question
        if question.follows:
            return True
        can_follow = question.form == TABLE if question.is_grouped else not question.top
        is_of_stdin = list(self.logs.names) in ([], [b"-"])
        return can_follow and is_of_stdin and os.isatty(STDOUT) and not _is_stdin_a_file()

    def new_progress(self) -> Progress | None:
        if not os.isatty(STDERR) or os.environ.get("TERM") == "dumb":
            return None
        from ...shared.run.progress import Progress

        return Progress(self.logs)

    def new_watch(self, printer: Stage) -> Watch:
        from ...shared.run.watch import Watch

        question = self._question
        watch = Watch(lambda: question.follows or printer.is_last)
        watch.awaits_calm = not (question.follows or question.is_grouped or question.is_overview())
        return watch


def _logs_of(question: Question) -> Logs:
    if not question.follows:
        return Logs(question.given.operands)
    from ...shared.run.following import Following

    return Following(question.given.operands)


def _may_name_more_logs(name: bytes) -> bool:
    """Say whether a FILE is a folder, or a pattern other than one of rotations, like `a.log*`."""
    stem = name.removesuffix(b"*")
    return os.path.isdir(name) or (is_pattern(name) and not os.path.isfile(stem))


def _is_stdin_a_file() -> bool:
    import stat

    return stat.S_ISREG(os.fstat(STDIN).st_mode)
