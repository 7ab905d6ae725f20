"""The lessons' saved outputs guard the models."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat

import macrolab

ROOT = Path(__file__).parents[2]


def test_breaking_one_coefficient_fails_the_lesson(tmp_path):
    """The kernel imports a copy of the library, in which the wealth effect is a tenth too large."""
    library = shutil.copytree(Path(macrolab.__file__).parent, tmp_path / "macrolab")
    model = library / "models/asset_prices.py"
    source = model.read_text(encoding="utf-8")
    assert source.count("+ wealth_effect*a(-1)") == 1
    notebook = nbformat.read(ROOT / "lessons/02_asset_prices.ipynb", 4)
    first_output = next(place for place, cell in enumerate(notebook.cells) if cell.get("outputs"))
    del notebook.cells[first_output + 1 :]
    nbformat.write(notebook, tmp_path / "lesson.ipynb")

    def validate(text):
        model.write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "lesson.ipynb"]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    intact = validate(source)
    assert intact.returncode == 0, intact.stdout
    broken = validate(source.replace("+ wealth_effect*a(-1)", "+ 1.1*wealth_effect*a(-1)"))
    assert broken.returncode == 1 and "Cell outputs differ" in broken.stdout, broken.stdout
