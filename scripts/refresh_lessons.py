"""Run lessons and keep their outputs for nbval: `python scripts/refresh_lessons.py [NOTEBOOK ...]`."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

_WIDGET = "application/vnd.jupyter.widget-view+json"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, kernel_name="python3", record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.execute(cwd=str(path.parent))
    notebook.metadata = nbformat.from_dict(_METADATA)
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        for output in cell.get("outputs", ()):
            # A widget lives only as long as its kernel. Its text stays, and says to run the cell.
            output.get("data", {}).pop(_WIDGET, None)
            if output.get("name") == "stderr":
                raise SystemExit(f"{path.name}, cell {position + 1}, wrote a warning:\n{output.text}")
    nbformat.write(notebook, path)


if __name__ == "__main__":
    lessons = Path(__file__).parents[1] / "lessons"
    for each in [Path(name) for name in sys.argv[1:]] or sorted(lessons.glob("[0-9]*.ipynb")):
        refresh(each)
        print(f"Refreshed {each.name}")
