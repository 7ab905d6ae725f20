"""The course's models: one small class each, on the shared solver."""

from typing import Any

from macrolab._exports import find


def __getattr__(name: str) -> Any:
    return find(__name__, name)
