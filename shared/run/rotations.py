"""FILEs as logs: the rotations of each come together, the oldest first."""

from __future__ import annotations

import os
from itertools import groupby

from ..dc_lr import Input, label_of
from ..names import files_below, is_pattern
from .files import Patterns
from .intake import Origin
from .source import FileSource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .source import NewIntake

_PACKED = b".gz", b".bz2", b".xz", b".lzma", b".zst", b".lz4", b".Z"
_DATED, _NUMBERED, _PACKED_ONLY, _PRESENT = range(4)  # from the oldest
_MOST_NUMBER_DIGITS, _FEWEST_DATE_DIGITS = 4, 8
_IN_A_DATE = b"0123456789-_T"


class Rotation:
    """What a file's name says: the `log` that it is part of, and what orders it by its `age`."""

    def __init__(self, name: bytes) -> None:
        self.log = name
        self.age: tuple[int, int, bytes] = _PRESENT, 0, b""
        self.is_packed = name.endswith(_PACKED)
        if self.is_packed:
            self.log = name.rpartition(b".")[0]
            self.age = _PACKED_ONLY, 0, b""
        stem, _, number = self.log.rpartition(b".")
        is_number = number.isdigit() and len(number) <= _MOST_NUMBER_DIGITS
        is_year = len(number) == len("2025") and number.startswith((b"19", b"20"))
        if is_number and _is_named(stem):
            self.log = stem
            self.age = (_DATED, 0, number) if is_year else (_NUMBERED, -int(number), b"")
        elif (date := _date_at_end(self.log)) and _is_named(self.log[: -len(date) - 1]):
            self.log = self.log[: -len(date) - 1]
            self.age = _DATED, 0, date


class Narrowing:
    """Knows which parts of some logs cannot change the answer."""

    def rotations_needed(self, log: list[Origin]) -> list[Origin]:
        raise NotImplementedError

    def narrow(self, origin: Origin, file: Input, is_followed: bool) -> None:
        """Limit a regular file to the stretch that is needed, and tell its origin."""
        raise NotImplementedError


class Logs(Patterns):
    """A folder stands for the files below it. All the inputs are listed before any is read."""

    def __init__(self, names: Sequence[bytes]) -> None:
        super().__init__(names)
        self.logs = self._listed()
        self.needs_order = True  # of the records, for the answer
        self.narrowing: Narrowing | None = None
        self.present: Input | None = None  # the one that was opened last

    def origins(self) -> Iterator[Origin]:
        for number, log in enumerate(self.logs):
            for origin in log:
                origin.log_number = number
                origin.is_one_of_several = len(self.logs) > 1
                origin.is_last = origin is self.logs[-1][-1]
            yield from self.narrowing.rotations_needed(log) if self.narrowing else log

    def batches(self) -> Iterator[list[Origin]]:
        """Put packed files together, if their order does not matter."""
        if self.needs_order:
            yield from super().batches()
            return
        for are_packed, run in groupby(self.origins(), lambda x: x.name.endswith(_PACKED)):
            origins = list(run)
            yield from [origins] if are_packed else ([origin] for origin in origins)

    def all_names(self) -> Iterator[bytes]:
        """Give the names that the FILEs stand for at present."""
        return (origin.name for origin in _without_second_names(list(super().origins())))

    def open(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        if is_pattern(origin.name):
            return super().open(origin, new_intake)
        return FileSource(origin, new_intake, self.opened(origin, is_followed=False))

    def opened(self, origin: Origin, is_followed: bool) -> Input:
        """Open an input, at the stretch of it that is needed."""
        file = self.present = Input(origin.name)
        if self.narrowing and origin.name != b"-" and not file.is_stream:
            self.narrowing.narrow(origin, file, is_followed)
        return file

    def origins_in(self, name: bytes, is_one_of_several: bool) -> Iterator[Origin]:
        if name == b"-" or not os.path.isdir(name):
            yield Origin(name, label_of(name))
            return
        for found in files_below(name.rstrip(b"/") or b"/", takes_links=True):
            origin = Origin(found, label_of(found))
            origin.is_below_folder = True
            yield origin

    def _listed(self) -> list[list[Origin]]:
        logs: dict[bytes, list[Origin]] = {}
        for origin in _without_second_names(list(super().origins())):
            logs.setdefault(Rotation(origin.name).log, []).append(origin)
        return [sorted(log, key=lambda each: Rotation(each.name).age) for log in logs.values()]


def _without_second_names(origins: list[Origin]) -> list[Origin]:
    """Leave out each link in a folder that leads to a file which is read under another name."""
    links = {each for each in origins if each.is_below_folder and os.path.islink(each.name)}
    if not links:
        return origins
    readers: dict[bytes, Origin] = {}
    for origin in sorted(origins, key=links.__contains__):
        readers.setdefault(os.path.realpath(origin.name), origin)
    needless = links.difference(readers.values())
    return [origin for origin in origins if origin not in needless]


def _is_named(stem: bytes) -> bool:
    """Say whether this could be a log's name, and not the start of an address or a version."""
    last_part = os.path.basename(stem).rpartition(b".")[2]
    return bool(last_part) and not last_part.isdigit()


def _date_at_end(name: bytes) -> bytes:
    """Give the date, perhaps with a time, that a name ends in after a point or a dash."""
    tail = name[len(name.rstrip(_IN_A_DATE)) :]
    for start in range(len(name) - len(tail), len(name)):
        date = name[start:]
        is_long = len(date.translate(None, b"-_T")) >= _FEWEST_DATE_DIGITS
        if is_long and date[:1] in b"12" and start and name[start - 1] in b".-":
            return date
    return b""
