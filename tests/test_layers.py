import ast

import pytest

from tests.support.books import ROOT

# Each may import only from those before it.
LAYERS = [
    "model",
    "methods",
    "compiled",
    "running",
    "bounds",
    "search",
    "exact",
    "published",
    "auto",
    "solving",
    "editing",
    "sheets",
    "charts",
    "saved",
    "terminal",
    "cli",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_flow_one_way(layer):
    paths = [*(ROOT / "solver").glob(f"{layer}/*.py"), *(ROOT / "solver").glob(f"{layer}.py")]
    used = {name for path in paths for name in imports(path)}
    assert paths and {name.split(".")[1] for name in used if name.startswith("solver.")} <= {
        *LAYERS[: LAYERS.index(layer) + 1]
    }
    assert layer == "cli" or not any(name.startswith(("streamlit", "pages")) for name in used)
    assert layer != "model" or not any(name.startswith(("numpy", "numba")) for name in used)


def test_every_part_of_the_library_has_its_layer():
    assert {path.stem for path in (ROOT / "solver").iterdir() if path.name[0] not in "_."} - {"py"} == {*LAYERS}
