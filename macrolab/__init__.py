"""Learn macroeconomics by moving the model."""

from typing import Any

from . import solver_charts  # noqa: F401
from ._exports import find
from .errors import MacrolabError

__version__ = "0.1.0"


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext macrolab` adds the `%%model` magic."""
    import importlib

    importlib.import_module("macrolab.widgets.magic").load_ipython_extension(shell)


def __getattr__(name: str) -> Any:
    if name == "read_series":
        return find("macrolab.data", name) if __import__("macrolab.data") else None
    return find(__name__, name)
