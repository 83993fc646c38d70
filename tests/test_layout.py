"""The folders import only downwards, so that data flows one way."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "knapfast"
LAYERS = (
    "_runtime", "geometry", "_scheme", "_fold", "_search", "_model",
    "_api", "_files", "_cli",
)  # fmt: skip
IMPORT = re.compile(r"^\s*(?:from|c?import)\s+(knapfast\b\.?|\.+)(\w*)", re.MULTILINE)

pytestmark = pytest.mark.skipif(not PACKAGE.is_dir(), reason="needs the source checkout")


def sources(folder):
    suffixes = ".py", ".pyi", ".pyx", ".pxd", ".pxi"
    return [path for path in folder.rglob("*") if path.suffix in suffixes]


def test_every_folder_has_its_place():
    assert {path.name for path in PACKAGE.iterdir() if path.is_dir() and sources(path)} == {*LAYERS}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_imports_nothing_from_above(layer):
    allowed = {("knapfast.", lower) for lower in LAYERS[: LAYERS.index(layer) + 1]}
    if layer == "_cli":
        allowed.add(("knapfast", ""))
    for path in sources(PACKAGE / layer):
        assert set(IMPORT.findall(path.read_text("utf-8"))) <= allowed, path
