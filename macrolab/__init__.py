"""Learn macroeconomics by moving the model."""

from typing import Any

from ._exports import find
from .errors import MacrolabError

__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    if name == "read_series":
        return find("macrolab.data", name) if __import__("macrolab.data") else None
    return find(__name__, name)
