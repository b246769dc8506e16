"""Which modules the static flavour needs: those that the sources import, and what those import."""

from __future__ import annotations

import ast
import encodings
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Without extension modules, as in the static file, so that each module takes its fallback or fails.
_PROBE = """
import sys
sys.path[:] = [each for each in sys.path if not each.endswith("lib-dynload")]
for name in sys.argv[1:]:
    try:
        __import__(name)
    except ImportError:
        pass
for name, module in sys.modules.items():
    if getattr(module, "__spec__", None) and module.__spec__.name == name:
        print(name, module.__spec__.origin)
"""
_FOR_THE_ZIPAPP = {"_ctypes", "bz2", "lzma", "compression", "json"}
_NO_TEXT_CODECS = ("base64", "bz2", "hex", "idna", "punycode", "quopri", "rot", "uu", "zlib")


def own_modules() -> dict[str, Path]:
    paths = [ROOT / "__init__.py"]
    for folder in "multicall", "builtins", "shared":
        paths += (ROOT / folder).rglob("*.py")
    names = (".".join(["dcbox", *path.relative_to(ROOT).with_suffix("").parts]) for path in paths)
    found = {name.removesuffix(".__init__"): path for name, path in zip(names, paths)}
    return {**found, "dcbox_start": Path(__file__).with_name("dcbox_start.py")}


def standard_modules() -> dict[str, str]:
    """Give, for each name, its source file, "built-in" or "frozen"."""
    trees = [ast.parse(path.read_bytes()) for path in own_modules().values()]
    names = {name for tree in trees for name in _imports(tree)} - _FOR_THE_ZIPAPP
    codecs = (path.stem for path in Path(encodings.__file__).parent.glob("[a-z]*.py"))
    names |= {f"encodings.{name}" for name in codecs if not name.startswith(_NO_TEXT_CODECS)}
    words = [sys.executable, "-I", "-S", "-c", _PROBE, *sorted(names)]
    listing = subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout
    return dict(line.split(" ", 1) for line in listing.splitlines())


def _imports(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
        yield node.module
    for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if for_types else ast.iter_child_nodes(node):  # type: ignore[attr-defined]
        yield from _imports(child)
