"""Start dcbox from a copy in memory of what this Python and processor need of the archive.

Modules load only when a run needs them, which may be hours after it began. `zipimport` would
reopen the file then, and fail if an upgrade had replaced it.
"""

import gc
import marshal
import os
import sys
from importlib.machinery import ModuleSpec

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from zipimport import zipimporter

    Places = dict[str, tuple[int, int]]  # the start and end of each module's bytecode, by path


class Snapshot:
    def __init__(self, archive: "zipimporter", places: "Places", bytecode: memoryview) -> None:
        self._places = places
        self._bytecode = bytecode
        self._files: dict[str, bytes] = {}
        if not places:
            paths = archive.get_data("modules.txt").decode().split()
            self._files = {path: archive.get_data(path) for path in paths}
        kernel = f"dcbox/shared/kernel/{os.uname().machine}.so"
        try:
            self._files[kernel] = archive.get_data(kernel)
        except OSError:
            return

    def find_spec(self, name: str, path: object, target: object = None) -> "ModuleSpec | None":
        stem = name.replace(".", "/")
        for origin, is_package in (f"{stem}.py", False), (f"{stem}/__init__.py", True):
            if origin in self._places or origin in self._files:
                return ModuleSpec(name, self, origin=origin, is_package=is_package)  # type: ignore[arg-type]
        return None

    def get_data(self, path: str) -> bytes:
        if path not in self._files:
            raise FileNotFoundError(path)
        return self._files[path]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        origin: str = module.__spec__.origin  # type: ignore[union-attr, assignment]
        if origin in self._places:
            start, end = self._places[origin]
            code = marshal.loads(self._bytecode[start:end])
        else:
            code = compile(self._files[origin], origin, "exec", dont_inherit=True)
        exec(code, vars(module))


def forget_pythonpath() -> None:
    """Undo PYTHONPATH, as `python3 -I` would. A shebang through `env` can pass no flag."""
    folders = {os.path.abspath(folder) for folder in os.environ["PYTHONPATH"].split(os.pathsep)}
    for prefix in sys.base_prefix, sys.base_exec_prefix:  # It may name the standard ones too.
        library = f"{prefix}/{sys.platlibdir}/python{sys.version_info[0]}.{sys.version_info[1]}"
        folders -= {library, f"{library}/lib-dynload"}
    sys.path[:] = [each for each in sys.path if os.path.abspath(each) not in folders]
    for name, module in list(sys.modules.items()):  # Python's own start may have taken some.
        origin = getattr(module, "__file__", None) or ""
        top = name.partition(".")[0]
        stems = tuple(f"{folder}/{top}{after}" for folder in folders for after in "./")
        if origin.startswith(stems) and top != "__main__":
            del sys.modules[name]


def start(archive: "zipimporter", places: "Places", bytecode: memoryview) -> None:
    """Run dcbox. There are no `places` if the archive has no bytecode for this Python."""
    gc.disable()  # Nothing that the start makes is garbage, so no collection need look at it.
    del sys.path[0]
    if os.environ.get("PYTHONPATH") and not sys.flags.ignore_environment:
        forget_pythonpath()
    sys.meta_path.insert(0, Snapshot(archive, places, bytecode))
    main = __import__("dcbox.multicall.main", fromlist=["main"]).main
    gc.freeze()
    gc.enable()
    main()
