"""Rules of the package's structure that `make lint` cannot see."""

import ast
import inspect
from pathlib import Path
from typing import Any

import contourx as cx
from expected import expects
from released.interface import public_functions

PACKAGE = Path(cx.__file__).parent
SOURCES = {path.relative_to(PACKAGE): path.read_text() for path in PACKAGE.rglob("*.py")}


def own_imports(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]


def test_own_modules_are_imported_at_the_top():
    local = [
        f"{path}:{node.lineno}"
        for path, text in SOURCES.items()
        for node in own_imports(ast.parse(text))
        if node.col_offset and path != Path("__init__.py")
    ]
    assert local == []


def test_only_the_adapters_import_the_public_names():
    taken = {
        f"{path}: {alias.name}"
        for path, text in SOURCES.items()
        for node in own_imports(ast.parse(text))
        for alias in node.names
        if node.module is None and node.level == len(path.parts) and path.parts[0] != "compat"
        if not inspect.ismodule(getattr(cx, alias.name))
    }
    assert taken == set()


def test_few_private_members_are_reached_from_outside():
    assert sum(text.count("noqa: SLF001") for text in SOURCES.values()) <= 25


@expects("convex hull")
def test_public_functions_say_what_they_return():
    returned = {name: inspect.signature(f).return_annotation for name, f in public_functions()}
    assert len(returned) > 300
    assert [name for name, kind in returned.items() if kind in (Any, "Any")] == []
