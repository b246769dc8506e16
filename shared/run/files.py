"""The FILE arguments of a first stage. Each kind says which inputs they stand for."""

from __future__ import annotations

import os

from ..dc_lr import label_of
from ..errors import UnreadableError
from ..names import files_below, is_pattern, names_that_fit
from .intake import Origin
from .source import FileSource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .source import NewIntake


class Files:
    """Each FILE is one input, and none is stdin."""

    def __init__(self, names: Sequence[bytes]) -> None:
        self.names = names
        self.for_query: Sequence[bytes] = ()  # the files that the stage has read its query from

    def origins(self) -> Iterator[Origin]:
        """Give the inputs. A pattern is expanded, and a folder listed, only when its turn comes."""
        for given in self.names or [b"-"]:
            names = self.expanded(given)
            for name in names:
                yield from self.origins_in(name, len(self.names) > 1 or len(names) > 1)

    def batches(self) -> Iterator[list[Origin]]:
        """Give the same in lists, each of which may be read in any order."""
        return ([origin] for origin in self.origins())

    def expanded(self, given: bytes) -> list[bytes]:
        return [given]

    def origins_in(self, name: bytes, is_one_of_several: bool) -> Iterator[Origin]:
        origin = Origin(name, label_of(name))
        origin.is_one_of_several = is_one_of_several
        yield origin

    def open(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        return FileSource(origin, new_intake)

    def goes_on(self) -> bool:
        """Say whether more input may come, once all the inputs have been read."""
        return False

    def awoken(self, new_intake: NewIntake) -> Iterator[FileSource]:
        """Give the sources that have more by now, each of which must be read before the next."""
        return iter(())

    def resting(self) -> Sequence[FileSource]:
        """Give the sources that have been read to their present end, and are still open."""
        return ()


class Patterns(Files):
    """A FILE such as `*.log` stands for the names that fit it."""

    def expanded(self, given: bytes) -> list[bytes]:
        return (names_that_fit(given) if is_pattern(given) else None) or [given]

    def open(self, origin: Origin, new_intake: NewIntake) -> FileSource:
        if is_pattern(origin.name):
            raise UnreadableError(f"{origin.label}: no file fits this pattern", origin.name)
        return super().open(origin, new_intake)


class Folders(Patterns):
    """A folder stands for all the files below it too, and no FILE for the present folder."""

    def origins(self) -> Iterator[Origin]:
        return super().origins() if self.names else _below(b"")

    def origins_in(self, name: bytes, is_one_of_several: bool) -> Iterator[Origin]:
        if name != b"-" and os.path.isdir(name):
            return _below(name.rstrip(b"/") or b"/")
        return super().origins_in(name, is_one_of_several)


def _below(folder: bytes) -> Iterator[Origin]:
    for name in files_below(folder):
        origin = Origin(name, label_of(name))
        origin.is_one_of_several = origin.is_below_folder = True
        yield origin
