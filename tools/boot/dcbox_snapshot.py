"""Import dcbox from a copy of the archive held in memory.

Modules load only when a run needs them, which may be hours after it began. `zipimport` would
reopen the file then, and fail if an upgrade had replaced it.
"""

from __future__ import annotations

import marshal
from importlib.machinery import ModuleSpec
from importlib.util import MAGIC_NUMBER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

_ENTRY = b"PK\3\4"
_ENTRY_HEADER_BYTES = 30
_PYC_HEADER_BYTES = 16


def _entries(archive: memoryview) -> dict[str, memoryview]:
    """pack.py stores them back to back, uncompressed and without extra fields."""
    files, at = {}, 0
    while archive[at : at + len(_ENTRY)] == _ENTRY:
        size = int.from_bytes(archive[at + 22 : at + 26], "little")
        name = at + _ENTRY_HEADER_BYTES
        body = name + archive[at + 26]
        at = body + size
        files[str(archive[name:body], "utf-8")] = archive[body:at]
    return files


class Snapshot:
    def __init__(self, path: str) -> None:
        with open(path, "rb", buffering=0) as file:
            data = file.readall()
        self._files = _entries(memoryview(data)[data.index(_ENTRY) :])
        self._files |= _entries(self._files["bytecode.zip"])

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        stem = name.replace(".", "/")
        for origin, is_package in (f"{stem}.py", False), (f"{stem}/__init__.py", True):
            if origin in self._files:
                return ModuleSpec(name, self, origin=origin, is_package=is_package)  # type: ignore[arg-type]
        return None

    def get_data(self, path: str) -> memoryview:
        if path not in self._files:
            raise FileNotFoundError(path)
        return self._files[path]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        origin = module.__spec__.origin  # type: ignore[union-attr]
        bytecode = self._files[f"{origin}c"]
        if bytecode[: len(MAGIC_NUMBER)] == MAGIC_NUMBER:
            code = marshal.loads(bytecode[_PYC_HEADER_BYTES:])
        else:
            code = compile(self._files[f"{origin}"], f"{origin}", "exec", dont_inherit=True)
        exec(code, vars(module))
