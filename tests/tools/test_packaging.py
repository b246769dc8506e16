"""What the archive holds, what a run loads, and which way imports go."""

import ast
import marshal
import sys
import zipfile
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib.util import MAGIC_NUMBER, resolve_name

import pytest

from harness import BUILT, ROOT, execute

SOURCES = [
    path
    for folder in ("multicall", "builtins", "shared")
    for path in sorted((ROOT / folder).rglob("*.py"))
]


def test_the_archive_holds_every_source_with_its_bytecode():
    assert BUILT.read_bytes().startswith(b"#!/usr/bin/env python3\n")
    archive = zipfile.ZipFile(BUILT)
    paths = {f"dcbox/{path.relative_to(ROOT)}" for path in SOURCES}
    assert paths <= {*archive.namelist()}
    index = marshal.loads(archive.read(f"bytecode/{MAGIC_NUMBER.hex()}")[4:])
    assert paths <= {*index}
    assert archive.read("__main__.pyc").startswith(MAGIC_NUMBER)


@pytest.mark.needs_kernel
def test_the_archive_holds_both_kernels():
    names = zipfile.ZipFile(BUILT).namelist()
    assert all(f"dcbox/shared/kernel/{machine}.so" in names for machine in ("x86_64", "aarch64"))


@pytest.mark.parametrize("argv", [["match", "a(b|c)*"], ["filter", "$1 > 5"]], ids=str)
def test_match_and_filter_load_nothing_that_only_other_applets_need(argv):
    script = "import sys; from dcbox.multicall.main import run"
    script += "; run(lambda: [*map(str.encode, sys.argv)]); print(*sys.modules, file=sys.stderr)"
    words = [sys.executable, "-c", script, *argv]
    loaded = execute(words, "1\n" * 99_999, env={"PYTHONPATH": str(BUILT)}).err.decode().split()
    parts = {part for name in loaded if name.startswith("dcbox.") for part in name.split(".")}
    assert "kernel" in parts
    assert not parts & {"ag", "spans", "lexmatch", "tagged", "tsv", "text", "tables", "habits"}


def name_of(path):
    return ".".join(["dcbox", *path.relative_to(ROOT).with_suffix("").parts])


def imports(module, source):
    """All that a module imports of dcbox, however it is spelled. A name may be no module."""
    package = module.rpartition(".")[0]
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name for name in names if name.partition(".")[0] == "dcbox")


def forbidden(module, source):
    layer, applet = module.split(".")[1:3]
    allowed = {
        "multicall": ("dcbox.",),
        "builtins": (
            "dcbox.shared.",
            f"dcbox.builtins.{applet}.",
            "dcbox.builtins.patterns.",
            "dcbox.builtins.reading.",
        ),
        "shared": ("dcbox.shared.",),
    }
    return [name for name in imports(module, source) if not f"{name}.".startswith(allowed[layer])]


def test_imports_run_one_way_and_applets_stay_apart():
    assert [name for path in SOURCES for name in forbidden(name_of(path), path.read_text())] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("dcbox.shared.tsv", "import dcbox.builtins"),
        ("dcbox.shared.tsv", "from dcbox.builtins import match"),
        ("dcbox.shared.run.lane", "if TYPE_CHECKING:\n from ... import builtins"),
        ("dcbox.builtins.ag", "def f():\n from .match import Match"),
        ("dcbox.builtins.filter.__init__", "from ...multicall.applets import APPLETS"),
    ],
)
def test_an_import_the_wrong_way_is_found(module, source):
    assert forbidden(module, source)


def test_no_imports_run_in_a_circle():
    """Those for types alone count too."""
    sources = {name_of(path): path.read_text() for path in SOURCES}

    def module_of(name):
        candidates = [
            name,
            f"{name}.__init__",
            *(f"{name.rpartition('.')[0]}{x}" for x in ("", ".__init__")),
        ]
        return next((each for each in candidates if each in sources), None)

    graph = {
        name: {*map(module_of, imports(name, source))} - {None} for name, source in sources.items()
    }
    assert len([*TopologicalSorter(graph).static_order()]) == len(SOURCES)


def folder_graph(sources):
    """Which folders each folder imports, at every depth.

    An import counts where its two ends part: as from `shared/run` to `shared/text`, say, however
    deep in those they lie. A layer's own files are a folder too. Further down, a folder's own files
    may both serve and drive its subfolders, as those of `shared/tables` do.
    """

    @cache
    def folders_of(name):
        parts = name.split(".")[1:]
        paths = ("/".join(parts[:size]) for size in range(len(parts) + 1))
        return [path for path in paths if (ROOT / path).is_dir()]

    graph = {}
    for name, source in sources.items():
        for imported in imports(name, source):
            ends = folders_of(name), folders_of(imported)
            depth = len({*ends[0]} & {*ends[1]})
            start, end = (folders[: depth + 1][-1] for folders in ends)
            is_within_a_part = depth > 2 and depth in map(len, ends)
            if start != end and not is_within_a_part:
                graph.setdefault(start, set()).add(end)
    return graph


def test_no_folders_import_each_other():
    graph = folder_graph({name_of(path): path.read_text() for path in SOURCES})
    order = [*TopologicalSorter(graph).static_order()]
    assert order.index("shared") < order.index("shared/run") < order.index("shared/notes")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("shared.run", "shared.notes"),
        ("shared", "shared.run"),
        ("shared.tables.values", "shared.logs"),
        ("shared.tables.values", "shared.tables.readers.aligned"),
    ],
)
def test_a_circle_of_folders_is_found(one, other):
    sources = {
        f"dcbox.{one}.a": f"from dcbox.{other}.b import x",
        f"dcbox.{other}.c": f"from dcbox.{one} import d",
    }
    with pytest.raises(CycleError):
        TopologicalSorter(folder_graph(sources)).prepare()
