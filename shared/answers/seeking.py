"""The parts of logs that a window of time, or their last records, make needless to read.

Both count on a log that is in order: no record is over MARGIN later than one that follows it.
"""

from __future__ import annotations

from ..dc_lr import Input
from ..errors import Error, StageError
from ..findings import PASSED_OVER, Finding
from ..names import size_of
from ..packing import packing
from ..run.rotations import Narrowing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..run.intake import Origin
    from .glance import Glance, Probe
    from .read import Read

MARGIN = 300  # seconds
LEAST_TO_BISECT = 256 << 20
LEAST_PACKED_TO_SKIP = 1 << 20
LEAST_TO_READ_FROM_END = 8 << 20  # with all rotations. Less is read sooner than it is tried.
FIRST_TAIL_BYTES = 128 << 10
CLOSE_ENOUGH = 64 << 10
_PROBES = 64
_TAIL_GROWTH = 8
_DAY = 24 * 60 * 60
_PACKING_BYTES = 32
_ADVICE = "--whole reads everything"


class Stretch:
    """The bytes of a file from `start` to just before `end`, which are whole lines."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


class Bounds:
    """A window of time, in Unix seconds."""

    def __init__(self, since: float | None = None, until: float | None = None) -> None:
        self.since = since
        self.until = until


class Tail:
    """The last `wanted` of the records that a question selects.

    `count` reads a stretch of an input, and counts those that it selects from an offset on.
    """

    def __init__(self, wanted: int, count: Callable[[Origin, Stretch, int], int]) -> None:
        self.wanted = wanted
        self.count = count
        self.is_by_time = False  # or else by their place in the file


class Seeking(Narrowing):
    def __init__(self, read: Read) -> None:
        self.bounds: Callable[[], Bounds] | None = None  # which may depend on the run's zone
        self.tail: Tail | None = None
        self.known_times: list[str] = []  # at both ends of each file that was bisected
        self._read = read
        self._stretches: dict[Origin, Stretch] = {}

    def rotations_needed(self, log: list[Origin]) -> list[Origin]:
        """Leave out all but the newest, if that has the whole tail."""
        sizes = [size_of(each.name) for each in log]
        if not self.tail or sum(sizes) < LEAST_TO_READ_FROM_END:
            return log
        try:
            stretch = self._stretch_of_tail(log, self.tail)
        except (Error, StageError):
            return log  # The real read meets that too, and in its turn.
        if not stretch:
            return log
        self._stretches[log[-1]] = stretch
        return log[-1:]

    def narrow(self, origin: Origin, file: Input, is_followed: bool) -> None:
        if self._is_packed_and_old(file):
            cause = f"it was last changed over a day before --since, and is not read ({_ADVICE})"
            origin.findings["passed"] = Finding(cause, rank=PASSED_OVER)
            file.limit(0, 0)
        elif stretch := self._stretches.get(origin) or self._window_in(origin, file):
            file.limit(stretch.start, None if is_followed else stretch.end)
            origin.offset = stretch.start
            origin.sample = self._glance(origin).start

    def _glance(self, origin: Origin) -> Glance:
        glance = self._read.glance(origin)
        assert glance
        return glance

    def _allows_seeking(self, origin: Origin, file: Input) -> bool:
        glance = self._read.glance(origin)
        return bool(glance and glance.allows_seeking(file))

    def _is_packed_and_old(self, file: Input) -> bool:
        if not self.bounds or file.size <= LEAST_PACKED_TO_SKIP:
            return False
        if not packing(file.bytes_at(0, _PACKING_BYTES)):
            return False
        since = self.bounds().since
        return since is not None and (file.modified or since) < since - _DAY

    def _window_in(self, origin: Origin, file: Input) -> Stretch | None:
        if (
            not self.bounds
            or file.size <= LEAST_TO_BISECT
            or not self._allows_seeking(origin, file)
        ):
            return None
        bounds = self.bounds()
        ruler = _Ruler(self._glance(origin), file)
        stretch = ruler.stretch_of(bounds)
        if not stretch or stretch.end - stretch.start == file.size:
            return None
        for probe in ruler.probes[0], ruler.probes[-1]:
            self.known_times += self._glance(origin).times_between(file, probe.start, probe.end)
        passed = file.size - (stretch.end - stretch.start)
        cause = f"its times are in order, so {passed} bytes outside the window were passed over"
        origin.findings["passed"] = Finding(f"{cause} ({_ADVICE})", rank=PASSED_OVER)
        return stretch

    def _stretch_of_tail(self, log: list[Origin], tail: Tail) -> Stretch | None:
        """Look for a stretch of a log's newest rotation that has all the tail."""
        origin = log[-1]
        glances = map(self._read.glance, log if tail.is_by_time else [origin])
        if not all(x and (x.starts_with_time() or not tail.is_by_time) for x in glances):
            return None  # A record with no time comes last of all.
        file = Input(origin.name)
        try:
            if not self._allows_seeking(origin, file):
                return None
            whole = self._window_in(origin, file) or Stretch(0, file.size)
            origin.sample = self._glance(origin).start
            start = _start_of_tail(origin, file, whole, tail)
            if start is None and log[1:] and tail.count(origin, whole, whole.start) > tail.wanted:
                start = whole.start
            if start is not None and tail.is_by_time:
                start = _Ruler(self._glance(origin), file).start_of_all_after(start)
        finally:
            file.close()
        return None if start is None else Stretch(max(start, whole.start), whole.end)


