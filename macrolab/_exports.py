"""Finds a package's public names in the `__all__` of its modules."""

import importlib
import re
import sys
from pathlib import Path
from typing import Any


def find(package: str, name: str) -> Any:
    root = Path(sys.modules[package].__path__[0])
    files = [*root.glob("[!_]*.py"), *root.glob("*/__init__.py")]
    for file in files:
        listed = re.search(r"^__all__ = \[(.*?)\]", file.read_text(encoding="utf-8"), re.M | re.S)
        if listed and f'"{name}"' in listed[1]:
            module = file.parent.name if file.name == "__init__.py" else file.stem
            return getattr(importlib.import_module(f"{package}.{module}"), name)
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
