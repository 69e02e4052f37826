"""Imports and includes point one way: to the earlier layers of docs/architecture.md."""

import ast
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "python" / "coblock"


def layers_under(heading):
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    table = page.split(f"| {heading} |")[1].split("\n\n")[0]
    return re.findall(r"`(\w+)/?`", " ".join(re.findall(r"(?m)^\| (.*?) \|", table)))


ENGINE_LAYERS = layers_under("engine folder")
PYTHON_LAYERS = layers_under("Python modules")


def imports():
    """Each module's imports from the package, wherever they stand. A module is a tuple of names."""
    files = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pyi")]
    paths = {path.relative_to(PACKAGE.parent).with_suffix("").parts: path for path in files}

    def module_of(name):
        """The file that holds a dotted name, which may be that of a function in it."""
        found = (name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__"))
        return next(module for module in found if module in paths)

    def names_in(module):
        for node in ast.walk(ast.parse(paths[module].read_bytes())):
            if isinstance(node, ast.Import):
                yield from (tuple(alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                start = module[: -node.level] + tuple(node.module.split(".") if node.module else ())
                yield from ((*start, alias.name) for alias in node.names)

    return {
        module: {module_of(name) for name in names_in(module) if name[0] == "coblock"}
        for module in paths
    }


def includes():
    """Each engine file's own includes. A file is its folder and its name."""
    return {
        path.parts[-2:]: set(re.findall(r'#\s*include "(\w+)/(.+)"', path.read_text("utf-8")))
        for path in (ROOT / "cpp").glob("*/*.[ch]pp")
    }


def upward(uses, layers, part):
    """The uses of a higher layer. `part` is the place of the layer in a file's name."""
    assert {file[part] for file in uses} == set(layers)
    assert any(uses.values())
    return [
        f"{'/'.join(file)} uses {'/'.join(used)}"
        for file in uses
        for used in uses[file]
        if layers.index(used[part]) > layers.index(file[part])
    ]


def test_python_imports_point_down():
    assert upward(imports(), PYTHON_LAYERS, 1) == []


def test_engine_includes_point_down():
    assert upward(includes(), ENGINE_LAYERS, 0) == []


def test_there_is_no_circle_within_a_layer():
    for uses in (imports(), includes()):
        graphlib.TopologicalSorter(uses).prepare()  # raises CycleError