def _start_of_tail(origin: Origin, file: Input, whole: Stretch, tail: Tail) -> int | None:
    """Try ever longer ends of a file. The first half of each only leads in: it may cut a record."""
    size = FIRST_TAIL_BYTES
    while 4 * size < whole.end - whole.start:
        start, middle = (_line_after(file, whole.end - each) for each in (size, size // 2))
        if (
            middle < whole.end
            and tail.count(origin, Stretch(start, whole.end), middle) > tail.wanted
        ):
            return start
        size *= _TAIL_GROWTH
    return None


def _line_after(file: Input, offset: int) -> int:
    return file.start_of_line(2, offset)


class _Bracket:
    """A probe `before` a time, and one that is not. At an end of the file, one is missing."""

    def __init__(self, before: Probe | None, after: Probe | None) -> None:
        self.before = before
        self.after = after


class _Ruler:
    """Finds places in a file by their times, unless a probe shows that it is out of order."""

    def __init__(self, glance: Glance, file: Input) -> None:
        self._glance = glance
        self._file = file
        offsets = [file.size * at // _PROBES for at in range(_PROBES)]
        probes = [*(glance.probe(file, offset) for offset in offsets), glance.last_probe(file)]
        self.probes = sorted(filter(None, probes), key=lambda probe: probe.start)
        self._has_enough = 2 * len(self.probes) > _PROBES

    def stretch_of(self, bounds: Bounds) -> Stretch | None:
        stretch = Stretch(0, self._file.size)
        if not self._is_in_order():
            return None
        if bounds.since is not None and (before := self._bisect(bounds.since - MARGIN).before):
            stretch.start = before.start
        if bounds.until is not None and (after := self._bisect(bounds.until + MARGIN).after):
            stretch.end = after.end
        return stretch if stretch.start < stretch.end and self._is_in_order() else None

    def start_of_all_after(self, offset: int) -> int | None:
        """Give a place before which no record is as late as those after an offset."""
        probe = self._glance.probe(self._file, offset)
        stretch = self.stretch_of(Bounds(probe.seconds - MARGIN)) if probe else None
        return min(stretch.start, offset) if stretch and stretch.start else None

    def _bisect(self, seconds: float) -> _Bracket:
        """Find two probes close together, on either side of a time."""
        at = next(
            (at for at, x in enumerate(self.probes) if x.seconds >= seconds), len(self.probes)
        )
        if at in (0, len(self.probes)):
            return _Bracket(self.probes[-1], None) if at else _Bracket(None, self.probes[0])
        before, after = self.probes[at - 1], self.probes[at]
        while after.start - before.start > CLOSE_ENOUGH:
            probe = self._glance.probe(self._file, (before.start + after.start) // 2)
            if not (probe and before.start < probe.start < after.start):
                break
            self.probes.insert(at, probe)
            if probe.seconds < seconds:
                before, at = probe, at + 1
            else:
                after = probe
        return _Bracket(before, after)

    def _is_in_order(self) -> bool:
        latest = float("-inf")
        for probe in self.probes:
            if probe.seconds < latest - MARGIN:
                return False
            latest = max(latest, probe.seconds)
        return self._has_enough
