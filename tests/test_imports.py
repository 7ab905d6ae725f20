"""Imports run one way, and the heavy libraries load only when they are used."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOUNDATION = {"errors", "checks", "parameters", "reports"}
LIBRARY = {"solver", "solver_charts", "charts", "data", "models", "econometrics"}
MAY_IMPORT = {
    **dict.fromkeys(FOUNDATION, FOUNDATION),
    "solver": FOUNDATION,
    "charts": FOUNDATION,
    "solver_charts": FOUNDATION | {"solver", "charts"},
    "data": FOUNDATION | {"solver", "charts"},
    "models": FOUNDATION | {"solver", "solver_charts", "charts"},
    "econometrics": FOUNDATION | LIBRARY,
    "widgets": FOUNDATION | LIBRARY,
    "app": FOUNDATION,
}
INTERFACE = {"ipywidgets", "anywidget", "IPython", "voila", "tornado"}


def imports_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    parts = parts if parts[0] == "macrolab" else ("macrolab", *parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", sorted(MAY_IMPORT))
def test_a_layer_imports_only_from_below(layer):
    folder = ROOT / layer if layer in ("widgets", "app") else ROOT / "macrolab" / layer
    for path in sorted(folder.rglob("*.py")) or [folder.with_suffix(".py")]:
        for name in imports_of(path):
            package, _, rest = name.partition(".")
            if package == "macrolab" and rest:
                assert rest.split(".")[0] in {layer, "__version__", *MAY_IMPORT[layer]}, f"{path} imports {name}"
            assert layer in ("widgets", "app") or package not in INTERFACE, f"{path} imports {name}"


def test_every_part_of_the_library_has_its_layer():
    assert {path.stem for path in (ROOT / "macrolab").glob("[a-z]*")} - {"py"} == FOUNDATION | LIBRARY


def test_heavy_libraries_wait_until_they_are_used():
    code = "import sys, macrolab.models, macrolab.econometrics, macrolab.data, macrolab.widgets; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"statsmodels", "arch", "linearmodels", "matplotlib", "scipy.stats", "scipy.optimize", "openpyxl"} & set(
        loaded
    )


def test_what_loads_late_is_there_when_it_is_wanted():
    model = "ml.read_mod(b'var y; varexo e; model; y = e; end;')"
    code = f"import macrolab as ml; print(len({model}.solve().figure().charts), ml.read_series.__name__)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["1", "read_series"]
