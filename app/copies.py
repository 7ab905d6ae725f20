"""Editable copies of the lessons and of the starter lesson. Nothing here ever replaces a file."""

from importlib.resources import files
from pathlib import Path

from macrolab.errors import MacrolabError

from .course import Course


def copy_course(folder: Path) -> tuple[list[str], list[str]]:
    """Copy the lessons that `folder` lacks. Returns the names copied, and the names that were there already."""
    copied: list[str] = []
    kept: list[str] = []
    for name, lesson in Course().notebooks().items():
        (copied if _create(folder / name, lesson.path.read_bytes()) else kept).append(name)
    return copied, kept


def new_lesson(name: str) -> Path:
    """Write the starter lesson as NAME.ipynb."""
    stem = name[: -len(".ipynb")] if name.lower().endswith(".ipynb") else name
    path = Path(f"{stem}.ipynb").expanduser()
    if path.name.startswith(".") or not path.stem.strip():
        raise MacrolabError(f"'{name}' cannot name a lesson. Try something like: macrolab new 12_fiscal_policy")
    if not _create(path, (files("macrolab.widgets") / "templates" / "lesson.ipynb").read_bytes()):
        raise MacrolabError(f"{path} already exists, and was left as it is. Choose another name.")
    return path


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, or return False if the name is in use."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MacrolabError(f"Cannot use {path.parent} as a folder ({error.strerror}). Choose another.") from None
    created = False
    try:
        with path.open("xb") as file:
            created = True
            file.write(content)
    except FileExistsError:
        return False
    except OSError as error:
        # Half a notebook would be kept as the student's work by the next copy.
        if created:
            path.unlink()
        raise MacrolabError(f"Cannot write {path} ({error.strerror}). Choose another place.") from None
    return True
