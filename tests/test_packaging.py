import ast
import configparser
import importlib

import pytest

from tests.project import ROOT

LAYERS = ("offsets", "hydrostatics", "plugin")
SOURCES = [path.relative_to(ROOT) for layer in LAYERS for path in sorted((ROOT / layer).rglob("*.py"))]


def module_name(path):
    return ".".join(("loftsman", *path.with_suffix("").parts)).removesuffix(".__init__")


def test_setup_lists_every_package():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    assert set(setup["options"]["packages"].split()) == {module_name(path.parent) for path in SOURCES}


def test_every_module_imports_and_every_public_name_exists():
    for path in SOURCES:
        module = importlib.import_module(module_name(path))
        assert [name for name in getattr(module, "__all__", ()) if not hasattr(module, name)] == []


@pytest.mark.parametrize("layer", LAYERS[:2])
def test_imports_run_one_way(layer):
    barred = {
        "cadquery",
        "OCP",
        "matplotlib",
        "ezdxf",
        "reportlab",
        "loftsman",
        *LAYERS[LAYERS.index(layer) + 1 :],
    }
    for path in (path for path in SOURCES if path.parts[0] == layer):
        for node in ast.walk(ast.parse((ROOT / path).read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom) and node.level in (0, len(path.parts)):
                names = [node.module or ""]
            assert not barred & {name.split(".")[0] for name in names}, path
