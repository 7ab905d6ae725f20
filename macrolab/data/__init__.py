"""Built-in series, simulated economies, and the reader for students' files."""

from typing import Any

from macrolab._exports import find


def __getattr__(name: str) -> Any:
    return find(__name__, name)
