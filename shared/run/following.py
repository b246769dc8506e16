"""Logs that go on: their files are read as they grow, through renaming and truncation."""

from __future__ import annotations

import os
import time

from ..dc_lr import Input, label_of
from ..errors import UnreadableError
from ..findings import PASSED_OVER, Finding
from ..names import is_pattern
from .growing import GrowingSource, Identity, StreamInTurns, identity_of, is_plain_file
from .intake import Origin
from .rotations import Logs, Rotation
from .source import FileSource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .source import NewIntake

_LISTING_SECONDS = 1.0  # between two searches for new files, at least
_LISTING_SLOWNESS = 200  # times as long as one took, the next one waits
_LISTING_MOST_SECONDS = 30.0
_DELETED_SECONDS = 5.0  # of quiet, after which a file that has no name is let go
_RENAMED_SECONDS = 600.0  # the same for one that has another


class Following(Logs):
    """Keeps the newest rotation of each log open. A FILE that is not there yet is waited for."""

    def __init__(self, names: Sequence[bytes]) -> None:
        super().__init__(names)
        self._present: dict[bytes, GrowingSource] = {}  # by the name that each still has
        self._retired: list[GrowingSource] = []  # which their writers may still have open
        self._streams: list[StreamInTurns] = []
        self._awaited: set[bytes] = set()  # names that have no file at present
        self._refused: set[bytes] = set()  # names whose file could not be opened the last time
        self._known = {origin.name for log in self.logs for origin in log}
        self._log_numbers = {Rotation(log[0].name).log: at for at, log in enumerate(self.logs)}
        self._next_listing = 0.0

    def open(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        if origin.name != b"-" and not os.path.exists(origin.name):
            return self._await(origin, new_intake)
        if origin is self.logs[origin.log_number][-1] and is_plain_file(origin.name):
            source = GrowingSource(origin, new_intake, self.opened(origin, is_followed=True))
            self._present[origin.name] = source
            return source
        opened = self.opened(origin, is_followed=False)
        if not (opened.is_stream and len(self.logs) > 1):
            return FileSource(origin, new_intake, opened)
        self._streams.append(StreamInTurns(origin, new_intake, opened))
        return self._streams[-1]

    def goes_on(self) -> bool:
        may_gain_files = any(is_pattern(name) or os.path.isdir(name) for name in self.names)
        return bool(self._present or self._streams or self._awaited or may_gain_files)

    def resting(self) -> Sequence[FileSource]:
        return [*self._retired, *self._present.values(), *self._streams]

    def awoken(self, new_intake: NewIntake) -> Iterator[FileSource]:
        for source in list(self._retired):
            yield from self._attend_to_retired(source)
        for source in list(self._present.values()):
            yield from self._attend_to(source, new_intake)
        for stream in list(self._streams):
            yield from self._attend_to_stream(stream)
        if time.monotonic() >= self._next_listing:
            self._find_new_names()
        for name in sorted(filter(os.path.isfile, self._awaited)):
            yield from self._begin(name, new_intake)

    def _await(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        if not is_pattern(origin.name):
            self._awaited.add(origin.name)
        origin.findings["awaited"] = Finding("no such file yet, so it is awaited", rank=PASSED_OVER)
        return FileSource(origin, new_intake, Input(os.devnull.encode()))

    def _attend_to_stream(self, stream: StreamInTurns) -> Iterator[FileSource]:
        if stream.is_over():
            self._streams.remove(stream)
            stream.close()
        elif stream.input.wait(0):
            yield stream.woken()

    def _attend_to_retired(self, source: GrowingSource) -> Iterator[FileSource]:
        status = source.input.status()
        patience = _RENAMED_SECONDS if status.st_nlink else _DELETED_SECONDS
        if source.has_changed(status):
            yield source.woken()
        elif time.monotonic() > source.changed_at + patience:
            yield source.woken(for_last_time=True)
            self._retired.remove(source)
            source.close()

    def _attend_to(self, source: GrowingSource, new_intake: NewIntake) -> Iterator[FileSource]:
        """Read on in a file. If it has been rotated, read all that has come after it too."""
        name = source.origin.name
        status = _status_of(name)
        is_renamed = not status or identity_of(status) != source.input.identity
        if status and not is_renamed and not source.has_changed(status):
            return
        if not is_renamed and source.is_continued_in(source.input):
            yield source.woken()
            return
        rotations = self._rotations_of(name)
        del self._present[name]
        self._awaited.add(name)
        if is_renamed:
            newer = _after(rotations, source.input.identity)
            self._retired.append(source)
            source.retire()
            yield source.woken()
        else:
            newer = _after(rotations, source.turn_to_copy(rotations))
            yield source.woken(for_last_time=True)
            source.close()
        for missed in newer:
            yield from self._read_missed(missed, name, new_intake)

    def _read_missed(self, name: bytes, log: bytes, new_intake: NewIntake) -> Iterator[FileSource]:
        """Read a file that came and was rotated between two looks."""
        try:
            opened = Input(name)
        except UnreadableError:
            return
        if self._is_open(opened.identity):
            opened.close()
            return
        self._retired.append(source := GrowingSource(self._origin_of(log), new_intake, opened))
        yield source

    def _begin(self, name: bytes, new_intake: NewIntake) -> Iterator[FileSource]:
        """Follow a file from its start. One that is refused gets a second try, as it may be new."""
        try:
            opened = Input(name)
        except UnreadableError:
            if name in self._refused and os.path.exists(name):
                raise
            self._refused.add(name)
            return
        self._refused.discard(name)
        if self._is_open(opened.identity) or not is_plain_file(name):
            opened.close()
            return
        self._awaited.remove(name)
        source = self._present[name] = GrowingSource(self._origin_of(name), new_intake, opened)
        yield source

    def _is_open(self, identity: Identity) -> bool:
        return any(source.input.identity == identity for source in self.resting())

    def _origin_of(self, name: bytes) -> Origin:
        origin = Origin(name, label_of(name))
        origin.is_last = False
        origin.is_below_folder = name not in self.names
        origin.log_number = self._log_numbers.setdefault(Rotation(name).log, len(self._log_numbers))
        return origin

    def _find_new_names(self) -> None:
        """Await each new name, unless it is that of a file which a followed one was rotated to."""
        start = time.monotonic()
        names = set(self.all_names())
        followed = {*self._present, *self._awaited}
        for name in names - self._known:
            rotation = Rotation(name)
            if not (rotation.is_packed or rotation.log in followed or self._is_renamed(name)):
                self._awaited.add(name)
        self._known = names
        self._awaited = {name for name in self._awaited if name in names or name in self.names}
        pause = min(_LISTING_SLOWNESS * (time.monotonic() - start), _LISTING_MOST_SECONDS)
        self._next_listing = start + max(pause, _LISTING_SECONDS)

    def _is_renamed(self, name: bytes) -> bool:
        status = _status_of(name)
        return bool(status and self._is_open(identity_of(status)))

    def _rotations_of(self, log: bytes) -> list[bytes]:
        """List the plain files that a log has been rotated to, the oldest first."""
        folder = os.path.dirname(log)
        try:
            names = [os.path.join(folder, name) for name in os.listdir(folder or b".")]
        except OSError:
            return []
        rotations = {name: Rotation(name) for name in names if name.startswith(log) and name != log}
        found = [name for name, x in rotations.items() if x.log == log and not x.is_packed]
        return sorted(found, key=lambda name: rotations[name].age)


def _status_of(name: bytes) -> os.stat_result | None:
    try:
        return os.stat(name)
    except OSError:
        return None


def _after(names: list[bytes], identity: Identity | None) -> list[bytes]:
    """Give the names after that of a file, or none if it is not among them."""
    identities = [status and identity_of(status) for status in map(_status_of, names)]
    return names[identities.index(identity) + 1 :] if identity and identity in identities else []
