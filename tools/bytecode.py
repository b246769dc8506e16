"""Compile the sources in an archive for the Python that runs this.

usage: bytecode.py ARCHIVE FOLDER

FOLDER gets __main__.pyc, and one file that is named for this Python's magic number. That starts
with the size of an index, in four bytes. The index gives, for each module's path, where its
bytecode starts and ends in the rest of the file.
"""

from __future__ import annotations
import __future__

import ast
import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from types import CodeType

_WITHOUT_REFERENCES = 2  # a version of marshal's format, whose bytes depend on nothing else
_UNCHECKED = b"\1\0\0\0" + bytes(8)  # in a header: the source is not to be compared


class _WithoutTypes(ast.NodeTransformer):
    """Takes out what is only for a type checker."""

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt | None:
        return None if node.module == "__future__" else node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        is_for_types = isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING"
        return node.orelse if is_for_types else self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> ast.arg:
        node.annotation = None
        return node


def compiled(source: bytes, name: str) -> bytes:
    """Compile with no docstrings, types or line numbers, as all bytecode is read at each start."""
    tree = _WithoutTypes().visit(ast.parse(source, name))
    flags = __future__.annotations.compiler_flag  # for those of variables, which stay
    code = compile(tree, name, "exec", flags, dont_inherit=True, optimize=2)
    return marshal.dumps(_without_positions(code) if sys.version_info >= (3, 11) else code)


def _without_positions(code: CodeType) -> CodeType:
    """Drop the line numbers, a quarter of the bytecode, which only a traceback would show."""
    inner = (_without_positions(x) if isinstance(x, CodeType) else x for x in code.co_consts)
    return code.replace(co_consts=tuple(inner), co_linetable=b"")


def indexed(modules: dict[str, bytes]) -> bytes:
    places = {}
    start = 0
    for name, code in modules.items():
        places[name] = start, start + len(code)
        start += len(code)
    index = marshal.dumps(places, _WITHOUT_REFERENCES)
    return len(index).to_bytes(4, "little") + index + b"".join(modules.values())


def main(archive: Path, folder: Path) -> None:
    with zipfile.ZipFile(archive) as sources:
        modules = {name: compiled(sources.read(name), name) for name in sorted(sources.namelist())}
    (folder / "__main__.pyc").write_bytes(MAGIC_NUMBER + _UNCHECKED + modules.pop("__main__.py"))
    (folder / "bytecode" / MAGIC_NUMBER.hex()).write_bytes(indexed(modules))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
